#include "import/picture/exr_layout.h"

#include <string.h>

#include "base/error.h"
#include "import/picture/blocks.h"

enum {
    VERSION_SIZE = 8,
    TILED_FLAG = 0x02,
    DEEP_OR_PARTS_FLAGS = 0x18,
    MOST_ATTRIBUTES = 1024, /* tinyexr takes the next one for the table */
};

enum {
    UNCOMPRESSED,
    RLE,
    ZIP_ROW,
    ZIP,
    PIZ,
};

/* NULL if there are too few. */
static const uint8_t *take(sco_bytes *bytes, uint64_t size)
{
    const uint8_t *start = bytes->data;
    if (size > bytes->size)
        return NULL;
    *bytes = (sco_bytes){start + size, bytes->size - size};
    return start;
}

static const char *take_name(sco_bytes *bytes)
{
    return (const char *)take(bytes, strnlen(bytes->data, bytes->size) + 1);
}

static uint32_t word_at(const uint8_t *words, size_t index)
{
    return (uint32_t)sco_read_bytes(words + 4 * index, 4);
}

static bool fail_unsupported(sco_decoder *decoder, const char *what)
{
    return sco_fail(decoder->error, SCO_ERROR_UNSUPPORTED,
                    "the EXR picture has %s, which cannot be decoded", what);
}

static bool read_channels(sco_decoder *decoder, sco_bytes list, sco_exr_layout *layout)
{
    enum {
        HALF = 1,
        FLOAT = 2,
    };
    for (const char *name; (name = take_name(&list));) {
        if (!name[0] && layout->channel_count)
            return true;
        const uint8_t *fields = take(&list, 16);
        if (!name[0] || !fields || word_at(fields, 0) > FLOAT)
            break;
        if (word_at(fields, 2) > 1 || word_at(fields, 3) > 1)
            return fail_unsupported(decoder, "subsampled channels");
        layout->channel_count++;
        layout->pixel_size += word_at(fields, 0) == HALF ? 2 : 4;
    }
    return sco_decoder_fail(decoder, "its list of channels is invalid");
}

static bool read_attribute(sco_decoder *decoder, const char *name, sco_bytes value,
                           sco_exr_layout *layout)
{
    const uint8_t *data = value.data;
    if (strcmp(name, "channels") == 0)
        return read_channels(decoder, value, layout);
    if (strcmp(name, "compression") == 0) {
        layout->compression = value.size ? data[0] : UNCOMPRESSED;
        return layout->compression <= PIZ ||
               fail_unsupported(decoder, "a compression other than RLE, ZIP and PIZ");
    }
    if (strcmp(name, "dataWindow") == 0) {
        if (value.size != sizeof layout->window)
            return sco_decoder_fail(decoder, "its data window is invalid");
        memcpy(layout->window, data, value.size);
    } else if (strcmp(name, "tiles") == 0 && layout->is_tiled) {
        if (value.size != 9 || (word_at(data, 0) | word_at(data, 1)) > INT32_MAX)
            return sco_decoder_fail(decoder, "the size of its tiles is invalid");
        layout->chunk_width = word_at(data, 0);
        layout->chunk_height = word_at(data, 1);
    } else if (strcmp(name, "type") == 0) {
        const char *type = layout->is_tiled ? "tiledimage" : "scanlineimage";
        size_t length = strnlen(value.data, value.size);
        if (length && (length != strlen(type) || memcmp(data, type, length) != 0))
            return sco_decoder_fail(decoder, "its type contradicts its flags");
    }
    return true;
}

static bool read_attributes(sco_decoder *decoder, sco_bytes *rest, sco_exr_layout *layout)
{
    for (int count = 0; count < MOST_ATTRIBUTES; count++) {
        const char *name = take_name(rest);
        if (name && !name[0])
            return true;
        const char *type = name ? take_name(rest) : NULL;
        const uint8_t *size = type ? take(rest, 4) : NULL;
        const uint8_t *value = size ? take(rest, word_at(size, 0)) : NULL;
        if (!value)
            return sco_decoder_fail_cut_off(decoder);
        if (!word_at(size, 0) && strcmp(type, "string") != 0)
            return sco_decoder_fail(decoder, "an attribute is empty");
        if (!read_attribute(decoder, name, (sco_bytes){value, word_at(size, 0)}, layout))
            return false;
    }
    return fail_unsupported(decoder, "over a thousand attributes");
}

bool sco_exr_read_layout(sco_decoder *decoder, sco_exr_layout *layout)
{
    sco_bytes rest = {decoder->data, decoder->size};
    const uint8_t *version = take(&rest, VERSION_SIZE);
    if (!version)
        return sco_decoder_fail_cut_off(decoder);
    if (version[5] & DEEP_OR_PARTS_FLAGS)
        return fail_unsupported(decoder, "several parts or deep pixels");
    *layout = (sco_exr_layout){.is_tiled = version[5] & TILED_FLAG};
    const int32_t *window = layout->window;
    if (!read_attributes(decoder, &rest, layout) ||
        !sco_decoder_set_size(decoder, (int64_t)window[2] - window[0] + 1,
                              (int64_t)window[3] - window[1] + 1, SCO_PIXEL_RGBA32F))
        return false;
    layout->table = decoder->size - rest.size;

    if (!layout->is_tiled) {
        layout->chunk_width = decoder->picture.width;
        layout->chunk_height = layout->compression == PIZ   ? 32
                               : layout->compression == ZIP ? 16
                                                            : 1;
    }
    layout->chunk_width = SCO_MIN(layout->chunk_width, decoder->picture.width);
    layout->chunk_height = SCO_MIN(layout->chunk_height, decoder->picture.height);
    return (layout->chunk_width && layout->chunk_height) ||
           sco_decoder_fail(decoder, "the size of its tiles is invalid");
}

