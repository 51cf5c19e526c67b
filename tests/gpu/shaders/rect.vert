#version 450
// A rectangle as a strip of four vertices, counter-clockwise on the screen.

layout(push_constant) uniform Push
{
    vec4 rect; // left, top, right, bottom, from 0 to 1
    vec4 color;
    float depth;
};

layout(location = 0) out vec4 value; // the push constants' colour
layout(location = 1) out vec2 uv;

void main()
{
    uv = vec2(gl_VertexIndex >> 1, gl_VertexIndex & 1);
    value = color;
    gl_Position = vec4(mix(rect.xy, rect.zw, uv) * 2 - 1, depth, 1);
}
