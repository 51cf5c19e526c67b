#include <math.h>
#include <spng.h>
#include <stb_image.h>
#include <stb_image_write.h>
#include <stdlib.h>
#include <string.h>
#include <turbojpeg.h>
#include <unistd.h>

#include "import/support.h"

enum {
    WIDTH = 16,
    HEIGHT = 12,
};

static sco_picture noise(uint8_t pixels[4 * WIDTH * HEIGHT], bool is_opaque)
{
    uint64_t seed = 1;
    for (int i = 0; i < 4 * WIDTH * HEIGHT; i++)
        pixels[i] = is_opaque && i % 4 == 3 ? 255 : (uint8_t)(1 + test_random(&seed, 255));
    return (sco_picture){WIDTH, HEIGHT, SCO_PIXEL_RGBA8, pixels};
}

static file_bytes encode(const sco_picture *picture, sco_picture_type type, uint32_t quality)
{
    file_bytes file = {0};
    put_picture(&file, picture, SCO_PICTURE_SAVE_DESC(.type = type, .quality = quality));
    return file;
}

static sco_picture *decode(const file_bytes *file)
{
    sco_error error;
    sco_picture *picture = sco_picture_decode(file->data, file->size, NULL, &error);
    assert_ok(picture, &error);
    return picture;
}

static void assert_decodes_to(const file_bytes *file, const sco_picture *expected)
{
    sco_picture *picture = decode(file);
    assert_int_equal(picture->width, expected->width);
    assert_int_equal(picture->height, expected->height);
    assert_int_equal(picture->format, expected->format);
    assert_memory_equal(picture->pixels, expected->pixels,
                        sco_pixel_size(expected->format) * expected->width * expected->height);
    sco_picture_destroy(picture);
}

static void assert_first_pixel(const file_bytes *file, int r, int g, int b, int a, int tolerance)
{
    sco_picture *picture = decode(file);
    for (int c = 0; c < 4; c++)
        assert_near(((uint8_t *)picture->pixels)[c], ((int[]){r, g, b, a})[c], tolerance);
    sco_picture_destroy(picture);
}

static void assert_not_decoded(const void *data, size_t size, sco_error_code code,
                               const char *words)
{
    sco_error error = {0};
    assert_null(sco_picture_decode(data, size, NULL, &error));
    assert_error(&error, code, words);
}

static void append(void *file, void *data, int size)
{
    put_bytes(file, data, (size_t)size);
}

static void png_is_read_back_by_two_decoders(void **state)
{
    for (int is_opaque = 0; is_opaque < 2; is_opaque++) {
        uint8_t pixels[4 * WIDTH * HEIGHT];
        sco_picture picture = noise(pixels, is_opaque);
        file_bytes file = encode(&picture, SCO_PICTURE_AUTO, 0);
        assert_decodes_to(&file, &picture);

        int width, height, channels;
        stbi_uc *other =
            stbi_load_from_memory(file.data, (int)file.size, &width, &height, &channels, 4);
        assert_non_null(other);
        assert_int_equal(channels, is_opaque ? 3 : 4);
        assert_memory_equal(other, pixels, sizeof pixels);
        stbi_image_free(other);
    }
}

static void a_large_picture_survives_png(void **state)
{
    enum {
        SIDE = 1200
    };
    static uint32_t pixels[SIDE * SIDE];
    for (uint32_t i = 0; i < SIDE * SIDE; i++)
        pixels[i] = i * 2654435761u;
    sco_error error;
    const char *path = test_path("large.png");
    assert_ok(
        sco_picture_save(&(sco_picture){SIDE, SIDE, SCO_PIXEL_RGBA8, pixels}, path, NULL, &error),
        &error);
    sco_picture *picture = sco_picture_load(path, NULL, &error);
    assert_true(picture && memcmp(picture->pixels, pixels, sizeof pixels) == 0);
    sco_picture_destroy(picture);
}

