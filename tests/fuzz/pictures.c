/* The targets for pictures. They differ only in their seeds. */
#include <libdeflate.h>
#include <string.h>

#include "fuzz/targets.h"

static sco_picture *decode(const uint8_t *data, size_t size, uint32_t size_hint, bool skip_pixels)
{
    sco_error error = {0};
    fuzz_filling += 0x55;
    sco_picture *picture =
        sco_picture_decode(data, size,
                           SCO_PICTURE_LOAD_DESC(.host = fuzz_host(), .size_hint = size_hint,
                                                 .skip_pixels = skip_pixels, .limits = fuzz_limits),
                           &error);
    if (!picture) {
        assert_clean_error(&error);
        return NULL;
    }
    assert_true(picture->width && picture->height);
    assert_int_equal(!picture->pixels, skip_pixels);
    assert_in_range(picture->format, SCO_PIXEL_RGBA8, SCO_PIXEL_RGBA32F);
    return picture;
}

static bool run(const uint8_t *data, size_t size)
{
    uint32_t size_hint = size % 4 ? 0 : 3;
    sco_picture *picture = decode(data, size, size_hint, false);
    if (!picture)
        return false;

    sco_picture *header = decode(data, size, 0, true);
    assert_non_null(header);
    assert_int_equal(header->format, picture->format);
    if (!size_hint)
        assert_true(header->width == picture->width && header->height == picture->height);

    /* A pixel that was never written shows the memory's filling, which differs each time. */
    sco_picture *again = decode(data, size, size_hint, false);
    assert_non_null(again);
    size_t bytes = sco_pixel_size(picture->format) * picture->width * picture->height;
    assert_true(memcmp(picture->pixels, again->pixels, bytes) == 0);

    sco_picture_destroy(again);
    sco_picture_destroy(header);
    sco_picture_destroy(picture);
    return true;
}

static void mend_png(file_bytes *file)
{
    if (file->size < 8 || memcmp(file->data, "\x89PNG", 4) != 0)
        return;
    for (size_t at = 8; at + 12 <= file->size;) {
        uint32_t size;
        memcpy(&size, file->data + at, sizeof size);
        size = __builtin_bswap32(size);
        if (size > file->size - at - 12)
            return;
        set_u32(file, at + 8 + size,
                __builtin_bswap32(libdeflate_crc32(0, file->data + at + 4, 4 + size)));
        at += 12 + size;
    }
}

const fuzz_target fuzz_dds_ktx2 = {"dds-ktx2", seed_dds_ktx2, run,
                                   .words =
                                       "DX10|DXT1|DXT3|DXT5|ATI1|ATI2|BC4U|BC5U|\x28\xb5\x2f\xfd"};
const fuzz_target fuzz_hdr = {"hdr", seed_hdr, run,
                              .words = "FORMAT=|32-bit_rle_rgbe|-Y | +X |\n\n|\r\n|\2\2"};
const fuzz_target fuzz_exr = {
    "exr", seed_exr, run,
    .words = "channels|chlist|compression|dataWindow|displayWindow|box2i|lineOrder|tiles|tiledesc|"
             "chunkCount|name|type|string|scanlineimage|tiledimage|deepscanline|deeptile"};
const fuzz_target fuzz_tga_bmp = {"tga-bmp", seed_tga_bmp, run, .words = "BM|\xff\xff\xff\x7f"};
const fuzz_target fuzz_png_jpeg_webp = {
    "png-jpeg-webp", seed_png_jpeg_webp, run, .mend = mend_png,
    .words = "PLTE|tRNS|IDAT|IEND|iCCP|zTXt|iTXt|sPLT|eXIf|VP8X|VP8L|VP8 |ALPH|ANIM|ANMF|Adobe|"
             "\xff\xc0|\xff\xc2|\xff\xc9|\xff\xda|\xff\xdd|\xff\xd9"};
