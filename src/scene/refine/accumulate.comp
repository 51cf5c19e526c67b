#version 450

// Adds one step to the running mean.

#include "scene/shaders/shared.h"

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0) uniform sampler2D radiance;
layout(binding = 1, rgba32f) uniform image2D mean;
layout(binding = 2, rgba16f) uniform writeonly image2D result;

layout(push_constant) uniform share_block
{
    float share;
};

void main()
{
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(mean))))
        return;
    vec4 value = min(texelFetch(radiance, pixel, 0), SCO_MOST_RADIANCE);
    if (share < 1.0)
        value = mix(imageLoad(mean, pixel), value, share);
    imageStore(mean, pixel, value);
    imageStore(result, pixel, value);
}
