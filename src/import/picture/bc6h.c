/* BC6H. The layouts are those of the Khronos Data Format Specification. */
#include <stdlib.h>
#include <string.h>

#include "import/picture/blocks.h"

/* The next bits of a block go to one channel of an end, from bit `first` up or down to `last`. */
typedef struct bit_run {
    uint8_t channel;
    uint8_t end; /* 0 and 1 are the first subset's, 2 and 3 the second's */
    uint8_t last;
    uint8_t first;
} bit_run;

typedef struct block_mode {
    uint8_t subsets;
    uint8_t bits;          /* of the first end */
    uint8_t other_bits[3]; /* of the others, by channel. If fewer, they hold differences */
    bit_run runs[23];
} block_mode;

/* clang-format off */
#define R(end, last, first) {0, end, last, first}
#define G(end, last, first) {1, end, last, first}
#define B(end, last, first) {2, end, last, first}

/* By a block's lowest five bits, or two for modes 0 and 1. The gaps are reserved. */
static const block_mode modes[32] = {
    [0] = {2, 10, {5, 5, 5}, {
        G(2,4,4), B(2,4,4), B(3,4,4), R(0,9,0), G(0,9,0), B(0,9,0), R(1,4,0), G(3,4,4), G(2,3,0),
        G(1,4,0), B(3,0,0), G(3,3,0), B(1,4,0), B(3,1,1), B(2,3,0), R(2,4,0), B(3,2,2), R(3,4,0),
        B(3,3,3)}},
    [1] = {2, 7, {6, 6, 6}, {
        G(2,5,5), G(3,5,4), R(0,6,0), B(3,1,0), B(2,4,4), G(0,6,0), B(2,5,5), B(3,2,2), G(2,4,4),
        B(0,6,0), B(3,3,3), B(3,4,5), R(1,5,0), G(2,3,0), G(1,5,0), G(3,3,0), B(1,5,0), B(2,3,0),
        R(2,5,0), R(3,5,0)}},
    [2] = {2, 11, {5, 4, 4}, {
        R(0,9,0), G(0,9,0), B(0,9,0), R(1,4,0), R(0,10,10), G(2,3,0), G(1,3,0), G(0,10,10),
        B(3,0,0), G(3,3,0), B(1,3,0), B(0,10,10), B(3,1,1), B(2,3,0), R(2,4,0), B(3,2,2), R(3,4,0),
        B(3,3,3)}},
    [6] = {2, 11, {4, 5, 4}, {
        R(0,9,0), G(0,9,0), B(0,9,0), R(1,3,0), R(0,10,10), G(3,4,4), G(2,3,0), G(1,4,0),
        G(0,10,10), G(3,3,0), B(1,3,0), B(0,10,10), B(3,1,1), B(2,3,0), R(2,3,0), B(3,0,0),
        B(3,2,2), R(3,3,0), G(2,4,4), B(3,3,3)}},
    [10] = {2, 11, {4, 4, 5}, {
        R(0,9,0), G(0,9,0), B(0,9,0), R(1,3,0), R(0,10,10), B(2,4,4), G(2,3,0), G(1,3,0),
        G(0,10,10), B(3,0,0), G(3,3,0), B(1,4,0), B(0,10,10), B(2,3,0), R(2,3,0), B(3,2,1),
        R(3,3,0), B(3,3,4)}},
    [14] = {2, 9, {5, 5, 5}, {
        R(0,8,0), B(2,4,4), G(0,8,0), G(2,4,4), B(0,8,0), B(3,4,4), R(1,4,0), G(3,4,4), G(2,3,0),
        G(1,4,0), B(3,0,0), G(3,3,0), B(1,4,0), B(3,1,1), B(2,3,0), R(2,4,0), B(3,2,2), R(3,4,0),
        B(3,3,3)}},
    [18] = {2, 8, {6, 5, 5}, {
        R(0,7,0), G(3,4,4), B(2,4,4), G(0,7,0), B(3,2,2), G(2,4,4), B(0,7,0), B(3,4,3), R(1,5,0),
        G(2,3,0), G(1,4,0), B(3,0,0), G(3,3,0), B(1,4,0), B(3,1,1), B(2,3,0), R(2,5,0), R(3,5,0)}},
    [22] = {2, 8, {5, 6, 5}, {
        R(0,7,0), B(3,0,0), B(2,4,4), G(0,7,0), G(2,4,5), B(0,7,0), G(3,5,5), B(3,4,4), R(1,4,0),
        G(3,4,4), G(2,3,0), G(1,5,0), G(3,3,0), B(1,4,0), B(3,1,1), B(2,3,0), R(2,4,0), B(3,2,2),
        R(3,4,0), B(3,3,3)}},
    [26] = {2, 8, {5, 5, 6}, {
        R(0,7,0), B(3,1,1), B(2,4,4), G(0,7,0), B(2,5,5), G(2,4,4), B(0,7,0), B(3,4,5), R(1,4,0),
        G(3,4,4), G(2,3,0), G(1,4,0), B(3,0,0), G(3,3,0), B(1,5,0), B(2,3,0), R(2,4,0), B(3,2,2),
        R(3,4,0), B(3,3,3)}},
    [30] = {2, 6, {6, 6, 6}, {
        R(0,5,0), G(3,4,4), B(3,1,0), B(2,4,4), G(0,5,0), G(2,5,5), B(2,5,5), B(3,2,2), G(2,4,4),
        B(0,5,0), G(3,5,5), B(3,3,3), B(3,4,5), R(1,5,0), G(2,3,0), G(1,5,0), G(3,3,0), B(1,5,0),
        B(2,3,0), R(2,5,0), R(3,5,0)}},
    [3] = {1, 10, {10, 10, 10}, {
        R(0,9,0), G(0,9,0), B(0,9,0), R(1,9,0), G(1,9,0), B(1,9,0)}},
    [7] = {1, 11, {9, 9, 9}, {
        R(0,9,0), G(0,9,0), B(0,9,0), R(1,8,0), R(0,10,10), G(1,8,0), G(0,10,10), B(1,8,0),
        B(0,10,10)}},
    [11] = {1, 12, {8, 8, 8}, {
        R(0,9,0), G(0,9,0), B(0,9,0), R(1,7,0), R(0,10,11), G(1,7,0), G(0,10,11), B(1,7,0),
        B(0,10,11)}},
    [15] = {1, 16, {4, 4, 4}, {
        R(0,9,0), G(0,9,0), B(0,9,0), R(1,3,0), R(0,10,15), G(1,3,0), G(0,10,15), B(1,3,0),
        B(0,10,15)}},
};
/* clang-format on */

