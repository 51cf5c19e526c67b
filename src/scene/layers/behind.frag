#version 450

// What glass refracts: the picture so far, over the environment even where that is not shown.

#include "scene/shaders/environment.glsl"

#include "nearness.glsl"

layout(constant_id = 0) const int SAMPLES = 1;
layout(constant_id = 1) const bool HAS_DEPTH = false;

#ifdef MULTISAMPLED
#define SAMPLER sampler2DMS
#else
#define SAMPLER sampler2D
#endif
layout(binding = SCO_BINDING_MAPS) uniform SAMPLER radiance;
layout(binding = SCO_BINDING_MAPS + 1) uniform SAMPLER depths;

layout(location = 0) in vec2 v_clip;
layout(location = 0) out vec4 result;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 mean = vec4(0.0);
    for (int i = 0; i < SAMPLES; i++)
        mean += texelFetch(radiance, pixel, i) / SAMPLES;
    vec3 sky = sky_at(v_clip);
    float depth = HAS_DEPTH ? texelFetch(depths, pixel, 0).r : 0.0;
    result = vec4(min(mean.rgb + sky * (1.0 - mean.a), SCO_MOST_RADIANCE),
                  depth > 0.0 ? 1.0 / distance_ahead(point_at(v_clip, depth)) : 0.0);
}
