/* TGA and BMP, through stb_image. */
#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

#include "base/util.h"
#include "import/picture/blocks.h"
#include "import/picture/codec.h"
#include "import/picture/pixels.h"

bool sco_looks_like_tga(const uint8_t *data, size_t size)
{
    enum {
        HEADER_SIZE = 18,
        RUN_LENGTH_BIT = 8,
    };
    if (size < HEADER_SIZE)
        return false;
    int has_palette = data[1];
    int kind = data[2] & ~RUN_LENGTH_BIT; /* 1: palette, 2: colour, 3: grey */
    int bits = data[16];
    return has_palette <= 1 && kind >= 1 && kind <= 3 &&
           (bits == 15 || (bits % 8 == 0 && bits >= 8 && bits <= 32));
}

/* stb_image takes missing bytes for zeros, so it reads through this, which notices. */
typedef struct stream {
    const uint8_t *at;
    size_t left;
    const char *read_ahead; /* stb's own buffer, which it tries to fill whatever it needs */
    bool ran_out;
} stream;

static int stream_read(void *user, char *out, int wanted)
{
    stream *in = user;
    if (!in->read_ahead)
        in->read_ahead = out;
    size_t size = SCO_MIN((size_t)wanted, in->left);
    if (size < (size_t)wanted && (size == 0 || out != in->read_ahead))
        in->ran_out = true;
    memcpy(out, in->at, size);
    in->at += size;
    in->left -= size;
    return (int)size;
}

static void stream_skip(void *user, int wanted)
{
    stream *in = user;
    size_t size = SCO_MIN((size_t)wanted, in->left);
    in->at += size;
    in->left -= size;
}

static int stream_is_at_end(void *user)
{
    return ((stream *)user)->left == 0;
}

/* A BMP spends a bit or more on a pixel. A TGA's run of 128 takes a byte and a pixel. */
static bool check_length(sco_decoder *decoder)
{
    enum {
        RUN_LENGTH_BIT = 8
    };
    const uint8_t *data = decoder->data;
    if (data[0] == 'B' && data[1] == 'M')
        return sco_decoder_check_length(decoder, 1, 8);
    bool has_runs = data[2] & RUN_LENGTH_BIT;
    return sco_decoder_check_length(decoder, data[16] + (has_runs ? 8u : 0),
                                    has_runs ? 8 * 128 : 8);
}

enum {
    BMP_FILE_HEADER_SIZE = 14,
    BMP_OLDEST_HEADER_SIZE = 12,
};

static size_t bmp_pixel_bits(const uint8_t *data)
{
    bool is_oldest = data[BMP_FILE_HEADER_SIZE] == BMP_OLDEST_HEADER_SIZE;
    return sco_read_bytes(data + (is_oldest ? 24 : 28), 2);
}

static bool is_indexed_bmp(const sco_decoder *decoder)
{
    return decoder->size >= 30 && decoder->data[0] == 'B' && decoder->data[1] == 'M' &&
           bmp_pixel_bits(decoder->data) < 16;
}

/* stb_image takes the colours that a palette lacks from whatever lies on its stack. */
static bool decode_indexed_bmp(sco_decoder *decoder, bool is_top_down)
{
    const uint8_t *data = decoder->data;
    const sco_picture *picture = &decoder->picture;
    size_t palette = BMP_FILE_HEADER_SIZE + data[BMP_FILE_HEADER_SIZE];
    size_t color_size = data[BMP_FILE_HEADER_SIZE] == BMP_OLDEST_HEADER_SIZE ? 3 : 4;
    size_t bits = bmp_pixel_bits(data);
    size_t start = sco_read_bytes(data + 10, 4);
    size_t row_size = sco_divide_up(picture->width * bits, 8);
    size_t stride = sco_align_up(row_size, 4);
    if (!bits || 8 % bits || start < palette)
        return sco_decoder_fail(decoder, "its header is invalid");
    if (start + stride * (picture->height - 1) + row_size > decoder->size)
        return sco_decoder_fail_cut_off(decoder);

    size_t color_count = (start - palette) / color_size;
    uint8_t *out = picture->pixels;
    for (size_t y = 0; y < picture->height; y++) {
        const uint8_t *row = data + start + stride * (is_top_down ? y : picture->height - 1 - y);
        for (size_t bit = 0; bit < picture->width * bits; bit += bits, out += 4) {
            size_t index = row[bit / 8] >> (8 - bits - bit % 8) & ((1u << bits) - 1);
            if (index >= color_count)
                return sco_decoder_fail(decoder, "a pixel names a colour that its palette lacks");
            const uint8_t *color = data + palette + index * color_size;
            memcpy(out, (uint8_t[]){color[2], color[1], color[0], 255}, 4);
        }
    }
    return true;
}

bool sco_decode_tga_or_bmp(sco_decoder *decoder)
{
    int width;
    int height;
    int channels;
    if (!stbi_info_from_memory(decoder->data, (int)decoder->size, &width, &height, &channels))
        return sco_decoder_fail(decoder, "its header is invalid");
    /* A BMP whose rows run from the top has a negative height. */
    if (!sco_decoder_set_size(decoder, width, llabs(height), SCO_PIXEL_RGBA8) ||
        !check_length(decoder) ||
        !sco_decoder_begin(decoder, width, llabs(height), SCO_PIXEL_RGBA8))
        return false;
    if (decoder->skip_pixels)
        return true;
    if (is_indexed_bmp(decoder))
        return decode_indexed_bmp(decoder, height < 0);

    static const stbi_io_callbacks callbacks = {stream_read, stream_skip, stream_is_at_end};
    stream in = {.at = decoder->data, .left = decoder->size};
    stbi_uc *pixels = stbi_load_from_callbacks(&callbacks, &in, &width, &height, &channels, 4);
    bool ok = pixels && (uint32_t)width == decoder->picture.width &&
              (uint32_t)height == decoder->picture.height;
    if (ok)
        memcpy(decoder->picture.pixels, pixels, sco_picture_size(&decoder->picture));
    stbi_image_free(pixels);
    if (in.ran_out)
        return sco_decoder_fail_cut_off(decoder);
    return ok || sco_decoder_fail(decoder, "its pixels are invalid");
}
