/* Images and triangles, and the comparison with pixman. */
#include "canvas/easel.h"

#include <pixman.h>
#include <string.h>

static uint32_t random_premultiplied(uint64_t *seed)
{
    uint32_t alpha = test_random(seed, 3) ? test_random(seed, 256) : 255;
    uint32_t color = alpha << 24;
    for (int shift = 0; shift < 24; shift += 8)
        color |= test_random(seed, alpha + 1) << shift;
    return color;
}

static pixman_image_t *solid(uint32_t abgr)
{
    pixman_color_t color = {(abgr & 255) * 257, (abgr >> 8 & 255) * 257, (abgr >> 16 & 255) * 257,
                            (abgr >> 24) * 257};
    return pixman_image_create_solid_fill(&color);
}

/* Rounding differs in the last bit and would add up, so each layer starts from pixman's result. */
static void rectangles_and_unscaled_images_match_pixman(void **state)
{
    uint64_t seed = 11;
    static uint32_t expected[SIDE * SIDE];
    static uint32_t texels[48 * 48];
    for (size_t i = 0; i < COUNT_OF(texels); i++)
        texels[i] = random_premultiplied(&seed);
    sco_image image = make_picture(SCO_FORMAT_RGBA8, 48, 48, texels);
    pixman_image_t *theirs =
        pixman_image_create_bits(PIXMAN_a8b8g8r8, SIDE, SIDE, expected, SIDE * 4);

    for (int layer = 0; layer < 60; layer++) {
        assert_ok(sco_image_write(gpu, target, NULL, expected, sizeof expected, &error), &error);
        int x = (int)test_random(&seed, 60) - 10;
        int y = (int)test_random(&seed, 60) - 10;
        int size = 1 + (int)test_random(&seed, 40);
        int from = (int)test_random(&seed, 8);
        uint32_t color = random_premultiplied(&seed);
        sco_area box = {(float)x, (float)y, (float)size, (float)size};
        bool is_opaque = layer % 4 == 2;
        pixman_image_t *source =
            layer % 4 ? pixman_image_create_bits(is_opaque ? PIXMAN_x8b8g8r8 : PIXMAN_a8b8g8r8, 48,
                                                 48, texels, 48 * 4)
                      : solid(color);
        pixman_image_t *mask = layer % 4 == 2 && layer % 8 > 4 ? solid(color) : NULL;
        pixman_image_composite32(PIXMAN_OP_OVER, source, mask, theirs, from, from, 0, 0, x, y, size,
                                 size);
        if (layer % 4)
            stamp(.image = image, .box = box,
                  .crop = {(float)from, (float)from, box.width, box.height},
                  .alpha = is_opaque ? SCO_IMAGE_OPAQUE : SCO_IMAGE_PREMULTIPLIED,
                  .transparency = mask ? 1 - (float)(color >> 24) / 255 : 0);
        else
            rect(.box = box,
                 .color = {(float)(color & 255) / 255, (float)(color >> 8 & 255) / 255,
                           (float)(color >> 16 & 255) / 255, (float)(color >> 24) / 255});
        show(.load = SCO_LOAD_KEEP);
        for (int i = 0; i < SIDE * SIDE; i++) {
            const uint8_t *want = (const uint8_t *)&expected[i];
            assert_pixel(at(i % SIDE, i / SIDE), want[0], want[1], want[2], want[3], 1);
        }
        pixman_image_unref(source);
        if (mask)
            pixman_image_unref(mask);
    }
    pixman_image_unref(theirs);
}

static void all_eight_orientations(void **state)
{
    static const char *const expected[] = {"abcdef", "cfbead", "fedcba", "daebfc",
                                           "cbafed", "adbecf", "defabc", "fcebda"};
    sco_image image = make_picture(SCO_FORMAT_R8, 4, 3, "....abc.def.");
    for (int way = 0; way < 8; way++)
        stamp(.image = image, .crop = {0, 1, 3}, .box = {(float)way * 4, 1}, .orientation = way);
    show();
    assert_int_equal(last_draws(), 1);
    assert_near(ink(0, 0, SIDE, SIDE), 8 * 6, 0);
    for (int way = 0; way < 8; way++) {
        int width = way % 2 ? 2 : 3;
        for (int i = 0; i < 6; i++)
            assert_int_equal(at(way * 4 + i % width, 1 + i / width)[0], expected[way][i]);
    }
}

