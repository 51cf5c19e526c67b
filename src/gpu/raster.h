/* The dynamic state that a pipeline carries and commands may change. */
#pragma once

#include "gpu/gpu.h"

typedef struct sco_raster {
    sco_topology topology;
    sco_cull cull;
    bool clockwise;
    sco_depth depth;
    sco_stencil stencil;
} sco_raster;

/* Checks the enums and numbers. */
bool sco_raster_check(const sco_raster *raster, sco_error *error);

VkPrimitiveTopology sco_vulkan_topology(sco_topology topology);
/* The list topology of the same kind: triangles, lines or points. */
VkPrimitiveTopology sco_topology_class(sco_topology topology);

/* Records all but the topology where `wanted` differs from `old`, which is NULL the first time. */
void sco_raster_record(const struct VolkDeviceTable *vk, VkCommandBuffer buffer,
                       const sco_raster *wanted, const sco_raster *old);

/* Checks a target's blending, and puts it in Vulkan's terms. */
bool sco_blend_translate(const sco_blend *blend, VkPipelineColorBlendAttachmentState *state,
                         sco_error *error);
void sco_blend_record(const struct VolkDeviceTable *vk, VkCommandBuffer buffer,
                      const VkPipelineColorBlendAttachmentState *states, uint32_t count);

static inline VkRect2D sco_vulkan_rect(sco_rect rect)
{
    return (VkRect2D){{rect.x, rect.y}, {(uint32_t)rect.width, (uint32_t)rect.height}};
}
