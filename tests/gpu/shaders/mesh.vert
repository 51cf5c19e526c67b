#version 450
// Positions from 0 to 1, moved and coloured by instance.

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 shift;
layout(location = 2) in vec4 tint;

layout(location = 0) out vec4 value;
layout(location = 1) out vec2 uv;

void main()
{
    value = tint;
    uv = position;
    gl_Position = vec4((position + shift) * 2 - 1, 0.5, 1);
    gl_PointSize = 1;
}
