#version 450
// Redraws the source as flat tiles with black joints.

layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform sampler2D source;
layout(binding = 1, rgba16f) writeonly uniform image2D target;

const int TILE = 12;

void main()
{
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    ivec2 size = imageSize(target);
    if (any(greaterThanEqual(pixel, size)))
        return;
    vec2 centre = (pixel / TILE + 0.5) * TILE / size;
    bool is_joint = any(equal(pixel % TILE, ivec2(0)));
    imageStore(target, pixel, vec4(is_joint ? vec3(0) : textureLod(source, centre, 0).rgb, 1));
}
