/* A compositor of the test's own, with validation on, and a user who looks at it and works it. */
#pragma once

#include "client.h"

#include <linux/input-event-codes.h>
#include <sys/types.h>

#define BACKGROUND 0xff406080u
#define ANY 0u /* as the colour of a block */
/* Flags for a screen on which every pixel can be foretold. */
#define PLAIN "--backend headless --size 240x160 --background 406080 "

/* A shell reads the flags, and the commands below. */
void start_compositor(const char *flags);
void start_compositor_in(const char *environment, const char *flags);
/* For cmocka. It fails unless the compositor ends well, with no message from validation. */
int stop_compositor(void **state);
/* For cmocka. Leaves the compositor running, with no client but the user's eyes. */
int clear_desktop(void **state);
/* A test that leaves the compositor to the next, and one that has its own. */
#define SHARING(test) cmocka_unit_test_teardown(test, clear_desktop)
#define ALONE(test) cmocka_unit_test_teardown(test, stop_compositor)

client *new_client(void);
pid_t start_program(const char *command);
/* Returns its exit status. */
int await_program(pid_t pid);
int await_compositor(void);
uint64_t clock_now(void);
/* For loops that wait for another process: pauses, and fails in the end. `tries` starts at 0. */
void wait_on(int *tries);

/* What the compositor says that it has drawn, since the last call of either. */
typedef struct drawing {
    int frames;
    long pixels;
} drawing;
drawing take_drawing(void);
/* Waits for a frame that no screenshot has asked for. */
void await_drawing(void);
/* Skips all that the compositor says, up to a line with these words. */
void await_message(const char *words);

/* An output's buffer as it is now, unturned. Valid until the next call. */
buffer look(int output);
uint32_t color_at(buffer shot, int x, int y);
void expect_color(buffer shot, int x, int y, uint32_t color, int tolerance);

typedef struct block {
    int x;
    int y;
    int width;
    int height;
    uint32_t color;
} block;
/* Every pixel must be as if these were painted over the background, in order. */
#define expect_output(output, ...)                                                               \
    check_output(output, (block[]){__VA_ARGS__}, sizeof((block[]){__VA_ARGS__}) / sizeof(block), \
                 __FILE__, __LINE__)
#define expect_screen(...) expect_output(0, __VA_ARGS__)
void check_output(int output, const block *blocks, size_t count, const char *file, int line);

/* These plug in a keyboard or a mouse, whose cursor then shows. Places are on a
 * desktop of 240x160. */
void point_at(int x, int y);
void nudge(int dx, int dy);
void set_button(uint32_t button, bool is_down);
void click(int x, int y);
/* Leaves the left button down, and returns the serial that the client got with it. */
uint32_t press_on(client *c, int x, int y);
void scroll(int distance);
enum {
    CTRL = 1 << 2,
    ALT = 1 << 3,
    SUPER = 1 << 6
};
void hold(uint32_t modifiers);
void set_key(uint32_t key, bool is_down);
void tap(uint32_t modifiers, uint32_t key);
/* With the mouse goes the cursor. */
void unplug(void);
