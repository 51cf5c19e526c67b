/* Runs one example at a time, with validation on, and watches its window. */
#pragma once

#include "window/screen.h"

#include <X11/Xlib.h>

extern Display *display;

/* The group's set-up and tear-down. */
int open_display(void **state);
int close_display(void **state);

#define example_test(test) cmocka_unit_test_teardown(test, end_example)
int end_example(void **state);

/* `argument` may be NULL. `input` is a file descriptor, which stays the caller's. */
void start(const char *program, const char *argument);
void start_with_input(const char *program, const char *argument, int input);
/* Any other output fails, as the examples print every validation message. */
void assert_ends_with(int exit_status, const char *output);
void assert_ends_quietly(void);

/* Valid until the next call. */
const char *read_text(const char *path);

/* A pixel, and the linear light that it should have. */
typedef struct probe {
    int x;
    int y;
    double color[3];
} probe;

bool matches(const sco_picture *picture, const probe *probes, size_t count, bool report);
void await_screen(const probe *probes, size_t count);

/* The example's window, once it is on show; it is then put in the screen's top left corner. */
Window await_window(void);
void resize(Window window, unsigned width, unsigned height);
/* As a window manager's close button does. The example must end quietly. */
void close_window(Window window);
