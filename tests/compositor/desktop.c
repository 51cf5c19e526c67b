#include "desktop.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static pid_t compositor;
static pid_t programs[4];
static char socket_path[512];
static FILE *messages;
static client *eyes;
static buffer shots[2];

uint64_t clock_now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000ull + time.tv_nsec;
}

void wait_on(int *tries)
{
    static uint64_t since;
    if (!(*tries)++)
        since = clock_now();
    if (clock_now() - since > 60000000000ull)
        fail_msg("waited for a minute");
    usleep(*tries < 10 ? 5000 : 40000);
}

static pid_t spawn(const char *line)
{
    pid_t pid = fork();
    assert_true(pid >= 0);
    if (!pid) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    return pid;
}

int await_program(pid_t pid)
{
    int how;
    for (int tries = 0; waitpid(pid, &how, WNOHANG) != pid;)
        wait_on(&tries);
    for (size_t i = 0; i < COUNT_OF(programs); i++)
        programs[i] = programs[i] == pid ? 0 : programs[i];
    return WIFEXITED(how) ? WEXITSTATUS(how) : 128 + WTERMSIG(how);
}

static void print_messages(void)
{
    rewind(messages);
    for (char line[1024]; fgets(line, sizeof line, messages);) {
        if (!strstr(line, " draws "))
            fputs(line, stderr);
    }
}

void start_compositor(const char *flags)
{
    start_compositor_in("", flags);
}

void start_compositor_in(const char *environment, const char *flags)
{
    /* A nested compositor finds its host by a whole path, as its own folder is another. */
    char host[512] = "";
    if (getenv("WAYLAND_DISPLAY") && strstr(flags, "--backend wayland"))
        snprintf(host, sizeof host, "WAYLAND_DISPLAY='%s/%s'", getenv("XDG_RUNTIME_DIR"),
                 getenv("WAYLAND_DISPLAY"));
    messages = fopen(test_write("messages", "", 0), "re");
    char line[2048];
    snprintf(line, sizeof line,
             "cd '%s'; exec env %s %s XDG_RUNTIME_DIR=\"$PWD\" "
             "LSAN_OPTIONS='suppressions=%s:malloc_context_size=4' "
             "'%s' %s --verbose %s >>messages 2>&1",
             test_path(""), environment, host, LEAKS, COMPOSITOR,
             getenv("SCORIA_TEST_UNVALIDATED") ? "" : "--validate", flags);
    compositor = spawn(line);

    snprintf(socket_path, sizeof socket_path, "%s", test_path("wayland-0"));
    for (int tries = 0; !strstr(line, "WAYLAND_DISPLAY=wayland-0\n");) {
        if (fgets(line, sizeof line, messages))
            continue;
        clearerr(messages);
        if (waitpid(compositor, NULL, WNOHANG)) {
            compositor = 0;
            print_messages();
            fail_msg("the compositor did not start");
        }
        wait_on(&tries);
    }
    eyes = new_client();
}

client *new_client(void)
{
    return connect_client(socket_path);
}

pid_t start_program(const char *command)
{
    char line[2048];
    snprintf(line, sizeof line,
             "cd '%s'; unset DISPLAY; export XDG_RUNTIME_DIR=\"$PWD\" WAYLAND_DISPLAY=wayland-0 "
             "HOME=\"$PWD\" XDG_CONFIG_HOME=\"$PWD\" DBUS_SESSION_BUS_ADDRESS=unix:path=no-bus; "
             "exec env %s",
             test_path(""), command);
    size_t slot = 0;
    while (programs[slot])
        assert_true(++slot < COUNT_OF(programs));
    return programs[slot] = spawn(line);
}

static void end_clients(void)
{
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        if (programs[i] && kill(programs[i], SIGKILL) == 0)
            await_program(programs[i]);
    }
    unplug();
    disconnect_all();
    memset(shots, 0, sizeof shots);
    eyes = NULL;
}

int clear_desktop(void **state)
{
    end_clients();
    eyes = new_client();
    return 0;
}

int await_compositor(void)
{
    int status = await_program(compositor);
    compositor = 0;
    if (status)
        print_messages();
    return status;
}

int stop_compositor(void **state)
{
    /* Any clients are still connected, as they would be when a user quits. */
    int status = compositor && kill(compositor, SIGTERM) == 0 ? await_compositor() : 0;
    end_clients();
    if (messages)
        fclose(messages);
    messages = NULL;
    assert_int_equal(status, 0);
    return 0;
}

drawing take_drawing(void)
{
    drawing sum = {0};
    for (char line[1024]; fgets(line, sizeof line, messages);) {
        const char *words = strstr(line, " draws ");
        sum.frames += words != NULL;
        sum.pixels += words ? strtol(words + 7, NULL, 10) : 0;
    }
    clearerr(messages);
    return sum;
}

void await_drawing(void)
{
    for (int tries = 0; !take_drawing().pixels;)
        wait_on(&tries);
}

void await_message(const char *words)
{
    char line[1024] = "";
    for (int tries = 0; !strstr(line, words);) {
        if (fgets(line, sizeof line, messages))
            continue;
        clearerr(messages);
        wait_on(&tries);
    }
}

buffer look(int output)
{
    sync_client(eyes);
    struct zwlr_screencopy_frame_v1 *frame =
        watch(eyes, zwlr_screencopy_manager_v1_capture_output(eyes->screencopy, 0,
                                                              eyes->outputs[output]));
    event wanted = await(eyes, frame, "buffer");
    assert_int_equal(wanted.numbers[0], WL_SHM_FORMAT_XRGB8888);
    buffer *shot = &shots[output];
    if (shot->width != wanted.numbers[1] || shot->height != wanted.numbers[2])
        *shot = make_buffer(eyes, wanted.numbers[1], wanted.numbers[2], BLACK);
    zwlr_screencopy_frame_v1_copy(frame, shot->wl);
    assert_string_equal(await(eyes, frame, NULL).name, "flags");
    await(eyes, frame, "ready");
    zwlr_screencopy_frame_v1_destroy(frame);
    return *shot;
}

uint32_t color_at(buffer shot, int x, int y)
{
    return shot.pixels[y * shot.width + x] | BLACK;
}

void expect_color(buffer shot, int x, int y, uint32_t color, int tolerance)
{
    uint32_t actual = color_at(shot, x, y);
    for (int shift = 0; shift < 24; shift += 8) {
        if (abs((int)(actual >> shift & 255) - (int)(color >> shift & 255)) > tolerance)
            fail_msg("the pixel at %d,%d is %08x, not %08x", x, y, actual, color);
    }
}

void check_output(int output, const block *blocks, size_t count, const char *file, int line)
{
    buffer shot = look(output);
    for (int i = 0; i < shot.width * shot.height; i++) {
        int x = i % shot.width;
        int y = i / shot.width;
        uint32_t color = BACKGROUND;
        for (const block *b = blocks; b < blocks + count; b++) {
            if (x >= b->x && x < b->x + b->width && y >= b->y && y < b->y + b->height)
                color = b->color;
        }
        if (color != ANY && color_at(shot, x, y) != color)
            fail_msg("%s:%d: the pixel at %d,%d is %08x, not %08x", file, line, x, y,
                     color_at(shot, x, y), color);
    }
}
