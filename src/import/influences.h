/* Bringing any number of joints for each vertex down to the model's four. */
#pragma once

#include "import/loader.h"

typedef struct sco_influences {
    size_t vertex_count;
    uint16_t *joints; /* both start zeroed */
    float *weights;
    float largest_dropped;
} sco_influences;

/* Keeps the vertex's heaviest, in falling order. A weight that is not above 0 is ignored. */
void sco_influences_add(sco_influences *influences, size_t vertex, uint16_t joint, float weight);
/* Makes each vertex's weights sum to 1, and warns about `place` if that visibly changes the skin.
 * Vertices with no weight follow the joint `fallback`; returns how many there are. */
size_t sco_influences_finish(sco_influences *influences, sco_loader *loader, const char *place,
                             uint16_t fallback);
