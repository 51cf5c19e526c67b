/* The sRGB transfer function. srgb.glsl has it for shaders. */
#pragma once

#include <math.h>

static inline float sco_decode_srgb(float code)
{
    return code <= 0.04045f ? code / 12.92f : powf((code + 0.055f) / 1.055f, 2.4f);
}

static inline float sco_encode_srgb(float light)
{
    return light <= 0.0031308f ? light * 12.92f : 1.055f * powf(light, 1 / 2.4f) - 0.055f;
}
