/* What the effects' C and GLSL agree on. It is valid in both, and structs follow std140. */
#ifndef SCO_EFFECTS_SHARED_H
#define SCO_EFFECTS_SHARED_H

#include "base/shader_types.h"

/* Occlusion works in the camera's space: x right, y down and z ahead, at the scale of eye space. */
SCO_STRUCT(sco_occlusion_data)
{
    vec2 middle;      /* of the picture, in pixels */
    float pixel_size; /* at a distance of 1 */
    float depth_scale;
    float radius;
};

/* A particle's place is from its emitter, in metres along the world's axes. So floats are enough
 * wherever the emitter goes. */
SCO_STRUCT(sco_particle_data)
{
    vec4 place; /* w: the part of its life that has passed; 1 or more once it is dead */
    vec4 velocity;
};

#define SCO_PARTICLE_GROUP 64

/* An emitter's particles are a ring, in the order of their births. */
SCO_STRUCT(sco_particle_step)
{
    vec4 axes[3];     /* the emitter's, with the third along its velocity */
    vec4 old_axes[3]; /* those at the start of the step */
    vec4 old_origin;
    vec4 gravity;
    float seconds;
    float life;
    float interval; /* between births */
    float newest_age;
    float speed;
    float speed_spread;
    float cap_height; /* one less the cosine of the cone's angle */
    float radius;
    uint32_t slots;
    uint32_t newest_slot;
    uint32_t newest_number; /* counts all births, and wraps */
    uint32_t births;        /* in this step, as far as the ring holds them */
    uint32_t count;         /* slots in use */
    uint32_t seed;
    uint32_t is_paused;
};

SCO_STRUCT(sco_particle_look)
{
    vec4 origin; /* the emitter's, in eye space */
    vec4 colors[2];
    vec2 sizes;
    uint32_t slots;
    uint32_t oldest_slot;
};

#endif
