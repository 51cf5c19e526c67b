// From premultiplied display light to what the target holds.
#ifndef SCO_STORE_GLSL
#define SCO_STORE_GLSL

#include "base/srgb.glsl"
#include "shared.h"

layout(constant_id = 0) const uint STORE = 0;
layout(constant_id = 1) const bool PREMULTIPLIED = false;

vec3 straight(vec4 color)
{
    return color.rgb / max(color.a, 1e-6);
}

vec4 store(vec4 color)
{
    vec3 light = straight(color);
    float weight = PREMULTIPLIED ? color.a : 1.0;
    if (STORE == SCO_STORE_LINEAR)
        return vec4(light * weight, color.a);
    if (STORE == SCO_STORE_SRGB_BY_SHADER)
        return vec4(encode_srgb(light) * weight, color.a);
    // Compositors expect alpha to multiply the encoded values, not the light.
    return vec4(PREMULTIPLIED ? decode_srgb(encode_srgb(light) * weight) : light, color.a);
}

#endif
