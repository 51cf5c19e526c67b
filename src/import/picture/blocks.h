/* The block compression formats of GPUs, decoded on the CPU. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum sco_block_format {
    SCO_BC1 = 1,
    SCO_BC2,
    SCO_BC3,
    SCO_BC4, /* becomes grey */
    SCO_BC5, /* taken for a normal map, whose blue is computed */
    SCO_BC6H,
    SCO_BC7,
} sco_block_format;

static inline size_t sco_block_size(sco_block_format format)
{
    return format == SCO_BC1 || format == SCO_BC4 ? 8 : 16;
}

/* Each gives 4x4 pixels of RGBA, row by row. BC6H has only its own, which gives half floats. */
void sco_decode_block(sco_block_format format, const uint8_t *block, uint8_t pixels[16][4]);
void sco_decode_bc6h(const uint8_t *block, bool is_signed, uint16_t pixels[16][4]);
void sco_decode_bc7(const uint8_t *block, uint8_t pixels[16][4]);

static inline uint64_t sco_read_bytes(const uint8_t *at, size_t count)
{
    uint64_t value = 0;
    while (count--)
        value = value << 8 | at[count];
    return value;
}

typedef struct sco_bit_reader {
    uint8_t bytes[18]; /* the block, and room to read past it */
    uint32_t place;
} sco_bit_reader;

/* Up to 8 bits. */
static inline uint32_t sco_take_bits(sco_bit_reader *in, uint32_t count)
{
    uint32_t bits = (uint32_t)sco_read_bytes(in->bytes + in->place / 8, 2) >> in->place % 8;
    in->place += count;
    return bits & ((1u << count) - 1);
}

/* bc7.c. BC6H has the same partitions and indices. Weights are in 64ths. */
size_t sco_subset_of(uint32_t subsets, uint32_t partition, int pixel);
void sco_read_weights(sco_bit_reader *in, uint32_t subsets, uint32_t partition, uint32_t bits,
                      uint32_t weights[16]);

/* Widens a value of 4 to 8 bits to 8, by repeating its top bits. */
static inline uint8_t sco_widen(uint32_t value, uint32_t bits)
{
    return (uint8_t)(value << (8 - bits) | value >> (2 * bits - 8));
}
