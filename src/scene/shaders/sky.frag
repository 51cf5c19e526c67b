#version 450

#include "environment.glsl"
#include "view.glsl"

layout(location = 0) in vec2 v_clip;
layout(location = 0) out vec4 result;

void main()
{
    result = vec4(sky_at(v_clip), 1.0);
}
