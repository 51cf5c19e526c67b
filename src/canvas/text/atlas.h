/* Small pictures packed on shelves in one image, which grows downwards. A copy stays in memory,
 * and the rows that changed are uploaded before each draw. */
#pragma once

#include <scoria/resources.h>

#include "base/array.h"

enum {
    SCO_ATLAS_WIDTH = 1024,
    SCO_ATLAS_MOST_ROWS = 4096,
};

/* Zeroed with `gpu` and `format` set is empty. */
typedef struct sco_atlas {
    sco_gpu *gpu;
    sco_format format;
    sco_image image; /* null until something is added */
    SCO_ARRAY(unsigned char) texels;
    SCO_ARRAY(struct sco_shelf {
        uint32_t y;
        uint32_t height;
        uint32_t filled;
    }) shelves;
    uint32_t used_rows;
    uint32_t changed_start; /* of the rows to upload */
    uint32_t changed_end;
} sco_atlas;

void sco_atlas_finish(sco_atlas *atlas);
/* Frees every place. */
void sco_atlas_empty(sco_atlas *atlas);

/* Finds a place, and returns its first texel for the caller to fill, row by row. */
unsigned char *sco_atlas_add(sco_atlas *atlas, uint32_t width, uint32_t height, uint32_t *x,
                             uint32_t *y, sco_error *error);
bool sco_atlas_upload(sco_atlas *atlas, sco_error *error);

static inline size_t sco_atlas_pitch(const sco_atlas *atlas)
{
    return sco_format_size(atlas->format, SCO_ATLAS_WIDTH, 1);
}
