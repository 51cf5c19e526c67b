/* BC7. The tables are those of the format's specification. */
#include <stdbool.h>
#include <string.h>

#include "import/picture/blocks.h"

typedef struct block_mode {
    uint8_t subsets;
    uint8_t partition_bits;
    uint8_t rotation_bits;
    uint8_t swap_bits;
    uint8_t color_bits;
    uint8_t alpha_bits;
    uint8_t low_bits; /* for each subset: none, one for both its ends, or one for each */
    uint8_t index_bits[2];
} block_mode;

static const block_mode modes[8] = {
    {3, 4, 0, 0, 4, 0, 2, {3, 0}}, {2, 6, 0, 0, 6, 0, 1, {3, 0}}, {3, 6, 0, 0, 5, 0, 0, {2, 0}},
    {2, 6, 0, 0, 7, 0, 2, {2, 0}}, {1, 0, 2, 1, 5, 6, 0, {2, 3}}, {1, 0, 2, 0, 7, 8, 0, {2, 2}},
    {1, 0, 0, 0, 7, 7, 2, {4, 0}}, {2, 6, 0, 0, 5, 5, 2, {2, 0}},
};

/* Each pixel's subset, from the lowest bits up. */
static const uint16_t partitions_of_two[64] = {
    0xcccc, 0x8888, 0xeeee, 0xecc8, 0xc880, 0xfeec, 0xfec8, 0xec80, 0xc800, 0xffec, 0xfe80,
    0xe800, 0xffe8, 0xff00, 0xfff0, 0xf000, 0xf710, 0x008e, 0x7100, 0x08ce, 0x008c, 0x7310,
    0x3100, 0x8cce, 0x088c, 0x3110, 0x6666, 0x366c, 0x17e8, 0x0ff0, 0x718e, 0x399c, 0xaaaa,
    0xf0f0, 0x5a5a, 0x33cc, 0x3c3c, 0x55aa, 0x9696, 0xa55a, 0x73ce, 0x13c8, 0x324c, 0x3bdc,
    0x6996, 0xc33c, 0x9966, 0x0660, 0x0272, 0x04e4, 0x4e40, 0x2720, 0xc936, 0x936c, 0x39c6,
    0x639c, 0x9336, 0x9cc6, 0x817e, 0xe718, 0xccf0, 0x0fcc, 0x7744, 0xee22,
};
static const uint32_t partitions_of_three[64] = {
    0xaa685050, 0x6a5a5040, 0x5a5a4200, 0x5450a0a8, 0xa5a50000, 0xa0a05050, 0x5555a0a0, 0x5a5a5050,
    0xaa550000, 0xaa555500, 0xaaaa5500, 0x90909090, 0x94949494, 0xa4a4a4a4, 0xa9a59450, 0x2a0a4250,
    0xa5945040, 0x0a425054, 0xa5a5a500, 0x55a0a0a0, 0xa8a85454, 0x6a6a4040, 0xa4a45000, 0x1a1a0500,
    0x0050a4a4, 0xaaa59090, 0x14696914, 0x69691400, 0xa08585a0, 0xaa821414, 0x50a4a450, 0x6a5a0200,
    0xa9a58000, 0x5090a0a8, 0xa8a09050, 0x24242424, 0x00aa5500, 0x24924924, 0x24499224, 0x50a50a50,
    0x500aa550, 0xaaaa4444, 0x66660000, 0xa5a0a5a0, 0x50a050a0, 0x69286928, 0x44aaaa44, 0x66666600,
    0xaa444444, 0x54a854a8, 0x95809580, 0x96969600, 0xa85454a8, 0x80959580, 0xaa141414, 0x96960000,
    0xaaaa1414, 0xa05050a0, 0xa0a5a5a0, 0x96000000, 0x40804080, 0xa9a8a9a8, 0xaaaaaa44, 0x2a4a5254,
};

