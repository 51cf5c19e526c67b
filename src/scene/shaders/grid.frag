#version 450

layout(location = 0) in vec2 v_offset;
layout(location = 1) flat in vec4 v_color;
layout(location = 0) out vec4 result;

void main()
{
    float fade = 1.0 - smoothstep(0.6, 1.0, length(v_offset));
    result = vec4(v_color.rgb, 1.0) * v_color.a * fade;
}