static file_bytes png_pixel(struct spng_ihdr header, const void *pixel, size_t size)
{
    spng_ctx *context = spng_ctx_new(SPNG_CTX_ENCODER);
    spng_set_option(context, SPNG_ENCODE_TO_BUFFER, 1);
    spng_set_ihdr(context, &header);
    if (header.color_type == SPNG_COLOR_TYPE_INDEXED) {
        spng_set_plte(context, &(struct spng_plte){2, {{0}, {10, 20, 30}}});
        spng_set_trns(context, &(struct spng_trns){.n_type3_entries = 2, .type3_alpha = {0, 40}});
    }
    assert_int_equal(spng_encode_image(context, pixel, size, SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE),
                     0);
    int status;
    void *data = spng_get_png_buffer(context, &size, &status);
    file_bytes file = {0};
    put_bytes(&file, data, size);
    free(data);
    spng_ctx_free(context);
    return file;
}

static void grey_and_palette_png_become_rgba(void **state)
{
    file_bytes grey =
        png_pixel((struct spng_ihdr){1, 1, 16, SPNG_COLOR_TYPE_GRAYSCALE}, &(uint16_t){0x8080}, 2);
    assert_first_pixel(&grey, 128, 128, 128, 255, 0);
    file_bytes palette =
        png_pixel((struct spng_ihdr){1, 1, 8, SPNG_COLOR_TYPE_INDEXED}, &(uint8_t){1}, 1);
    assert_first_pixel(&palette, 10, 20, 30, 40, 0);
}

static void jpeg_is_laid_over_white(void **state)
{
    sco_picture picture = {1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){200, 100, 0, 51}};
    file_bytes file = encode(&picture, SCO_PICTURE_JPEG, 100);
    assert_first_pixel(&file, 40 + 204, 20 + 204, 204, 255, 2);
}

static void a_jpeg_warning_hides_no_error(void **state)
{
    sco_picture picture = {1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){90, 90, 90, 255}};
    file_bytes clean = encode(&picture, SCO_PICTURE_JPEG, 100);
    const uint8_t *table = memmem(clean.data, clean.size, "\xff\xdb", 2);
    size_t head_size = (size_t)(table - clean.data);

    file_bytes file = {0};
    put_bytes(&file, clean.data, head_size);
    put_text(&file, "stray");
    put_bytes(&file, table, clean.size - head_size);
    assert_first_pixel(&file, 90, 90, 90, 255, 1);

    /* The quantisation table becomes a comment. */
    file.data[head_size + strlen("stray") + 1] = 0xfe;
    assert_not_decoded(file.data, file.size, SCO_ERROR_FORMAT, "JPEG picture is damaged");
}

static void cmyk_jpeg_becomes_rgb(void **state)
{
    unsigned char *data = NULL;
    unsigned long size = 0;
    tjhandle handle = tjInitCompress();
    assert_int_equal(tjCompress2(handle, (uint8_t[]){255, 100, 0, 102}, 1, 0, 1, TJPF_CMYK, &data,
                                 &size, TJSAMP_444, 100, 0),
                     0);
    file_bytes file = {0};
    put_bytes(&file, data, size);
    tjFree(data);
    tjDestroy(handle);
    assert_first_pixel(&file, 102, 40, 0, 255, 2);
}

static void progressive_jpeg_is_read(void **state)
{
    unsigned char *data = NULL;
    unsigned long size = 0;
    tjhandle handle = tjInitCompress();
    assert_int_equal(tjCompress2(handle, (uint8_t[]){200, 100, 50}, 1, 0, 1, TJPF_RGB, &data, &size,
                                 TJSAMP_444, 100, TJFLAG_PROGRESSIVE),
                     0);
    assert_non_null(memmem(data, size, "\xff\xc2", 2));
    file_bytes file = {0};
    put_bytes(&file, data, size);
    tjFree(data);
    tjDestroy(handle);
    assert_first_pixel(&file, 200, 100, 50, 255, 2);
}

static void size_hint_reduces_jpeg_but_not_below_it(void **state)
{
    static uint8_t pixels[4 * 64 * 32];
    file_bytes file = encode(&(sco_picture){64, 32, SCO_PIXEL_RGBA8, pixels}, SCO_PICTURE_JPEG, 0);
    static const uint32_t widths_by_hint[][2] = {{0, 64}, {33, 64}, {32, 32}, {9, 16}, {1, 8}};
    for (size_t i = 0; i < COUNT_OF(widths_by_hint); i++) {
        sco_picture *picture = sco_picture_decode(
            file.data, file.size, SCO_PICTURE_LOAD_DESC(.size_hint = widths_by_hint[i][0]), NULL);
        assert_non_null(picture);
        assert_int_equal(picture->width, widths_by_hint[i][1]);
        assert_int_equal(picture->height, widths_by_hint[i][1] / 2);
        sco_picture_destroy(picture);
    }
}

