/* What culling's C and GLSL agree on. */
#ifndef SCO_VISIBILITY_SHARED_H
#define SCO_VISIBILITY_SHARED_H

#include "scene/shaders/shared.h"

/* The phases. */
#define SCO_CULL_FRUSTUM 0 /* all in the frustum */
#define SCO_CULL_EARLY 1   /* of those, the likely occluders */
#define SCO_CULL_LATE 2    /* the rest, where they are not hidden */

#define SCO_CULL_GROUP 64
#define SCO_PYRAMID_BLOCK 8
/* In clip space: more than a float's rounding, which must never cull what shows. */
#define SCO_CULL_SLACK 1e-5

#define SCO_CULL_BINDING_DATA 0
#define SCO_CULL_BINDING_BATCHES 1
#define SCO_CULL_BINDING_ARGUMENTS 2
#define SCO_CULL_BINDING_CHOICES 3
#define SCO_CULL_BINDING_INPUT 4
#define SCO_CULL_BINDING_OUTPUT 5
#define SCO_CULL_BINDING_PYRAMID 6

SCO_STRUCT(sco_cull_data)
{
    sco_view_data view;
    vec2 blocks;  /* the picture's size in texels of the pyramid */
    float detail; /* see sco_lookout_detail */
    uint32_t count;
};

SCO_STRUCT(sco_instance_bounds)
{
    vec3 center;
    uint32_t batch;
    vec3 half_size;
    float scale;
};

SCO_STRUCT(sco_batch_data)
{
    vec4 errors;          /* by level of detail */
    uint32_t first;       /* where its chosen instances start */
    uint32_t level_count; /* 0 for a blended batch */
};

#endif
