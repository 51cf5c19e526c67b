#include "examples/running.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

Display *display;
static pid_t example;

void start_with_input(const char *program, const char *argument, int input)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 1, test_path("said"), O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
    posix_spawn_file_actions_adddup2(&actions, 1, 2);
    posix_spawn_file_actions_adddup2(&actions, input, 0);
    char *arguments[] = {(char *)program, (char *)argument, NULL};
    int result = posix_spawn(&example, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    assert_int_equal(result, 0);
}

void start(const char *program, const char *argument)
{
    start_with_input(program, argument, STDIN_FILENO);
}

const char *read_text(const char *path)
{
    static char text[16384];
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    fclose(file);
    return text;
}

void assert_ends_with(int exit_status, const char *output)
{
    int status;
    assert_int_equal(waitpid(example, &status, 0), example);
    example = 0;
    assert_string_equal(read_text(test_path("said")), output);
    assert_true(WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), exit_status);
}

void assert_ends_quietly(void)
{
    assert_ends_with(0, "");
}

int end_example(void **state)
{
    if (example) {
        kill(example, SIGKILL);
        waitpid(example, NULL, 0);
        fputs(read_text(test_path("said")), stderr);
    }
    example = 0;
    return 0;
}

bool matches(const sco_picture *picture, const probe *probes, size_t count, bool report)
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

static bool is_running(void)
{
    siginfo_t ended = {0};
    return waitid(P_PID, example, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && !ended.si_pid;
}

void await_screen(const probe *probes, size_t count)
{
    uint64_t since = sco_now();
    while (!matches(take_screenshot(), probes, count, false)) {
        if (!is_running() || !keep_waiting(since))
            assert_true(matches(take_screenshot(), probes, count, true));
    }
}

Window await_window(void)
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

void resize(Window window, unsigned width, unsigned height)
{
    XResizeWindow(display, window, width, height);
    XSync(display, False);
}

void close_window(Window window)
{
    XEvent event = {.xclient = {ClientMessage, .window = window, .format = 32,
                                .message_type = XInternAtom(display, "WM_PROTOCOLS", False),
                                .data.l = {(long)XInternAtom(display, "WM_DELETE_WINDOW", False)}}};
    XSendEvent(display, window, False, NoEventMask, &event);
    XSync(display, False);
    assert_ends_quietly();
}

int open_display(void **state)
{
    setenv("SCORIA_VALIDATE", "1", true);
    display = XOpenDisplay(NULL);
    if (!display)
        fputs("run this under tests/support/with-x11\n", stderr);
    return display ? 0 : -1;
}

int close_display(void **state)
{
    if (display)
        XCloseDisplay(display);
    return 0;
}
