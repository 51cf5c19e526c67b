/* Runs each example as its user would, with validation on, and judges its file or the screen. */
#include "window/screen.h"

#include <X11/Xlib.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define example_test(test) cmocka_unit_test_teardown(test, end_example)
#define BACKGROUND       \
    {                    \
        0.02, 0.02, 0.03 \
    }

/* A pixel, and the linear light that it should have. */
typedef struct probe {
    int x;
    int y;
    double color[3];
} probe;

static Display *display;
static pid_t example;

static void start(const char *program, const char *argument)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 1, test_path("said"), O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
    posix_spawn_file_actions_adddup2(&actions, 1, 2);
    char *arguments[] = {(char *)program, (char *)argument, NULL};
    int result = posix_spawn(&example, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    assert_int_equal(result, 0);
}

static const char *read_text(const char *path)
{
    static char text[16384];
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    fclose(file);
    return text;
}

/* Any output fails, as the examples print every validation message. */
static void assert_ends_quietly(void)
{
    int status;
    assert_int_equal(waitpid(example, &status, 0), example);
    example = 0;
    assert_string_equal(read_text(test_path("said")), "");
    assert_int_equal(status, 0);
}

static int end_example(void **state)
{
    if (example) {
        kill(example, SIGKILL);
        waitpid(example, NULL, 0);
        fputs(read_text(test_path("said")), stderr);
    }
    example = 0;
    return 0;
}

static bool matches(const sco_picture *picture, const probe *probes, size_t count, bool report)
{
    for (const probe *at = probes; at < probes + count; at++) {
        const uint8_t *pixel = pixel_at(picture, at->x, at->y);
        for (int i = 0; i < 3; i++) {
            double expected = 255 * srgb_encode(at->color[i]);
            if (fabs(pixel[i] - expected) <= 2)
                continue;
            if (report)
                print_error("channel %d at %d,%d is %d, expected %.1f\n", i, at->x, at->y, pixel[i],
                            expected);
            return false;
        }
    }
    return true;
}

static sco_picture *run_offscreen(const char *program)
{
    start(program, test_path("out.png"));
    assert_ends_quietly();
    sco_error error;
    sco_picture *picture = sco_picture_load(test_path("out.png"), NULL, &error);
    assert_ok(picture, &error);
    assert_true(picture && picture->width == 256 && picture->height == 256);
    return picture;
}

static bool is_running(void)
{
    siginfo_t ended = {0};
    return waitid(P_PID, example, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && !ended.si_pid;
}

static void await_screen(const probe *probes, size_t count)
{
    uint64_t since = sco_now();
    while (!matches(take_screenshot(), probes, count, false)) {
        if (!is_running() || !keep_waiting(since))
            assert_true(matches(take_screenshot(), probes, count, true));
    }
}

/* The example's window, once it is on show; it is then put in the screen's top left corner. */
static Window await_window(void)
{
    Window found = None;
    for (uint64_t since = sco_now(); !found && is_running() && keep_waiting(since);) {
        Window root;
        Window *children;
        unsigned count;
        XGrabServer(display); /* toolkits make and destroy windows of their own */
        XQueryTree(display, DefaultRootWindow(display), &root, &root, &children, &count);
        for (unsigned i = 0; i < count; i++) {
            XWindowAttributes attributes;
            XGetWindowAttributes(display, children[i], &attributes);
            if (attributes.map_state == IsViewable && attributes.width == 480)
                found = children[i];
        }
        XFree(children);
        XUngrabServer(display);
        XSync(display, False);
    }
    assert_true(found);
    XMoveWindow(display, found, 0, 0);
    XSync(display, False);
    return found;
}

static void resize(Window window, unsigned width, unsigned height)
{
    XResizeWindow(display, window, width, height);
    XSync(display, False);
}

/* As a window manager's close button does. */
static void close_window(Window window)
{
    XEvent event = {.xclient = {ClientMessage, .window = window, .format = 32,
                                .message_type = XInternAtom(display, "WM_PROTOCOLS", False),
                                .data.l = {(long)XInternAtom(display, "WM_DELETE_WINDOW", False)}}};
    XSendEvent(display, window, False, NoEventMask, &event);
    XSync(display, False);
    assert_ends_quietly();
}

/* The triangle's colours are its barycentric coordinates. */
static probe probe_triangle(int x, int y, int width, int height)
{
    double across = ((x + 0.5) / width * 2 - 1) / 1.5;
    double down = ((y + 0.5) / height * 2 - 0.25) / 1.5;
    probe inside = {x, y, {1 - down, down / 2 - across, down / 2 + across}};
    return down <= 1 && fabs(across) <= down / 2 ? inside : (probe){x, y, BACKGROUND};
}

static void await_triangle(int width, int height)
{
    const probe probes[] = {
        probe_triangle(width / 2, height / 4, width, height),
        probe_triangle(width / 3, height * 3 / 4, width, height),
        probe_triangle(width * 2 / 3, height * 3 / 4, width, height),
        {width - 1, height - 1, BACKGROUND},
        {width, height, {0, 0, 0}},
    };
    await_screen(probes, COUNT_OF(probes));
}

static void triangle_fills_its_window(void **state)
{
    start(EXAMPLES "triangle", NULL);
    Window window = await_window();
    await_triangle(480, 360);
    resize(window, 150, 200);
    await_triangle(150, 200);
    close_window(window);
}

static void await_mosaic(int width, int height)
{
    const probe probes[] = {
        {1, 1, {1, 0, 0}},  {width - 1, 1, {0, 1, 0}}, {1, height - 1, {0, 0, 1}},
        {12, 1, {0, 0, 0}}, {1, 24, {0, 0, 0}},        {width - 1, height - 1, {1, 1, 1}},
    };
    await_screen(probes, COUNT_OF(probes));
}

static void filter_makes_a_mosaic_at_the_windows_size(void **state)
{
    uint8_t pixels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255};
    sco_error error;
    sco_picture picture = {2, 2, SCO_PIXEL_RGBA8, pixels};
    assert_ok(sco_picture_save(&picture, test_path("in.png"), NULL, &error), &error);
    start(EXAMPLES "filter", test_path("in.png"));
    Window window = await_window();
    await_mosaic(480, 360);
    resize(window, 150, 203);
    await_mosaic(150, 203);
    close_window(window);
}