static void webp_is_lossless_at_100_and_close_below(void **state)
{
    uint8_t pixels[4 * WIDTH * HEIGHT];
    sco_picture picture = noise(pixels, false);
    file_bytes file = encode(&picture, SCO_PICTURE_WEBP, 100);
    assert_decodes_to(&file, &picture);
    picture = (sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){200, 100, 50, 128}};
    file = encode(&picture, SCO_PICTURE_WEBP, 0);
    assert_first_pixel(&file, 200, 100, 50, 128, 4);
}

static void exr_keeps_range_and_straight_alpha(void **state)
{
    float pixels[] = {1000, 0.5f, 0.25f, 0.5f, 1e9f, 2, 3, 1};
    file_bytes file = encode(&(sco_picture){2, 1, SCO_PIXEL_RGBA32F, pixels}, SCO_PICTURE_EXR, 0);
    pixels[4] = 65504;
    assert_decodes_to(&file, &(sco_picture){2, 1, SCO_PIXEL_RGBA32F, pixels});
}

static void put_exr_attribute(file_bytes *file, const char *name, const char *type,
                              const void *value, size_t size)
{
    put_bytes(file, name, strlen(name) + 1);
    put_bytes(file, type, strlen(type) + 1);
    put_u32(file, (uint32_t)size);
    put_bytes(file, value, size);
}

/* Three pixels of one float channel, 1, 2 and 3, in tiles two pixels wide. */
static file_bytes tiled_exr(char channel)
{
    file_bytes file = {0};
    put_bytes(&file, "v/1\1\2\2\0", 8);
    put_exr_attribute(&file, "channels", "chlist", (char[19]){channel, 0, 2, [10] = 1, [14] = 1},
                      19);
    put_exr_attribute(&file, "compression", "compression", "", 1);
    put_exr_attribute(&file, "dataWindow", "box2i", (int32_t[]){0, 0, 2, 0}, 16);
    put_exr_attribute(&file, "displayWindow", "box2i", (int32_t[]){0, 0, 2, 0}, 16);
    put_exr_attribute(&file, "lineOrder", "lineOrder", "", 1);
    put_exr_attribute(&file, "pixelAspectRatio", "float", &(float){1}, 4);
    put_exr_attribute(&file, "screenWindowCenter", "v2f", (float[2]){0}, 8);
    put_exr_attribute(&file, "screenWindowWidth", "float", &(float){1}, 4);
    put_exr_attribute(&file, "tiles", "tiledesc", (uint32_t[]){2, 1, 0}, 9);
    put_bytes(&file, "", 1);
    put_bytes(&file, (uint64_t[]){file.size + 16, file.size + 16 + 28}, 16);
    put_bytes(&file, (int32_t[]){0, 0, 0, 0, 8}, 20);
    put_bytes(&file, (float[]){1, 2}, 8);
    put_bytes(&file, (int32_t[]){1, 0, 0, 0, 4}, 20);
    put_bytes(&file, (float[]){3}, 4);
    return file;
}

static void exr_may_be_tiled_and_grey(void **state)
{
    file_bytes file = tiled_exr('Y');
    float expected[] = {1, 1, 1, 1, 2, 2, 2, 1, 3, 3, 3, 1};
    assert_decodes_to(&file, &(sco_picture){3, 1, SCO_PIXEL_RGBA32F, expected});
    file = tiled_exr('Z');
    assert_not_decoded(file.data, file.size, SCO_ERROR_UNSUPPORTED, "no channel named R or Y");
}

