#version 450

#include "common.glsl"
#include "push.glsl"

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 uv;
layout(location = 2) in vec4 color;

layout(location = 0) out vec2 v_uv;
layout(location = 1) out vec4 v_color;

void main()
{
    v_uv = uv;
    v_color = texel_to_blend_space(color, SCO_TEXELS_SRGB);
    gl_Position = vec4(position * push.pixel - 1.0, 0.0, 1.0);
}
