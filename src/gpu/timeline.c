#include "gpu/timeline.h"

#include <inttypes.h>

#include "gpu/gpu.h"

bool sco_timeline_init(sco_gpu *gpu, sco_error *error)
{
    static const char *const labels[] = {"graphics", "compute", "transfer"};
    VkSemaphoreTypeCreateInfo type = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                      .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
    VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, .pNext = &type};
    sco_timeline *timeline = &gpu->timeline;
    for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++) {
        uint32_t family = gpu->adapter.families[queue];
        if (family == SCO_NONE)
            continue;
        gpu->vk.vkGetDeviceQueue(gpu->device, family, 0, &timeline->queues[queue]);
        VkSemaphore semaphore;
        if (!sco_vk_check(gpu->vk.vkCreateSemaphore(gpu->device, &info, NULL, &semaphore),
                          "create a semaphore", error))
            return false;
        timeline->semaphores[queue] = semaphore;
        sco_gpu_name(gpu, VK_OBJECT_TYPE_SEMAPHORE, (uint64_t)semaphore, labels[queue]);
    }
    return true;
}

void sco_timeline_finish(sco_gpu *gpu)
{
    for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++)
        gpu->vk.vkDestroySemaphore(gpu->device, gpu->timeline.semaphores[queue], NULL);
}

uint64_t sco_timeline_patience(const sco_gpu *gpu)
{
    /* The kernel resets real hardware long before a minute; a CPU may honestly need more. */
    uint64_t seconds = gpu->adapter.info.type == SCO_DEVICE_SOFTWARE ? 600 : 60;
    return seconds * 1000000000;
}

uint64_t sco_gpu_ticket(const sco_gpu *gpu)
{
    return gpu->timeline.submitted[SCO_QUEUE_GRAPHICS];
}

static VkResult wait_for(sco_gpu *gpu, uint64_t ticket, uint64_t timeout)
{
    sco_timeline *timeline = &gpu->timeline;
    if (timeline->is_lost)
        return VK_ERROR_DEVICE_LOST;
    VkSemaphoreWaitInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, .semaphoreCount = 1,
                                .pSemaphores = &timeline->semaphores[SCO_QUEUE_GRAPHICS],
                                .pValues = &ticket};
    VkResult result = gpu->vk.vkWaitSemaphores(gpu->device, &info, timeout);
    if (result == VK_SUCCESS)
        timeline->done = ticket;
    timeline->is_lost = result == VK_ERROR_DEVICE_LOST;
    return result;
}

bool sco_gpu_is_done(sco_gpu *gpu, uint64_t ticket)
{
    if (ticket <= gpu->timeline.done)
        return true;
    return ticket <= sco_gpu_ticket(gpu) && wait_for(gpu, ticket, 0) == VK_SUCCESS;
}

bool sco_timeline_check_ticket(const sco_gpu *gpu, uint64_t ticket, sco_error *error)
{
    return ticket <= sco_gpu_ticket(gpu) ||
           sco_fail(error, SCO_ERROR_USAGE, "ticket %" PRIu64 " has not been given out", ticket);
}

bool sco_gpu_wait(sco_gpu *gpu, uint64_t ticket, sco_error *error)
{
    if (!sco_timeline_check_ticket(gpu, ticket, error))
        return false;
    if (sco_gpu_is_done(gpu, ticket))
        return true;
    uint64_t start = sco_now();
    VkResult result = wait_for(gpu, ticket, sco_timeline_patience(gpu));
    gpu->timeline.waited += sco_now() - start;
    sco_trace_span(gpu->host, "wait for the device", start);
    return sco_vk_check(result, "finish the submitted work", error);
}
