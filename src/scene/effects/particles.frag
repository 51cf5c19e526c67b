#version 450

layout(constant_id = 0) const bool ADDITIVE = false;

layout(location = 0) in vec2 v_offset;
layout(location = 1) flat in vec4 v_color;
layout(location = 0) out vec4 result;

void main()
{
    float inside = max(1.0 - dot(v_offset, v_offset), 0.0);
    result = v_color * (inside * inside);
    // Over a transparent background, light needs some alpha to hold it.
    if (ADDITIVE)
        result.a = min(max(result.r, max(result.g, result.b)), 1.0);
}
