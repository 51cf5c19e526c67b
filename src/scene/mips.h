/* Mipmaps, made on the CPU: that needs no blit support, and gives the same texels everywhere. */
#pragma once

#include <scoria/picture.h>

/* Tightly packed texels. */
typedef struct sco_level {
    uint32_t width;
    uint32_t height;
    uint32_t channels; /* 1, 2 or 4, of a byte each */
    uint8_t *bytes;
} sco_level;

static inline size_t sco_level_size(const sco_level *level)
{
    return (size_t)level->width * level->height * level->channels;
}

/* Between sRGB bytes and linear light, in steps so fine that every byte survives a round trip. */
typedef struct sco_srgb_tables {
    uint16_t decode[256];
    uint8_t encode[1 << 14];
} sco_srgb_tables;

void sco_srgb_tables_init(sco_srgb_tables *tables);

/* The next level, in which each texel is the mean of the area that it covers. `srgb` is NULL for
 * linear data, and otherwise needs four channels. The caller frees the bytes, which are NULL when
 * memory is short. */
sco_level sco_level_halve(sco_host *host, const sco_level *level, const sco_srgb_tables *srgb);

/* Of four channels, the one or two that are in `kept`, as sco_channel bits. Owned as above. */
sco_level sco_level_narrow(sco_host *host, const sco_level *level, uint32_t kept);
/* The way back, to RGBA8. What was not kept is 255. */
void sco_level_widen(const sco_level *level, uint32_t kept, uint8_t *rgba);
