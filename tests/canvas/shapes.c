/* Shapes and clips, against areas that geometry gives. */
#include "canvas/easel.h"

#include <math.h>

#define ALL 0, 0, SIDE, SIDE

static void edges_cover_their_share_of_a_pixel(void **state)
{
    rect(.box = {1.25f, 2.5f, 4.5f, 3}, .color = WHITE);
    rect(.box = {10.4f, 0, 0.2f, 5}, .color = WHITE);
    rect(.box = {20, 0, -5, 5}, .color = WHITE);
    show();
    assert_pixel(at(1, 2), 96, 96, 96, 96, 1);
    assert_pixel(at(3, 3), 255, 255, 255, 255, 0);
    assert_pixel(at(5, 4), 191, 191, 191, 191, 1);
    assert_pixel(at(10, 1), 51, 51, 51, 51, 1);
    assert_near(ink(ALL), 4.5 * 3 + 0.2 * 5, 0.05);
}

/* The share of a pixel inside a circle, by many samples. */
static double circle_share(int x, int y, double center, double radius)
{
    int inside = 0;
    for (int i = 0; i < 256; i++)
        inside +=
            hypot(x + (i % 16 + 0.5) / 16 - center, y + ((i >> 4) + 0.5) / 16 - center) < radius;
    return inside / 256.0;
}

static void a_ring_matches_two_circles(void **state)
{
    rect(.box = {7.3f, 7.3f, 40, 40}, .radius = 99, .color = sco_rgba(0xff0000ff), .border = 5.5f,
         .border_color = sco_rgba(0x00ff00ff));
    show();
    for (int i = 0; i < SIDE * SIDE; i++) {
        double outer = circle_share(i % SIDE, i / SIDE, 27.3, 20) * 255;
        double inner = circle_share(i % SIDE, i / SIDE, 27.3, 14.5) * 255;
        assert_pixel(at(i % SIDE, i / SIDE), (int)inner, (int)(outer - inner), 0, (int)outer, 18);
    }
    assert_near(ink(ALL), M_PI * 20 * 20, 1.5);
}

static void each_corner_has_its_own_radius(void **state)
{
    rect(.box = {ALL}, .radii = {0, 8, 16, 24}, .color = WHITE);
    show();
    const double lost = 1 - M_PI / 4;
    assert_near(ink(0, 0, 32, 32), 1024, 0);
    assert_near(ink(32, 0, 64, 32), 1024 - lost * 8 * 8, 0.5);
    assert_near(ink(32, 32, 64, 64), 1024 - lost * 16 * 16, 0.5);
    assert_near(ink(0, 32, 32, 64), 1024 - lost * 24 * 24, 0.5);
}

static void gradients_mix_premultiplied_colours(void **state)
{
    rect(.box = {0, 0, 64, 8}, .gradient = SCO_GRADIENT_LINEAR, .start = {8, 0}, .end = {48, 0},
         .color = sco_rgba(0xff0000ff), .end_color = sco_rgba(0x0000ff00));
    rect(.box = {0, 16, 64, 48}, .gradient = SCO_GRADIENT_RADIAL, .start = {30.5f, 40.5f},
         .end = {30.5f, 60.5f}, .color = WHITE, .end_color = sco_rgba(0x000000ff));
    show();
    assert_pixel(at(2, 3), 255, 0, 0, 255, 0);
    assert_pixel(at(17, 3), 194, 0, 0, 194,
                 1); /* 9.5 of 40 along; no blue comes from the clear end */
    assert_pixel(at(60, 3), 0, 0, 0, 0, 0);
    assert_pixel(at(33, 44), 191, 191, 191, 255, 1); /* 5 of 20 out */
    assert_pixel(at(0, 63), 0, 0, 0, 255, 0);
}

static void lines_have_their_area_at_any_angle(void **state)
{
    for (int step = 0; step < 12; step++) {
        sco_point to = {32 + 25 * cosf((float)step * 0.55f), 32 + 25 * sinf((float)step * 0.55f)};
        float width = step % 3 ? 4 : 0;
        bool round = step % 3 == 2;
        line(.from = {32, 32}, .to = to, .width = width, .round = round, .color = WHITE);
        show();
        assert_near(ink(ALL), 25 * fmax(width, 1) + (round ? M_PI * 4 : 0), 2);
        assert_true(!width || at((int)(16 + to.x / 2), (int)(16 + to.y / 2))[3] == 255);
    }
    line(.from = {9, 9}, .to = {9, 9}, .width = 10, .round = true, .color = WHITE);
    show();
    assert_near(ink(ALL), M_PI * 25, 0.6);
}

