/* Corners, borders, shadows and blur. */
#include "desktop.h"
#include "groups.h"

#include <math.h>

#define FOCUSED 0xffffa05cu
#define UNFOCUSED 0xff5a5670u

/* The share of a Gaussian around `x` that lies between two edges. */
static double share(double x, double from, double to, double deviation)
{
    return (erf((to - x) / deviation / sqrt(2)) - erf((from - x) / deviation / sqrt(2))) / 2;
}

static uint32_t dimmed(uint32_t color, double light)
{
    uint32_t result = BLACK;
    for (int shift = 0; shift < 24; shift += 8)
        result |= (uint32_t)lround((color >> shift & 255) * light) << shift;
    return result;
}

static void effects_follow_the_geometry(void **state)
{
    client *c = new_client();
    window w = ready_window(c);
    /* The green stands for a shadow that the client draws. The window is at 60,40. */
    buffer b = make_buffer(c, 150, 110, GREEN);
    fill(b, 10, 20, 120, 80, RED);
    xdg_surface_set_window_geometry(w.xdg, 10, 20, 120, 80);
    struct wl_surface *corner;
    add_subsurface(&w, &corner, 110, 80);
    paint(c, corner, 20, 20, RED);
    present(c, w.surface, b.wl);

    buffer shot = look(0);
    int checked = 0;
    for (int y = 0; y < 160; y++) {
        for (int x = 0; x < 240; x++) {
            double dx = fmax(fabs(x + 0.5 - 120) - 50, 0);
            double dy = fmax(fabs(y + 0.5 - 80) - 30, 0);
            double outside = hypot(dx, dy) - 10;
            double blurred = dx > 0 && dy > 0 ? 0.75 : 0.5; /* by anti-aliasing */
            double shadow = 0.5 * share(x + 0.5, 58, 182, 12) * share(y + 0.5, 46, 130, 12);
            if (outside <= -blurred)
                expect_color(shot, x, y, RED, 1);
            else if (outside >= blurred && outside <= 2 - blurred)
                expect_color(shot, x, y, FOCUSED, 1);
            else if (outside >= 2 + blurred) /* the formula is for square corners */
                expect_color(shot, x, y, dimmed(BACKGROUND, 1 - shadow), 4);
            else
                continue;
            checked++;
        }
    }
    assert_true(checked > 240 * 160 * 99 / 100);

    open_window(c, 20, 20, BLUE);
    expect_color(look(0), 59, 80, UNFOCUSED, 1);
}

static void what_is_behind_glass_is_blurred(void **state)
{
    client *c = new_client();
    window back = new_window(c, 0, 0, BLACK);
    xdg_toplevel_set_maximized(back.toplevel);
    wl_surface_commit(back.surface);
    obey(&back);
    expect_screen({0, 0, 240, 160, BLACK}); /* maximised, it has square corners */
    open_window(c, 160, 100, 0x40000000);

    for (int edge = 120; edge >= 100; edge -= 20) {
        buffer b = make_buffer(c, 240, 160, BLACK);
        fill(b, edge, 0, 240 - edge, 160, WHITE);
        present(c, back.surface, b.wl);
        buffer shot = look(0);
        for (int x = 45; x < 195; x++)
            expect_color(shot, x, 80, dimmed(WHITE, 0.75 * share(x + 0.5, edge, 1000, 14)), 8);
        expect_color(shot, edge - 1, 0, BLACK, 0);
        expect_color(shot, edge, 0, WHITE, 2);
    }
}

static void menus_are_round_and_tooltips_uncut(void **state)
{
    client *c = new_client();
    window w = open_window(c, 120, 80, WHITE);
    xdg_surface_set_window_geometry(w.xdg, 0, 0, 120, 80);
    struct wl_surface *tooltip;
    add_subsurface(&w, &tooltip, 110, 70);
    paint(c, tooltip, 30, 20, BLUE);
    wl_surface_commit(w.surface);
    open_popup(&w, 20, 15, 50, 40, GREEN);
    buffer shot = look(0);
    expect_color(shot, 199, 129, BLUE, 0);
    expect_color(shot, 86, 55, GREEN, 1);
    assert_true((color_at(shot, 80, 55) & 255) > 200);
    expect_color(shot, 105, 95, dimmed(WHITE, 1 - 0x70 / 255.0 * share(95.5, 58, 98, 5)), 4);
}

static int start(void **state)
{
    start_compositor(PLAIN);
    return 0;
}

static void nothing_was_invalid(void **state)
{
    stop_compositor(state);
}

int test_effects(void)
{
    const struct CMUnitTest tests[] = {
        SHARING(effects_follow_the_geometry),
        SHARING(what_is_behind_glass_is_blurred),
        SHARING(menus_are_round_and_tooltips_uncut),
        cmocka_unit_test(nothing_was_invalid),
    };
    return cmocka_run_group_tests(tests, start, NULL);
}
