/* DDS and KTX2. */
#include <string.h>
#include <zstd.h>

#include "import/support.h"

/* Red and blue ends. The first row has index 0, 1, 2 and 3. */
#define COLORS "\x00\xf8\x1f\x00\xe4\0\0\0"
/* The ends 210 and 70. The first row has index 0, 1, 2 and 7. */
#define CHANNEL "\xd2\x46\x88\x0e\0\0\0\0"

static const struct {
    const char *code;
    uint32_t dxgi;
    uint32_t vulkan;
    size_t size;
    uint8_t block[17];
    uint8_t row[3][4];
} samples[] = {
    {"DXT1", 71, 133, 8, COLORS, {{255, 0, 0, 255}, {0, 0, 255, 255}, {170, 0, 85, 255}}},
    {"DXT3",
     75,
     136,
     16,
     "\x21\x43\0\0\0\0\0\0" COLORS,
     {{255, 0, 0, 17}, {0, 0, 255, 34}, {170, 0, 85, 51}}},
    {"DXT5", 77, 137, 16, CHANNEL COLORS, {{255, 0, 0, 210}, {0, 0, 255, 70}, {170, 0, 85, 190}}},
    {"ATI1", 80, 139, 8, CHANNEL, {{210, 210, 210, 255}, {70, 70, 70, 255}, {190, 190, 190, 255}}},
    {"ATI2",
     83,
     141,
     16,
     CHANNEL CHANNEL,
     {{210, 210, 179, 255}, {70, 70, 226, 255}, {190, 190, 219, 255}}},
    /* BC7 in modes 0, 4, 1 and 6. The pixels are another decoder's. */
    {NULL,
     98,
     145,
     16,
     "\x15\x44\x20\x82\x3c\xfd\xe6\xf1\xc2\x6b\x30\xf9\x0e\xc7\xdd\x01",
     {{17, 120, 223, 255}, {13, 97, 239, 255}, {13, 97, 239, 255}}},
    {NULL,
     98,
     145,
     16,
     "\xb0\xe4\x88\x75\x34\xa2\x0f\x0b\x0d\x04\xc3\x6e\xd8\x0e\x71\xe0",
     {{99, 26, 79, 36}, {99, 16, 57, 33}, {32, 47, 123, 43}}},
    {NULL,
     98,
     145,
     16,
     "\x36\xfd\x77\xb0\x76\x70\xeb\x94\x0b\xd5\x33\x5f\x97\x3d\xaa\xd8",
     {{247, 219, 82, 255}, {196, 129, 126, 255}, {143, 36, 172, 255}}},
    {NULL,
     98,
     145,
     16,
     "\x40\x61\x9b\x91\xff\xc9\x11\xf5\x7c\xce\xd4\x58\xbb\xbf\x2c\xe0",
     {{168, 113, 168, 105}, {173, 127, 174, 119}, {213, 228, 222, 220}}},
};

static file_bytes dds_file(size_t sample, bool is_extended)
{
    file_bytes file = {.data = "DDS |", .size = is_extended ? 148 : 128};
    set_u32(&file, 12, 1);
    set_u32(&file, 16, 3);
    set_u32(&file, 80, 4);
    memcpy(file.data + 84, is_extended ? "DX10" : samples[sample].code, 4);
    set_u32(&file, 128, samples[sample].dxgi);
    put_bytes(&file, samples[sample].block, samples[sample].size);
    return file;
}

static file_bytes ktx2_file(uint32_t format, const void *data, size_t size, bool is_packed)
{
    file_bytes file = {.data = "\xabKTX 20\xbb\r\n\x1a\n", .size = 104};
    set_u32(&file, 12, format);
    set_u32(&file, 20, 3);
    set_u32(&file, 24, 1);
    set_u32(&file, 44, is_packed ? 2 : 0);
    if (is_packed)
        file.size += ZSTD_compress(file.data + file.size, 256, data, size, 1);
    else
        put_bytes(&file, data, size);
    set_u32(&file, 80, 104);
    set_u32(&file, 88, file.size - 104);
    return file;
}

