// Tone mappers, from scene light to display light. Both are linear, with Rec. 709 primaries.
// Matrices are written by rows, and so multiply from the right.
#ifndef SCO_TONE_GLSL
#define SCO_TONE_GLSL

#include "base/srgb.glsl"
#include "shared.h"

// Khronos PBR Neutral.
vec3 tone_neutral(vec3 color)
{
    const float f90 = 0.04;
    const float knee = 0.8 - f90;
    const float desaturation = 0.15;

    float least = min(color.r, min(color.g, color.b));
    color -= least < 2.0 * f90 ? least - least * least / (4.0 * f90) : f90;

    // Below the knee, `peak` and `compressed` are equal and nothing changes.
    float peak = max(max(color.r, color.g), max(color.b, knee));
    float compressed = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
    float kept = 1.0 / (desaturation * (peak - compressed) + 1.0);
    return mix(vec3(compressed), color * (compressed / peak), kept);
}

// Stephen Hill's fit of the ACES reference and output transforms.
vec3 tone_aces(vec3 color)
{
    const mat3 to_working = mat3(vec3(0.59719, 0.35458, 0.04823), //
                                 vec3(0.07600, 0.90834, 0.01566), //
                                 vec3(0.02840, 0.13383, 0.83777));
    const mat3 to_display = mat3(vec3(1.60475, -0.53108, -0.07367), //
                                 vec3(-0.10208, 1.10813, -0.00605), //
                                 vec3(-0.00327, -0.07276, 1.07602));
    vec3 x = color / 0.6 * to_working;
    vec3 y = (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081);
    return y * to_display;
}

// Troy Sobotka's AgX, with Benjamin Wrensch's polynomial for its contrast curve.
vec3 tone_agx(vec3 color)
{
    const mat3 inset = mat3(vec3(0.8424791, 0.0784336, 0.0792237), //
                            vec3(0.0423282, 0.8784686, 0.0791661), //
                            vec3(0.0423757, 0.0784336, 0.8791430));
    const mat3 outset = mat3(vec3(1.1968790, -0.0980209, -0.0990297), //
                             vec3(-0.0528969, 1.1519031, -0.0989612), //
                             vec3(-0.0529716, -0.0980435, 1.1510737));
    // From 10 stops below middle grey to 6.5 above.
    vec3 x = clamp((log2(max(color * inset, 1e-9) / 0.18) + 10.0) / 16.5, 0.0, 1.0);
    vec3 y =
        (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
    return pow(max(y * outset, 1e-9), vec3(2.2));
}

vec3 tone_map(vec3 color, uint curve)
{
    if (curve == SCO_CURVE_NEUTRAL)
        color = tone_neutral(color);
    else if (curve == SCO_CURVE_ACES)
        color = tone_aces(color);
    else if (curve == SCO_CURVE_AGX)
        color = tone_agx(color);
    return curve == SCO_CURVE_NONE ? color : clamp(color, 0.0, 1.0);
}

#endif