static void read_ends(sco_bit_reader *in, const block_mode *mode, int ends[4][3])
{
    uint32_t stop = mode->subsets == 2 ? 77 : 65;
    for (const bit_run *run = mode->runs; in->place < stop; run++) {
        int step = run->last < run->first ? -1 : 1;
        for (int bit = run->first; bit != run->last + step; bit += step)
            ends[run->end][run->channel] |= (int)sco_take_bits(in, 1) << bit;
    }
}

static int extend_sign(int value, int bits)
{
    return value >> (bits - 1) ? value - (1 << bits) : value;
}

static void add_differences(const block_mode *mode, int ends[4][3])
{
    for (int end = 1; end < 2 * mode->subsets; end++) {
        for (int c = 0; c < 3; c++) {
            int sum = ends[0][c] + extend_sign(ends[end][c], mode->other_bits[c]);
            ends[end][c] = sum & ((1 << mode->bits) - 1);
        }
    }
}

/* To 16 bits, the sign included. The least and the greatest value stay so. */
static int widen(int value, int bits, bool is_signed)
{
    if (is_signed)
        value = extend_sign(value, bits);
    if (bits == 16 || value == 0)
        return value;
    int size = abs(value);
    bool is_greatest = size >= (1 << (bits - is_signed)) - 1;
    size = is_greatest ? 0xffff >> is_signed : (2 * size + 1) << (15 - bits);
    return value < 0 ? -size : size;
}

/* The factor of 31/32 keeps the greatest value below infinity's exponent. */
static uint16_t to_half(int value, bool is_signed)
{
    return (uint16_t)((value < 0 ? 0x8000 : 0) | abs(value) * 31 >> (is_signed ? 5 : 6));
}

void sco_decode_bc6h(const uint8_t *block, bool is_signed, uint16_t pixels[16][4])
{
    static const uint16_t opaque_black[4] = {0, 0, 0, 0x3c00};
    for (int i = 0; i < 16; i++)
        memcpy(pixels[i], opaque_black, sizeof opaque_black);
    sco_bit_reader in = {0};
    memcpy(in.bytes, block, 16);
    const block_mode *mode = &modes[sco_take_bits(&in, block[0] & 2 ? 5 : 2)];
    if (!mode->subsets)
        return;

    int ends[4][3] = {{0}};
    read_ends(&in, mode, ends);
    if (mode->other_bits[0] < mode->bits)
        add_differences(mode, ends);
    for (int end = 0; end < 2 * mode->subsets; end++) {
        for (int c = 0; c < 3; c++)
            ends[end][c] = widen(ends[end][c], mode->bits, is_signed);
    }
    uint32_t partition = mode->subsets == 2 ? sco_take_bits(&in, 5) : 0;
    uint32_t weights[16];
    sco_read_weights(&in, mode->subsets, partition, mode->subsets == 2 ? 3 : 4, weights);

    for (int i = 0; i < 16; i++) {
        size_t first = 2 * sco_subset_of(mode->subsets, partition, i);
        int weight = (int)weights[i];
        for (int c = 0; c < 3; c++) {
            int sum = (64 - weight) * ends[first][c] + weight * ends[first + 1][c];
            pixels[i][c] = to_half((sum + 32) >> 6, is_signed); /* rounds down below 0 too */
        }
    }
}
