/* Corners, borders, shadows, blur and filters, against sums worked out here. */
#include <math.h>

#include "canvas/compose/desk.h"

static bool is_inside(sco_area box, double radius, double x, double y)
{
    double across = fmax(fabs(x - box.x - box.width / 2) - box.width / 2 + radius, 0);
    double down = fmax(fabs(y - box.y - box.height / 2) - box.height / 2 + radius, 0);
    return across * across + down * down <= radius * radius;
}

/* The share of a pixel that is inside, from 16x16 points. */
static double covered(sco_area box, double radius, int x, int y)
{
    int count = 0;
    for (int i = 0; i < 16; i++) {
        for (int j = 0; j < 16; j++)
            count += is_inside(box, radius, x + (i + 0.5) / 16, y + (j + 0.5) / 16);
    }
    return count / 256.0;
}

static void rounds_corners_and_borders_with_no_seam(void **state)
{
    begin(.scale = 2, .background = sco_rgba(0x0000ffff));
    layer(.color = sco_rgba(0xff0000ff), .box = {4, 5, 22, 20}, .radius = 6, .border = 1.5f,
          .border_color = sco_rgba(0x00ff00ff));
    compose();
    for (int i = 0; i < SIDE * SIDE; i++) {
        int x = i % SIDE, y = i / SIDE;
        double inner = covered((sco_area){8, 10, 44, 40}, 12, x, y);
        double outer = covered((sco_area){5, 7, 50, 46}, 15, x, y);
        bool is_plain = (inner == 0 || inner == 1) && (x > 20 && x < 40);
        assert_pixel(pixel(x, y), (int)(255 * inner), (int)(255 * (outer - inner)),
                     (int)(255 * (1 - outer)), 255, is_plain ? 0 : 18);
        if (inner > 0)
            assert_int_equal(pixel(x, y)[2], 0);
    }
}

static void draws_a_small_translucent_layer_at_once(void **state)
{
    begin(.background = sco_rgba(0x0000ffff));
    layer(.color = {0.4f, 0, 0, 0.4f}, .box = {10, 10, 40, 30}, .radius = 6);
    compose();
    assert_int_equal(composed.draws, 1);
    assert_pixel(pixel(30, 25), 102, 0, 153, 255, 0);
    assert_pixel(pixel(10, 25), 102, 0, 153, 255, 0);
    assert_pixel(pixel(10, 10), 0, 0, 255, 255, 0);
}

static void cuts_the_image_to_an_outline(void **state)
{
    begin();
    layer(.image = make_pattern(30, 30), .outline = {10, 10, 40, 40}, .radius = 8);
    compose();
    assert_texel(29, 10, 29, 10);
    assert_texel(14, 14, 14, 14);
    const int clear[][2] = {{9, 20}, {11, 11}, {30, 20}, {46, 14}};
    for (size_t i = 0; i < COUNT_OF(clear); i++)
        assert_pixel(pixel(clear[i][0], clear[i][1]), 0, 0, 0, 0, 0);
}

static double gaussian(double away, double deviation)
{
    return exp(-away * away / (2 * deviation * deviation)) / (deviation * sqrt(2 * M_PI));
}

static double shade_at(sco_area box, double radius, double deviation, int x, int y)
{
    const int steps = 40;
    double step = 4 * deviation / steps;
    double sum = 0;
    for (int i = -steps; i < steps; i++) {
        for (int j = -steps; j < steps; j++) {
            double across = (i + 0.5) * step, down = (j + 0.5) * step;
            if (is_inside(box, radius, x + 0.5 + across, y + 0.5 + down))
                sum += gaussian(across, deviation) * gaussian(down, deviation) * step * step;
        }
    }
    return sum;
}

