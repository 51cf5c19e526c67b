/* Where a layer's texels go, how they get there, and what is refused. */
#include <math.h>

#include "canvas/compose/desk.h"

static void blends_from_the_bottom_up(void **state)
{
    sco_image glass = make_picture(SCO_FORMAT_RGBA8, 1, 1, (uint8_t[]){0, 100, 0, 128});
    begin(.background = sco_rgba(0x204060ff));
    layer(.color = sco_rgba(0xff0000ff), .box = {0, 0, 20, 20});
    layer(.image = glass, .box = {10, 10, 20, 20});
    layer(.image = glass, .box = {40, 0, 4, 4}, .alpha = SCO_IMAGE_STRAIGHT);
    layer(.image = glass, .box = {50, 0, 4, 4}, .alpha = SCO_IMAGE_OPAQUE, .transparency = 0.75f);
    compose();
    assert_pixel(pixel(9, 19), 255, 0, 0, 255, 0);
    assert_pixel(pixel(10, 19), 127, 100, 0, 255, 1);
    assert_pixel(pixel(29, 29), 16, 132, 48, 255, 1);
    assert_pixel(pixel(30, 29), 32, 64, 96, 255, 0);
    assert_pixel(pixel(41, 1), 16, 82, 48, 255, 1);
    assert_pixel(pixel(51, 1), 24, 73, 72, 255, 1);
}

static void blends_in_the_space_of_the_target(void **state)
{
    sco_image srgb = sco_image_create(gpu, SCO_IMAGE_DESC(.width = SIDE, .height = SIDE), &error);
    sco_image floats = make_picture(SCO_FORMAT_RGBA16F, 1, 1, (uint16_t[]){0x3800, 0, 0, 0x3c00});
    int half_light = (int)lround(255 * encode(0.5));
    for (int is_srgb = 0; is_srgb < 2; is_srgb++) {
        begin(.background = sco_rgba(0x004000ff));
        layer(.color = WHITE, .box = {0, 0, 1, 1}, .transparency = 0.5f);
        layer(.image = floats, .box = {1, 0});
        layer(.image = floats, .box = {2, 0}, .srgb_floats = true);
        compose(.target = is_srgb ? srgb : target);
        assert_near(pixel(0, 0)[0], is_srgb ? half_light : 127.5, 1);
        assert_near(pixel(1, 0)[0], half_light, 1);
        assert_near(pixel(2, 0)[0], 127.5, 1);
        assert_pixel(pixel(3, 0), 0, 64, 0, 255, 1);
    }
    stamp(.image = floats, .srgb_floats = true);
    stamp(.image = floats, .box = {1, 0});
    show();
    assert_near(at(0, 0)[0], 127.5, 1);
    assert_near(at(1, 0)[0], half_light, 1);
}

/* Where a point of a box ends up when that is mirrored and then turned counter-clockwise. */
static void turn(sco_orientation way, int size[2], int point[2])
{
    if (way & SCO_FLIPPED)
        point[0] = size[0] - 1 - point[0];
    for (unsigned i = 0; i < way % 4; i++) {
        int x = point[0], width = size[0];
        point[0] = point[1];
        point[1] = width - 1 - x;
        size[0] = size[1];
        size[1] = width;
    }
}

static void turns_layers_and_outputs_all_ways(void **state)
{
    sco_image image = make_pattern(9, 7);
    for (sco_orientation output = 0; output < 8; output++) {
        begin(.orientation = output, .origin = {100, 50});
        for (sco_orientation way = 0; way < 8; way++)
            layer(.image = image, .crop = {2, 1, 5, 3}, .box = {101 + 7 * (float)way, 53},
                  .orientation = way, .alpha = SCO_IMAGE_OPAQUE);
        compose(.ignores_alpha = true);
        for (int i = 0; i < 8 * 15; i++) {
            int point[] = {i % 5, i / 5 % 3};
            turn(i / 15, (int[]){5, 3}, point);
            point[0] += 1 + 7 * (i / 15);
            point[1] += 3;
            turn(output, (int[]){SIDE, SIDE}, point);
            assert_texel(point[0], point[1], 2 + i % 5, 1 + i / 5 % 3);
        }
    }
}

static void scales_with_nothing_from_outside_the_crop(void **state)
{
    sco_image image =
        make_picture(SCO_FORMAT_RGBA8, 4, 1, (uint32_t[]){~0u, 0xff000000, 0xff0000c8, ~0u});
    begin();
    layer(.image = image, .crop = {1, 0, 2, 1}, .box = {0, 0, 8, 1});
    layer(.image = image, .crop = {1, 0, 2, 1}, .box = {0, 1, 8, 1}, .scaling = SCO_FILTER_NEAREST);
    compose();
    const int ramp[] = {0, 0, 25, 75, 125, 175, 200, 200};
    for (int x = 0; x < 8; x++) {
        assert_pixel(pixel(x, 0), ramp[x], 0, 0, 255, 1);
        assert_pixel(pixel(x, 1), x < 4 ? 0 : 200, 0, 0, 255, 0);
    }
}

