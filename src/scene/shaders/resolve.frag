#version 450

// Tone maps each sample and then averages, so that one very bright sample cannot fill its pixel.

#include "scene/effects/bloom.glsl"
#include "store.glsl"
#include "tone.glsl"

layout(constant_id = 2) const uint CURVE = 0;
layout(constant_id = 3) const int SAMPLES = 1;
layout(constant_id = 4) const bool BLOOM = false;

#ifdef MULTISAMPLED
layout(binding = 0) uniform sampler2DMS radiance;
#else
layout(binding = 0) uniform sampler2D radiance;
#endif
layout(binding = 1) uniform sampler2D scattered; // at half the size

layout(push_constant) uniform resolve_block
{
    sco_resolve_data resolve;
};

layout(location = 0) out vec4 result;

vec3 read_glow()
{
    vec2 place = gl_FragCoord.xy * 0.5 / vec2(textureSize(scattered, 0));
    return textureLod(scattered, place, 0.0).rgb * resolve.bloom;
}

// Where nothing is behind it, a glow gets the least alpha that can hold its light.
vec4 bare_glow(vec3 glow)
{
    vec3 light = tone_map(glow, CURVE);
    return vec4(light, min(max(light.r, max(light.g, light.b)), 1.0));
}

void main()
{
    vec3 glow = BLOOM ? read_glow() : vec3(0.0);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < SAMPLES; i++) {
        vec4 color = min(texelFetch(radiance, ivec2(gl_FragCoord.xy), i), SCO_MOST_RADIANCE);
        if (BLOOM)
            color.rgb += glow * color.a - scatterable(color.rgb) * resolve.bloom;
        sum += vec4(tone_map(straight(color), CURVE), 1.0) * color.a;
    }
    vec4 mean = sum / SAMPLES;
    if (BLOOM)
        mean += bare_glow(glow) * (1.0 - mean.a);
    result = store(mean + resolve.background * (1.0 - mean.a));
}