static void scaling_filters_and_stays_inside_the_crop(void **state)
{
    sco_image image = make_picture(SCO_FORMAT_R8, 4, 1, (uint8_t[]){255, 40, 200, 255});
    stamp(.image = image, .crop = {1, 0, 2, 1}, .box = {0, 0, 8, 2});
    stamp(.image = image, .crop = {1, 0, 2, 1}, .box = {0, 2, 8, 2}, .filter = SCO_FILTER_NEAREST);
    stamp(.image = image, .box = {16, 16, 40, 40}, .radius = 20);
    show();
    const int ramp[] = {40, 40, 60, 100, 140, 180, 200, 200};
    for (int x = 0; x < 8; x++) {
        assert_near(at(x, 0)[0], ramp[x], 1);
        assert_int_equal(at(x, 2)[0], x < 4 ? 40 : 200);
    }
    assert_near(ink(8, 8, SIDE, SIDE), 3.14159 * 400, 1.5);
}

static void shrinking_uses_mips(void **state)
{
    const uint8_t levels[] = {[16] = 100, 100, 100, 100, 200};
    sco_image image =
        sco_image_create(gpu,
                         SCO_IMAGE_DESC(.format = SCO_FORMAT_R8, .width = 4, .height = 4, .mips = 3,
                                        .data = levels, .data_size = sizeof levels),
                         &error);
    for (int mip = 0; mip < 3; mip++)
        stamp(.image = image, .box = {(float)mip * 8, 0, (float)(4 >> mip), (float)(4 >> mip)});
    show();
    for (int mip = 0; mip < 3; mip++)
        assert_near(at(mip * 8, 0)[0], mip * 100, 1);
}

static void mips_bring_nothing_into_a_crop(void **state)
{
    /* Dark inside the crop, and bright around it. */
    const uint32_t sides[] = {64, 50};
    const sco_area crops[] = {{16, 16, 32, 32}, {13, 0, 30, 41}, {21, 22, 3, 2}};
    for (size_t i = 0; i < COUNT_OF(sides) * COUNT_OF(crops); i++) {
        uint32_t side = sides[i / COUNT_OF(crops)];
        sco_area crop = crops[i % COUNT_OF(crops)];
        uint8_t texels[64 * 64];
        memset(texels, 255, sizeof texels);
        for (size_t y = (size_t)crop.y; y < (size_t)(crop.y + crop.height); y++)
            memset(texels + y * side + (size_t)crop.x, 40, (size_t)crop.width);
        sco_image image = sco_image_create(
            gpu,
            SCO_IMAGE_DESC(.format = SCO_FORMAT_R8, .width = side, .height = side,
                           .mips = SCO_ALL_MIPS, .data = texels, .data_size = (size_t)side * side),
            &error);
        for (int size = 1; size <= 12; size++) {
            stamp(.image = image, .crop = crop, .box = {0, 0, (float)size, (float)size});
            show();
            for (int y = 0; y < size; y++) {
                for (int x = 0; x < size; x++)
                    assert_near(at(x, y)[0], 40, 1);
            }
        }
    }
}

static void every_kind_of_texel_gives_the_same_colour(void **state)
{
    /* sRGB 200 at an alpha of 0.6. */
    float light = (float)decode(200 / 255.0);
    const struct {
        sco_format format;
        sco_image_alpha alpha;
        const void *texel;
    } kinds[] = {
        {SCO_FORMAT_RGBA8, SCO_IMAGE_PREMULTIPLIED, (uint8_t[]){120, 0, 0, 153}},
        {SCO_FORMAT_BGRA8_SRGB, SCO_IMAGE_PREMULTIPLIED, (uint8_t[]){0, 0, 120, 153}},
        {SCO_FORMAT_RGBA8, SCO_IMAGE_STRAIGHT, (uint8_t[]){200, 0, 0, 153}},
        {SCO_FORMAT_RGBA8_SRGB, SCO_IMAGE_STRAIGHT, (uint8_t[]){200, 0, 0, 153}},
        {SCO_FORMAT_RGBA32F, SCO_IMAGE_PREMULTIPLIED, (float[]){light * 0.6f, 0, 0, 0.6f}},
    };
    for (int linear = 0; linear < 2; linear++) {
        for (size_t i = 0; i < COUNT_OF(kinds); i++)
            stamp(.image = make_picture(kinds[i].format, 1, 1, kinds[i].texel), .box.x = (float)i,
                  .alpha = kinds[i].alpha);
        show(.clear = sco_rgba(0x0064ffff), .linear_light = linear);
        int red = linear ? (int)(encode(light * 0.6) * 255 + 0.5) : 120;
        int green = linear ? (int)(encode(decode(100 / 255.0) * 0.4) * 255 + 0.5) : 40;
        for (int i = 0; i < (int)COUNT_OF(kinds); i++)
            assert_pixel(at(i, 0), red, green, linear ? 170 : 102, 255, 1);
    }
}

