#include "gpu/slot.h"

static VkResult reset_recorder(sco_gpu *gpu, sco_recorder *recorder)
{
    recorder->stream = (sco_stream_cursor){0};
    sco_descriptor_pools_reset(gpu, &recorder->descriptors);
    for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++) {
        struct sco_command_pool *pool = &recorder->pools[queue];
        if (!pool->used[0] && !pool->used[1])
            continue;
        VkResult result = gpu->vk.vkResetCommandPool(gpu->device, pool->handle, 0);
        if (result != VK_SUCCESS)
            return result;
        pool->used[0] = pool->used[1] = 0;
    }
    return VK_SUCCESS;
}

bool sco_slot_reset(sco_gpu *gpu, sco_slot *slot, sco_error *error)
{
    VkResult result = VK_SUCCESS;
    for (size_t i = 0; i < SCO_MAX_THREADS && result == VK_SUCCESS; i++)
        result = reset_recorder(gpu, &slot->recorders[i]);
    sco_streams_reset(gpu, &slot->streams);
    sco_queries_reset(gpu, &slot->queries);
    return sco_vk_check(result, "begin a frame", error);
}

void sco_slot_finish(sco_gpu *gpu, sco_slot *slot)
{
    for (size_t i = 0; i < SCO_MAX_THREADS; i++) {
        sco_descriptor_pools_finish(gpu, &slot->recorders[i].descriptors);
        for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++) {
            struct sco_command_pool *pool = &slot->recorders[i].pools[queue];
            if (pool->handle)
                gpu->vk.vkDestroyCommandPool(gpu->device, pool->handle, NULL);
            sco_array_free(gpu->host, &pool->buffers[0]);
            sco_array_free(gpu->host, &pool->buffers[1]);
        }
    }
    SCO_EACH (event, &slot->events)
        gpu->vk.vkDestroyEvent(gpu->device, *event, NULL);
    sco_array_free(gpu->host, &slot->events);
    sco_slot_sync_finish(gpu, &slot->sync);
    sco_streams_finish(gpu, &slot->streams);
    sco_queries_finish(gpu, &slot->queries);
    sco_marks_finish(gpu, &slot->marks);
    *slot = (sco_slot){0};
}

VkResult sco_slot_reserve_events(sco_gpu *gpu, sco_slot *slot, size_t count)
{
    if (!sco_array_reserve(gpu->host, &slot->events, count))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (; slot->events.count < count; slot->events.count++) {
        VkEventCreateInfo info = {VK_STRUCTURE_TYPE_EVENT_CREATE_INFO,
                                  .flags = VK_EVENT_CREATE_DEVICE_ONLY_BIT};
        VkResult result = gpu->vk.vkCreateEvent(gpu->device, &info, NULL,
                                                &slot->events.items[slot->events.count]);
        if (result != VK_SUCCESS)
            return result;
    }
    return VK_SUCCESS;
}

static VkResult add_buffer(sco_gpu *gpu, struct sco_command_pool *pool, sco_queue queue,
                           VkCommandBufferLevel level)
{
    if (!pool->handle) {
        VkCommandPoolCreateInfo info = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                        .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                        .queueFamilyIndex = gpu->adapter.families[queue]};
        VkCommandPool handle;
        VkResult result = gpu->vk.vkCreateCommandPool(gpu->device, &info, NULL, &handle);
        if (result != VK_SUCCESS)
            return result;
        pool->handle = handle;
    }
    size_t count = pool->buffers[level].count;
    if (!sco_array_reserve(gpu->host, &pool->buffers[level], count + 1))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandPool = pool->handle, .level = level,
                                        .commandBufferCount = 1};
    VkResult result =
        gpu->vk.vkAllocateCommandBuffers(gpu->device, &info, &pool->buffers[level].items[count]);
    pool->buffers[level].count += result == VK_SUCCESS;
    return result;
}

VkResult sco_recorder_begin(sco_gpu *gpu, sco_recorder *recorder, sco_queue queue,
                            const VkCommandBufferInheritanceInfo *inherited,
                            VkCommandBuffer *buffer)
{
    struct sco_command_pool *pool = &recorder->pools[queue];
    VkCommandBufferLevel level =
        inherited ? VK_COMMAND_BUFFER_LEVEL_SECONDARY : VK_COMMAND_BUFFER_LEVEL_PRIMARY;
    if (pool->used[level] == pool->buffers[level].count) {
        VkResult result = add_buffer(gpu, pool, queue, level);
        if (result != VK_SUCCESS)
            return result;
    }
    *buffer = pool->buffers[level].items[pool->used[level]++];
    bool draws = inherited && inherited->pNext;
    VkCommandBufferBeginInfo info = {
        VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT |
                 (draws ? VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT : 0),
        .pInheritanceInfo = inherited,
    };
    return gpu->vk.vkBeginCommandBuffer(*buffer, &info);
}
