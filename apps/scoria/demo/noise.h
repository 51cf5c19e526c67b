/* Repeatable randomness, and the small maths that shapes it. */
#pragma once

#include <stdint.h>

#include <cglm/struct.h>

static inline vec3s xyz(float x, float y, float z)
{
    return (vec3s){{x, y, z}};
}

/* a + b * factor */
static inline vec3s step_along(vec3s a, vec3s b, float factor)
{
    return xyz(a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor);
}

/* From 0 to 1, the same for the same arguments. */
static inline float random_at(uint32_t a, uint32_t b)
{
    uint32_t bits = a * 0x9e3779b1u ^ b * 0x85ebca77u;
    bits = (bits ^ bits >> 15) * 0x2c1b3c6du;
    bits = (bits ^ bits >> 12) * 0x297a2d39u;
    return (float)((bits ^ bits >> 15) >> 8) / 0x1p24f;
}

/* Smooth, from -1 to 1, with features about one unit across. */
float noise(vec3s point);
/* Several octaves of that, each twice as fine and half as strong. */
float fractal_noise(vec3s point, int octaves);

/* A place in a tiling pattern of irregular cells. Lengths are in cells. */
typedef struct cell_sample {
    uint32_t id;
    float offset[2]; /* from the cell's middle */
    float edge;      /* about the distance to the nearest border */
} cell_sample;

/* The pattern has `count` cells each way, and repeats when u or v grows by 1. */
cell_sample sample_cells(float u, float v, int count);
