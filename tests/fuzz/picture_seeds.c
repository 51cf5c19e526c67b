/* Small valid pictures, in each form that has a path of its own through a decoder. */
#include <spng.h>
#include <stdlib.h>
#include <string.h>
#include <tinyexr.h>
#include <turbojpeg.h>
#include <zstd.h>

#include "fuzz/targets.h"

enum {
    WIDTH = 9,
    HEIGHT = 5,
    PIXELS = WIDTH * HEIGHT,
};

static void put_noise(file_bytes *file, size_t size)
{
    static uint64_t random;
    for (size_t i = 0; i < size; i++)
        put_bytes(file, &(uint8_t){(uint8_t)test_random(&random, 256)}, 1);
}

/* Enough for the pixels in any format. */
static uint8_t *noise(void)
{
    static file_bytes file;
    if (!file.size)
        put_noise(&file, 16 * (size_t)PIXELS);
    return file.data;
}

static void add_dds(const char *code, uint32_t dxgi_format)
{
    file_bytes file = {"DDS ", 128};
    set_u32(&file, 12, HEIGHT);
    set_u32(&file, 16, WIDTH);
    set_u32(&file, 80, code ? 0x4 : 0x41);
    memcpy(file.data + 84, code ? code : "    ", 4);
    set_u32(&file, 88, 16);
    for (size_t c = 0; c < 4; c++)
        set_u32(&file, 92 + 4 * c, 0xfu << 4 * c);
    if (dxgi_format) {
        put_u32(&file, dxgi_format);
        file.size += 16;
    }
    put_noise(&file, 4 * (size_t)PIXELS);
    fuzz_add_seed(&file);
}

static void add_ktx2(uint32_t vulkan_format, size_t size, bool is_packed)
{
    file_bytes file = {"\xabKTX 20\xbb\r\n\x1a\n", 104};
    set_u32(&file, 12, vulkan_format);
    set_u32(&file, 20, WIDTH);
    set_u32(&file, 24, HEIGHT);
    set_u32(&file, 44, is_packed ? 2 : 0);
    if (is_packed)
        file.size += ZSTD_compress(file.data + file.size, 1024, noise(), size, 1);
    else
        put_noise(&file, size);
    set_u32(&file, 80, 104);
    set_u32(&file, 88, file.size - 104);
    fuzz_add_seed(&file);
}

void seed_dds_ktx2(void)
{
    static const char *const codes[] = {NULL, "DXT1", "DXT3", "DXT5", "ATI1", "ATI2"};
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        add_dds(codes[i], 0);
    static const uint32_t formats[] = {28, 95, 96, 98};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        add_dds("DX10", formats[i]);
    add_ktx2(23, 3 * (size_t)PIXELS, false);
    add_ktx2(131, 48, false);
    add_ktx2(145, 96, true);
}

void seed_hdr(void)
{
    file_bytes file = {0};
    put_text(&file, "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 9\n");
    put_noise(&file, 4 * (size_t)WIDTH);
    put_bytes(&file, (uint8_t[]){2, 2, 0, WIDTH}, 4);
    for (int channel = 0; channel < 4; channel++)
        put_bytes(&file, (uint8_t[]){3, 10, 20, 30, 128 + 6, 130}, 6);
    fuzz_add_seed(&file);
}

static void add_exr(int compression, int type, int channel_count, bool is_tiled)
{
    EXRChannelInfo channels[] = {{.name = "A"}, {.name = "B"}, {.name = "G"}, {.name = "R"}};
    if (channel_count == 1)
        channels[0].name[0] = 'Y';
    float plane[PIXELS];
    for (int i = 0; i < PIXELS; i++)
        plane[i] = i < 16 ? 0.25f : 0.5f;
    unsigned char *planes[4];
    for (size_t c = 0; c < 4; c++)
        planes[c] = (unsigned char *)plane;
    const int floats = TINYEXR_PIXELTYPE_FLOAT;
    EXRHeader header = {
        .data_window = {0, 0, WIDTH - 1, HEIGHT - 1},
        .tiled = is_tiled,
        .tile_size_x = 5,
        .tile_size_y = HEIGHT,
        .channels = channels,
        .num_channels = channel_count,
        .pixel_types = (int[]){floats, floats, floats, floats},
        .requested_pixel_types = (int[]){type, type, type, type},
        .compression_type = compression,
    };
    EXRTile tiles[] = {{.width = 5, .height = HEIGHT, .images = planes},
                       {.offset_x = 1, .width = 4, .height = HEIGHT, .images = planes}};
    EXRImage image = {
        .tiles = is_tiled ? tiles : NULL,
        .num_tiles = is_tiled ? 2 : 0,
        .images = is_tiled ? NULL : planes,
        .num_channels = channel_count,
        .width = WIDTH,
        .height = HEIGHT,
    };
    unsigned char *data = NULL;
    size_t size = SaveEXRImageToMemory(&image, &header, &data, NULL);
    assert_true(size > 0);
    fuzz_add_bytes(data, size);
    free(data);
}

