/* PNG. libspng reads what png_quick.c does not. Writing is little more than one deflate stream,
 * which libdeflate makes several times as fast as the zlib behind the PNG libraries. */
#include <libdeflate.h>
#include <spng.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "import/picture/codec.h"
#include "import/picture/pixels.h"

enum {
    MOST_INFLATED_METADATA = 32 << 20,
};

static bool check_status(sco_decoder *decoder, int status)
{
    if (status == SPNG_OK)
        return true;
    if (status == SPNG_EMEM)
        return sco_fail_memory(decoder->error);
    if (status == SPNG_IO_EOF || status == SPNG_EOF)
        return sco_decoder_fail_cut_off(decoder);
    if (status == SPNG_ECHUNK_LIMITS)
        return sco_decoder_fail(decoder, "its metadata claims far more bytes than the file has");
    return sco_decoder_fail(decoder, spng_strerror(status));
}

static bool try_quickly(sco_decoder *decoder, const struct spng_ihdr *header)
{
    bool has_alpha = header->color_type == SPNG_COLOR_TYPE_TRUECOLOR_ALPHA;
    bool is_common = (has_alpha || header->color_type == SPNG_COLOR_TYPE_TRUECOLOR) &&
                     header->bit_depth == 8 && header->interlace_method == SPNG_INTERLACE_NONE;
    return !is_common || sco_try_png_quickly(decoder, has_alpha ? 4 : 3);
}

static bool decode(sco_decoder *decoder, spng_ctx *context)
{
    struct spng_ihdr header;
    if (!check_status(decoder, spng_set_png_buffer(context, decoder->data, decoder->size)) ||
        !check_status(decoder, spng_get_ihdr(context, &header)) ||
        !sco_decoder_set_size(decoder, header.width, header.height, SCO_PIXEL_RGBA8) ||
        !sco_decoder_check_length(decoder, header.bit_depth, UINT64_C(8) * SCO_MAX_DEFLATE_RATIO))
        return false;
    if (decoder->skip_pixels)
        return true;
    if (!try_quickly(decoder, &header))
        return false;
    if (decoder->picture.pixels)
        return true;
    if (!sco_decoder_begin(decoder, header.width, header.height, SCO_PIXEL_RGBA8))
        return false;
    /* Gamma and colour profiles are ignored, as glTF requires. */
    int status =
        spng_decode_image(context, decoder->picture.pixels, sco_picture_size(&decoder->picture),
                          SPNG_FMT_RGBA8, SPNG_DECODE_TRNS);
    return check_status(decoder, status);
}

bool sco_decode_png(sco_decoder *decoder)
{
    /* Each chunk's CRC already covers the bytes that the stream's own checksum would. */
    spng_ctx *context = spng_ctx_new(SPNG_CTX_IGNORE_ADLER32);
    if (!context)
        return sco_fail_memory(decoder->error);
    /* The library believes the length of a chunk of metadata, and inflates all of it. */
    size_t most = SCO_MIN(decoder->size + MOST_INFLATED_METADATA, (size_t)INT32_MAX);
    bool ok = check_status(decoder, spng_set_chunk_limits(context, most, most)) &&
              decode(decoder, context);
    spng_ctx_free(context);
    return ok;
}

enum {
    COMPRESSION_LEVEL = 1,
    COLOR_TYPE_RGB = 2,
    COLOR_TYPE_RGBA = 6,
    FILTER_UP = 2,
    CHUNK_HEAD_SIZE = 8, /* its length and type */
    FRAMING_SIZE = 128,  /* more than the signature and all chunks need beside the stream */
};

typedef struct filtered_rows {
    const sco_picture *picture;
    size_t channels;
    size_t stride;
    uint8_t *bytes;
} filtered_rows;

/* Every row is stored as its difference from the one above: it costs a subtraction, and on
 * rendered pictures comes close to trying each filter in turn. */
static void filter_row(void *user, size_t y)
{
    static const uint8_t black[4];
    const filtered_rows *rows = user;
    size_t width = rows->picture->width;
    const uint8_t *restrict pixel = (const uint8_t *)rows->picture->pixels + 4 * width * y;
    uint8_t *restrict out = rows->bytes + rows->stride * y;
    size_t channels = rows->channels;

    *out++ = FILTER_UP;
    for (size_t x = 0; x < width; x++, pixel += 4, out += channels) {
        const uint8_t *above = y ? pixel - 4 * width : black;
        out[0] = (uint8_t)(pixel[0] - above[0]);
        out[1] = (uint8_t)(pixel[1] - above[1]);
        out[2] = (uint8_t)(pixel[2] - above[2]);
        if (channels == 4)
            out[3] = (uint8_t)(pixel[3] - above[3]);
    }
}

static void put_big_endian(uint8_t *out, uint32_t value)
{
    for (int i = 0; i < 4; i++)
        out[i] = (uint8_t)(value >> (24 - 8 * i));
}

/* Where the next chunk's contents go. */
static uint8_t *chunk_contents(const sco_encoder *encoder)
{
    return encoder->data + encoder->size + CHUNK_HEAD_SIZE;
}

/* Frames the `size` bytes at chunk_contents(). */
static void end_chunk(sco_encoder *encoder, const char type[4], size_t size)
{
    uint8_t *chunk = encoder->data + encoder->size;
    put_big_endian(chunk, (uint32_t)size);
    memcpy(chunk + 4, type, 4);
    put_big_endian(chunk + CHUNK_HEAD_SIZE + size, libdeflate_crc32(0, chunk + 4, 4 + size));
    encoder->size += CHUNK_HEAD_SIZE + size + 4;
}

static void write_header(sco_encoder *encoder, size_t channels)
{
    static const uint8_t signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
    memcpy(encoder->data, signature, sizeof signature);
    encoder->size = sizeof signature;

    uint8_t header[13] = {[8] = 8, [9] = channels == 4 ? COLOR_TYPE_RGBA : COLOR_TYPE_RGB};
    put_big_endian(header, encoder->picture.width);
    put_big_endian(header + 4, encoder->picture.height);
    memcpy(chunk_contents(encoder), header, sizeof header);
    end_chunk(encoder, "IHDR", sizeof header);

    *chunk_contents(encoder) = 0; /* the perceptual rendering intent */
    end_chunk(encoder, "sRGB", 1);
}

bool sco_encode_png(sco_encoder *encoder)
{
    const sco_picture *picture = &encoder->picture;
    filtered_rows rows = {.picture = picture, .channels = sco_picture_is_opaque(picture) ? 3 : 4};
    rows.stride = 1 + rows.channels * picture->width;
    size_t size = rows.stride * picture->height;
    size_t bound = libdeflate_zlib_compress_bound(NULL, size);

    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(COMPRESSION_LEVEL);
    rows.bytes = sco_alloc(encoder->host, size);
    encoder->data = sco_alloc(encoder->host, FRAMING_SIZE + bound);
    bool ok = compressor && rows.bytes && encoder->data;
    if (ok) {
        sco_parallel_for(encoder->host, picture->height, filter_row, &rows);
        write_header(encoder, rows.channels);
        uint8_t *stream = chunk_contents(encoder);
        end_chunk(encoder, "IDAT",
                  libdeflate_zlib_compress(compressor, rows.bytes, size, stream, bound));
        end_chunk(encoder, "IEND", 0);
    }
    sco_free(encoder->host, rows.bytes);
    libdeflate_free_compressor(compressor);
    return ok || sco_fail_memory(encoder->error);
}