static void triangles_take_texture_colour_and_scissor(void **state)
{
    sco_image image =
        make_picture(SCO_FORMAT_RGBA8, 2, 1, (uint8_t[]){255, 255, 255, 128, 0, 255, 255, 255});
    const sco_canvas_vertex vertices[] = {
        {0},
        {0, 0, 0, 0, {200, 100, 0, 255}},
        {8, 0, 1, 0, {200, 100, 0, 255}},
        {0, 8, 0, 1, {200, 100, 0, 255}},
        {8, 8, 1, 1, {200, 100, 0, 255}},
        {0, 10, 0, 0, {0, 0, 255, 128}},
        {20, 10, 0, 0, {0, 0, 255, 128}},
        {0, 30, 0, 0, {0, 0, 255, 128}},
    };
    sco_canvas_set_transform(canvas, (const float[]){2, 0, 0, 2, 0, 0});
    for (int half = 0; half < 2; half++)
        triangles(.vertices = vertices, .vertex_count = 8,
                  .indices = half ? (void *)(uint32_t[]){2, 4, 3} : (uint16_t[]){1, 2, 3},
                  .index_count = 3, .index_size = half ? 4 : 0, .image = image,
                  .filter = SCO_FILTER_NEAREST, .alpha = SCO_IMAGE_STRAIGHT,
                  .scissor = &(sco_area){0, 1, 7, 99});
    rect(.box = {20, 0, 1, 1}, .color = WHITE);
    sco_canvas_push_clip(canvas, (sco_area){0, 10, 10, 10}, 5);
    triangles(.vertices = vertices + 5, .vertex_count = 3, .alpha = SCO_IMAGE_STRAIGHT);
    show();
    assert_int_equal(last_draws(), 3);
    assert_pixel(at(2, 4), 100, 50, 0, 128, 1);
    assert_pixel(at(13, 14), 0, 100, 0, 255, 1);
    assert_near(ink(0, 0, 32, 2) + ink(14, 0, 32, 20), 0, 0);
    assert_pixel(at(41, 1), 255, 255, 255, 255, 0);
    assert_pixel(at(10, 30), 0, 0, 128, 128, 1);
    assert_near(ink(0, 20, SIDE, SIDE), 3.14159 * 100 * 128 / 255, 1);
}

static void wrong_images_and_triangles_are_reported(void **state)
{
    sco_image image = make_picture(SCO_FORMAT_R8, 2, 2, "abcd");
    stamp(.image = image, .crop = {1, 0, 2, 1});
    show_failure(SCO_ERROR_USAGE, "an image: the crop of 2x1 at 1,0 is not inside its 2x2");
    stamp(.image = image, .orientation = 8);
    show_failure(SCO_ERROR_USAGE, "orientation is unknown");
    stamp(.image = image, .filter = 2);
    show_failure(SCO_ERROR_USAGE, "its filter");
    stamp(.image =
              sco_image_create_view(gpu, image, SCO_VIEW_DESC(.type = SCO_IMAGE_2D_ARRAY), &error));
    show_failure(SCO_ERROR_USAGE, "is not a 2D image");
    sco_image_destroy(gpu, image);
    stamp(.image = image);
    show_failure(SCO_ERROR_STALE_HANDLE, "is stale");

    const sco_canvas_vertex vertices[4] = {0};
    triangles(.vertices = vertices, .vertex_count = 4);
    show_failure(SCO_ERROR_USAGE, "4 corners do not make whole triangles");
    triangles(.vertices = vertices, .vertex_count = 4, .indices = (uint16_t[]){0, 1, 4},
              .index_count = 3);
    show_failure(SCO_ERROR_USAGE, "index 4 is past their 4 vertices");
    triangles(.vertices = vertices, .vertex_count = 3, .index_size = 1);
    show_failure(SCO_ERROR_USAGE, "2 or 4 bytes");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        canvas_test(rectangles_and_unscaled_images_match_pixman),
        canvas_test(all_eight_orientations),
        canvas_test(scaling_filters_and_stays_inside_the_crop),
        canvas_test(shrinking_uses_mips),
        canvas_test(mips_bring_nothing_into_a_crop),
        canvas_test(every_kind_of_texel_gives_the_same_colour),
        canvas_test(triangles_take_texture_colour_and_scissor),
        canvas_test(wrong_images_and_triangles_are_reported),
    };
    return cmocka_run_group_tests(tests, open_easel, close_easel);
}
