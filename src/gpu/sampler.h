/* Samplers, one for each distinct descriptor. */
#pragma once

#include "gpu/view.h"

bool sco_samplers_init(sco_gpu *gpu, sco_error *error);
void sco_samplers_finish(sco_gpu *gpu);
void sco_samplers_drop(sco_gpu *gpu);
bool sco_samplers_remake(sco_gpu *gpu, sco_error *error);

/* The sampler to use with this view. NULL if the handle is bad, or the two do not go together. */
VkSampler sco_sampler_for(const sco_gpu *gpu, sco_sampler sampler, const sco_view *view,
                          sco_error *error);

/* NONE gives ALWAYS. */
static inline VkCompareOp sco_vulkan_compare(sco_compare compare)
{
    return compare ? (VkCompareOp)(compare - SCO_COMPARE_NEVER) : VK_COMPARE_OP_ALWAYS;
}
