#version 450

layout(binding = 0) uniform sampler2D pattern;
layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 tint;
layout(location = 0) out vec4 result;

void main()
{
    result = vec4(texture(pattern, uv * 2).rrr * tint, 1);
}
