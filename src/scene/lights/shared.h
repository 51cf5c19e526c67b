/* What the lights' C and GLSL agree on. Places and lengths are in the view's eye space. */
#ifndef SCO_LIGHTS_SHARED_H
#define SCO_LIGHTS_SHARED_H

#include "scene/shaders/shared.h"

/* Lights lie in runs, each with a loop of its own in the shaders. Bit n of the LIGHTING constant
 * says that run n has any. */
#define SCO_RUN_SHADOWED_DIRECTIONAL 0
#define SCO_RUN_DIRECTIONAL 1
#define SCO_RUN_SHADOWED_LOCAL 2
#define SCO_RUN_LOCAL 3
#define SCO_RUN_COUNT 4
#define SCO_LIGHTING_RUNS 15u
#define SCO_LIGHTING_CLUSTERS 16u /* the last run is binned */

#define SCO_BINDING_LIGHTING 24
#define SCO_BINDING_LIGHTS 25
#define SCO_BINDING_CLUSTERS 26
#define SCO_BINDING_SHADOW_MAPS 27
#define SCO_BINDING_SHADOW_ATLAS 28

/* A cluster has a bit for each light of the last run, in words of 32. Before those come summaries,
 * with a bit for each word that is not zero. */
#define SCO_CLUSTER_COLUMNS 32
#define SCO_CLUSTER_ROWS 18
#define SCO_CLUSTER_SLICES 32

/* Within this share of its radius, a cascade is not yet blended with the next. */
#define SCO_CASCADE_CORE 0.8

#define SCO_GROUND_SIZE 256 /* of its maps */

SCO_STRUCT(sco_lighting_data)
{
    uvec4 run_ends;
    /* A depth's slice is (depth - first_depth) * slice_scale. With perspective, both depths are
     * logarithms. */
    float first_depth;
    float slice_scale;
    uint32_t summary_words;
    uint32_t cluster_words; /* with the summaries */
};

SCO_STRUCT(sco_light_data)
{
    vec4 position;  /* w: one over the range */
    vec4 color;     /* lux; for a local light, at its range if it did not fade. w: cone scale */
    vec4 direction; /* towards which it shines. w: cone offset */
    uint32_t first_map;
    uint32_t map_count; /* cascades from the finest, or one for a spot, or six faces */
    float cone_cosine;  /* of the outer cone; -1 for a point light */
    uint32_t unused;
};

SCO_STRUCT(sco_shadow_map_data)
{
    mat4 eye_to_clip;
    vec4 tile;   /* xy: its centre in the atlas, z: half its side, in texels. w: a texel's size */
    vec4 sphere; /* what a cascade serves. w: one over the radius */
};

/* Lengths but for `middle` are in units of the scene's longest side. */
SCO_STRUCT(sco_ground_data)
{
    vec4 middle;    /* in eye space. w: the unit's length there */
    vec2 footprint; /* half the sides of the height maps */
    vec2 warp;      /* the occlusion map's -1 to 1 lies at footprint * sinh(warp * that) */
    float height;   /* that the height maps span */
    float margin;   /* how far from the footprint the environment's shadow reaches */
    float reach;    /* and the ground itself */
};

#endif
