/* What the C and the GLSL of micro-triangles agree on. */
#ifndef SCO_MICRO_SHARED_H
#define SCO_MICRO_SHARED_H

#include "scene/shaders/shared.h"

#define SCO_MICRO_GROUP 128
#define SCO_MICRO_MOST_GROUPS 65535 /* that every device dispatches */

#define SCO_BINDING_MICRO 14
#define SCO_BINDING_MICRO_VERTICES 15
#define SCO_BINDING_MICRO_INDICES 16
#define SCO_BINDING_MICRO_DEPTHS 17
#define SCO_BINDING_MICRO_OWNERS 18
#define SCO_BINDING_MICRO_LARGE 19

/* Bits of a step of rasterising. */
#define SCO_MICRO_STEP_LARGE 1u  /* takes the triangles that the step before listed */
#define SCO_MICRO_STEP_OWNERS 2u /* the depths are final, so it finds whose they are */

/* One instance. Depths and owners have a word for each sample, and a row of pixels is as many rows
 * of them as it has samples. */
SCO_STRUCT(sco_micro_data)
{
    mat4 to_pixels; /* from the mesh to clip space, but with x / w and y / w in pixels */
    mat4 to_eye;
    mat4 axes; /* to the world at a scale of about 1, for normals */

    uint32_t width;
    uint32_t row_count;
    uint32_t triangle_count;
    uint32_t first_owner; /* the number of its first triangle. 0 is nobody's */

    uint32_t first_index;
    uint32_t large_groups; /* how many work groups share a large triangle */
    float handedness;      /* -1 if it is mirrored, else 1 */
    uint32_t double_sided;

    /* In words of the vertex buffer: the stride of the attributes, and the first vertex's. */
    uint32_t stride;
    uint32_t normals;
    uint32_t uvs;
    uint32_t colors;
};

#endif