static void leaves_no_gap_or_overlap_at_fractional_scales(void **state)
{
    const float scales[] = {1.1f, 1.25f, 4 / 3.0f, 1.5f, 1.75f};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        begin(.scale = scales[i], .background = BLACK);
        for (int tile = 0; tile < 9 * 13; tile++) {
            int row = tile / 9;
            layer(.color = {0.4f, 0.4f, 0.4f, 0.4f},
                  .box = {(float)(tile % 9 * 7), (float)(row * 5), 7, 5});
        }
        compose();
        for (int at = 0; at < SIDE * SIDE; at++)
            assert_pixel(pixel(at % SIDE, at / SIDE), 102, 102, 102, 255, 0);
    }
}

/* At a scale of 1.25, a side of 10 covers 12 or 13 pixels by where it starts. */
static void keeps_buffers_sharp_at_fractional_scales(void **state)
{
    for (int side = 12; side <= 13; side++) {
        sco_image image = make_pattern((uint32_t)side, (uint32_t)side);
        for (int start = 0; start < 4; start++) {
            begin(.scale = 1.25f);
            layer(.image = image, .box = {(float)start, 0, 10, 10});
            compose();
            int left = (int)floor(start * 1.25 + 0.5);
            int right = (int)floor((start + 10) * 1.25 + 0.5);
            for (int x = left; x < right; x++)
                assert_texel(x, 5, x - left < side ? x - left : side - 1, 5);
            assert_pixel(pixel(right, 5), 0, 0, 0, 0, 0);
        }
    }
}

static void copies_what_is_opaque_and_skips_what_is_covered(void **state)
{
    sco_image image = make_pattern(SIDE, SIDE);
    const sco_rect all = {0, 0, SIDE, SIDE};
    begin();
    layer(.color = WHITE, .box = {5, 5, 30, 30}, .radius = 4, .blur = 5, .shadow_color = BLACK);
    layer(.image = image, .opaque = &all, .opaque_count = 1);
    layer(.image = image, .box = {20, 30}, .alpha = SCO_IMAGE_OPAQUE);
    compose(.ignores_alpha = true);
    assert_int_equal(composed.draws, 0);
    assert_texel(19, 40, 19, 40);
    assert_texel(20, 40, 0, 10);
}

static void copies_only_what_a_draw_would_give(void **state)
{
    sco_image padded = sco_image_create(
        gpu,
        SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = 1, .height = 1, .data = "\1\2\3\4",
                       .data_size = 4, .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY),
        &error);
    sco_image swizzled =
        sco_image_create_view(gpu, padded, SCO_VIEW_DESC(.swizzle = "abg1"), &error);
    begin();
    layer(.image = padded, .alpha = SCO_IMAGE_OPAQUE);
    layer(.image = swizzled, .box = {1, 0}, .opaque = &(sco_rect){0, 0, 1, 1}, .opaque_count = 1);
    compose();
    assert_pixel(pixel(0, 0), 1, 2, 3, 255, 0);
    assert_pixel(pixel(1, 0), 4, 3, 2, 255, 0);
}

/* Scaled up, the opaque half fades into the clear one, and the background must show there. */
static void trusts_an_opaque_region_only_clear_of_its_edge(void **state)
{
    sco_image half = make_picture(SCO_FORMAT_RGBA8, 8, 1, (uint32_t[8]){~0u, ~0u, ~0u, ~0u});
    begin(.background = WHITE);
    layer(.image = half, .box = {0, 0, 64, 8}, .opaque = &(sco_rect){0, 0, 32, 8},
          .opaque_count = 1);
    compose();
    for (int x = 0; x < SIDE; x++)
        assert_pixel(pixel(x, 3), 255, 255, 255, 255, 1);
}

/* More than the planner keeps track of. */
static void stacks_a_great_many_layers(void **state)
{
    sco_image image = make_pattern(SIDE, SIDE);
    begin();
    layer(.color = WHITE, .box = {0, 0, SIDE, SIDE});
    for (int i = 0; i < 32 * 32; i++) {
        int row = i / 32;
        layer(.image = image, .crop = {(float)(i % 32), (float)row, 1, 1},
              .box = {(float)(i % 32 * 2), (float)(row * 2)}, .alpha = SCO_IMAGE_OPAQUE);
    }
    compose(.ignores_alpha = true);
    for (int i = 0; i < 32 * 32; i++) {
        assert_texel(i % 32 * 2, i / 32 * 2, i % 32, i / 32);
        assert_pixel(pixel(i % 32 * 2 + 1, i / 32 * 2), 255, 255, 255, 255, 0);
    }
}

