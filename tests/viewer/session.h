/* A running viewer, and what the screen shows of it. Colours are 0xRRGGBB. */
#pragma once

#include "cli/program.h"
#include "window/screen.h"

enum {
    RED = 0xff0000,
    GREEN = 0x00ff00,
    BLUE = 0x0000ff,
    BACKDROP = 0x1e2025,
    ACCENT = 0xff8a3d,
    ERROR_MARK = 0xff5c5c,
};

/* A window of 320x240 whose camera is 4 in front of the origin and sees 4 up and down there, so
 * that a metre is 30 pixels. Only what the model gives off shows. */
#define FRONT \
    " --size 320x240 --camera-orbit 0,90,4 --fov 90 --environment none --tonemap linear --msaa 1"

/* A glTF square from -1 to 1 in X and Y that gives off a colour. It needs squares.bin beside it. */
void write_square(const char *path, uint32_t color);

/* Starts `scoria view` with validation. `before` goes in front of it on the shell's line. On X11
 * the window is at the top left, and has the keyboard. Its output goes to viewer.out and .err. */
void start_viewer(const char *before, const char *arguments);
/* Waits for it to end, and fails unless that is with status 0. */
void expect_exit(void);
/* Asks it to end, as a session does at logout, and expects that. */
void stop_viewer(void);
/* A teardown, for tests that failed before either. */
int kill_viewer(void **state);

void xdotool(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Each waits until it is so. The edges of the box around a colour may be off by a pixel. */
void expect_box(uint32_t color, double left, double top, double width, double height);
patch expect_size(uint32_t color, double width, double height);
void expect_color(uint32_t color, bool is_there);
void expect_area(uint32_t color, int pixels);
void expect_output(const char *file, const char *words);

patch look_for(uint32_t color);

/* What a window manager and a file manager send to the viewer's window, on X11. */
void send_close(void);
void send_drop(const char *name);
/* Its id there. */
extern unsigned long viewer_window;
