// What rasterising and shading micro-triangles share: the mesh, and where the samples are.

#include "scene/micro/shared.h"

layout(constant_id = SCO_CONSTANT_OPTION) const uint SAMPLES = 4;
layout(constant_id = SCO_CONSTANT_PLACES) const uint INDEX_SIZE = 4;

layout(binding = SCO_BINDING_MICRO) uniform micro_block
{
    sco_micro_data micro;
};
layout(binding = SCO_BINDING_MICRO_VERTICES) readonly buffer vertex_block
{
    uint vertex_words[];
};
layout(binding = SCO_BINDING_MICRO_INDICES) readonly buffer index_block
{
    uint index_words[];
};
layout(binding = SCO_BINDING_MICRO_DEPTHS) readonly buffer depth_block
{
    uint depths[];
};

uint index_at(uint place)
{
    if (INDEX_SIZE == 4)
        return index_words[place];
    return index_words[place >> 1] >> (place & 1) * 16 & 0xffff;
}

uvec3 corners_of(uint triangle)
{
    uint first = micro.first_index + 3 * triangle;
    return uvec3(index_at(first), index_at(first + 1), index_at(first + 2));
}

vec3 position_of(uint vertex)
{
    uint first = 3 * vertex;
    return uintBitsToFloat(
        uvec3(vertex_words[first], vertex_words[first + 1], vertex_words[first + 2]));
}

// Vulkan's standard samples lie on evenly spaced rows, one on each and in order. This is how far
// into its pixel a row's sample is: of four, at 3, 7, 1 and 5 eighths.
float sample_x(uint row)
{
    const uint eighths = 0x5173;
    return SAMPLES == 1 ? 0.5 : float(eighths >> (row & 3) * 4 & 7) / 8.0;
}
