#version 450
// A texture and a sampler that are bound apart, which the library does not offer.

layout(local_size_x = 1) in;
layout(binding = 0) writeonly buffer Result
{
    vec4 result;
};
layout(binding = 1) uniform texture2D image;
layout(binding = 2) uniform sampler smoothing;

void main()
{
    result = textureLod(sampler2D(image, smoothing), vec2(0), 0);
}
