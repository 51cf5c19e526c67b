#version 450
// The steps of a backdrop's blur: shrinking it to cells, and a Gaussian along one axis.

#include "canvas/compose/shared.h"

layout(constant_id = SCO_CONSTANT_FEATURES) const uint PAINT = SCO_PAINT_BLUR;

layout(push_constant) uniform push_block
{
    sco_blur_push push;
};
layout(binding = SCO_BINDING_IMAGE) uniform sampler2D image;

layout(location = 0) out vec4 result;

// Each tap is the mean of 2x2 pixels.
vec3 shrink(vec2 cell)
{
    vec2 texel = 1.0 / vec2(textureSize(image, 0));
    vec2 first = cell * float(2 * push.taps) + 1.0;
    vec3 sum = vec3(0.0);
    for (uint y = 0; y < push.taps; y++) {
        for (uint x = 0; x < push.taps; x++)
            sum += textureLod(image, (first + 2.0 * vec2(x, y)) * texel, 0.0).rgb;
    }
    return sum / float(push.taps * push.taps);
}

vec3 fetch(vec2 cell)
{
    return texelFetch(image, ivec2(clamp(cell, vec2(0.0), push.last)), 0).rgb;
}

vec3 blur(vec2 cell)
{
    vec3 sum = fetch(cell) * push.weights[0].x;
    for (uint i = 1; i <= push.taps; i++) {
        vec2 away = push.step * float(i);
        sum += (fetch(cell - away) + fetch(cell + away)) * push.weights[i / 4][i % 4];
    }
    return sum;
}

void main()
{
    vec2 cell = floor(gl_FragCoord.xy) + push.origin;
    result = vec4(PAINT == SCO_PAINT_SHRINK ? shrink(cell) : blur(cell), 1.0);
}
