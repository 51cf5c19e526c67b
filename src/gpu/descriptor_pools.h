/* Descriptor sets that last one frame, for devices without push descriptors. A set is written
 * once, before it is bound, so none is ever updated in flight. */
#pragma once

#include "gpu/gpu.h"

/* Zeroed is empty. */
typedef struct sco_descriptor_pools {
    SCO_ARRAY(VkDescriptorPool) pools;
    size_t used; /* the last of these is being filled */
    uint32_t sets_left;
    uint32_t descriptors_left; /* of each type at least */
} sco_descriptor_pools;

VkResult sco_descriptor_pools_take(sco_gpu *gpu, sco_descriptor_pools *pools,
                                   VkDescriptorSetLayout layout, uint32_t descriptors,
                                   VkDescriptorSet *set);
void sco_descriptor_pools_reset(sco_gpu *gpu, sco_descriptor_pools *pools);
void sco_descriptor_pools_finish(sco_gpu *gpu, sco_descriptor_pools *pools);
