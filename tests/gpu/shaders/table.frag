#version 450
#extension GL_EXT_nonuniform_qualifier : require
// The texture table's entries given by the pushed red (left half) and green (right half).

layout(set = 1, binding = 0) uniform sampler2D textures[];

layout(location = 0) in vec4 value;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 color;

void main()
{
    color = texture(textures[nonuniformEXT(int((uv.x < 0.5 ? value.r : value.g) + 0.5))], uv);
}