static void filter_is_under_100_lines(void **state)
{
    int lines = 0;
    for (const char *at = read_text(SOURCES "filter.c"); *at; at++)
        lines += *at == '\n';
    assert_in_range(lines, 1, 99);
}

/* A face that is seen straight on is half the window's height, with four checks along a side. */
static void await_face(int width, int height, double red, double green, double blue)
{
    const double dark = 64.0 / 255;
    int left = width / 2 - height / 4;
    int top = height / 4;
    const probe probes[] = {
        {left + 2, top + 2, {red, green, blue}},
        {left + height / 8 + 2, top + 2, {red * dark, green * dark, blue * dark}},
        {left + height / 2 - 3, top + height / 2 - 3, {red, green, blue}},
        {left - 2, top + 2, BACKGROUND},
        {left + 2, top - 2, BACKGROUND},
    };
    await_screen(probes, COUNT_OF(probes));
}

static void point_at(int x, int y)
{
    XWarpPointer(display, None, DefaultRootWindow(display), 0, 0, 0, 0, x, y);
    XSync(display, False);
}

static void cube_turns_with_the_pointer(void **state)
{
    if (!HAS_CUBE)
        skip();
    start(EXAMPLES "cube", NULL);
    Window window = await_window();
    point_at(240, 180);
    await_face(480, 360, 0.55, 0.55, 1);
    resize(window, 200, 160);
    point_at(50, 80); /* a quarter turn, which brings the +X face to the front */
    await_face(200, 160, 1, 0.55, 0.55);
    close_window(window);
}

static void render_to_texture_tiles_the_triangle(void **state)
{
    sco_picture *picture = run_offscreen(EXAMPLES "render_to_texture");
    const int places[][2] = {{64, 40}, {40, 100}, {90, 100}, {5, 5}, {64, 120}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        probe at = probe_triangle(places[i][0], places[i][1], 128, 128);
        probe probes[] = {at, at, at};
        probes[1].x += 128;
        probes[2].y = 255 - at.y;
        assert_true(matches(picture, probes, COUNT_OF(probes), true));
    }
    sco_picture_destroy(picture);
}

static void threads_draw_every_cell(void **state)
{
    sco_picture *picture = run_offscreen(EXAMPLES "threads");
    for (int row = 0; row < 64; row++) {
        for (int column = 0; column < 64; column++) {
            const probe probes[] = {
                {column * 4 + 1, row * 4 + 1, {column / 64.0, row / 64.0, 0.25}},
                {column * 4 + 3, row * 4 + 3, {0, 0, 0}},
            };
            assert_true(matches(picture, probes, COUNT_OF(probes), true));
        }
    }
    sco_picture_destroy(picture);
}

int main(void)
{
    setenv("SCORIA_VALIDATE", "1", true);
    display = XOpenDisplay(NULL);
    if (!display) {
        fputs("run this under tests/support/with-x11\n", stderr);
        return EXIT_FAILURE;
    }
    const struct CMUnitTest tests[] = {
        example_test(render_to_texture_tiles_the_triangle),
        example_test(threads_draw_every_cell),
        example_test(triangle_fills_its_window),
        example_test(filter_makes_a_mosaic_at_the_windows_size),
        example_test(filter_is_under_100_lines),
        example_test(cube_turns_with_the_pointer),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    XCloseDisplay(display);
    return failures;
}
