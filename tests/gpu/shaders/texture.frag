#version 450
// A texture, at the level given by the pushed colour's red.

layout(binding = 3) uniform sampler2D image;

layout(location = 0) in vec4 value;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 color;

void main()
{
    color = textureLod(image, uv, value.r);
}
