/* Converting between pixel formats. */
#pragma once

#include <scoria/picture.h>

#include "base/srgb.h"

enum {
    SCO_MAX_PICTURE_SIDE = 32768,
};

static inline size_t sco_pixel_count(const sco_picture *picture)
{
    return (size_t)picture->width * picture->height;
}

static inline size_t sco_picture_size(const sco_picture *picture)
{
    return sco_pixel_count(picture) * sco_pixel_size(picture->format);
}

/* Whether every alpha of an RGBA8 picture is 255. */
bool sco_picture_is_opaque(const sco_picture *picture);

/* The pixels as RGBA8 or RGBA32F with straight alpha, in memory that the caller frees.
 * NULL when memory is short. */
void *sco_convert_pixels(sco_host *host, const sco_picture *picture, bool premultiplied,
                         sco_pixel_format format);
