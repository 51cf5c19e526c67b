/* The block compression formats of GPUs, decoded on the CPU. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef enum sco_block_format {
    SCO_BC1 = 1,
    SCO_BC2,
    SCO_BC3,
    SCO_BC4, /* becomes grey */
    SCO_BC5, /* taken for a normal map, whose blue is computed */
    SCO_BC7,
} sco_block_format;

static inline size_t sco_block_size(sco_block_format format)
{
    return format == SCO_BC1 || format == SCO_BC4 ? 8 : 16;
}

/* Each gives 4x4 pixels of RGBA, row by row. */
void sco_decode_block(sco_block_format format, const uint8_t *block, uint8_t pixels[16][4]);
void sco_decode_bc7(const uint8_t *block, uint8_t pixels[16][4]);

static inline uint64_t sco_read_bytes(const uint8_t *at, size_t count)
{
    uint64_t value = 0;
    while (count--)
        value = value << 8 | at[count];
    return value;
}

/* Widens a value of 4 to 8 bits to 8, by repeating its top bits. */
static inline uint8_t sco_widen(uint32_t value, uint32_t bits)
{
    return (uint8_t)(value << (8 - bits) | value >> (2 * bits - 8));
}
