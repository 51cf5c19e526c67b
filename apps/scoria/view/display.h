/* The desktop's window and its events, on Wayland or X11. The only part that knows the toolkit. */
#pragma once

#include <scoria/window.h>

#include "options.h"
#include "view/events.h"

typedef struct view_display view_display;

typedef struct display_shape {
    picture_size size;   /* in pixels; 0 while minimised */
    double scale;        /* pixels to a point of the interface */
    double refresh_rate; /* 0 if it is not known */
} display_shape;

/* It changes the environment and the locale, so call it before any other thread has work. */
view_display *display_open(picture_size size, sco_error *error);
/* After the windows that display_attach made are gone. */
void display_close(view_display *display);
/* The way for a gpu to show frames in it. */
sco_window *display_attach(view_display *display, sco_gpu *gpu, sco_error *error);

display_shape display_measure(view_display *display);
void display_set_title(view_display *display, const char *title);
void display_set_full_screen(view_display *display, bool full_screen);
bool display_is_full_screen(const view_display *display);

/* False if none came within `timeout` milliseconds; -1 is no limit. */
bool display_next_event(view_display *display, int timeout, input_event *event);
/* Ends that wait, from any thread. */
void display_wake(void *display);
