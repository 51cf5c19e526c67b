/* Radiance HDR. An environment is decoded on the way to every first picture, so this reader is our
 * own: unlike stb_image's, it spreads the rows over the workers, and notices a cut-off file. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "import/picture/codec.h"

typedef struct hdr_reader {
    sco_decoder *decoder;
    size_t offset;
    size_t *row_offsets;
    float scales[256]; /* by exponent byte */
} hdr_reader;

/* Long lines are cut to fit. */
static bool read_line(hdr_reader *reader, char *line, size_t capacity)
{
    const char *start = (const char *)reader->decoder->data + reader->offset;
    const char *end = memchr(start, '\n', reader->decoder->size - reader->offset);
    if (!end)
        return sco_decoder_fail_cut_off(reader->decoder);
    snprintf(line, capacity, "%.*s", (int)(end - start), start);
    line[strcspn(line, "\r")] = '\0';
    reader->offset += (size_t)(end - start) + 1;
    return true;
}

static bool read_header(hdr_reader *reader)
{
    sco_decoder *decoder = reader->decoder;
    char line[64] = "";
    do {
        if (!read_line(reader, line, sizeof line))
            return false;
        if (strncmp(line, "FORMAT=", 7) == 0 && !strstr(line, "32-bit_rle_rgbe"))
            return sco_fail(decoder->error, SCO_ERROR_UNSUPPORTED,
                            "the HDR picture has %s, but only RGBE is supported", line);
    } while (line[0]);

    if (!read_line(reader, line, sizeof line))
        return false;
    const char *columns = strstr(line, " +X ");
    if (strncmp(line, "-Y ", 3) != 0 || !columns)
        return sco_fail(decoder->error, SCO_ERROR_UNSUPPORTED,
                        "the HDR picture's size is \"%s\", not \"-Y height +X width\"", line);
    return sco_decoder_set_size(decoder, strtoll(columns + 4, NULL, 10),
                                strtoll(line + 3, NULL, 10), SCO_PIXEL_RGBA32F);
}

static bool is_run_length_row(const uint8_t *row, size_t width)
{
    return width >= 8 && row[0] == 2 && row[1] == 2 && ((size_t)row[2] << 8 | row[3]) == width;
}

/* A count above 128 repeats the next byte; a lower one is followed by that many bytes. */
static size_t run_length(uint8_t count)
{
    return count > 128 ? count - 128u : count;
}

static size_t run_size(uint8_t count)
{
    return count > 128 ? 2 : 1u + count;
}

static bool skip_channel(hdr_reader *reader)
{
    sco_decoder *decoder = reader->decoder;
    for (size_t left = decoder->picture.width; left > 0;) {
        if (reader->offset >= decoder->size)
            return sco_decoder_fail_cut_off(decoder);
        uint8_t count = decoder->data[reader->offset];
        if (count == 0 || run_length(count) > left)
            return sco_decoder_fail(decoder, "a run does not fit its row");
        left -= run_length(count);
        reader->offset += run_size(count);
    }
    return true;
}

/* Checks every run as well, so that decoding a row cannot fail. */
static bool find_rows(hdr_reader *reader)
{
    sco_decoder *decoder = reader->decoder;
    size_t width = decoder->picture.width;
    for (uint32_t y = 0; y < decoder->picture.height; y++) {
        if (reader->offset + 4 > decoder->size)
            return sco_decoder_fail_cut_off(decoder);
        reader->row_offsets[y] = reader->offset;
        if (!is_run_length_row(decoder->data + reader->offset, width)) {
            reader->offset += 4 * width;
            continue;
        }
        reader->offset += 4;
        for (int channel = 0; channel < 4; channel++) {
            if (!skip_channel(reader))
                return false;
        }
    }
    return reader->offset <= decoder->size || sco_decoder_fail_cut_off(decoder);
}

static void unpack_runs(const uint8_t *in, size_t width, uint8_t *rgbe)
{
    for (size_t channel = 0; channel < 4; channel++) {
        for (size_t x = 0; x < width; in += run_size(*in)) {
            size_t step = *in <= 128;
            size_t length = run_length(*in);
            for (size_t i = 0; i < length; i++, x++)
                rgbe[4 * x + channel] = in[1 + i * step];
        }
    }
}

static void decode_row(void *user, size_t y)
{
    const hdr_reader *reader = user;
    size_t width = reader->decoder->picture.width;
    float *out = (float *)reader->decoder->picture.pixels + 4 * width * y;
    const uint8_t *rgbe = reader->decoder->data + reader->row_offsets[y];
    if (is_run_length_row(rgbe, width)) {
        /* The row's last quarter holds the bytes: the floats never overtake them. */
        uint8_t *unpacked = (uint8_t *)(out + 3 * width);
        unpack_runs(rgbe + 4, width, unpacked);
        rgbe = unpacked;
    }
    for (size_t x = 0; x < width; x++, rgbe += 4, out += 4) {
        float scale = reader->scales[rgbe[3]];
        float pixel[4] = {(float)rgbe[0] * scale, (float)rgbe[1] * scale, (float)rgbe[2] * scale,
                          1};
        memcpy(out, pixel, sizeof pixel);
    }
}

bool sco_decode_hdr(sco_decoder *decoder)
{
    hdr_reader reader = {.decoder = decoder};
    if (!read_header(&reader))
        return false;
    if (decoder->skip_pixels)
        return true;

    sco_picture size = decoder->picture;
    reader.row_offsets = sco_calloc(decoder->host, size.height, sizeof *reader.row_offsets);
    if (!reader.row_offsets)
        return sco_fail_memory(decoder->error);
    bool ok =
        find_rows(&reader) && sco_decoder_begin(decoder, size.width, size.height, size.format);
    if (ok) {
        for (int exponent = 1; exponent < 256; exponent++)
            reader.scales[exponent] = ldexpf(1, exponent - 128 - 8);
        sco_parallel_for(decoder->host, size.height, decode_row, &reader);
    }
    sco_free(decoder->host, reader.row_offsets);
    return ok;
}