/* Up to 8 bits, highest first. Zeros follow the data. */
static uint32_t take_bits(sco_bytes bytes, uint64_t *place, uint32_t count)
{
    const uint8_t *data = bytes.data;
    uint32_t pair = 0;
    for (uint64_t i = *place / 8; i < *place / 8 + 2; i++)
        pair = pair << 8 | (i < bytes.size ? data[i] : 0);
    pair >>= 16 - *place % 8 - count;
    *place += count;
    return pair & ((1u << count) - 1);
}

/* The range of its symbols, their lengths in 6 bits each with runs of zeros packed, the codes. */
static bool is_whole_huffman(sco_bytes bytes)
{
    enum {
        SYMBOLS = 65537,
        SHORT_RUN = 59,
        LONG_RUN = 63,
    };
    const uint8_t *header = take(&bytes, 20);
    if (!header || word_at(header, 0) > word_at(header, 1) || word_at(header, 1) >= SYMBOLS)
        return false;
    uint64_t place = 0;
    uint32_t symbol = word_at(header, 0);
    while (symbol <= word_at(header, 1) && place / 8 < bytes.size) {
        uint32_t length = take_bits(bytes, &place, 6);
        if (length == LONG_RUN)
            symbol += take_bits(bytes, &place, 8) + 6;
        else
            symbol += length < SHORT_RUN ? 1 : length - SHORT_RUN + 2;
    }
    return symbol == word_at(header, 1) + 1 && word_at(header, 3) <= INT32_MAX - 7 &&
           sco_divide_up(place, 8) + sco_divide_up(word_at(header, 3), 8) <= bytes.size;
}

/* A part of a bitmap of the values in use, and then the size of the Huffman data and that. */
static bool is_whole_piz(sco_bytes bytes)
{
    const uint8_t *range = take(&bytes, 4);
    if (!range)
        return false;
    uint64_t first = sco_read_bytes(range, 2);
    uint64_t last = sco_read_bytes(range + 2, 2);
    const uint8_t *size =
        take(&bytes, first <= last ? last - first + 1 : 0) ? take(&bytes, 4) : NULL;
    return size && word_at(size, 0) <= bytes.size &&
           is_whole_huffman((sco_bytes){bytes.data, word_at(size, 0)});
}

static bool can_fill(const sco_exr_layout *layout, sco_bytes packed, uint64_t size)
{
    /* What does not get smaller is stored as it is. */
    if (packed.size == size)
        return true;
    if (layout->compression == UNCOMPRESSED)
        return packed.size > size;
    /* No other method packs tighter than deflate. */
    return packed.size > size / SCO_MAX_DEFLATE_RATIO &&
           (layout->compression != PIZ || is_whole_piz(packed));
}

/* `left` is how many of the file's bytes the chunks before it have not used. */
static bool check_chunk(sco_decoder *decoder, const sco_exr_layout *layout, uint64_t offset,
                        uint32_t x, uint32_t y, size_t *left)
{
    /* A tile starts with its column, row and levels, and rows with the first one's number. */
    uint32_t place[4] = {x / layout->chunk_width, y / layout->chunk_height};
    if (!layout->is_tiled)
        place[0] = (uint32_t)layout->window[1] + y;
    size_t words = layout->is_tiled ? 4 : 1;

    /* The offsets are 0 until the writer has finished. */
    sco_bytes rest = {decoder->data, decoder->size};
    const uint8_t *head = offset && take(&rest, offset) ? take(&rest, 4 * words + 4) : NULL;
    if (!head || word_at(head, words) > rest.size)
        return sco_decoder_fail_cut_off(decoder);
    sco_bytes packed = {rest.data, word_at(head, words)};
    if (memcmp(head, place, 4 * words) != 0 || packed.size > *left)
        return sco_decoder_fail(decoder, "a chunk is not where its table says");
    *left -= packed.size;

    uint64_t width = SCO_MIN(layout->chunk_width, decoder->picture.width - x);
    uint64_t height = SCO_MIN(layout->chunk_height, decoder->picture.height - y);
    uint64_t size = width * height * layout->pixel_size;
    return (size <= INT32_MAX && can_fill(layout, packed, size)) ||
           sco_decoder_fail(decoder, "a chunk has too little data for its pixels");
}

bool sco_exr_check_chunks(sco_decoder *decoder, const sco_exr_layout *layout)
{
    sco_bytes table = {decoder->data + layout->table, decoder->size - layout->table};
    size_t left = table.size;
    for (uint32_t y = 0; y < decoder->picture.height; y += layout->chunk_height) {
        for (uint32_t x = 0; x < decoder->picture.width; x += layout->chunk_width) {
            const uint8_t *entry = take(&table, 8);
            if (!entry)
                return sco_decoder_fail_cut_off(decoder);
            if (!check_chunk(decoder, layout, sco_read_bytes(entry, 8), x, y, &left))
                return false;
        }
    }
    return true;
}
