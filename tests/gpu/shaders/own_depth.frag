#version 450
// The pushed colour, at the depth of its green.

layout(location = 0) in vec4 value;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 color;

void main()
{
    color = value * step(-1, uv.x);
    gl_FragDepth = value.g;
}
