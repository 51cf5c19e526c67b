/* From light to the target's pixels: samples, tone mappers, backgrounds and alpha. */
#include "scene/stage.h"

#include <string.h>

/* The square's right edge runs down the middle of column MIDDLE. */
#define TO_MID_PIXEL MOVED(1.0 / SIZE - 1, 0, 0)

static void assert_maps(sco_tone_mapper mapper, const float light[3], double red, double green,
                        double blue, double tolerance)
{
    sco_node node = place(square(), glow(light[0], light[1], light[2]), NULL);
    draw_as(SCO_FORMAT_RGBA32F, SCO_DRAW_DESC(.tone_mapper = mapper));
    assert_light(light_at(MIDDLE, MIDDLE), red, green, blue, 1, tolerance);
    sco_node_destroy(scene, node);
}

#define LIGHT(...) ((const float[]){__VA_ARGS__})

static void neutral_keeps_colours_and_compresses_highlights(void **state)
{
    assert_maps(SCO_TONE_NEUTRAL, LIGHT(0.54f, 0.29f, 0.14f), 0.5, 0.25, 0.1, 0.001);
    assert_maps(SCO_TONE_NEUTRAL, LIGHT(0.5f, 0.04f, 0.04f), 0.47, 0.01, 0.01, 0.001);
    /* The peak, 2, goes to 1 - 0.24^2 / 1.48, and 1 - 1 / (0.15 * 1.0389 + 1) of it turns white. */
    assert_maps(SCO_TONE_NEUTRAL, LIGHT(2, 1, 0), 0.9611, 0.5453, 0.1296, 0.001);
}

static void aces_follows_hills_fit(void **state)
{
    assert_maps(SCO_TONE_ACES, LIGHT(0.18f, 0.18f, 0.18f), 0.2131, 0.2131, 0.2131, 0.001);
    assert_maps(SCO_TONE_ACES, LIGHT(2, 0.5f, 0.1f), 0.9823, 0.6044, 0.2244, 0.001);
    assert_maps(SCO_TONE_ACES, LIGHT(0, 0, 0), 0, 0, 0, 0);
}

static void agx_follows_its_sigmoid(void **state)
{
    /* Middle grey is the pivot, at a display value of 0.5. */
    double grey = pow(0.5, 2.2);
    assert_maps(SCO_TONE_AGX, LIGHT(0.18f, 0.18f, 0.18f), grey, grey, grey, 0.005);
    assert_maps(SCO_TONE_AGX, LIGHT(2, 0.5f, 0.1f), 0.8073, 0.4496, 0.2107, 0.002);
    assert_maps(SCO_TONE_AGX, LIGHT(100, 100, 100), 1, 1, 1, 0.005);
    assert_maps(SCO_TONE_AGX, LIGHT(0, 0, 0), 0, 0, 0, 1e-6);
}

static void linear_clamps_and_none_does_not(void **state)
{
    assert_maps(SCO_TONE_LINEAR, LIGHT(300, 0.5f, 0), 1, 0.5, 0, 0);
    assert_maps(SCO_TONE_NONE, LIGHT(300, 0.5f, 0), 300, 0.5, 0, 0);
}

static void exposure_is_in_stops_and_reaches_beyond_half_floats(void **state)
{
    place(square(), glow(0x1p20f, 0x1p18f, 0), NULL);
    draw_light(.exposure = -21);
    assert_light(light_at(MIDDLE, MIDDLE), 0.5, 0.125, 0, 1, 0);
}

static void edges_are_covered_by_area(void **state)
{
    place(square(), glow(1, 1, 1), TO_MID_PIXEL);
    draw_light();
    assert_light(light_at(MIDDLE - 1, 9), 1, 1, 1, 1, 0);
    assert_light(light_at(MIDDLE, 9), 1, 1, 1, 0.5, 0);
    assert_light(light_at(MIDDLE + 1, 9), 0, 0, 0, 0, 0);
    draw_light(.samples = 1000);
    assert_near(light_at(MIDDLE, 9)[3], 0.5, 0.07);
    draw_light(.samples = 1);
    assert_near(fabs(light_at(MIDDLE, 9)[3] - 0.5), 0.5, 0);
}

