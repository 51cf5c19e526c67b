#version 450

// Shades one sample of each pixel, if a triangle of this instance owns it.

#include "scene/shaders/lighting.glsl"
#include "scene/shaders/output.glsl"
#include "surface.glsl"

layout(push_constant) uniform turn_block
{
    uint turn; // the sample
};
layout(binding = SCO_BINDING_MICRO_OWNERS) readonly buffer owner_block
{
    uint owners[];
};

layout(location = 0) out vec4 result;

void main()
{
    uvec2 pixel = uvec2(gl_FragCoord.xy);
    uint place = (pixel.y * SAMPLES + turn) * micro.width + pixel.x;
    uint triangle = owners[place] - micro.first_owner;
    if (triangle >= micro.triangle_count)
        discard;
    gl_SampleMask[0] = 1 << turn;
    gl_FragDepth = uintBitsToFloat(depths[place]);

    vec3 position;
    surface point =
        read_surface(triangle, pixel + vec2(sample_x(turn), (turn + 0.5) / SAMPLES), position);
    vec3 radiance = point.base_color;
    if (!HAS(SCO_IS_UNLIT))
        radiance = surface_light(point, position, towards_eye(position), false);
    result = vec4(to_sample(radiance + point.emissive), 1.0);
}