static void assert_row(const file_bytes *file, const void *row)
{
    sco_error error;
    sco_picture *picture = sco_picture_decode(file->data, file->size, NULL, &error);
    assert_ok(picture, &error);
    assert_true(picture->width == 3 && picture->height == 1);
    assert_memory_equal(picture->pixels, row, 12);
    sco_picture_destroy(picture);
    for (size_t size = 7; size < file->size; size++) {
        assert_null(sco_picture_decode(file->data, size, NULL, &error));
        assert_error(&error, SCO_ERROR_FORMAT, "cut off");
    }
}

static void blocks_are_decoded_from_both_containers(void **state)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        for (int other = 0; other < 2; other++) {
            file_bytes file = dds_file(i, other || !samples[i].code);
            assert_row(&file, samples[i].row);
            file = ktx2_file(samples[i].vulkan, samples[i].block, samples[i].size, other);
            assert_row(&file, samples[i].row);
        }
    }
}

/* Checksums of the half floats that Mesa 22.3 decodes from fill_bc6h's blocks, unsigned and signed.
 * The last four modes are reserved, and black. */
static const struct {
    uint8_t mode;
    uint32_t sums[2];
} bc6h_modes[] = {
    {0, {0x1ea3ad97, 0x9e0ce117}},  {1, {0x78158fbe, 0xdbbf43e7}},  {2, {0x91c5ff7e, 0x7ffc04ca}},
    {6, {0x605d2d67, 0x03430585}},  {10, {0x7ae79182, 0x1ee894fa}}, {14, {0x983a8848, 0xd17d6a1f}},
    {18, {0x0cbef97e, 0x26d853b8}}, {22, {0x0cba7436, 0xdee84f38}}, {26, {0xd9f4ca1d, 0x3ceae03e}},
    {30, {0xf430e861, 0x4192f52b}}, {3, {0xede8b327, 0x0a815312}},  {7, {0x883d3980, 0x5d0a8237}},
    {11, {0x4551b08c, 0xc04ca293}}, {15, {0xb5259d11, 0x7315d722}}, {19, {0xa072c565, 0xa072c565}},
    {23, {0xa072c565, 0xa072c565}}, {27, {0xa072c565, 0xa072c565}}, {31, {0xa072c565, 0xa072c565}},
};

/* The last quarter favours the bytes that make the least and greatest ends. */
static void fill_bc6h(uint8_t blocks[256][16], uint8_t mode)
{
    uint64_t seed = mode;
    for (size_t block = 0; block < 256; block++) {
        for (size_t i = 0; i < 16; i++) {
            const uint8_t bytes[] = {0, 255, 255, 0, 0, 128, 127, (uint8_t)test_random(&seed, 256)};
            blocks[block][i] = bytes[block < 192 ? 7 : test_random(&seed, 8)];
        }
        blocks[block][0] = (blocks[block][0] & (mode < 2 ? 0xfc : 0xe0)) | mode;
    }
}

static file_bytes bc6h_file(const void *blocks, size_t size, uint32_t width, uint32_t height,
                            bool is_signed, bool is_dds)
{
    file_bytes file = {.data = "DDS |", .size = 148};
    if (is_dds) {
        memcpy(file.data + 84, "DX10", 4);
        set_u32(&file, 128, 95 + is_signed);
        put_bytes(&file, blocks, size);
    } else {
        file = ktx2_file(143 + is_signed, blocks, size, false);
    }
    set_u32(&file, is_dds ? 16 : 20, width);
    set_u32(&file, is_dds ? 12 : 24, height);
    return file;
}

