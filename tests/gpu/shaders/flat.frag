#version 450
// The pushed colour, scaled and inverted by constants; `uv` is always within 0 to 1.

layout(constant_id = 0) const float scale = 1;
layout(constant_id = 1) const bool inverts = false;

layout(location = 0) in vec4 value;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 color;

void main()
{
    color = (inverts ? 1 - value : value) * scale * step(-1, uv.x);
}