void seed_exr(void)
{
    for (int i = TINYEXR_COMPRESSIONTYPE_NONE; i <= TINYEXR_COMPRESSIONTYPE_PIZ; i++) {
        add_exr(i, TINYEXR_PIXELTYPE_HALF, 4, false);
        add_exr(i, TINYEXR_PIXELTYPE_FLOAT, i % 2 ? 1 : 4, true);
    }
}

/* `kind` is 1 with a palette, 2 for colour and 3 for grey, plus 8 with runs. */
static void add_tga(uint8_t kind, uint8_t bits)
{
    uint8_t has_palette = kind % 8 == 1;
    file_bytes file = {{0, has_palette, kind, [5] = 4 * has_palette, [7] = 24 * has_palette,
                        [12] = WIDTH, [14] = HEIGHT, [16] = bits},
                       18};
    put_noise(&file, has_palette ? 12 : 0);
    if (kind & 8)
        put_bytes(&file, (uint8_t[]){128 + 39, 1, 1, 1, 1}, 1 + bits / 8);
    if (kind & 8)
        put_bytes(&file, (uint8_t[]){4}, 1);
    put_noise(&file, (size_t)(kind & 8 ? 5 : PIXELS) * bits / 8);
    fuzz_add_seed(&file);
}

static void add_bmp(uint32_t header_size, uint32_t bits, bool has_masks)
{
    file_bytes file = {"BM", 14 + header_size};
    set_u32(&file, 14, header_size);
    if (header_size == 12) {
        set_u32(&file, 18, WIDTH | HEIGHT << 16);
        set_u32(&file, 22, 1 | bits << 16);
    } else {
        set_u32(&file, 18, WIDTH);
        set_u32(&file, 22, has_masks ? (uint32_t)-HEIGHT : HEIGHT);
        set_u32(&file, 26, 1 | bits << 16);
        set_u32(&file, 30, has_masks ? 3 : 0);
    }
    for (size_t c = 0; c < 4 && has_masks; c++)
        set_u32(&file, 54 + 4 * c, 0xfu << 4 * c);
    put_noise(&file, bits <= 8 ? 4u << bits : 0);
    set_u32(&file, 10, file.size);
    put_noise(&file, 4 * (size_t)((WIDTH * bits + 31) / 32) * HEIGHT);
    fuzz_add_seed(&file);
}

void seed_tga_bmp(void)
{
    add_tga(1, 8);
    add_tga(2, 16);
    add_tga(2, 32);
    add_tga(3, 8);
    add_tga(9, 8);
    add_tga(10, 24);
    add_bmp(12, 24, false);
    add_bmp(40, 1, false);
    add_bmp(40, 4, false);
    add_bmp(40, 32, false);
    add_bmp(124, 16, true);
}

static void add_png(uint8_t color_type, uint8_t bits, size_t row_size)
{
    spng_ctx *context = spng_ctx_new(SPNG_CTX_ENCODER);
    spng_set_option(context, SPNG_ENCODE_TO_BUFFER, 1);
    spng_set_ihdr(context, &(struct spng_ihdr){WIDTH, HEIGHT, bits, color_type,
                                               .interlace_method = bits == 16});
    if (color_type == SPNG_COLOR_TYPE_INDEXED) {
        spng_set_plte(context, &(struct spng_plte){.n_entries = 4, {{1, 2, 3}}});
        spng_set_trns(context, &(struct spng_trns){.n_type3_entries = 2});
    }
    int status =
        spng_encode_image(context, noise(), row_size * HEIGHT, SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE);
    assert_int_equal(status, 0);
    size_t size;
    void *data = spng_get_png_buffer(context, &size, &status);
    fuzz_add_bytes(data, size);
    free(data);
    spng_ctx_free(context);
}

static void add_jpeg(int format, int subsampling, int flags)
{
    tjhandle handle = tjInitCompress();
    unsigned char *data = NULL;
    unsigned long size = 0;
    assert_int_equal(tjCompress2(handle, noise(), WIDTH, 0, HEIGHT, format, &data, &size,
                                 subsampling, 50, flags),
                     0);
    fuzz_add_bytes(data, size);
    tjFree(data);
    tjDestroy(handle);
}

void seed_png_jpeg_webp(void)
{
    add_png(SPNG_COLOR_TYPE_INDEXED, 2, 3);
    add_png(SPNG_COLOR_TYPE_GRAYSCALE, 16, 2 * (size_t)WIDTH);
    add_png(SPNG_COLOR_TYPE_TRUECOLOR_ALPHA, 8, 4 * (size_t)WIDTH);
    add_png(SPNG_COLOR_TYPE_TRUECOLOR, 8, 3 * (size_t)WIDTH);
    add_jpeg(TJPF_RGB, TJSAMP_420, 0);
    add_jpeg(TJPF_GRAY, TJSAMP_GRAY, TJFLAG_PROGRESSIVE);
    add_jpeg(TJPF_CMYK, TJSAMP_444, 0);
    for (uint32_t quality = 50; quality <= 100; quality += 50) {
        file_bytes file = {0};
        put_picture(&file, &(sco_picture){WIDTH, HEIGHT, SCO_PIXEL_RGBA8, noise()},
                    SCO_PICTURE_SAVE_DESC(.type = SCO_PICTURE_WEBP, .quality = quality));
        fuzz_add_seed(&file);
    }
}
