/* The box around the points that a list of indices names. */
#pragma once

#include <scoria/base.h>

typedef struct sco_points {
    const float *positions; /* xyz */
    uint32_t count;
    const uint32_t *indices; /* NULL: each point in turn */
    uint32_t index_count;
} sco_points;

typedef struct sco_extent {
    uint32_t first; /* the least index and the greatest */
    uint32_t last;
    float min[3];
    float max[3];
    /* The first place in the list whose index is out of range or whose point is not finite, which
     * makes the rest meaningless. Or SCO_NO_FAULT. */
    uint32_t fault;
} sco_extent;

#define SCO_NO_FAULT UINT32_MAX

/* A long list is shared among the host's threads. */
sco_extent sco_extent_of(sco_host *host, sco_points points);
