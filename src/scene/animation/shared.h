/* What deforming's C and GLSL agree on. Offsets count 32-bit words. */
#ifndef SCO_ANIMATION_SHARED_H
#define SCO_ANIMATION_SHARED_H

#include "scene/shaders/shared.h"

#define SCO_DEFORM_GROUP 64

#define SCO_DEFORM_BINDING_REST 0
#define SCO_DEFORM_BINDING_CHANGES 1
#define SCO_DEFORM_BINDING_JOINTS 2
#define SCO_DEFORM_BINDING_TARGETS 3
#define SCO_DEFORM_BINDING_POSED 4

/* A vertex's four joints, then their weights, each of 16 bits. */
#define SCO_INFLUENCE_WORDS 4

/* The streams of a morph target: bits of `streams`, in the order in which a vertex has them. */
#define SCO_MORPHS_POSITIONS 1u
#define SCO_MORPHS_NORMALS 2u
#define SCO_MORPHS_TANGENTS 4u

SCO_STRUCT(sco_joint_data)
{
    vec4 rows[3];
};

/* Only the run of vertices that a target changes is stored. */
SCO_STRUCT(sco_target_data)
{
    uint32_t offset;
    uint32_t first_vertex;
    uint32_t vertex_count;
    uint32_t streams;
    float weight;
};

SCO_STRUCT(sco_deform_data)
{
    vec3 shift; /* added last, to put the middle of the posed box at the origin */
    uint32_t vertex_count;
    uint32_t stride;  /* of the attributes, which follow the positions */
    uint32_t streams; /* SCO_HAS_ bits */
    uint32_t target_count;
    uint32_t is_skinned;
};

#endif
