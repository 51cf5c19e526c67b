/* DDS and KTX2: the largest level of the first layer. */
#include <string.h>
#include <zstd.h>

#include "base/error.h"
#include "base/memory.h"
#include "import/picture/blocks.h"
#include "import/picture/codec.h"

typedef struct texel_layout {
    sco_block_format blocks; /* or else 0, and a byte for each channel */
    uint32_t pixel_size;
    uint32_t masks[4]; /* where red, green, blue and alpha lie */
    bool is_opaque;
    bool is_signed;
} texel_layout;

static const texel_layout rgba = {0, 4, {0xff, 0xff00, 0xff0000, 0xff000000}};
static const texel_layout bgra = {0, 4, {0xff0000, 0xff00, 0xff, 0xff000000}};

static uint32_t field(const sco_decoder *decoder, size_t offset)
{
    return (uint32_t)sco_read_bytes(decoder->data + offset, 4);
}

static size_t level_size(const sco_picture *picture, const texel_layout *layout)
{
    if (!layout->blocks)
        return (size_t)picture->width * picture->height * layout->pixel_size;
    return sco_block_size(layout->blocks) * ((picture->width + 3) / 4) *
           ((picture->height + 3) / 4);
}

static sco_pixel_format pixel_format(const texel_layout *layout)
{
    return layout->blocks == SCO_BC6H ? SCO_PIXEL_RGBA16F : SCO_PIXEL_RGBA8;
}

typedef union block_pixels {
    uint8_t bytes[16][4];
    uint16_t halves[16][4];
} block_pixels;

static void decode_block(const texel_layout *layout, const uint8_t *block, block_pixels *pixels)
{
    if (layout->blocks == SCO_BC6H)
        sco_decode_bc6h(block, layout->is_signed, pixels->halves);
    else
        sco_decode_block(layout->blocks, block, pixels->bytes);
    for (size_t i = 0; i < 16 && layout->is_opaque; i++)
        pixels->bytes[i][3] = 255;
}

static void decode_blocks(sco_picture *picture, const texel_layout *layout, const uint8_t *data)
{
    size_t size = sco_pixel_size(picture->format);
    for (size_t y = 0; y < picture->height; y += 4) {
        for (size_t x = 0; x < picture->width; x += 4, data += sco_block_size(layout->blocks)) {
            block_pixels pixels;
            decode_block(layout, data, &pixels);
            for (size_t row = 0; row < 4 && y + row < picture->height; row++)
                memcpy((uint8_t *)picture->pixels + size * ((y + row) * picture->width + x),
                       (uint8_t *)&pixels + size * 4 * row, size * SCO_MIN(picture->width - x, 4));
        }
    }
}

static void decode_masked(sco_picture *picture, const texel_layout *layout, const uint8_t *data)
{
    uint8_t *out = picture->pixels;
    for (size_t i = 0; i < (size_t)picture->width * picture->height; i++) {
        uint64_t pixel = sco_read_bytes(data + i * layout->pixel_size, layout->pixel_size);
        for (int c = 0; c < 4; c++) {
            uint32_t mask = layout->masks[c];
            *out++ = (uint8_t)(mask ? ((pixel & mask) * 255 + mask / 2) / mask : 255 * (c == 3));
        }
    }
}

static bool decode_level(sco_decoder *decoder, const texel_layout *layout, sco_bytes level)
{
    sco_picture *picture = &decoder->picture;
    if (level.size < level_size(picture, layout))
        return sco_decoder_fail_cut_off(decoder);
    if (!sco_decoder_begin(decoder, picture->width, picture->height, pixel_format(layout)))
        return false;
    if (picture->pixels)
        (layout->blocks ? decode_blocks : decode_masked)(picture, layout, level.data);
    return true;
}

static bool check_layout(sco_decoder *decoder, const texel_layout *layout)
{
    return layout->blocks || (layout->pixel_size >= 1 && layout->pixel_size <= 4) ||
           sco_fail(decoder->error, SCO_ERROR_UNSUPPORTED,
                    "the %s picture's format is not unsigned BC1 to BC5, BC6H, BC7 or plain "
                    "8-bit colour",
                    decoder->format_name);
}

static texel_layout from_dxgi(uint32_t format)
{
    /* Each comes as typeless, unsigned, and then sRGB or signed. */
    static const sco_block_format from_70[] = {SCO_BC1, SCO_BC2, SCO_BC3, SCO_BC4, SCO_BC5};
    if (format >= 70 && format <= 83 && format != 81)
        return (texel_layout){from_70[(format - 70) / 3]};
    if (format >= 94 && format <= 96)
        return (texel_layout){SCO_BC6H, .is_signed = format == 96};
    if (format >= 97 && format <= 99)
        return (texel_layout){SCO_BC7};
    if (format >= 27 && format <= 29)
        return rgba;
    return format == 87 || format == 90 || format == 91 ? bgra : (texel_layout){0};
}

