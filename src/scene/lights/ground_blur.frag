#version 450

// A tent as wide as two patterns, which gives each texel of the pattern the same weight.

#include "ground.glsl"

layout(binding = SCO_BINDING_MAPS) uniform sampler2D traced;

layout(location = 0) out float result;

void main()
{
    const int reach = PATTERN - 1;
    vec2 sum = vec2(0.0);
    for (int y = -reach; y <= reach; y++) {
        for (int x = -reach; x <= reach; x++) {
            ivec2 texel = clamp(ivec2(gl_FragCoord.xy) + ivec2(x, y), 0, SCO_GROUND_SIZE - 1);
            float weight = (PATTERN - abs(x)) * (PATTERN - abs(y));
            sum += texelFetch(traced, texel, 0).rg * weight;
        }
    }
    result = sum.x / max(sum.y, 1e-6);
}
