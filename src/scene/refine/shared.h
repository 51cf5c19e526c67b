/* What refining's C and GLSL agree on. */
#ifndef SCO_REFINE_SHARED_H
#define SCO_REFINE_SHARED_H

#include "scene/shaders/shared.h"

/* For shading. */
#define SCO_BINDING_PROBES 29
#define SCO_BINDING_PATHS 30
/* For tracing, which has no material. */
#define SCO_BINDING_TRACING SCO_BINDING_MATERIAL
#define SCO_BINDING_TREE SCO_BINDING_MAPS
#define SCO_BINDING_DETAILS (SCO_BINDING_MAPS + 1)

#define SCO_PROBE_SPACING 2 /* pixels */

/* The tree of boxes is an RGBA32_UINT image, read row by row, in the order of a walk that goes
 * deep first. So a ray needs no stack: it goes on to the next texel or skips a box's contents.
 *
 * A box is one texel: six 16-bit bounds, then the index of what follows its contents. A leaf has
 * SCO_LEAF set there, and its triangle in the next three texels: each a corner, and a word of the
 * triangle's look. */
#define SCO_TREE_WIDTH_BITS 12
#define SCO_LEAF 0x80000000u
/* Tree space is the scene's box, scaled evenly to fit from 0 to this. */
#define SCO_TREE_SIDE 65535

SCO_STRUCT(sco_tracing_data)
{
    vec3 eye;    /* in tree space */
    float scale; /* from eye space to that */
    uint32_t texel_count;
    uint32_t step;
};

#endif