static void casts_a_gaussian_shadow_around_and_not_behind(void **state)
{
    const sco_area box = {12, 10, 36, 30};
    const float cases[][2] = {{0, 2.5f}, {10, 2.5f}, {3, 5}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        float radius = cases[i][0], softness = cases[i][1];
        begin();
        layer(.box = box, .radius = radius, .shadow_color = BLACK, .shadow_softness = softness,
              .shadow_offset = {2, 6});
        compose();
        for (int at = 0; at < SIDE * SIDE; at += 11) {
            int x = at % SIDE, y = at / SIDE;
            double behind = covered(box, radius, x, y);
            if (behind == 0)
                assert_near(pixel(x, y)[3],
                            255 * shade_at((sco_area){14, 16, 36, 30}, radius, softness, x, y), 3);
            if (behind == 1 && covered(box, radius + 2, x, y) == 1)
                assert_int_equal(pixel(x, y)[3], 0);
        }
    }
}

/* The share of a Gaussian around the pixel that lies between two edges. */
static double share(int pixel, double low, double high, double deviation)
{
    double scale = 1 / (deviation * sqrt(2));
    return (erf((high - pixel - 0.5) * scale) - erf((low - pixel - 0.5) * scale)) / 2;
}

static void blurs_what_is_behind_the_outline(void **state)
{
    const float deviations[] = {2, 4, 7, 13};
    for (size_t i = 0; i < COUNT_OF(deviations); i++) {
        float deviation = deviations[i];
        begin(.background = BLACK);
        /* It reaches the output's left edge, which the blur takes to go on. */
        layer(.color = sco_rgba(0xff0000ff), .box = {0, 21, 37, 22});
        layer(.color = {0, 0, 0.2f, 0.2f}, .box = {9, 6, 50, 47}, .blur = deviation);
        layer(.color = WHITE, .box = {30, 30, 1, 1});
        compose();
        for (int at = 0; at < SIDE * SIDE; at++) {
            int x = at % SIDE, y = at / SIDE;
            double red = share(x, -1000, 37, deviation) * share(y, 21, 43, deviation);
            if (x == 30 && y == 30)
                assert_pixel(pixel(x, y), 255, 255, 255, 255, 0);
            else if (x >= 9 && x < 59 && y >= 6 && y < 53)
                assert_pixel(pixel(x, y), (int)lround(204 * red), 0, 51, 255, 4);
            else
                assert_pixel(pixel(x, y), x < 37 && y >= 21 && y < 43 ? 255 : 0, 0, 0, 255, 0);
        }
    }
}

/* Variances add: 3 and 4 make 5. */
static void blurs_a_blur(void **state)
{
    begin(.background = BLACK);
    layer(.color = WHITE, .box = {0, 0, 32, SIDE});
    layer(.box = {0, 0, SIDE, SIDE}, .blur = 3);
    layer(.box = {0, 20, SIDE, 20}, .blur = 4);
    compose();
    for (int x = 0; x < SIDE; x++) {
        assert_near(pixel(x, 10)[0], 255 * share(x, -1000, 32, 3), 2);
        assert_near(pixel(x, 30)[0], 255 * share(x, -1000, 32, 5), 3);
    }
}

/* Two panes that are too far apart to see each other, over an edge that runs through both. */
static void blurs_distant_backdrops_in_the_same_passes(void **state)
{
    sco_image glass = make_picture(SCO_FORMAT_RGBA8, 1, 1, (uint8_t[]){0, 0, 51, 51});
    const float deviations[] = {4, 5.5f};
    begin(.background = BLACK);
    layer(.color = sco_rgba(0xff0000ff), .box = {0, 0, 30, SIDE});
    for (int i = 0; i < 2; i++)
        layer(.image = glass, .box = {5, (float)i * 56, 50, 8}, .blur = deviations[i]);
    compose();
    for (int i = 0; i < 2; i++) {
        for (int x = 5; x < 55; x++)
            assert_pixel(pixel(x, i * 56 + 3),
                         (int)lround(204 * share(x, -1000, 30, deviations[i])), 0, 51, 255, 4);
    }
    /* What is below, shrinking, across, down for each, and the target. */
    assert_int_equal(composed.passes, 6);
}

static void show_pane_over_edge(sco_image into, uint32_t age, float edge)
{
    begin(.background = BLACK);
    layer(.color = WHITE, .box = {0, 1, edge, SIDE});
    layer(.box = {0, 9, SIDE, 20}, .blur = 4);
    layer(.color = sco_rgba(0xff0000ff), .box = {30, 12, 4, 4});
    compose(.target = into, .age = age);
    for (int x = 0; x < SIDE; x++) {
        assert_near(pixel(x, 20)[1], 255 * share(x, -1000, edge, 4), 3);
        assert_int_equal(pixel(x, 40)[1], (float)x < edge ? 255 : 0);
    }
    assert_pixel(pixel(31, 13), 255, 0, 0, 255, 0);
}

