/* How an OpenEXR file is laid out. tinyexr believes much of what a file claims, and aborts or
 * overruns where that is wrong, so all that it relies on is checked before it sees the file. */
#pragma once

#include "import/picture/codec.h"

typedef struct sco_exr_layout {
    int32_t window[4]; /* the first x and y, and the last */
    uint32_t compression;
    bool is_tiled;
    /* Of one chunk of the file: a tile, or some whole rows. Never more than the picture's. */
    uint32_t chunk_width;
    uint32_t chunk_height;
    uint64_t channel_count;
    uint64_t pixel_size; /* in bytes, as stored */
    size_t table;        /* where the chunks' offsets start */
} sco_exr_layout;

/* Also sets the picture's size. */
bool sco_exr_read_layout(sco_decoder *decoder, sco_exr_layout *layout);
/* Checks the chunks of the full-size level. */
bool sco_exr_check_chunks(sco_decoder *decoder, const sco_exr_layout *layout);