static void edges_stay_smooth_against_very_bright_pixels(void **state)
{
    place(square(), glow(1e6f, 1e6f, 1e6f), TO_MID_PIXEL);
    place(square(), glow(0, 0, 0), MOVED(0, 0, -1));
    int half = code_of(0.5);
    for (sco_tone_mapper mapper = 0; mapper <= SCO_TONE_LINEAR; mapper++) {
        draw_bytes(.tone_mapper = mapper);
        assert_pixel(bytes_at(MIDDLE, 9), half, half, half, 255, 1);
    }
}

static void a_background_colour_comes_out_exactly(void **state)
{
    for (int code = 0; code < 256; code += 3) {
        int last = code < 255 ? code + 2 : 0;
        int next = code < 255 ? code + 1 : 0;
        sco_draw_desc *desc =
            SCO_DRAW_DESC(.background = SCO_BACKGROUND_COLOR, .exposure = 3,
                          .tone_mapper = SCO_TONE_ACES,
                          .background_color = {code / 255.0f, next / 255.0f, last / 255.0f});
        draw_as(SCO_FORMAT_RGBA8, desc);
        assert_pixel(bytes_at(3, 3), code, next, last, 255, 0);
        draw_as(SCO_FORMAT_BGRA8_SRGB, desc);
        assert_pixel(bytes_at(3, 3), last, next, code, 255, 0);
    }
}

static void edges_mix_with_the_background_in_linear_light(void **state)
{
    place(square(), glow(1, 0, 0), TO_MID_PIXEL);
    draw_bytes(.background = SCO_BACKGROUND_COLOR, .background_color = {0, 0.4f, 1},
               .tone_mapper = SCO_TONE_LINEAR);
    assert_pixel(bytes_at(MIDDLE, 9), code_of(0.5), code_of(light_of(102) / 2), code_of(0.5), 255,
                 1);
}

/* Bytes of a solid scene come from samples that hold display light, and floats from radiance. */
static void bytes_are_the_floats_encoded(void **state)
{
    light_with(compass_sky);
    const double turned[] = {0.5, 0.2, 0, 0, -0.2, 0.5, 0.2, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    place(square(), material(.metallic = 1, .roughness = 0.3f, .emissive = {2, 0, 0}), turned);
    const sco_draw_desc cases[] = {
        *SCO_DRAW_DESC(.background = SCO_BACKGROUND_ENVIRONMENT, .camera = {.eye = {0.5, 0.3, 2}}),
        *SCO_DRAW_DESC(.tone_mapper = SCO_TONE_AGX, .exposure = -4, .samples = 1),
        /* With room around the square, and with a corner of it behind the eye. */
        *SCO_DRAW_DESC(.camera = {{2, 1, 5}, {0.8, -0.5, 0}}, .background = SCO_BACKGROUND_COLOR,
                       .background_color = {0.5f, 0.2f, 0}),
        *SCO_DRAW_DESC(.camera = {{0, 0, 0.1}, {1, 0, -0.2}}),
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        float light[SIZE * SIZE][4];
        sco_draw_desc desc = cases[i];
        memcpy(light, draw_as(SCO_FORMAT_RGBA32F, &desc), sizeof light);
        desc = cases[i];
        const uint8_t *bytes = draw_as(SCO_FORMAT_RGBA8, &desc);
        for (size_t at = 0; at < COUNT_OF(light); at++)
            assert_pixel(&bytes[4 * at], code_of(light[at][0]), code_of(light[at][1]),
                         code_of(light[at][2]), (int)lroundf(255 * light[at][3]), 1);
    }
}

static void the_background_is_one_colour_near_the_scene_and_far(void **state)
{
    place(square(), glow(1, 1, 1), SCALED(0.25, 0.25, 1, 0, 0, 0));
    const sco_format formats[] = {SCO_FORMAT_RGBA8, SCO_FORMAT_RGBA8_SRGB};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        /* Each lies halfway between two codes. */
        draw_as(formats[i], SCO_DRAW_DESC(.background = SCO_BACKGROUND_COLOR,
                                          .background_color = {0.1f, 0.5f, 0.9f}));
        assert_pixel(bytes_at(0, MIDDLE), 26, 128, 230, 255, 1);
        for (int x = 1; x < MIDDLE - SIZE / 8; x++)
            assert_memory_equal(bytes_at(x, MIDDLE), bytes_at(0, MIDDLE), 4);
    }
}

