// What cull.comp and gather.comp both bind.

#include "scene/visibility/shared.h"

layout(local_size_x = SCO_CULL_GROUP) in;

// sco_indexed_arguments.
struct draw_arguments {
    uint index_count;
    uint instance_count;
    uint first_index;
    int vertex_offset;
    uint first_instance;
};

layout(binding = SCO_CULL_BINDING_DATA) uniform cull_block
{
    sco_cull_data cull;
};
layout(binding = SCO_CULL_BINDING_BATCHES) readonly buffer batch_block
{
    sco_batch_data batches[];
};
layout(binding = SCO_CULL_BINDING_ARGUMENTS) buffer argument_block
{
    draw_arguments draws[];
};

// An instance's choice is its draw, or this, and its place among that draw's instances.
const uint UNCHOSEN = ~0u;