/* Besides pixel 0, the pixels whose index is a bit shorter: of two subsets, then of three. */
static const uint8_t anchors[3][64] = {
    {15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 2,  8, 2, 2, 8,
     8,  15, 2,  8,  2,  2,  8,  8,  2,  2,  15, 15, 6,  8,  2,  8,  15, 15, 2, 8, 2, 2,
     2,  15, 15, 6,  6,  2,  6,  8,  15, 15, 2,  2,  15, 15, 15, 15, 15, 2,  2, 15},
    {3,  3,  15, 15, 8, 3,  15, 15, 8,  8,  6, 6,  6, 5,  3, 3,  3,  3,  8,  15, 3,  3,
     6,  10, 5,  8,  8, 6,  8,  5,  15, 15, 8, 15, 3, 5,  6, 10, 8,  15, 15, 3,  15, 5,
     15, 15, 15, 15, 3, 15, 5,  5,  5,  8,  5, 10, 5, 10, 8, 13, 15, 12, 3,  3},
    {15, 8, 8, 3,  15, 15, 3,  8,  15, 15, 15, 15, 15, 15, 15, 8,  15, 8,  15, 3,  15, 8,
     15, 8, 3, 15, 6,  10, 15, 15, 10, 8,  15, 3,  15, 10, 10, 8,  9,  10, 6,  15, 8,  15,
     3,  6, 6, 8,  15, 3,  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 3,  15, 15, 8},
};

static void read_ends(sco_bit_reader *in, const block_mode *mode, uint8_t ends[6][4])
{
    uint32_t bits[4] = {mode->color_bits, mode->color_bits, mode->color_bits, mode->alpha_bits};
    for (int c = 0; c < 4; c++) {
        for (int end = 0; end < 2 * mode->subsets; end++)
            ends[end][c] = (uint8_t)sco_take_bits(in, bits[c]);
    }
    uint32_t extra = mode->low_bits > 0;
    uint32_t low = 0;
    for (int end = 0; end < 2 * mode->subsets; end++) {
        if (mode->low_bits > end % 2)
            low = sco_take_bits(in, 1);
        for (int c = 0; c < 4; c++)
            ends[end][c] = bits[c] ? sco_widen(ends[end][c] << extra | low, bits[c] + extra) : 255;
    }
}

void sco_read_weights(sco_bit_reader *in, uint32_t subsets, uint32_t partition, uint32_t bits,
                      uint32_t weights[16])
{
    uint32_t largest = (1u << bits) - 1;
    for (int i = 0; i < 16; i++) {
        bool is_anchor =
            i == 0 || (subsets == 2 && i == anchors[0][partition]) ||
            (subsets == 3 && (i == anchors[1][partition] || i == anchors[2][partition]));
        weights[i] = (64 * sco_take_bits(in, bits - is_anchor) + largest / 2) / largest;
    }
}

size_t sco_subset_of(uint32_t subsets, uint32_t partition, int pixel)
{
    if (subsets == 3)
        return partitions_of_three[partition] >> 2 * pixel & 3;
    return subsets == 2 ? partitions_of_two[partition] >> pixel & 1 : 0;
}

void sco_decode_bc7(const uint8_t *block, uint8_t pixels[16][4])
{
    if (!block[0]) {
        memset(pixels, 0, sizeof(uint8_t[16][4]));
        return;
    }
    sco_bit_reader in = {.place = (uint32_t)__builtin_ctz(block[0]) + 1};
    memcpy(in.bytes, block, 16);
    const block_mode *mode = &modes[in.place - 1];
    uint32_t partition = sco_take_bits(&in, mode->partition_bits);
    uint32_t rotation = sco_take_bits(&in, mode->rotation_bits);
    uint32_t color_set = sco_take_bits(&in, mode->swap_bits);
    uint32_t alpha_set = mode->index_bits[1] ? !color_set : 0;
    uint8_t ends[6][4] = {{0}};
    read_ends(&in, mode, ends);
    uint32_t weights[2][16] = {{0}};
    for (int set = 0; set < 2 && mode->index_bits[set]; set++)
        sco_read_weights(&in, mode->subsets, partition, mode->index_bits[set], weights[set]);

    for (int i = 0; i < 16; i++) {
        size_t first = 2 * sco_subset_of(mode->subsets, partition, i);
        for (uint32_t c = 0; c < 4; c++) {
            uint32_t weight = weights[c < 3 ? color_set : alpha_set][i];
            /* A rotation swaps alpha with one of the colours. */
            uint32_t place = c + 1 == rotation ? 3 : c;
            if (c == 3 && rotation)
                place = rotation - 1;
            pixels[i][place] =
                (uint8_t)(((64 - weight) * ends[first][c] + weight * ends[first + 1][c] + 32) / 64);
        }
    }
}
