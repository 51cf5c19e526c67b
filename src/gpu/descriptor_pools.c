#include "gpu/descriptor_pools.h"

enum {
    FIRST_POOL_SETS = 64,
    DESCRIPTORS_A_SET = 4,
    MOST_DOUBLINGS = 6,
};

static VkResult open_next(sco_gpu *gpu, sco_descriptor_pools *pools)
{
    uint32_t sets = FIRST_POOL_SETS << SCO_MIN(pools->used, MOST_DOUBLINGS);
    uint32_t descriptors = sets * DESCRIPTORS_A_SET;
    if (pools->used == pools->pools.count) {
        if (!sco_array_reserve(gpu->host, &pools->pools, pools->used + 1))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        const VkDescriptorPoolSize sizes[] = {
            {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, descriptors},
            {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, descriptors},
            {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, descriptors},
            {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, descriptors},
            {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, descriptors},
        };
        VkDescriptorPoolCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                           .maxSets = sets, .poolSizeCount = SCO_COUNT(sizes),
                                           .pPoolSizes = sizes};
        VkResult result = gpu->vk.vkCreateDescriptorPool(gpu->device, &info, NULL,
                                                         &pools->pools.items[pools->used]);
        if (result != VK_SUCCESS)
            return result;
        pools->pools.count++;
    }
    pools->used++;
    pools->sets_left = sets;
    pools->descriptors_left = descriptors;
    return VK_SUCCESS;
}

VkResult sco_descriptor_pools_take(sco_gpu *gpu, sco_descriptor_pools *pools,
                                   VkDescriptorSetLayout layout, uint32_t descriptors,
                                   VkDescriptorSet *set)
{
    /* Counted here, because not every driver says when a pool is full. */
    if (!pools->sets_left || pools->descriptors_left < descriptors) {
        VkResult result = open_next(gpu, pools);
        if (result != VK_SUCCESS)
            return result;
    }
    pools->sets_left--;
    pools->descriptors_left -= descriptors;
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                        .descriptorPool = pools->pools.items[pools->used - 1],
                                        .descriptorSetCount = 1, .pSetLayouts = &layout};
    return gpu->vk.vkAllocateDescriptorSets(gpu->device, &info, set);
}

void sco_descriptor_pools_reset(sco_gpu *gpu, sco_descriptor_pools *pools)
{
    while (pools->used)
        gpu->vk.vkResetDescriptorPool(gpu->device, pools->pools.items[--pools->used], 0);
    pools->sets_left = 0;
}

void sco_descriptor_pools_finish(sco_gpu *gpu, sco_descriptor_pools *pools)
{
    SCO_EACH (pool, &pools->pools)
        gpu->vk.vkDestroyDescriptorPool(gpu->device, *pool, NULL);
    sco_array_free(gpu->host, &pools->pools);
}