static void bears_absurd_sizes(void **state)
{
    sco_image image = make_pattern(4, 4);
    const sco_rect wild[] = {{INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX},
                             {INT32_MAX, 0, INT32_MAX, -5}};
    begin(.scale = 2);
    layer(.image = image, .box = {1e30f, -1e30f, 1e37f, 5}, .damage = wild, .damage_count = 2);
    layer(.color = WHITE, .box = {-1e30f, -1e30f, 1e31f, 1e31f}, .border = 1e30f, .blur = 1e30f,
          .shadow_color = BLACK, .shadow_softness = 1e30f, .shadow_offset = {1e30f, -1e30f});
    layer(.image = image, .box = {5, 5, -3, 1e-30f}, .radius = 1e30f);
    layer(.image = image, .box = {0, 0, 2, 2}, .opaque = wild, .opaque_count = 2, .radius = -1,
          .damage = wild, .damage_count = 2);
    compose();
    assert_texel(3, 2, 3, 2);
    assert_pixel(pixel(10, 10), 255, 255, 255, 255, 0);
}

static void assert_refused(const sco_layer_desc *wrong, sco_error_code code, const char *words)
{
    begin();
    layer(.id = 1, .color = WHITE, .box = {0, 0, 1, 1});
    sco_composer_add(composer, wrong);
    sco_damage damage;
    assert_false(sco_composer_end(composer, &damage, &error));
    assert_error(&error, code, words);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_composer_draw(composer, frame, SCO_COMPOSE_DESC(.target = target));
    assert_ok(sco_frame_submit(frame, &error), &error);
    assert_pixel(read_image(target), 255, 255, 255, 255, 0);
}

static void assert_draw_refused(sco_image image, const char *words)
{
    sco_frame *frame = sco_frame_begin(gpu);
    assert_int_equal(sco_composer_draw(composer, frame, SCO_COMPOSE_DESC(.target = image)).count,
                     0);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, words);
}

static void names_what_is_wrong_and_draws_the_rest(void **state)
{
    assert_draw_refused(target, "no list has been ended");
    sco_image image = make_pattern(4, 4);
    const sco_error_code usage = SCO_ERROR_USAGE;
    assert_refused(SCO_LAYER_DESC(.id = 1), usage, "layer 1: an earlier layer has its id");
    assert_refused(SCO_LAYER_DESC(.image = image, .crop = {2, 0, 3, 1}), usage, "not inside");
    assert_refused(SCO_LAYER_DESC(.blur = NAN), usage, "nan");
    assert_refused(SCO_LAYER_DESC(.orientation = 8), usage, "orientation");
    assert_refused(SCO_LAYER_DESC(.damage_count = 1), usage, "no array");
    assert_refused(SCO_LAYER_DESC(.image = image, .filter = &(sco_layer_filter){.reach = 1}), usage,
                   "filter");
    assert_draw_refused(image, "the output's 64x64");
    sco_image_destroy(gpu, image);
    assert_refused(SCO_LAYER_DESC(.image = image), SCO_ERROR_STALE_HANDLE, "layer 1");

    sco_composer_begin(composer, SCO_OUTPUT_DESC(.width = 5));
    assert_false(sco_composer_end(composer, NULL, &error));
    assert_error(&error, usage, "the output: its size of 5x0");
}

int test_layers(void)
{
    const struct CMUnitTest tests[] = {
        desk_test(blends_from_the_bottom_up),
        desk_test(blends_in_the_space_of_the_target),
        desk_test(turns_layers_and_outputs_all_ways),
        desk_test(scales_with_nothing_from_outside_the_crop),
        desk_test(leaves_no_gap_or_overlap_at_fractional_scales),
        desk_test(keeps_buffers_sharp_at_fractional_scales),
        desk_test(copies_what_is_opaque_and_skips_what_is_covered),
        desk_test(copies_only_what_a_draw_would_give),
        desk_test(trusts_an_opaque_region_only_clear_of_its_edge),
        desk_test(stacks_a_great_many_layers),
        desk_test(bears_absurd_sizes),
        desk_test(names_what_is_wrong_and_draws_the_rest),
    };
    return cmocka_run_group_tests_name("layers", tests, NULL, NULL);
}
