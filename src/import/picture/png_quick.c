/* Nearly every PNG texture is 8-bit RGB or RGBA, not interlaced. libdeflate and vector code read
 * those in about half of libspng's time. All else, and any damage, is left to libspng. */
#include "import/picture/codec.h"

#ifdef __SSE2__
#include <emmintrin.h>
#include <libdeflate.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "import/picture/pixels.h"

enum {
    SIGNATURE_SIZE = 8,
    CHUNK_FRAMING = 12, /* the length and type before, and the checksum after */
};

typedef enum png_filter {
    FILTER_NONE,
    FILTER_SUB,
    FILTER_UP,
    FILTER_AVERAGE,
    FILTER_PAETH,
} png_filter;

static uint32_t read_big_endian(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

/* A capital first letter marks a chunk that may not be ignored. */
static bool can_skip(const uint8_t *type)
{
    return type[0] & 0x20 ? memcmp(type, "tRNS", 4) != 0
                          : memcmp(type, "IHDR", 4) == 0 || memcmp(type, "PLTE", 4) == 0;
}

/* Joins the IDAT chunks in `stream`, which is as large as the file. Returns its size, or 0. */
static size_t gather_stream(const sco_decoder *decoder, uint8_t *stream)
{
    size_t size = 0;
    for (size_t at = SIGNATURE_SIZE; at + CHUNK_FRAMING <= decoder->size;) {
        size_t length = read_big_endian(decoder->data + at);
        const uint8_t *type = decoder->data + at + 4;
        bool has_pixels = memcmp(type, "IDAT", 4) == 0;
        if (size && !has_pixels)
            break;
        if (length > decoder->size - at - CHUNK_FRAMING || !(has_pixels || can_skip(type)) ||
            libdeflate_crc32(0, type, 4 + length) != read_big_endian(type + 4 + length))
            return 0;
        if (has_pixels) {
            memcpy(stream + size, type + 4, length);
            size += length;
        }
        at += CHUNK_FRAMING + length;
    }
    return size;
}

static bool inflate_rows(const sco_decoder *decoder, uint8_t *stream, uint8_t *rows, size_t size)
{
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    bool ok =
        inflater && libdeflate_zlib_decompress(inflater, stream, gather_stream(decoder, stream),
                                               rows, size, NULL) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(inflater);
    return ok;
}

/* Four bytes, each in 16 bits. */
static __m128i load_pixel(const uint8_t *bytes)
{
    int32_t word;
    memcpy(&word, bytes, sizeof word);
    return _mm_unpacklo_epi8(_mm_cvtsi32_si128(word), _mm_setzero_si128());
}

static __m128i distance(__m128i a, __m128i b)
{
    return _mm_max_epi16(_mm_sub_epi16(a, b), _mm_sub_epi16(b, a));
}

static __m128i choose(__m128i condition, __m128i yes, __m128i no)
{
    return _mm_or_si128(_mm_and_si128(condition, yes), _mm_andnot_si128(condition, no));
}

/* The neighbour that is nearest to left + above - corner; the earlier one in a tie. */
static __m128i predict_paeth(__m128i left, __m128i above, __m128i corner)
{
    __m128i to_left = distance(above, corner);
    __m128i to_above = distance(left, corner);
    __m128i to_corner = distance(left, _mm_sub_epi16(_mm_add_epi16(corner, corner), above));
    return choose(_mm_cmpgt_epi16(to_left, _mm_min_epi16(to_above, to_corner)),
                  choose(_mm_cmpgt_epi16(to_above, to_corner), corner, above), left);
}

/* `previous` is the finished row above, or NULL. Each pixel is read before it is written. */
static void unfilter_row(uint8_t *out, const uint8_t *in, const uint8_t *previous, size_t width,
                         size_t channels)
{
    png_filter filter = *in++;
    const uint32_t opaque = channels == 3 ? 0xff000000 : 0;
    __m128i left = _mm_setzero_si128();
    __m128i corner = left;
    for (size_t x = 0; x < width; x++, in += channels) {
        __m128i above = previous ? load_pixel(previous + 4 * x) : _mm_setzero_si128();
        __m128i predicted = filter == FILTER_PAETH ? predict_paeth(left, above, corner)
                            : filter == FILTER_AVERAGE
                                ? _mm_srli_epi16(_mm_add_epi16(left, above), 1)
                            : filter == FILTER_UP  ? above
                            : filter == FILTER_SUB ? left
                                                   : _mm_setzero_si128();
        left = _mm_add_epi8(load_pixel(in), predicted);
        corner = above;
        uint32_t pixel = (uint32_t)_mm_cvtsi128_si32(_mm_packus_epi16(left, left)) | opaque;
        memcpy(out + 4 * x, &pixel, sizeof pixel);
    }
}

/* The filtered rows lie at the end of the picture's own memory, where writing never overtakes
 * reading. They need a byte more each, and the last RGB pixel is read as four bytes. */
static size_t room_for(const sco_picture *picture)
{
    return sco_picture_size(picture) + picture->height + 1;
}

static bool read_pixels(const sco_decoder *decoder, size_t channels, uint8_t *stream, uint8_t *out)
{
    size_t width = decoder->picture.width;
    size_t height = decoder->picture.height;
    size_t pitch = 1 + channels * width;
    uint8_t *spare = out + room_for(&decoder->picture) - 1;
    uint8_t *rows = spare - pitch * height;
    *spare = 0;
    if (!inflate_rows(decoder, stream, rows, pitch * height))
        return false;
    for (size_t y = 0; y < height; y++, out += 4 * width, rows += pitch) {
        if (*rows > FILTER_PAETH)
            return false;
        unfilter_row(out, rows, y ? out - 4 * width : NULL, width, channels);
    }
    return true;
}

bool sco_try_png_quickly(sco_decoder *decoder, size_t channels)
{
    uint8_t *pixels = sco_alloc(decoder->host, room_for(&decoder->picture));
    uint8_t *stream = sco_alloc(decoder->host, decoder->size);
    bool has_memory = pixels && stream;
    if (has_memory && read_pixels(decoder, channels, stream, pixels))
        decoder->picture.pixels = pixels;
    else
        sco_free(decoder->host, pixels);
    sco_free(decoder->host, stream);
    return has_memory || sco_fail_memory(decoder->error);
}
#else
bool sco_try_png_quickly(sco_decoder *decoder, size_t channels)
{
    (void)decoder;
    (void)channels;
    return true;
}
#endif