static texel_layout from_dds_header(const sco_decoder *decoder)
{
    enum {
        HAS_ALPHA = 0x1,
        HAS_CODE = 0x4,
        IS_GREY = 0x20000,
    };
    static const struct {
        const char *code;
        sco_block_format blocks;
    } codes[] = {
        {"DXT1", SCO_BC1}, {"DXT3", SCO_BC2}, {"DXT5", SCO_BC3}, {"ATI1", SCO_BC4},
        {"BC4U", SCO_BC4}, {"ATI2", SCO_BC5}, {"BC5U", SCO_BC5},
    };
    uint32_t flags = field(decoder, 80);
    if (!(flags & HAS_CODE)) {
        texel_layout layout = {.pixel_size = field(decoder, 88) / 8};
        for (size_t c = 0; c < 3; c++)
            layout.masks[c] = field(decoder, flags & IS_GREY ? 92 : 92 + 4 * c);
        layout.masks[3] = flags & HAS_ALPHA ? field(decoder, 104) : 0;
        return layout;
    }
    for (size_t i = 0; i < SCO_COUNT(codes); i++) {
        if (memcmp(decoder->data + 84, codes[i].code, 4) == 0)
            return (texel_layout){codes[i].blocks};
    }
    return (texel_layout){0};
}

bool sco_decode_dds(sco_decoder *decoder)
{
    bool is_extended = decoder->size >= 88 && memcmp(decoder->data + 84, "DX10", 4) == 0;
    size_t header_size = is_extended ? 148 : 128;
    if (decoder->size < header_size)
        return sco_decoder_fail_cut_off(decoder);
    texel_layout layout = is_extended ? from_dxgi(field(decoder, 128)) : from_dds_header(decoder);
    return check_layout(decoder, &layout) &&
           sco_decoder_set_size(decoder, field(decoder, 16), field(decoder, 12),
                                pixel_format(&layout)) &&
           decode_level(decoder, &layout,
                        (sco_bytes){decoder->data + header_size, decoder->size - header_size});
}

static texel_layout from_vulkan(uint32_t format)
{
    /* Each comes as unsigned, and then sRGB or signed. */
    static const sco_block_format from_131[] = {SCO_BC1, SCO_BC1, SCO_BC2,
                                                SCO_BC3, SCO_BC4, SCO_BC5};
    if (format >= 131 && format <= 141 && format != 140)
        return (texel_layout){from_131[(format - 131) / 2], .is_opaque = format <= 132};
    if (format == 143 || format == 144)
        return (texel_layout){SCO_BC6H, .is_signed = format == 144};
    if (format == 145 || format == 146)
        return (texel_layout){SCO_BC7};
    if (format == 23 || format == 29)
        return (texel_layout){0, 3, {0xff, 0xff00, 0xff0000}};
    if (format == 37 || format == 43)
        return rgba;
    return format == 44 || format == 50 ? bgra : (texel_layout){0};
}

static bool decode_zstd_level(sco_decoder *decoder, const texel_layout *layout, sco_bytes packed)
{
    enum {
        MAX_ZSTD_RATIO = 32768 /* a block of 128 KiB that repeats one byte takes four */
    };
    size_t size = level_size(&decoder->picture, layout);
    if (size / MAX_ZSTD_RATIO > packed.size)
        return sco_decoder_fail_cut_off(decoder);
    decoder->decoded_size += size;
    if (decoder->skip_pixels)
        return true;
    void *level = sco_alloc(decoder->host, size);
    if (!level)
        return sco_fail_memory(decoder->error);
    size = ZSTD_decompress(level, size, packed.data, packed.size);
    bool ok = ZSTD_isError(size) ? sco_decoder_fail(decoder, ZSTD_getErrorName(size))
                                 : decode_level(decoder, layout, (sco_bytes){level, size});
    sco_free(decoder->host, level);
    return ok;
}

bool sco_decode_ktx2(sco_decoder *decoder)
{
    enum {
        HEADER_SIZE = 104, /* with the first level's entry */
        ZSTANDARD = 2,
    };
    if (decoder->size < HEADER_SIZE)
        return sco_decoder_fail_cut_off(decoder);
    uint32_t scheme = field(decoder, 44);
    if (!field(decoder, 12) || (scheme && scheme != ZSTANDARD))
        return sco_fail(decoder->error, SCO_ERROR_UNSUPPORTED,
                        "the KTX2 picture is packed with Basis or zlib, which cannot be decoded");
    texel_layout layout = from_vulkan(field(decoder, 12));
    if (!check_layout(decoder, &layout) ||
        !sco_decoder_set_size(decoder, field(decoder, 20), SCO_OR(field(decoder, 24), 1),
                              pixel_format(&layout)))
        return false;
    uint64_t offset = sco_read_bytes(decoder->data + 80, 8);
    uint64_t size = sco_read_bytes(decoder->data + 88, 8);
    if (offset > decoder->size || size > decoder->size - offset)
        return sco_decoder_fail_cut_off(decoder);
    sco_bytes level = {decoder->data + offset, size};
    return (scheme ? decode_zstd_level : decode_level)(decoder, &layout, level);
}
