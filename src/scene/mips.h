/* Mipmaps, made on the CPU: that needs no blit support, and gives the same texels everywhere. */
#pragma once

#include <scoria/picture.h>

/* Between sRGB bytes and linear light, in steps so fine that every byte survives a round trip. */
typedef struct sco_srgb_tables {
    uint16_t decode[256];
    uint8_t encode[1 << 14];
} sco_srgb_tables;

void sco_srgb_tables_init(sco_srgb_tables *tables);

/* The next level of an RGBA8 picture, in which each pixel is the mean of the area that it covers.
 * `srgb` is NULL for linear data. The caller frees the pixels, which are NULL when memory is
 * short. */
sco_picture sco_halve_picture(sco_host *host, const sco_picture *picture,
                              const sco_srgb_tables *srgb);
