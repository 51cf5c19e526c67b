/* Bloom, FXAA and float targets, and what effects cost while they are off. */
#include "scene/stage.h"

#include <scoria/stats.h>

static sco_node place_spot(int x, int y, float light)
{
    return place(
        square(), glow(light, light / 2, 0),
        SCALED(1.0 / SIZE, 1.0 / SIZE, 1, (x + 0.5) / MIDDLE - 1, 1 - (y + 0.5) / MIDDLE, 0));
}

static double total_of(int channel)
{
    double sum = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        sum += light_at(i % SIZE, i / SIZE)[channel];
    return sum;
}

static void bloom_moves_light_and_makes_none(void **state)
{
    const int places[][2] = {{16, 16}, {17, 14}, {0, 0}, {31, 9}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        sco_node spot = place_spot(places[i][0], places[i][1], 40);
        draw_light(.bloom = 0.25f, .premultiplied = true, .samples = i % 2 ? 1 : 4);
        assert_near(total_of(0), 40, 0.1);
        assert_near(total_of(1), 20, 0.05);
        assert_near(light_at(places[i][0], places[i][1])[0], 31, 1);
        sco_node_destroy(scene, spot);
    }
}

static void bloom_leaves_an_even_picture_alone_at_any_size(void **state)
{
    place(square(), glow(500, 2, 0.25f), SCALED(99, 99, 1, 0, 0, 0));
    const uint32_t sizes[][2] = {{1, 1}, {75, 67}, {33, 2}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        sco_image target =
            sco_image_create(gpu,
                             SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA32F, .width = sizes[i][0],
                                            .height = sizes[i][1]),
                             &error);
        sco_frame *frame = sco_frame_begin(gpu);
        sco_scene_draw(scene, frame,
                       SCO_DRAW_DESC(.target = target, .camera.eye = {0, 0, 1}, .bloom = 0.5f,
                                     .tone_mapper = SCO_TONE_NONE));
        assert_ok(sco_frame_submit(frame, &error), &error);
        const float *pixels = read_image(target);
        for (size_t k = 0; k < (size_t)sizes[i][0] * sizes[i][1]; k++) {
            assert_near(pixels[4 * k], 500, 0.5);
            assert_near(pixels[4 * k + 1], 2, 0.002);
        }
        sco_image_destroy(gpu, target);
    }
}

static void a_glow_follows_its_pixel_smoothly(void **state)
{
    for (int x = 14; x < 18; x++) {
        sco_node spot = place_spot(x, MIDDLE, 32);
        draw_light(.bloom = 1, .premultiplied = true);
        double moment = 0;
        for (int i = 0; i < SIZE * SIZE; i++)
            moment += light_at(i % SIZE, i / SIZE)[0] * (double)(i % SIZE);
        assert_near(moment / total_of(0), x, 0.02);
        sco_node_destroy(scene, spot);
    }
}

static void a_glint_scatters_no_more_than_the_ceiling(void **state)
{
    place_spot(MIDDLE, MIDDLE, 32768);
    draw_light(.bloom = 0.25f, .premultiplied = true);
    assert_near(total_of(0), 32768, 0.2);
    /* A quarter of 64, less the little that falls back on the pixel. */
    assert_near(total_of(0) - light_at(MIDDLE, MIDDLE)[0], 15, 1);
}

static void a_glow_over_nothing_gets_just_enough_alpha(void **state)
{
    place_spot(MIDDLE, MIDDLE, 64);
    draw_light(.bloom = 0.25f, .background = SCO_BACKGROUND_COLOR);
    double on_black = light_at(MIDDLE + 3, MIDDLE)[0];
    assert_true(on_black > 0.02 && on_black < 1);
    draw_light(.bloom = 0.25f);
    assert_light(light_at(MIDDLE + 3, MIDDLE), 1, 0.5, 0, on_black, 0.002);
    assert_light(light_at(0, 0), 0, 0, 0, 0, 0);
}

/* It covers what is below the line y = x / 8 + LIFT, or that turned to run down the picture. The
 * lift is an eighth of a pixel, which every rasteriser holds exactly, and misses each centre. */
#define LIFT (0.125 / MIDDLE)
static sco_node place_slope(sco_material material, bool upright)
{
    static const double level[] = {2, 0.25, 0, 0, 0, 2, 0, 0, 0, 0, 1, 0, 0, LIFT - 2, 0, 1};
    static const double turned[] = {-0.25, -2, 0, 0, -2, 0, 0, 0, 0, 0, 1, 0, 2 - LIFT, 0, 0, 1};
    return place(square(), material, upright ? turned : level);
}

static double slope_coverage(int x, int y)
{
    double edge = MIDDLE - (x + 0.5 - MIDDLE) / 8 - LIFT * MIDDLE;
    return fmin(fmax(y + 1 - edge, 0), 1);
}

static void fxaa_finds_how_much_of_a_pixel_an_edge_covers(void **state)
{
    for (int upright = 0; upright < 2; upright++) {
        /* Black on nothing differs only in alpha. */
        sco_node node = place_slope(glow(0, (float)upright, 0), upright);
        draw_light(.samples = 1, .fxaa = true, .premultiplied = true);
        for (int x = 7; x < SIZE - 7; x++) {
            for (int y = 0; y < SIZE; y++) {
                double part = slope_coverage(x, y);
                assert_light(upright ? light_at(y, x) : light_at(x, y), 0, upright * part, 0, part,
                             0.06);
            }
        }
        sco_node_destroy(scene, node);
    }
}

