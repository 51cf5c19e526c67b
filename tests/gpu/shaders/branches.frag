#version 450
// Each bit of a constant adds a kind of control flow.

layout(constant_id = 0) const uint BITS = 0;
layout(constant_id = 1) const bool IS_OPAQUE = true;

layout(location = 0) in vec4 value;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 color;

#define HAS(bit) ((BITS >> (bit)&1) != 0)

float blue()
{
    if (HAS(0))
        return 0.2;
    if (uv.y > 0.5)
        return HAS(1) ? 0.4 : 0.6;
    return 0.8;
}

void main()
{
    if (HAS(2) && uv.x > 0.5)
        discard;
    precise float red = 0.0;
    if (HAS(1) || uv.y < 0.0) {
        for (float left = value.r; left > 0.0; left -= 0.25) {
            red += 0.2;
            if (HAS(0))
                break;
        }
    }
    color = vec4(red, value.g, blue(), IS_OPAQUE ? 1.0 : value.a);
}
