/* The measures that the model and its extras share. The plinth's top is at height 0. */
#pragma once

#include "noise.h"

#define PLINTH_RADIUS 1.3f
#define PLINTH_HEIGHT (0.11f * PLINTH_RADIUS)
#define ROCK_RADIUS 0.52f
#define LOOP_SECONDS 8.0f

/* A place as the default three-quarter view sees it. */
static inline vec3s above_spot(float right, float height, float forward)
{
    return glms_vec3_rotate(xyz(right, height, forward), glm_rad(35), xyz(0, 1, 0));
}

static inline vec3s spot(float right, float forward)
{
    return above_spot(right, 0, forward);
}

static inline vec3s rock_foot(void)
{
    return spot(0.04f, 0.06f);
}

static inline void widen_matrix(mat4s matrix, double wide[16])
{
    for (int i = 0; i < 16; i++)
        wide[i] = matrix.raw[i / 4][i % 4];
}
