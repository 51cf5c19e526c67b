/* Estimates the bytes that a frame moves, for sco_stats. Copies and clears are counted as they are
 * recorded; what shaders move is judged by the passes' declarations. */
#pragma once

#include <scoria/frame.h>

#include "gpu/resource.h"

typedef struct sco_traffic {
    uint64_t read;
    uint64_t written;
} sco_traffic;

static inline void sco_traffic_add(sco_traffic *sum, sco_traffic more)
{
    sum->read += more.read;
    sum->written += more.written;
}

/* With all its samples. The region's defaults have been resolved. */
uint64_t sco_region_bytes(const sco_image_shape *shape, const sco_region *region);

/* Of a frame that has been recorded. */
sco_traffic sco_frame_traffic(const sco_frame *frame);
