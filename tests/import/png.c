/* Colour PNGs of eight bits, which have a reader of their own, as libspng writes them. */
#include <libdeflate.h>
#include <spng.h>
#include <stdlib.h>
#include <string.h>

#include "import/support.h"

enum {
    HEIGHT = 20,
    MOST_WIDTH = 67,
};

typedef struct png_case {
    uint32_t width;
    size_t channels;
    int filters;
    uint32_t levels; /* of the noise; few make ties for the Paeth filter */
    bool is_interlaced;
    bool has_clear_black;
} png_case;

static uint8_t samples[MOST_WIDTH * HEIGHT * 4];

static void put_chunk(file_bytes *file, const uint8_t *type, const uint8_t *data, uint32_t size)
{
    put_bytes(file, &(uint32_t){__builtin_bswap32(size)}, 4);
    put_bytes(file, type, 4);
    put_bytes(file, data, size);
    uint32_t checksum = libdeflate_crc32(libdeflate_crc32(0, type, 4), data, size);
    put_bytes(file, &(uint32_t){__builtin_bswap32(checksum)}, 4);
}

/* Copies a PNG with its pixels in two chunks, as a large one has them in many. */
static file_bytes split_pixels(const uint8_t *png, size_t png_size)
{
    file_bytes file = {0};
    put_bytes(&file, png, 8);
    for (const uint8_t *chunk = png + 8; chunk < png + png_size;) {
        uint32_t size = chunk[2] << 8 | chunk[3];
        uint32_t first = memcmp(chunk + 4, "IDAT", 4) == 0 ? size / 3 : 0;
        if (first)
            put_chunk(&file, chunk + 4, chunk + 8, first);
        put_chunk(&file, chunk + 4, chunk + 8 + first, size - first);
        chunk += 12 + size;
    }
    return file;
}

static file_bytes write_png(png_case how)
{
    uint64_t seed = how.width;
    size_t size = how.width * HEIGHT * how.channels;
    for (size_t i = 0; i < size; i++)
        samples[i] = (uint8_t)test_random(&seed, how.levels);

    spng_ctx *context = spng_ctx_new(SPNG_CTX_ENCODER);
    spng_set_option(context, SPNG_ENCODE_TO_BUFFER, 1);
    uint8_t type = how.channels == 4 ? SPNG_COLOR_TYPE_TRUECOLOR_ALPHA : SPNG_COLOR_TYPE_TRUECOLOR;
    spng_set_ihdr(context, &(struct spng_ihdr){how.width, HEIGHT, 8, type,
                                               .interlace_method = how.is_interlaced});
    spng_set_option(context, SPNG_FILTER_CHOICE, how.filters);
    spng_set_gama(context, 0.5);
    if (how.has_clear_black)
        spng_set_trns(context, &(struct spng_trns){0});
    assert_int_equal(spng_encode_image(context, samples, size, SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE),
                     0);
    int status;
    void *data = spng_get_png_buffer(context, &size, &status);
    file_bytes file = split_pixels(data, size);
    free(data);
    spng_ctx_free(context);
    return file;
}

static void assert_read_back(png_case how)
{
    file_bytes file = write_png(how);
    sco_error error;
    sco_picture *picture = sco_picture_decode(file.data, file.size, NULL, &error);
    assert_ok(picture, &error);
    for (size_t i = 0; i < how.width * HEIGHT; i++) {
        const uint8_t *sample = samples + i * how.channels;
        bool is_clear = how.has_clear_black && !(sample[0] | sample[1] | sample[2]);
        uint8_t expected[4] = {0, 0, 0, is_clear ? 0 : 255};
        memcpy(expected, sample, how.channels);
        assert_memory_equal((uint8_t *)picture->pixels + 4 * i, expected, 4);
    }
    sco_picture_destroy(picture);
}

static void every_filter_gives_the_pixels_back(void **state)
{
    static const int filters[] = {SPNG_FILTER_CHOICE_NONE,  SPNG_FILTER_CHOICE_SUB,
                                  SPNG_FILTER_CHOICE_UP,    SPNG_FILTER_CHOICE_AVG,
                                  SPNG_FILTER_CHOICE_PAETH, SPNG_FILTER_CHOICE_ALL};
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        for (size_t channels = 3; channels <= 4; channels++) {
            assert_read_back((png_case){1, channels, filters[i], 256});
            assert_read_back((png_case){9, channels, filters[i], 5});
            assert_read_back((png_case){MOST_WIDTH, channels, filters[i], 256});
        }
    }
}

static void interlacing_and_a_clear_colour_count(void **state)
{
    assert_read_back((png_case){9, 4, SPNG_FILTER_CHOICE_ALL, 256, .is_interlaced = true});
    assert_read_back((png_case){9, 3, SPNG_FILTER_CHOICE_ALL, 2, .has_clear_black = true});
}

static void a_changed_byte_is_found(void **state)
{
    file_bytes file = write_png((png_case){MOST_WIDTH, 4, SPNG_FILTER_CHOICE_NONE, 256});
    file.data[file.size / 4] ^= 1;
    sco_error error;
    assert_null(sco_picture_decode(file.data, file.size, NULL, &error));
    assert_error(&error, SCO_ERROR_FORMAT, "PNG picture is damaged");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_filter_gives_the_pixels_back),
        cmocka_unit_test(interlacing_and_a_clear_colour_count),
        cmocka_unit_test(a_changed_byte_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
