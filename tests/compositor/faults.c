/* A device that the test layer loses, and a display that refuses frames. */
#include "cli/program.h"
#include "desktop.h"
#include "groups.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PIXELS = 240 * 160,
    MOST_TRIES = 30,
};

/* Negative if there is no such file. */
static long size_of(const char *name)
{
    struct stat file;
    return stat(test_path(name), &file) == 0 ? file.st_size : -1;
}

static void refuse(size_t commits)
{
    static const char bytes[MOST_TRIES + 10];
    test_write("refusals", bytes, commits);
}

static void await_frames(int count)
{
    for (int tries = 0; (count -= take_drawing().frames) > 0;)
        wait_on(&tries);
}

static void a_refused_modeset_is_tried_again(void **state)
{
    refuse(1);
    start_compositor_in("LD_PRELOAD=\"$LD_PRELOAD:" REFUSE "\" SCORIA_LAYER_LOSE_FILE=lose",
                        "--backend headless --size 240x160 --outputs 2");
    assert_int_equal(size_of("refusals"), 0);
    expect_color(look(0), 5, 0, 0xff181a48, 4); /* the sky */
}

static void the_picture_outlives_the_device(void **state)
{
    client *c = new_client();
    window back = ready_window(c);
    buffer b = make_buffer(c, 120, 80, RED);
    fill(b, 0, 0, 60, 40, GREEN);
    present(c, back.surface, b.wl);
    fill(b, 0, 0, 120, 80, BLUE); /* it has been released, so it is no use for a refill */
    window glass = open_window(c, 60, 100, 0x40000000);
    static uint32_t before[2][PIXELS];
    for (int i = 0; i < 2; i++)
        memcpy(before[i], look(i).pixels, sizeof before[i]);
    expect_color(look(0), 70, 55, GREEN, 10); /* the glass casts a shadow */
    expect_color(look(1), 5, 0, 0xff181a48, 4);

    /* First in a frame of a client's, which nothing else follows, and then in a screenshot's. */
    take_drawing();
    test_write("lose", "", 0);
    paint(c, glass.surface, 60, 100, 0x40000000);
    await_message("the device was lost");
    long drawn = 0;
    for (int tries = 0; (drawn += take_drawing().pixels) < 2L * PIXELS;)
        wait_on(&tries);
    for (int round = 0; round < 2; round++) {
        if (round)
            test_write("lose", "", 0);
        for (int i = 0; i < 2; i++) {
            buffer shot = look(i);
            for (int at = 0; at < PIXELS; at++)
                expect_color(shot, at % 240, at / 240, before[i][at], 0);
        }
        assert_int_equal(size_of("lose"), -1);
    }
    present(c, back.surface, b.wl);
    expect_color(look(0), 70, 55, BLUE, 10);
}

/* A screenshot would ask for a frame, so these go by the log. */
static void a_refused_frame_is_tried_again_but_not_for_ever(void **state)
{
    client *c = new_client();
    window w = open_window(c, 40, 40, RED);
    look(0);
    look(1);
    take_drawing();
    refuse(3);
    paint(c, w.surface, 40, 40, GREEN);
    await_frames(4);
    expect_color(look(0), 120, 80, GREEN, 1);

    refuse(MOST_TRIES + 10);
    paint(c, w.surface, 40, 40, BLUE);
    await_message("has taken none of 30 frames");
    usleep(100000); /* for tries that should not come */
    assert_int_equal(size_of("refusals"), 10);
    refuse(0);
    expect_color(look(0), 120, 80, BLUE, 1);
}

/* With no WAYLAND_DISPLAY, a driver that asks a display for its device asks this very one. */
static void a_device_that_keeps_failing_ends_it(void **state)
{
    assert_int_equal(
        run("SCORIA_LAYER_LOSE=1+ XDG_RUNTIME_DIR=\"$PWD\" LSAN_OPTIONS='suppressions=" LEAKS
            ":print_suppressions=0' "
            "timeout -s KILL 60 env -u WAYLAND_DISPLAY '" COMPOSITOR
            "' --backend headless --size 32x32 -- sleep 60"),
        3);
    const char *verdict = strstr(last.err, "keeps failing");
    assert_non_null(verdict);
    assert_string_equal(strchr(verdict, '\n'), "\n");
}

int test_faults(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_refused_modeset_is_tried_again),
        SHARING(a_refused_frame_is_tried_again_but_not_for_ever),
        ALONE(the_picture_outlives_the_device),
    };
    const struct CMUnitTest endings[] = {cmocka_unit_test(a_device_that_keeps_failing_ends_it)};
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    return failed + cmocka_run_group_tests(endings, enter_folder, leave_folder);
}