static void formats_convert_through_srgb(void **state)
{
    /* 0.5, infinity, -2 and 0.25 as halves. */
    sco_picture picture = {1, 1, SCO_PIXEL_RGBA16F, (uint16_t[]){0x3800, 0x7c00, 0xc000, 0x3400}};
    file_bytes file = encode(&picture, SCO_PICTURE_PNG, 0);
    assert_first_pixel(&file, 188, 255, 0, 64, 0);

    picture = (sco_picture){1, 1, SCO_PIXEL_RGBA32F, (float[]){NAN, 0.002f, 0.2159f, 1}};
    file = encode(&picture, SCO_PICTURE_PNG, 0);
    assert_first_pixel(&file, 0, 7, 128, 255, 0);

    picture = (sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){128, 255, 0, 255}};
    file = encode(&picture, SCO_PICTURE_EXR, 0);
    sco_picture *linear = decode(&file);
    assert_floats(linear->pixels, FLOATS(0.21586f, 1, 0, 1));
    sco_picture_destroy(linear);
}

/* Eight pixels by two: a run-length row, then a plain one. */
static file_bytes hdr_file(void)
{
    file_bytes file = {0};
    put_text(&file, "#?RADIANCE\n# a comment\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 8\n");
    static const uint8_t runs[] = {2,   2,  0,   8, 136, 128, 2, 64, 32,
                                   134, 16, 136, 0, 135, 129, 1, 0};
    put_bytes(&file, runs, sizeof runs);
    for (int x = 0; x < 8; x++)
        put_bytes(&file, (uint8_t[]){(uint8_t)(128 + x), 0, 1, 138}, 4);
    return file;
}

static void premultiplied_colours_are_divided_by_alpha(void **state)
{
    const struct {
        sco_picture picture;
        int expected[4];
    } cases[] = {
        {{1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){51, 20, 60, 51}}, {255, 100, 255, 51}},
        {{1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){9, 9, 9, 0}}, {0, 0, 0, 0}},
        {{1, 1, SCO_PIXEL_RGBA32F, (float[]){0.2f, 0.1f, 0, 0.2f}}, {255, 188, 0, 51}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        file_bytes file = {0};
        put_picture(&file, &cases[i].picture, SCO_PICTURE_SAVE_DESC(.premultiplied = true));
        const int *expected = cases[i].expected;
        assert_first_pixel(&file, expected[0], expected[1], expected[2], expected[3], 0);
    }
}

static void hdr_gives_radiance(void **state)
{
    file_bytes file = hdr_file();
    sco_picture *picture = decode(&file);
    const float *pixels = picture->pixels;
    assert_floats(pixels, FLOATS(1, 0.5f, 0, 1, 1, 0.25f, 0, 1, 1, 0.125f, 0, 1));
    assert_floats(pixels + 4 * 7, FLOATS(0, 0, 0, 1, 512, 0, 4, 1));
    assert_floats(pixels + 4 * 15, FLOATS(540, 0, 4, 1));
    sco_picture_destroy(picture);
}

static void tga_and_bmp_are_read(void **state)
{
    uint8_t pixels[4 * WIDTH * HEIGHT];
    sco_picture picture = noise(pixels, false);
    file_bytes tga = {0};
    stbi_write_tga_to_func(append, &tga, WIDTH, HEIGHT, 4, pixels);
    assert_decodes_to(&tga, &picture);
    file_bytes bmp = {0};
    stbi_write_bmp_to_func(append, &bmp, WIDTH, HEIGHT, 4, pixels);
    assert_decodes_to(&bmp, &picture);
}

enum {
    SAMPLE_COUNT = 8
};

/* One file of each format, and both kinds of TGA. */
static void make_samples(file_bytes samples[SAMPLE_COUNT])
{
    uint8_t pixels[4 * WIDTH * HEIGHT];
    sco_picture picture = noise(pixels, false);
    memset(samples, 0, SAMPLE_COUNT * sizeof *samples);
    samples[0] = hdr_file();
    for (sco_picture_type type = SCO_PICTURE_PNG; type <= SCO_PICTURE_EXR; type++)
        samples[type] = encode(&picture, type, 0);
    stbi_write_bmp_to_func(append, &samples[5], WIDTH, HEIGHT, 4, pixels);
    stbi_write_tga_to_func(append, &samples[6], WIDTH, HEIGHT, 4, pixels);
    stbi_write_tga_with_rle = 0;
    stbi_write_tga_to_func(append, &samples[7], WIDTH, HEIGHT, 4, pixels);
    stbi_write_tga_with_rle = 1;
}

