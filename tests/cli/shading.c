/* That each option about light and sampling reaches the picture. */
#include "program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "squares.h"

/* The square covers the pixels from 8 to 24. */
#define FACING "--size 32x32 --fov 90 --camera-orbit 0,90,2 --camera-target 0,0,0 "

static uint32_t opaque(double red, double green, double blue)
{
    return srgb_byte(red) << 24 | srgb_byte(green) << 16 | srgb_byte(blue) << 8 | 0xff;
}

static const uint8_t *pixel_at(const sco_picture *picture, uint32_t x, uint32_t y)
{
    return (const uint8_t *)picture->pixels + 4 * (y * picture->width + x);
}

static void exposure_is_in_stops_and_spares_the_background(void **state)
{
    const sco_picture *picture = render(SQUARES FACING "--exposure -2 --background '#336699'");
    expect_pixel(picture, 16, 16, opaque(0.125, 0, 0), 1);
    expect_pixel(picture, 0, 0, 0x336699ff, 0);
}

/* Light of 1.0 in one channel. Neutral: its peak is 1 - 0.24² / (1 + 0.24 - 0.76) = 0.88, and it
 * fades towards white by 1 - 1 / (0.15 (1 - 0.88) + 1). */
static void the_default_tone_mapper_is_neutral(void **state)
{
    double grey = 0.88 * (1 - 1 / (0.15 * 0.12 + 1));
    const sco_picture *picture = render("squares.gltf --environment none --exposure 1 " FACING);
    expect_pixel(picture, 16, 16, opaque(0.88, grey, grey), 1);
    assert_int_equal(pixel_at(picture, 0, 0)[3], 0);
}

static void tone_mappers_differ(void **state)
{
    const char *const arguments[] = {
        SQUARES FACING "--exposure 2",
        SQUARES FACING "--exposure 2 --tonemap neutral",
        SQUARES FACING "--exposure 2 --tonemap aces",
        SQUARES FACING "--exposure 2 --tonemap agx",
    };
    uint8_t seen[COUNT_OF(arguments)][4];
    for (size_t i = 0; i < COUNT_OF(arguments); i++) {
        memcpy(seen[i], pixel_at(render(arguments[i]), 16, 16), 4);
        for (size_t j = 0; j < i; j++)
            assert_memory_not_equal(seen[i], seen[j], 4);
    }
    assert_memory_equal(seen[0], "\xff\0\0\xff", 4);
}

static void depth_test_can_be_turned_off(void **state)
{
    expect_pixel(render(SQUARES FACING "--scene layers"), 16, 16, opaque(0, 0.25, 0), 1);
    expect_pixel(render(SQUARES FACING "--scene layers --no-depth-test"), 16, 16, opaque(0.5, 0, 0),
                 1);
}

/* The square's left edge is moved to 8.55, so two of that pixel's four samples see it, and its
 * middle does not. */
static void msaa_gives_edges_straight_alpha(void **state)
{
    const sco_picture *smooth = render(SQUARES FACING "--camera-target -0.06875,0,0");
    expect_pixel(smooth, 8, 16, srgb_byte(0.5) << 24 | 128, 2);
    const sco_picture *hard = render(SQUARES FACING "--camera-target -0.06875,0,0 --msaa 1");
    assert_int_equal(pixel_at(hard, 8, 16)[3], 0);
    assert_int_equal(pixel_at(hard, 9, 16)[3], 255);
}

/* Seen 80 degrees from the front, a pixel spans 1 texel across and 6 down. Without anisotropy the
 * border between white and black is blurred by those 6. */
static void anisotropy_keeps_a_slanted_texture_sharp(void **state)
{
#define SLANTED SQUARES "--scene stripes --size 64x64 --ortho --fov 90 --camera-orbit 0,10,1 "
    int blurred = pixel_at(render(SLANTED "--anisotropy 1"), 33, 32)[0];
    int sharp = pixel_at(render(SLANTED "--anisotropy 16"), 33, 32)[0];
    assert_in_range(blurred, 90, 180);
    if (getenv("SCORIA_DISABLE")) /* the minimal rig */
        assert_int_equal(sharp, blurred);
    else
        assert_in_range(sharp, 0, blurred - 40);
}

