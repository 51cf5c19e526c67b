#version 450

// Halves the light that may scatter, with the weights 1 3 3 1. Unlike a box, they keep the centre
// of a bright pixel where it is, so its glow moves smoothly.

#include "bloom.glsl"
#include "scene/shaders/shared.h"

layout(constant_id = 0) const int SAMPLES = 1;

#ifdef MULTISAMPLED
layout(binding = 0) uniform sampler2DMS radiance;
#define SIZE textureSize(radiance)
#else
layout(binding = 0) uniform sampler2D radiance;
#define SIZE textureSize(radiance, 0)
#endif

layout(location = 0) out vec4 result;

void main()
{
    const vec4 weights = vec4(1.0, 3.0, 3.0, 1.0) / 8.0;
    ivec2 corner = ivec2(gl_FragCoord.xy) * 2 - 1;
    ivec2 last = SIZE - 1;
    vec3 sum = vec3(0.0);
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++) {
            ivec2 texel = clamp(corner + ivec2(x, y), ivec2(0), last);
            for (int i = 0; i < SAMPLES; i++)
                sum += scatterable(min(texelFetch(radiance, texel, i).rgb, SCO_MOST_RADIANCE)) *
                       (weights[x] * weights[y]);
        }
    }
    result = vec4(sum / SAMPLES, 1.0);
}