static void sizes_are_read_without_pixels(void **state)
{
    file_bytes samples[SAMPLE_COUNT];
    make_samples(samples);
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        const char *path = test_write("named-wrongly.jpg", samples[i].data, samples[i].size);
        sco_picture *picture =
            sco_picture_load(path, SCO_PICTURE_LOAD_DESC(.skip_pixels = true), NULL);
        assert_non_null(picture);
        assert_int_equal(picture->width, i ? WIDTH : 8);
        assert_null(picture->pixels);
        sco_picture_destroy(picture);
    }
}

static void every_cut_off_picture_is_refused(void **state)
{
    file_bytes samples[SAMPLE_COUNT];
    make_samples(samples);
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        /* What follows PNG's pixels is not needed, nor is the padding at the end of a WebP. */
        size_t needed = samples[i].size - (i == SCO_PICTURE_PNG    ? 16
                                           : i == SCO_PICTURE_WEBP ? 4
                                                                   : 0);
        for (size_t size = 0; size < needed; size++) {
            void *exact = malloc(size + !size);
            memcpy(exact, samples[i].data, size);
            sco_error error = {0};
            sco_picture_destroy(sco_picture_decode(exact, size, NULL, &error));
            free(exact);
            if (error.code != SCO_ERROR_FORMAT)
                fail_msg("sample %zu cut to %zu of %zu bytes gave error %d", i, size,
                         samples[i].size, error.code);
        }
        assert_not_decoded(samples[i].data, needed - 20, SCO_ERROR_FORMAT, "is cut off");
    }
}

