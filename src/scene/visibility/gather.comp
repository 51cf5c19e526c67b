#version 450

// Copies a chosen instance to its place: in its batch's range, after those of finer levels.

#include "culling.glsl"

layout(binding = SCO_CULL_BINDING_CHOICES) readonly buffer choice_block
{
    uvec2 choices[];
};
layout(binding = SCO_CULL_BINDING_INPUT) readonly buffer instance_block
{
    sco_instance_data instances[];
};
layout(binding = SCO_CULL_BINDING_OUTPUT) writeonly buffer chosen_block
{
    sco_instance_data chosen[];
};

void main()
{
    uint index = gl_GlobalInvocationID.x;
    uvec2 choice = index < cull.count ? choices[index] : uvec2(UNCHOSEN);
    if (choice.x == UNCHOSEN)
        return;
    uint batch = choice.x / SCO_MAX_DETAIL_LEVELS;
    uint first = batches[batch].first;
    for (uint draw = batch * SCO_MAX_DETAIL_LEVELS; draw < choice.x; draw++)
        first += draws[draw].instance_count;
    if (choice.y == 0)
        draws[choice.x].first_instance = first;
    chosen[first + choice.y] = instances[index];
}
