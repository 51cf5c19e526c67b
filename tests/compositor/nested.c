/* In a window of tests/support/with-x11 or with-sway, whose screenshots judge it. */
#include "desktop.h"
#include "groups.h"
#include "window/screen.h"

#include <stdio.h>
#include <stdlib.h>

static patch await_patch(uint32_t color, int width, int height)
{
    const uint8_t rgb[3] = {color >> 16 & 255, color >> 8 & 255, color & 255};
    for (int tries = 0;; wait_on(&tries)) {
        patch found = find_patch(take_screenshot(), rgb);
        if (found.width == width && found.height == height)
            return found;
    }
}

static void order(const char *command)
{
    assert_int_equal(system(command), 0); // NOLINT(cert-env33-c)
}

static window show_window(const char *flags)
{
    start_compositor(flags);
    client *c = new_client();
    assert_null(c->keyboards); /* no client may type on a real display */
    window w = open_window(c, 80, 60, RED);
    patch inner = await_patch(RED, 80, 60);
    patch outer = await_patch(BACKGROUND, 240, 160);
    assert_int_equal(inner.x - outer.x, 80);
    assert_int_equal(inner.y - outer.y, 50);

    void *feedback = watch(c, wp_presentation_feedback(c->presentation, w.surface));
    paint(c, w.surface, 80, 60, GREEN);
    if (!is_wayland()) /* headless, sway 1.7 gives no feedback to pass on */
        await(c, feedback, "presented");
    await_patch(GREEN, 80, 60);
    return w;
}

static void it_follows_its_window_on_wayland(void **state)
{
    window w = show_window(PLAIN "--no-effects --backend wayland");
    xdg_toplevel_set_maximized(w.toplevel);
    obey(&w);
    order("env -u LD_PRELOAD swaymsg -q resize set 300 200");
    await_patch(BACKGROUND, 300, 200);
    obey(&w);
    await_patch(RED, 300, 200);
    order("env -u LD_PRELOAD swaymsg -q kill");
    assert_int_equal(await_compositor(), 0);
}

static void it_takes_real_input_on_x11(void **state)
{
    client *c = show_window(PLAIN "--no-effects --backend x11").client;
    struct wl_pointer *pointer = watch(c, wl_seat_get_pointer(c->seat));
    struct wl_keyboard *keys = watch(c, wl_seat_get_keyboard(c->seat));
    sync_client(c);
    order("env -u LD_PRELOAD xdotool mousemove 90 60 mousemove 100 75 click 1 key a");
    assert_int_equal(await(c, pointer, "button").numbers[2], BTN_LEFT);
    event motion = latest(c, pointer, "motion");
    assert_near(wl_fixed_to_double(motion.numbers[1]), 20, 0.01);
    assert_near(wl_fixed_to_double(motion.numbers[2]), 25, 0.01);
    assert_int_equal(await(c, keys, "key").numbers[2], KEY_A);
}

int test_nested(void)
{
    const struct CMUnitTest on_sway[] = {ALONE(it_follows_its_window_on_wayland)};
    const struct CMUnitTest on_x11[] = {ALONE(it_takes_real_input_on_x11)};
    return is_wayland() ? cmocka_run_group_tests(on_sway, NULL, NULL)
                        : cmocka_run_group_tests(on_x11, NULL, NULL);
}
