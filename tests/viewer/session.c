#include "session.h"

#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

unsigned long viewer_window;
static pid_t viewer;

void write_square(const char *path, uint32_t color)
{
    char text[1024];
    snprintf(text, sizeof text,
             "{'asset':{'version':'2.0'},'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0}],"
             "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'mode':5,'material':0}]}],"
             "'materials':[{'doubleSided':true,'emissiveFactor':[%d,%d,%d],"
             " 'pbrMetallicRoughness':{'baseColorFactor':[0,0,0,1]}}],"
             "'accessors':[{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3'}],"
             "'bufferViews':[{'buffer':0,'byteLength':80,'byteStride':20}],"
             "'buffers':[{'uri':'squares.bin','byteLength':80}]}",
             !!(color & RED), !!(color & GREEN), !!(color & BLUE));
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    write_text(path, text);
}

void xdotool(const char *format, ...)
{
    char words[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    if (run("unset LD_PRELOAD; DISPLAY=${OUTER_DISPLAY:-$DISPLAY} timeout 30 xdotool %s", words))
        fail_msg("xdotool %s: %s", words, last.err);
}

void start_viewer(const char *before, const char *arguments)
{
    char shell[] = "bash", flag[] = "-c", program[] = PROGRAM, script[1024];
    snprintf(script, sizeof script, "%s exec \"$0\" view --validate %s >viewer.out 2>viewer.err",
             before, arguments);
    write_text("viewer.out", "");
    write_text("viewer.err", "");
    char *words[] = {shell, flag, script, program, NULL};
    assert_int_equal(posix_spawnp(&viewer, shell, NULL, NULL, words, environ), 0);
    expect_color(BACKDROP, true);
    if (is_wayland())
        return;
    xdotool("search --onlyvisible --class scoria");
    viewer_window = strtoul(last.out, NULL, 10);
    xdotool("windowmove %lu 0 0 windowfocus %lu", viewer_window, viewer_window);
}

void expect_exit(void)
{
    int status;
    uint64_t start = sco_now();
    while (waitpid(viewer, &status, WNOHANG) != viewer)
        assert_true(keep_waiting(start));
    viewer = 0;
    if (status != 0)
        fail_msg("the wait status is %#x: %s", status, read_file("viewer.err", NULL));
    expect_color(BACKDROP, false);
}

void stop_viewer(void)
{
    kill(viewer, SIGTERM);
    expect_exit();
}

int kill_viewer(void **state)
{
    if (!viewer)
        return 0;
    kill(viewer, SIGKILL);
    waitpid(viewer, NULL, 0);
    viewer = 0;
    char *said = read_file("viewer.err", NULL);
    fputs(said, stderr);
    free(said);
    return 0;
}

patch look_for(uint32_t color)
{
    return find_patch(take_screenshot(), (uint8_t[]){color >> 16, color >> 8, color});
}

static bool is_close(double start, double length, int found_start, int found_length)
{
    if (isnan(start))
        return fabs(found_length - length) <= 1.5;
    return fabs(found_start - start) <= 1 && fabs(found_start + found_length - start - length) <= 1;
}

static patch await_box(uint32_t color, double left, double top, double width, double height)
{
    uint64_t start = sco_now();
    for (;;) {
        patch found = look_for(color);
        if (is_close(left, width, found.x, found.width) &&
            is_close(top, height, found.y, found.height))
            return found;
        if (!keep_waiting(start))
            fail_msg("%06x covers %dx%d at %d,%d; expected %gx%g at %g,%g", color, found.width,
                     found.height, found.x, found.y, width, height, left, top);
    }
}

void expect_box(uint32_t color, double left, double top, double width, double height)
{
    await_box(color, left, top, width, height);
}

patch expect_size(uint32_t color, double width, double height)
{
    return await_box(color, NAN, NAN, width, height);
}

void expect_color(uint32_t color, bool is_there)
{
    /* The edges of letters have a few pixels of many colours. */
    uint64_t start = sco_now();
    while ((look_for(color).count > 15) != is_there) {
        if (!keep_waiting(start))
            fail_msg("%06x is %s the screen", color, is_there ? "not on" : "still on");
    }
}

void expect_area(uint32_t color, int pixels)
{
    uint64_t start = sco_now();
    for (int count; (count = look_for(color).count) != pixels;) {
        if (!keep_waiting(start))
            fail_msg("%06x covers %d pixels, not %d", color, count, pixels);
    }
}

void expect_output(const char *file, const char *words)
{
    uint64_t start = sco_now();
    for (;;) {
        char *text = read_file(file, NULL);
        bool found = strstr(text, words);
        if (!found && !keep_waiting(start))
            fail_msg("%s lacks '%s': %s", file, words, text);
        free(text);
        if (found)
            return;
    }
}
