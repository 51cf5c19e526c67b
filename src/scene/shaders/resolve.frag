#version 450

// Tone maps each sample and then averages, so that one very bright sample cannot fill its pixel.

#include "shared.h"
#include "tone.glsl"

layout(constant_id = 0) const uint CURVE = 0;
layout(constant_id = 1) const uint STORE = 0;
layout(constant_id = 2) const bool PREMULTIPLIED = false;
layout(constant_id = 3) const int SAMPLES = 1;

#ifdef MULTISAMPLED
layout(binding = 0) uniform sampler2DMS radiance;
#else
layout(binding = 0) uniform sampler2D radiance;
#endif

layout(push_constant) uniform resolve_block
{
    sco_resolve_data resolve;
};

layout(location = 0) out vec4 result;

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

void main()
{
    vec4 sum = vec4(0.0);
    for (int i = 0; i < SAMPLES; i++) {
        vec4 color = texelFetch(radiance, ivec2(gl_FragCoord.xy), i);
        sum += vec4(tone_map(straight(color), CURVE), 1.0) * color.a;
    }
    vec4 mean = sum / SAMPLES;
    result = store(mean + resolve.background * (1.0 - mean.a));
}
