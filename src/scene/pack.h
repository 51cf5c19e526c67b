/* Numbers and directions in the compact forms that the device reads. */
#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/srgb.h"

/* Clamps, and turns NaN into `low`. */
static inline float sco_limit(float value, float low, float high)
{
    return value > low ? (value < high ? value : high) : low;
}

/* The nearest step of `value * steps`, for a value from -1 to 1. */
static inline int32_t sco_quantize(float value, float steps)
{
    float scaled = sco_limit(value, -1, 1) * steps;
    return (int32_t)(scaled + copysignf(0.5f, scaled));
}

static inline float sco_from_half(uint16_t half)
{
    int exponent = half >> 10 & 31;
    int fraction = half & 1023;
    float size = exponent == 31  ? (fraction ? NAN : INFINITY)
                 : exponent == 0 ? ldexpf((float)fraction, -24)
                                 : ldexpf((float)(fraction + 1024), exponent - 25);
    return half >> 15 ? -size : size;
}

/* Negative values become 0, and those beyond the format its largest. */
static inline uint32_t sco_pack_rgb9e5(const float color[3])
{
    float red = sco_limit(color[0], 0, 65408);
    float green = sco_limit(color[1], 0, 65408);
    float blue = sco_limit(color[2], 0, 65408);
    float largest = sco_limit(red > green ? red : green, blue > 0x1p-16f ? blue : 0x1p-16f, 65408);

    /* Rounding to nine bits may carry into the exponent, so round before reading that. */
    uint32_t bits;
    memcpy(&bits, &largest, sizeof bits);
    uint32_t exponent = ((bits + 0x4000) >> 23) - 111;
    float scale = 0x1p24f / (float)(1u << exponent);
    return (uint32_t)lrintf(red * scale) | (uint32_t)lrintf(green * scale) << 9 |
           (uint32_t)lrintf(blue * scale) << 18 | exponent << 27;
}

/* A direction of any length, as a point from -1 to 1 with +Y in the middle. */
static inline void sco_to_octahedron(const float direction[3], float point[2])
{
    float sum = fabsf(direction[0]) + fabsf(direction[1]) + fabsf(direction[2]);
    float x = sum > 0 ? direction[0] / sum : 0;
    float z = sum > 0 ? direction[2] / sum : 0;
    point[0] = direction[1] < 0 ? copysignf(1 - fabsf(z), x) : x;
    point[1] = direction[1] < 0 ? copysignf(1 - fabsf(x), z) : z;
}

/* The unit direction of a texel of an octahedral map whose outer texels lie on its edges. */
static inline void sco_texel_direction(uint32_t column, uint32_t row, uint32_t size,
                                       float direction[3])
{
    float u = 2 * (float)column / (float)(size - 1) - 1;
    float v = 2 * (float)row / (float)(size - 1) - 1;
    float y = 1 - fabsf(u) - fabsf(v);
    float x = y < 0 ? copysignf(1 - fabsf(v), u) : u;
    float z = y < 0 ? copysignf(1 - fabsf(u), v) : v;
    float scale = 1 / sqrtf(x * x + y * y + z * z);
    direction[0] = x * scale;
    direction[1] = y * scale;
    direction[2] = z * scale;
}
