#include "gpu/pulse.h"

#include "gpu/gpu.h"

/* A submit with no commands would never reach the kernel. */
static VkResult record(const sco_gpu *gpu, VkCommandBuffer commands)
{
    VkCommandBufferBeginInfo begin = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                      .flags = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT};
    VkResult result = gpu->vk.vkBeginCommandBuffer(commands, &begin);
    if (result != VK_SUCCESS)
        return result;
    gpu->vk.vkCmdSetLineWidth(commands, 1);
    return gpu->vk.vkEndCommandBuffer(commands);
}

static VkResult prepare(sco_gpu *gpu)
{
    VkCommandPoolCreateInfo info = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .queueFamilyIndex = gpu->adapter.families[SCO_QUEUE_GRAPHICS]};
    VkCommandPool pool;
    VkResult result = gpu->vk.vkCreateCommandPool(gpu->device, &info, NULL, &pool);
    if (result != VK_SUCCESS)
        return result;
    VkCommandBufferAllocateInfo wanted = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                          .commandPool = pool, .commandBufferCount = 1};
    VkCommandBuffer commands;
    result = gpu->vk.vkAllocateCommandBuffers(gpu->device, &wanted, &commands);
    if (result == VK_SUCCESS)
        result = record(gpu, commands);
    if (result == VK_SUCCESS)
        gpu->pulse = (sco_pulse){pool, commands};
    else
        gpu->vk.vkDestroyCommandPool(gpu->device, pool, NULL);
    return result;
}

static VkResult submit(sco_gpu *gpu)
{
    VkCommandBufferSubmitInfo commands = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
                                          .commandBuffer = gpu->pulse.commands};
    VkSubmitInfo2 info = {VK_STRUCTURE_TYPE_SUBMIT_INFO_2, .commandBufferInfoCount = 1,
                          .pCommandBufferInfos = &commands};
    return gpu->vk.vkQueueSubmit2(gpu->timeline.queues[SCO_QUEUE_GRAPHICS], 1, &info,
                                  VK_NULL_HANDLE);
}

bool sco_pulse_check(sco_gpu *gpu, uint64_t ticket, sco_error *error)
{
    if (ticket <= gpu->pulse.vouched || gpu->adapter.info.type == SCO_DEVICE_SOFTWARE)
        return true;
    VkResult result = gpu->pulse.commands ? VK_SUCCESS : prepare(gpu);
    if (result == VK_SUCCESS)
        result = submit(gpu);
    if (sco_loss_note(gpu, result) == VK_SUCCESS)
        gpu->pulse.vouched = gpu->timeline.done;
    return sco_loss_check(gpu, error) && sco_vk_check(result, "confirm the finished work", error);
}

void sco_pulse_drop(sco_gpu *gpu)
{
    gpu->vk.vkDestroyCommandPool(gpu->device, gpu->pulse.pool, NULL);
    gpu->pulse = (sco_pulse){0};
}
