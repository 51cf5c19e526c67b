#version 450
// The pushed colour to one target, and its red as an integer to another.

layout(location = 0) in vec4 value;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 color;
layout(location = 1) out uint number;

void main()
{
    color = value;
    number = uint(value.r * 1000 + step(2, uv.x));
}
