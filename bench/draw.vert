#version 450
// A triangle too small to cover a pixel, so that the device has little to do.

layout(push_constant) uniform Push
{
    vec4 place;
};
layout(binding = 0) uniform Object
{
    vec4 scale;
};
layout(location = 0) in vec2 corner;

void main()
{
    gl_Position = vec4(place.xy + corner * scale.xy, 0, 1);
}
