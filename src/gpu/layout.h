/* Pipeline layouts, shared by all programs that bind the same kinds of things. All for drawing
 * have the same push constant range, as do all for compute, so that push constants last from one
 * pipeline to the next. */
#pragma once

#include "gpu/gpu.h"
#include "gpu/reflect.h"

typedef struct sco_layout_objects {
    VkDescriptorSetLayout set;
    VkPipelineLayout pipeline;
    uint32_t mask;         /* the bindings that it has */
    uint32_t dynamic_mask; /* the uniform buffers among them that take a dynamic offset */
    uint32_t descriptors;  /* what a set takes from a pool, at most */
    bool uses_table;
    bool is_compute;
    VkDescriptorType types[SCO_MAX_BINDINGS];
} sco_layout_objects;

/* It lives as long as the gpu. */
const sco_layout_objects *sco_layout_get(sco_gpu *gpu,
                                         const sco_binding_info bindings[SCO_MAX_BINDINGS],
                                         bool uses_table, bool is_compute, sco_error *error);
void sco_layouts_destroy_all(sco_gpu *gpu);

static inline VkShaderStageFlags sco_all_stages(const sco_gpu *gpu)
{
    return sco_gpu_draw_stages(gpu) | VK_SHADER_STAGE_COMPUTE_BIT;
}

/* Never both kinds: lavapipe 22.3 crashes in a statistics query after a push to the compute stage
 * with no compute pipeline bound. */
static inline VkShaderStageFlags sco_push_stages(const sco_gpu *gpu, bool is_compute)
{
    return is_compute ? VK_SHADER_STAGE_COMPUTE_BIT : sco_gpu_draw_stages(gpu);
}
