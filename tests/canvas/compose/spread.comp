#version 450
// A layer filter: the mean of the texels two to the left and two below, times a gain.

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform sampler2D source;
layout(binding = 1, rgba16f) uniform writeonly image2D result;
layout(binding = 2) uniform Data
{
    vec4 gain;
};
layout(push_constant) uniform Area
{
    ivec2 first;
};

void main()
{
    ivec2 at = first + ivec2(gl_GlobalInvocationID);
    ivec2 last = imageSize(result) - 1;
    if (any(greaterThan(at, last)))
        return;
    vec4 left = texelFetch(source, max(at - ivec2(2, 0), 0), 0);
    vec4 below = texelFetch(source, min(at + ivec2(0, 2), last), 0);
    imageStore(result, at, 0.5 * (left + below) * gain);
}
