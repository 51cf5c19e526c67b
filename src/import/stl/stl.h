/* STL: triangles that each spell out their three corners. */
#pragma once

#include "import/faces/parts.h"

enum {
    SCO_STL_CORNER_SIZE = 3 * sizeof(float),
    SCO_STL_CORNERS_SIZE = 3 * SCO_STL_CORNER_SIZE,
};

typedef struct sco_stl_facets {
    const char *first; /* nine floats, which need not be aligned */
    size_t stride;
    size_t count;
    bool is_colored; /* by the 16 bits that follow them */
} sco_stl_facets;

/* facets.c. Fills in the primitive's vertices and indices. A vertex's colour is left as its facet's
 * 16 bits, in its red. There is at least one facet. */
bool sco_stl_index_facets(sco_loader *loader, sco_stl_facets facets,
                          sco_model_primitive *primitive);

static inline uint16_t sco_stl_facet_bits(const sco_stl_facets *facets, size_t facet)
{
    const uint8_t *at =
        (const uint8_t *)facets->first + facet * facets->stride + SCO_STL_CORNERS_SIZE;
    return (uint16_t)(at[0] | at[1] << 8);
}

/* text.c */
bool sco_read_text_stl(sco_loader *loader, sco_bytes text);
