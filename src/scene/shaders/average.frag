#version 450

// resolve.frag for samples whose tones are mapped already: see output.glsl. Each is opaque or
// empty, so the sky can go behind them here, once for a pixel.

#include "environment.glsl"
#include "store.glsl"
#include "tone.glsl"

layout(constant_id = 2) const uint CURVE = 0;
layout(constant_id = 3) const int SAMPLES = 1;
layout(constant_id = 4) const bool HAS_SKY = false;

// An sRGB view, so that the mean is one of light.
#ifdef MULTISAMPLED
layout(binding = SCO_BINDING_MAPS) uniform sampler2DMS colors;
#else
layout(binding = SCO_BINDING_MAPS) uniform sampler2D colors;
#endif

layout(push_constant) uniform resolve_block
{
    sco_resolve_data resolve;
};

layout(location = 0) out vec4 result;

vec4 read_sample(int index)
{
    return texelFetch(colors, ivec2(gl_FragCoord.xy), index);
}

void main()
{
    // Not every driver unrolls a loop, so the usual four go without one.
    vec4 sum = read_sample(0);
    if (SAMPLES > 1)
        sum += read_sample(1);
    if (SAMPLES > 2)
        sum += read_sample(2) + read_sample(3);
    if (SAMPLES > 4) {
        for (int i = 4; i < SAMPLES; i++)
            sum += read_sample(i);
    }
    vec4 mean = sum * (1.0 / SAMPLES);
    vec4 behind = resolve.background;
    if (HAS_SKY) {
        vec2 clip = gl_FragCoord.xy * resolve.pixel_to_clip - 1.0;
        behind = vec4(mean.a < 1.0 ? tone_map(sky_at(clip), CURVE) : vec3(0.0), 1.0);
    }
    result = store(mean + behind * (1.0 - mean.a));
}