static void fxaa_keeps_straight_edges_sharp(void **state)
{
    place(square(), glow(1, 1, 1), MOVED(-1, 0, 0));
    draw_light(.samples = 1, .fxaa = true);
    assert_light(light_at(MIDDLE - 1, 9), 1, 1, 1, 1, 0);
    assert_light(light_at(MIDDLE, 9), 0, 0, 0, 0, 0);
}

static void fxaa_encodes_for_each_kind_of_target(void **state)
{
    place_slope(glow(1, 0.2f, 0), false);
    const int x = 18;
    const int y = 15;
    double part = slope_coverage(x, y);
    int alpha = (int)(part * 255);
    const sco_format formats[] = {SCO_FORMAT_RGBA8, SCO_FORMAT_RGBA8_SRGB};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        sco_draw_desc *desc =
            SCO_DRAW_DESC(.samples = 1, .fxaa = true, .tone_mapper = SCO_TONE_LINEAR);
        draw_as(formats[i], desc);
        assert_pixel(bytes_at(x, y), 255, code_of(0.2), 0, alpha, 10);
        assert_pixel(bytes_at(x, 30), 255, code_of(0.2), 0, 255, 1);
        desc->premultiplied = true;
        draw_as(formats[i], desc);
        assert_pixel(bytes_at(x, y), alpha, code_of(0.2) * alpha / 255, 0, alpha, 10);
        desc->background = SCO_BACKGROUND_COLOR;
        desc->background_color[2] = 1;
        draw_as(formats[i], desc);
        assert_pixel(bytes_at(x, y), code_of(part), code_of(0.2 * part), code_of(1 - part), 255,
                     10);
    }
}

static void a_float_target_keeps_the_light_with_every_effect(void **state)
{
    light_with(white_sky);
    place(square(), material(.roughness = 1, .emissive = {299, 19, 0}), NULL);
    draw_light(.ambient_occlusion = true, .bloom = 0.1f, .fxaa = true, .exposure = 1);
    assert_light(light_at(MIDDLE, MIDDLE), 600, 40, 2, 1, 1);
    assert_near(light_at(MIDDLE, MIDDLE)[2], 2, 0.02);
}

static uint32_t count_passes(sco_draw_desc *desc)
{
    draw_as(SCO_FORMAT_RGBA8, desc);
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return stats.passes + stats.dropped_passes;
}

static void only_effects_that_are_on_add_passes(void **state)
{
    place(square(), glow(1, 1, 1), NULL);
    /* With no environment there is nothing to occlude. */
    assert_int_equal(count_passes(SCO_DRAW_DESC(.ambient_occlusion = true)), 2);
    light_with(white_sky);
    assert_int_equal(count_passes(SCO_DRAW_DESC(.occlusion_radius = 1)), 2);
    assert_int_equal(count_passes(SCO_DRAW_DESC(.fxaa = true)), 2 + 1);
    assert_int_equal(count_passes(SCO_DRAW_DESC(.ambient_occlusion = true)), 2 + 3);
    assert_int_equal(count_passes(SCO_DRAW_DESC(.bloom = 0.1f)), 2 + 3);
    assert_int_equal(count_passes(SCO_DRAW_DESC(.ambient_occlusion = true, .no_depth_test = true)),
                     2);
    assert_int_equal(count_passes(SCO_DRAW_DESC(.ambient_occlusion = true, .bloom = 1,
                                                .debug_view = SCO_DEBUG_UVS)),
                     2);
}

static void assert_refused(sco_draw_desc *desc, const char *words)
{
    sco_frame *frame = sco_frame_begin(gpu);
    desc->target = sco_frame_image(frame, SCO_IMAGE_DESC(.width = SIZE, .height = SIZE));
    desc->camera.eye[2] = 1;
    sco_scene_draw(scene, frame, desc);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, words);
}

static void bad_values_are_refused(void **state)
{
    const float values[] = {-1, NAN, INFINITY};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        assert_refused(SCO_DRAW_DESC(.bloom = values[i]), "the bloom is");
        assert_refused(SCO_DRAW_DESC(.occlusion_radius = values[i]), "the occlusion radius is");
        assert_refused(SCO_DRAW_DESC(.extra_bounds = (double[]){0, 0, 0, 1, 1, values[i]}),
                       "extra bounds");
    }
    assert_refused(SCO_DRAW_DESC(.bloom = 1.5f), "from 0 to 1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(bloom_moves_light_and_makes_none),
        scene_test(bloom_leaves_an_even_picture_alone_at_any_size),
        scene_test(a_glow_follows_its_pixel_smoothly),
        scene_test(a_glint_scatters_no_more_than_the_ceiling),
        scene_test(a_glow_over_nothing_gets_just_enough_alpha),
        scene_test(fxaa_finds_how_much_of_a_pixel_an_edge_covers),
        scene_test(fxaa_keeps_straight_edges_sharp),
        scene_test(fxaa_encodes_for_each_kind_of_target),
        scene_test(a_float_target_keeps_the_light_with_every_effect),
        scene_test(only_effects_that_are_on_add_passes),
        scene_test(bad_values_are_refused),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
