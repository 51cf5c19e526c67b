// The lights of a view, and the grid that they are binned into.
#ifndef SCO_CLUSTERS_GLSL
#define SCO_CLUSTERS_GLSL

#include "scene/lights/shared.h"
#include "scene/shaders/view.glsl"

layout(binding = SCO_BINDING_LIGHTING) uniform lighting_block
{
    sco_lighting_data lighting;
};
layout(binding = SCO_BINDING_LIGHTS) readonly buffer light_block
{
    sco_light_data lights[];
};

// The tiles at the edges take all that lies beyond the picture.
uvec2 tile_at(vec2 point)
{
    const vec2 tiles = vec2(SCO_CLUSTER_COLUMNS, SCO_CLUSTER_ROWS);
    return uvec2(clamp((point * 0.5 + 0.5) * tiles, vec2(0.0), tiles - 1.0));
}

uint slice_at(float depth)
{
    float along = view.orthographic != 0 ? depth : log2(max(depth, 1e-20));
    float slice = (along - lighting.first_depth) * lighting.slice_scale;
    return uint(clamp(slice, 0.0, SCO_CLUSTER_SLICES - 1.0));
}

float slice_start(float slice)
{
    float along = lighting.first_depth + slice / lighting.slice_scale;
    return view.orthographic != 0 ? along : exp2(along);
}

// The index of its first word.
uint cluster_at(uvec2 tile, uint slice)
{
    uint number = (slice * SCO_CLUSTER_ROWS + tile.y) * SCO_CLUSTER_COLUMNS + tile.x;
    return number * lighting.cluster_words;
}

#endif
