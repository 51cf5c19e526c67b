#version 450
// The sum of a uniform buffer, a storage buffer and the pushed colour.

layout(binding = 0) uniform First
{
    vec4 first;
};
layout(binding = 5) readonly buffer Second
{
    vec4 second[];
};

layout(location = 0) in vec4 value;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 color;

void main()
{
    color = first + second[int(uv.x * 2)] + value;
}