static void write_sky(float red, float green, float blue)
{
    float texels[8 * 16][4];
    for (size_t i = 0; i < COUNT_OF(texels); i++)
        memcpy(texels[i], (const float[]){red, green, blue, 1}, sizeof texels[i]);
    sco_error error;
    const sco_picture sky = {16, 8, SCO_PIXEL_RGBA32F, texels};
    assert_ok(sco_picture_save(&sky, "sky.exr", NULL, &error), &error);
}

static void an_environment_is_cached_by_its_contents(void **state)
{
    const char *arguments = SQUARES FACING "--environment sky.exr --background environment";
    write_sky(0.25f, 0.5f, 0.75f);
    expect_pixel(render(arguments), 0, 0, opaque(0.25, 0.5, 0.75), 2);
    expect_pixel(render(arguments), 0, 0, opaque(0.25, 0.5, 0.75), 2);
    write_sky(0.75f, 0.5f, 0.25f);
    expect_pixel(render(arguments), 0, 0, opaque(0.75, 0.5, 0.25), 2);
}

/* One block in mode 3, whose first end of 429, 462 and 528 is 0.25, 0.5 and 2.03. */
static void a_bc6h_environment_keeps_its_range(void **state)
{
    uint32_t dds[41] = {[3] = 2, [4] = 4, [32] = 95, [37] = 3 | 429 << 5 | 462 << 15 | 16 << 25, 4};
    memcpy(dds, "DDS ", 4);
    memcpy(dds + 21, "DX10", 4);
    FILE *file = fopen("sky.dds", "wb");
    assert_true(file && fwrite(dds, sizeof dds, 1, file) == 1 && fclose(file) == 0);
    expect_pixel(
        render(SQUARES FACING "--environment sky.dds --background environment --exposure -2"), 0, 0,
        opaque(0.25 / 4, 0.5 / 4, 2.03 / 4), 2);
}

static uint64_t total_of(const sco_picture *picture, size_t channel)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < (size_t)picture->width * picture->height; i++)
        sum += ((const uint8_t *)picture->pixels)[4 * i + channel];
    return sum;
}

static void bloom_spreads_light_past_an_edge(void **state)
{
    const sco_picture *picture = render(SQUARES FACING "--bloom --background 000000");
    expect_pixel(picture, 16, 16, opaque(0.5, 0, 0), 1);
    /* Less than half of the twentieth that scatters. */
    assert_in_range(pixel_at(picture, 7, 16)[0], srgb_byte(0.005), srgb_byte(0.5 / 20 / 2));
}

static void fxaa_smooths_slanted_edges(void **state)
{
    const sco_picture *picture = render(SQUARES "--size 32x32 --msaa 1 --fxaa");
    int partial = 0;
    for (uint32_t i = 0; i < 32 * 32; i++)
        partial += pixel_at(picture, i % 32, i / 32)[3] % 255 != 0;
    assert_true(partial > 20);
}

static void ambient_occlusion_darkens_the_demo(void **state)
{
    uint64_t open = total_of(render("--size 64x48 --shadows off"), 1);
    assert_in_range(total_of(render("--size 64x48 --shadows off --ambient-occlusion"), 1),
                    open * 80 / 100, open * 99 / 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exposure_is_in_stops_and_spares_the_background),
        cmocka_unit_test(the_default_tone_mapper_is_neutral),
        cmocka_unit_test(tone_mappers_differ),
        cmocka_unit_test(depth_test_can_be_turned_off),
        cmocka_unit_test(msaa_gives_edges_straight_alpha),
        cmocka_unit_test(anisotropy_keeps_a_slanted_texture_sharp),
        cmocka_unit_test(bloom_spreads_light_past_an_edge),
        cmocka_unit_test(fxaa_smooths_slanted_edges),
        cmocka_unit_test(ambient_occlusion_darkens_the_demo),
        cmocka_unit_test(a_bc6h_environment_keeps_its_range),
        cmocka_unit_test(an_environment_is_cached_by_its_contents),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
