/* The viewer on Wayland: on headless sway, which takes orders, or on Weston, which takes keys. */
#include "session.h"

#include <stdlib.h>

static void sway(const char *order)
{
    assert_int_equal(run("env -u LD_PRELOAD swaymsg '%s'", order), 0);
}

/* The square is a quarter of the window's height, and in its middle. */
static void expect_window(int width, int height)
{
    patch window = expect_size(BACKDROP, width, height);
    double size = height / 4.0;
    expect_box(RED, window.x + (width - size) / 2, window.y + (height - size) / 2, size, size);
}

/* Among the letters of the file's name, which at twice the scale lie here. */
static bool has_single_pixels(const sco_picture *screen)
{
    int differing = 0;
    for (int x = 48; x < 140; x += 2)
        differing += pixel_at(screen, x, 60)[0] != pixel_at(screen, x + 1, 60)[0];
    return differing > 5;
}

static void start(void)
{
    write_square("red.gltf", RED);
    /* So that the program chooses by itself. */
    start_viewer("unset SDL_VIDEODRIVER;", "red.gltf" FRONT);
    expect_window(320, 240);
}

static void it_follows_its_size(void **state)
{
    start();
    sway("resize set 400 300");
    expect_window(400, 300);
    sway("fullscreen enable");
    expect_window(640, 480);
    sway("fullscreen disable");
    expect_window(400, 300);
    sway("kill");
    expect_exit();
}

static void it_uses_every_pixel_of_a_dense_screen(void **state)
{
    sway("output * scale 2");
    write_square("red.gltf", RED);
    start_viewer("", "red.gltf" FRONT);
    expect_window(640, 480);
    /* A picture that the compositor enlarged would have every pixel four times. */
    uint64_t since = sco_now();
    while (!has_single_pixels(take_screenshot()))
        assert_true(keep_waiting(since));
    sway("kill");
    expect_exit();
}

static void a_key_switches_full_screen(void **state)
{
    start();
    xdotool("search --class weston windowfocus key F11");
    expect_window(640, 480);
    xdotool("key Escape");
    expect_window(320, 240);
    xdotool("key ctrl+q");
    expect_exit();
}

int main(void)
{
    const struct CMUnitTest on_sway[] = {
        cmocka_unit_test_teardown(it_follows_its_size, kill_viewer),
        cmocka_unit_test_teardown(it_uses_every_pixel_of_a_dense_screen, kill_viewer),
    };
    const struct CMUnitTest on_weston[] = {
        cmocka_unit_test_teardown(a_key_switches_full_screen, kill_viewer),
    };
    return getenv("OUTER_DISPLAY") ? cmocka_run_group_tests(on_weston, enter_folder, leave_folder)
                                   : cmocka_run_group_tests(on_sway, enter_folder, leave_folder);
}