static void bad_pictures_are_explained(void **state)
{
    static const struct {
        const char *contents;
        sco_error_code code;
        const char *words;
    } cases[] = {
        {"", SCO_ERROR_FORMAT, "is empty"},
        {"GIF89a and some more bytes", SCO_ERROR_FORMAT, "not a PNG, JPEG"},
        {"\x89PNG and then no such thing at all, for a while", SCO_ERROR_FORMAT,
         "PNG picture is damaged"},
        {"BM and then no such thing", SCO_ERROR_FORMAT, "BMP picture is damaged"},
        {"RIFF\1\1\1\1WEBP and then no such thing", SCO_ERROR_FORMAT, "WebP picture is damaged"},
        {"#?RGBE\nFORMAT=32-bit_rle_xyze\n\n", SCO_ERROR_UNSUPPORTED, "only RGBE"},
        {"#?RGBE\n\n+X 1 +Y 1\n", SCO_ERROR_UNSUPPORTED, "\"+X 1 +Y 1\""},
        {"#?RGBE\n\n-Y 0 +X 1\n", SCO_ERROR_FORMAT, "has no pixels"},
        {"#?RGBE\n\n-Y 100000 +X 100000\n", SCO_ERROR_LIMIT, "100000x100000 pixels"},
        {"#?RGBE\n\n-Y 30000 +X 30000\n", SCO_ERROR_LIMIT, "--limit picture-pixels"},
        {"#?RGBE\n\n-Y 1 +X 257\n\2\2\1\1\xff\1\xff\1\xff\1", SCO_ERROR_FORMAT, "does not fit"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_not_decoded(cases[i].contents, strlen(cases[i].contents), cases[i].code,
                           cases[i].words);

    sco_error error;
    assert_null(sco_picture_load(test_path("absent.png"), NULL, &error));
    assert_error(&error, SCO_ERROR_IO, "absent.png: cannot be read");
    assert_null(sco_picture_load(write_text("empty.png", ""), NULL, &error));
    assert_error(&error, SCO_ERROR_FORMAT, "empty.png: the picture is empty");
    assert_null(sco_picture_load(NULL, NULL, &error));
    assert_error(&error, SCO_ERROR_USAGE, "path is NULL");
}

static void the_extension_chooses_the_type(void **state)
{
    assert_int_equal(sco_picture_type_from_path("a.b/c.JPeG"), SCO_PICTURE_JPEG);
    assert_int_equal(sco_picture_type_from_path("a.webp"), SCO_PICTURE_WEBP);
    assert_int_equal(sco_picture_type_from_path("a.png/c"), SCO_PICTURE_AUTO);

    sco_error error;
    sco_picture picture = {1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){1, 2, 3, 255}};
    assert_ok(sco_picture_save(&picture, test_path("out.EXR"), NULL, &error), &error);
    sco_picture *loaded = sco_picture_load(test_path("out.EXR"), NULL, &error);
    assert_true(loaded && loaded->format == SCO_PIXEL_RGBA32F);
    sco_picture_destroy(loaded);
}

static void bad_saves_leave_no_file(void **state)
{
    static uint8_t pixels[4 * 16384];
    const struct {
        sco_picture picture;
        const char *name;
        const sco_picture_save_desc *desc;
        sco_error_code code;
        const char *words;
    } cases[] = {
        {{1, 1, 0, pixels}, "a.gif", NULL, SCO_ERROR_USAGE, "must end in .png"},
        {{1, 1, 0, pixels}, "absent/a.png", NULL, SCO_ERROR_IO, "cannot be written"},
        {{1, 1, 0, NULL}, "a.png", NULL, SCO_ERROR_USAGE, "has no pixels"},
        {{1, 1, 9, pixels}, "a.png", NULL, SCO_ERROR_USAGE, "9 is not a pixel format"},
        {{1, 1, 0, pixels},
         "a.png",
         SCO_PICTURE_SAVE_DESC(.type = 9),
         SCO_ERROR_USAGE,
         "9 is not a picture type"},
        {{1, 1, 0, pixels},
         "a.jpg",
         SCO_PICTURE_SAVE_DESC(.quality = 101),
         SCO_ERROR_USAGE,
         "over 100"},
        {{40000, 1, 0, pixels}, "a.png", NULL, SCO_ERROR_LIMIT, "32768 a side"},
        {{16384, 1, 0, pixels}, "a.webp", NULL, SCO_ERROR_LIMIT, "WebP's limit of 16383"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sco_error error;
        const char *path = test_path(cases[i].name);
        assert_false(sco_picture_save(&cases[i].picture, path, cases[i].desc, &error));
        assert_error(&error, cases[i].code, cases[i].words);
        assert_int_equal(access(path, F_OK), -1);
    }
}

static bool attempt_load(sco_host *host, const void *path, sco_error *error)
{
    sco_picture *picture = sco_picture_load(path, SCO_PICTURE_LOAD_DESC(.host = host), error);
    sco_picture_destroy(picture);
    return picture != NULL;
}

static bool attempt_save(sco_host *host, const void *path, sco_error *error)
{
    sco_picture picture = {1, 1, SCO_PIXEL_RGBA16F, (uint16_t[4]){0}};
    return sco_picture_save(&picture, path, SCO_PICTURE_SAVE_DESC(.host = host), error);
}

static void any_allocation_may_fail(void **state)
{
    file_bytes samples[SAMPLE_COUNT];
    make_samples(samples);
    for (size_t i = 0; i < SAMPLE_COUNT; i++)
        sweep_allocations(attempt_load, test_write("sample", samples[i].data, samples[i].size));
    static const char *const names[] = {"b.png", "b.jpg", "b.webp", "b.exr"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        sweep_allocations(attempt_save, test_path(names[i]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(png_is_read_back_by_two_decoders),
        cmocka_unit_test(a_large_picture_survives_png),
        cmocka_unit_test(grey_and_palette_png_become_rgba),
        cmocka_unit_test(jpeg_is_laid_over_white),
        cmocka_unit_test(a_jpeg_warning_hides_no_error),
        cmocka_unit_test(cmyk_jpeg_becomes_rgb),
        cmocka_unit_test(progressive_jpeg_is_read),
        cmocka_unit_test(size_hint_reduces_jpeg_but_not_below_it),
        cmocka_unit_test(webp_is_lossless_at_100_and_close_below),
        cmocka_unit_test(exr_keeps_range_and_straight_alpha),
        cmocka_unit_test(exr_may_be_tiled_and_grey),
        cmocka_unit_test(formats_convert_through_srgb),
        cmocka_unit_test(premultiplied_colours_are_divided_by_alpha),
        cmocka_unit_test(hdr_gives_radiance),
        cmocka_unit_test(tga_and_bmp_are_read),
        cmocka_unit_test(sizes_are_read_without_pixels),
        cmocka_unit_test(every_cut_off_picture_is_refused),
        cmocka_unit_test(bad_pictures_are_explained),
        cmocka_unit_test(the_extension_chooses_the_type),
        cmocka_unit_test(bad_saves_leave_no_file),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