static void paints_once_where_blurs_can_read_the_target(void **state)
{
    sco_image unsampled =
        sco_image_create(gpu,
                         SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = SIDE, .height = SIDE,
                                        .usage = SCO_IMAGE_TARGET | SCO_IMAGE_COPY),
                         &error);
    show_pane_over_edge(unsampled, 0, 32);
    uint64_t draws_apart = composed.draws;
    show_pane_over_edge(target, 0, 1000);
    /* This damages all but the top row and the red square. */
    show_pane_over_edge(target, 1, 32);
    assert_int_equal(composed.draws, draws_apart - 1);
}

static void blurs_what_it_is_raised_over(void **state)
{
    const sco_layer_desc *pair[] = {
        SCO_LAYER_DESC(.id = 1, .box = {0, 0, SIDE, SIDE}, .blur = 3),
        SCO_LAYER_DESC(.id = 2, .box = {0, 0, 32, SIDE}, .color = WHITE),
    };
    for (int raised = 0; raised < 2; raised++) {
        begin(.background = BLACK);
        sco_composer_add(composer, pair[raised]);
        sco_composer_add(composer, pair[!raised]);
        compose(.age = 1);
        assert_near(pixel(34, 9)[0], raised ? 255 * share(34, -1000, 32, 3) : 0, 2);
    }
}

static sco_rect show_filtered(sco_image image, float red_gain, const sco_rect *damage)
{
    const float gain[] = {red_gain, 1, 0, 1};
    begin();
    layer(.image = image, .box = {10, 0}, .damage = damage, .damage_count = damage != NULL,
          .filter = &(sco_layer_filter){spread_filter, gain, sizeof gain, .reach = 2});
    return compose(.age = 1);
}

static void filters_an_image_only_where_it_changes(void **state)
{
    sco_image image = make_pattern(30, 30);
    show_filtered(image, 1, NULL);
    assert_pixel(pixel(30, 5), 76, 24, 0, 255, 1);

    const sco_texels_desc *texel = SCO_TEXELS_DESC(.region = {18, 5, 1, 1});
    assert_ok(sco_image_write(gpu, image, texel, "\0\0\0\xff", 4, &error), &error);
    sco_rect damage = show_filtered(image, 1, &(sco_rect){18, 5, 1, 1});
    assert_memory_equal(&damage, (&(sco_rect){26, 3, 5, 5}), sizeof damage);
    assert_pixel(pixel(30, 5), 40, 14, 0, 255, 1);
    assert_int_equal(composed.dispatches, 1);

    begin();
    layer(.image = image, .box = {11, 0},
          .filter = &(sco_layer_filter){spread_filter, (float[]){1, 1, 0, 1}, 16, .reach = 2});
    compose(.age = 1);
    assert_pixel(pixel(31, 5), 40, 14, 0, 255, 1);
    assert_int_equal(composed.dispatches, 0);

    show_filtered(image, 2, NULL);
    assert_pixel(pixel(30, 5), 80, 14, 0, 255, 1);
}

int test_effects(void)
{
    const struct CMUnitTest tests[] = {
        desk_test(rounds_corners_and_borders_with_no_seam),
        desk_test(draws_a_small_translucent_layer_at_once),
        desk_test(cuts_the_image_to_an_outline),
        desk_test(casts_a_gaussian_shadow_around_and_not_behind),
        desk_test(blurs_what_is_behind_the_outline),
        desk_test(blurs_a_blur),
        desk_test(blurs_distant_backdrops_in_the_same_passes),
        desk_test(paints_once_where_blurs_can_read_the_target),
        desk_test(blurs_what_it_is_raised_over),
        desk_test(filters_an_image_only_where_it_changes),
    };
    return cmocka_run_group_tests_name("effects", tests, NULL, NULL);
}
