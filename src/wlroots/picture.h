#pragma once

#include <scoria/resources.h>

/* An image, and what its buffer's format says of it. */
typedef struct sco_wlr_picture {
    sco_image image; /* the id is 0 if there is none */
    uint32_t fourcc;
    uint32_t width;
    uint32_t height;
    bool is_opaque;
} sco_wlr_picture;
