#version 450

#include "shared.h"

layout(binding = 0) uniform sampler2D image;

layout(location = 0) in vec2 v_place;
layout(location = 0) out vec4 result;

void main()
{
    vec4 texel = textureLod(image, clamp(v_place, push.limits.xy, push.limits.zw), 0.0);
    // A select, as the padding of a float format may be any bits.
    texel.a = push.origin.z > 0.0 ? 1.0 : texel.a;
    result = texel * push.color;
}