static uint32_t sum_halves(const sco_picture *picture)
{
    uint32_t sum = 2166136261;
    for (size_t i = 0; i < (size_t)4 * picture->width * picture->height; i++)
        sum = (sum ^ ((const uint16_t *)picture->pixels)[i]) * 16777619;
    return sum;
}

static void bc6h_matches_another_decoder_in_every_mode(void **state)
{
    for (size_t i = 0; i < COUNT_OF(bc6h_modes); i++) {
        uint8_t blocks[256][16];
        fill_bc6h(blocks, bc6h_modes[i].mode);
        for (int kind = 0; kind < 4; kind++) {
            bool is_signed = kind % 2;
            file_bytes file = bc6h_file(blocks, sizeof blocks, 63, 62, is_signed, kind / 2);
            sco_error error;
            sco_picture *picture = sco_picture_decode(file.data, file.size, NULL, &error);
            assert_ok(picture, &error);
            assert_int_equal(picture->format, SCO_PIXEL_RGBA16F);
            if (sum_halves(picture) != bc6h_modes[i].sums[is_signed])
                fail_msg("%s mode %d differs", is_signed ? "signed" : "unsigned",
                         bc6h_modes[i].mode);
            sco_picture_destroy(picture);
            assert_null(sco_picture_decode(file.data, file.size - 1, NULL, &error));
            assert_error(&error, SCO_ERROR_FORMAT, "cut off");
        }
    }
}

/* Mode 3, with a first end of 462, 1023 and 0. That is 0.5, 65504 and 0. */
static void bc6h_serves_as_a_texture(void **state)
{
    file_bytes block = {0};
    put_u32(&block, 3 | 462 << 5 | 1023 << 15);
    file_bytes file = bc6h_file(block.data, 16, 1, 1, false, true);
    test_write("glow.dds", file.data, file.size);
    write_text("a.mtl", "newmtl a\nmap_Kd glow.dds");
    sco_model *model =
        load(write_text("a.obj", "mtllib a.mtl\nusemtl a\nv 0 0 0\nvt 0 0\nf 1/1 1/1 1/1\n"));
    assert_texel(first_primitive(model)->material->textures, 188, 255, 0, 255);
    sco_model_destroy(model);
}

static void plain_pixels_are_reordered(void **state)
{
    file_bytes file = ktx2_file(44, "bgraBGRA3214", 12, false);
    assert_row(&file, "rgbaRGBA1234");
}

static void other_formats_are_named(void **state)
{
    sco_error error;
    file_bytes file = ktx2_file(0, COLORS, 8, false);
    assert_null(sco_picture_decode(file.data, file.size, NULL, &error));
    assert_error(&error, SCO_ERROR_UNSUPPORTED, "Basis");
    file = ktx2_file(147, COLORS, 8, false);
    assert_null(sco_picture_decode(file.data, file.size, NULL, &error));
    assert_error(&error, SCO_ERROR_UNSUPPORTED, "BC1 to BC5, BC6H, BC7");
}

static bool attempt_decode(sco_host *host, const void *user, sco_error *error)
{
    const file_bytes *file = user;
    sco_picture *picture =
        sco_picture_decode(file->data, file->size, SCO_PICTURE_LOAD_DESC(.host = host), error);
    sco_picture_destroy(picture);
    return picture != NULL;
}

static void any_allocation_may_fail(void **state)
{
    const file_bytes files[] = {dds_file(0, true), ktx2_file(44, "bgraBGRA3214", 12, false),
                                ktx2_file(44, "bgraBGRA3214", 12, true),
                                bc6h_file((uint8_t[16]){3}, 16, 1, 1, false, true)};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        sweep_allocations(attempt_decode, &files[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_decoded_from_both_containers),
        cmocka_unit_test(bc6h_matches_another_decoder_in_every_mode),
        cmocka_unit_test(bc6h_serves_as_a_texture),
        cmocka_unit_test(plain_pixels_are_reordered),
        cmocka_unit_test(other_formats_are_named),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