static void a_surface_can_have_every_code(void **state)
{
    const sco_mesh mesh = square();
    for (int code = 0; code < 256; code++) {
        int column = code % 16;
        int row = code / 16;
        place(mesh, glow((float)light_of(code), 0, 0),
              SCALED(1.0 / 16, 1.0 / 16, 1, (column - 7.5) / 8, (7.5 - row) / 8, 0));
    }
    draw_bytes(.tone_mapper = SCO_TONE_LINEAR);
    for (int code = 0; code < 256; code++)
        assert_pixel(bytes_at(code % 16 * 2, code / 16 * 2), code, 0, 0, 255, 0);
}

static void alpha_is_straight_or_premultiplied(void **state)
{
    place(square(),
          material(.base_color = {0, 0, 0, 0.4f}, .emissive = {1, 0.5f, 0},
                   .alpha_mode = SCO_ALPHA_BLEND),
          NULL);
    const sco_format formats[] = {SCO_FORMAT_RGBA8, SCO_FORMAT_RGBA8_SRGB};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        draw_as(formats[i], SCO_DRAW_DESC(.tone_mapper = SCO_TONE_LINEAR));
        assert_pixel(bytes_at(9, 9), 255, 188, 0, 102, 1);
        draw_as(formats[i], SCO_DRAW_DESC(.tone_mapper = SCO_TONE_LINEAR, .premultiplied = true));
        assert_pixel(bytes_at(9, 9), 102, 75, 0, 102, 1);
    }
    draw_light(.premultiplied = true);
    assert_light(light_at(9, 9), 0.4, 0.2, 0, 0.4, 0.001);
}

static void one_frame_may_hold_two_views_of_any_shape(void **state)
{
    place(square(), glow(1, 1, 1), NULL);
    sco_image targets[2];
    for (int i = 0; i < 2; i++)
        targets[i] = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 8, .height = 2), &error);
    sco_frame *frame = sco_frame_begin(gpu);
    for (int i = 0; i < 2; i++)
        sco_scene_draw(scene, frame,
                       SCO_DRAW_DESC(.target = targets[i],
                                     .camera = {{2 * i, 0, 1}, {2 * i, 0, 0}, .half_height = 1}));
    assert_ok(sco_frame_submit(frame, &error), &error);

    for (int i = 0; i < 2; i++) {
        const uint8_t *pixels = read_image(targets[i]);
        for (int x = 0; x < 8; x++)
            assert_int_equal(pixels[4 * x + 3], x == 3 - 2 * i || x == 4 - 2 * i ? 255 : 0);
        sco_image_destroy(gpu, targets[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(neutral_keeps_colours_and_compresses_highlights),
        scene_test(aces_follows_hills_fit),
        scene_test(agx_follows_its_sigmoid),
        scene_test(linear_clamps_and_none_does_not),
        scene_test(exposure_is_in_stops_and_reaches_beyond_half_floats),
        scene_test(edges_are_covered_by_area),
        scene_test(edges_stay_smooth_against_very_bright_pixels),
        scene_test(a_background_colour_comes_out_exactly),
        scene_test(edges_mix_with_the_background_in_linear_light),
        scene_test(bytes_are_the_floats_encoded),
        scene_test(the_background_is_one_colour_near_the_scene_and_far),
        scene_test(a_surface_can_have_every_code),
        scene_test(alpha_is_straight_or_premultiplied),
        scene_test(one_frame_may_hold_two_views_of_any_shape),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