static void a_transform_moves_shapes_and_keeps_edges_a_pixel_wide(void **state)
{
    sco_canvas_set_transform(canvas, (const float[]){8, 0, 0, 2, 4, 0});
    rect(.box = {1, 1, 1.0625f, 4}, .color = WHITE);
    sco_canvas_set_transform(canvas, (const float[]){1.5f, 1.5f, -1.5f, 1.5f, 40, 20});
    rect(.box = {0, 0, 10, 10}, .color = WHITE);
    sco_canvas_set_transform(canvas, (const float[]){1, 1, 1, 1, 0, 0});
    rect(.box = {ALL}, .color = WHITE);
    show();
    assert_memory_equal(((int[]){at(11, 5)[3], at(12, 5)[3], at(21, 5)[3]}), ((int[]){0, 255, 0}),
                        12);
    assert_near(at(20, 5)[3], 128, 1);
    assert_int_equal(at(40, 35)[3], 255);
    assert_near(ink(0, 16, SIDE, SIDE), 100 * 4.5, 1.5);
}

static void clips_nest(void **state)
{
    sco_canvas_push_clip(canvas, (sco_area){4, 4, 56, 56}, 28);
    sco_canvas_push_clip(canvas, (sco_area){32, -100, 500, 500}, 0);
    /* A square turned by 45 degrees, whose corner is at the circle's centre. */
    sco_canvas_set_transform(canvas, (const float[]){1, 1, -1, 1, 32, 32});
    sco_canvas_push_clip(canvas, (sco_area){0, 0, 99, 99}, 0);
    sco_canvas_set_transform(canvas, NULL);
    rect(.box = {ALL}, .color = sco_rgba(0xff0000ff));
    sco_canvas_pop_clip(canvas);
    sco_canvas_pop_clip(canvas);
    rect(.box = {0, 0, 32, 32}, .color = sco_rgba(0x00ff00ff));
    sco_canvas_pop_clip(canvas);
    sco_canvas_push_clip(canvas, (sco_area){60.5f, 0, 2, 2}, 0);
    rect(.box = {ALL}, .color = WHITE);
    sco_canvas_push_clip(canvas, (sco_area){0, 0, 9, 9}, 0);
    rect(.box = {ALL}, .color = WHITE);
    show();
    const double circle = M_PI * 28 * 28;
    assert_near(ink(32, 32, 64, 64), circle / 8, 1.5);
    assert_near(ink(0, 0, 32, 32), circle / 4, 1);
    assert_near(ink(0, 32, 32, 64), 0, 0);
    assert_near(ink(32, 0, 64, 31), 4, 0.02);
    assert_near(at(60, 1)[3], 128, 1);
}

static void wrong_shapes_are_reported_and_left_out(void **state)
{
    rect(.box = {0, 0, NAN, 4}, .color = WHITE);
    rect(.box = {0, 0, 2, 2}, .color = WHITE);
    show_failure(SCO_ERROR_USAGE, "canvas: a rectangle: one of its numbers is nan");
    assert_near(ink(ALL), 4, 0);
    rect(.box = {ALL}, .gradient = 9);
    show_failure(SCO_ERROR_USAGE, "gradient is of an unknown kind");
    line(.to = {INFINITY});
    show_failure(SCO_ERROR_USAGE, "a line: one of its numbers is inf");
    sco_canvas_pop_clip(canvas);
    show_failure(SCO_ERROR_USAGE, "popped and not pushed");
    sco_canvas_push_clip(canvas, (sco_area){ALL}, NAN);
    rect(.box = {ALL}, .color = WHITE);
    sco_canvas_pop_clip(canvas);
    sco_canvas_set_transform(canvas, (const float[]){NAN, 0, 0, 1, 0, 0});
    rect(.box = {ALL}, .color = WHITE);
    show_failure(SCO_ERROR_USAGE, "a clip");
    assert_near(ink(ALL), 0, 0);

    rect(.box = {-1e30f, -1e30f, 2e30f, 2e30f}, .color = WHITE);
    show();
    assert_near(ink(ALL), SIDE * SIDE, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        canvas_test(edges_cover_their_share_of_a_pixel),
        canvas_test(a_ring_matches_two_circles),
        canvas_test(each_corner_has_its_own_radius),
        canvas_test(gradients_mix_premultiplied_colours),
        canvas_test(lines_have_their_area_at_any_angle),
        canvas_test(a_transform_moves_shapes_and_keeps_edges_a_pixel_wide),
        canvas_test(clips_nest),
        canvas_test(wrong_shapes_are_reported_and_left_out),
    };
    return cmocka_run_group_tests(tests, open_easel, close_easel);
}
