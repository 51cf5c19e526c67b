#include "gpu/timeline.h"

#include <inttypes.h>

#include "gpu/gpu.h"

static const char hang[] = "did not answer in time";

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
        type.initialValue = timeline->submitted[queue]; /* tickets outlast a rebuild */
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
    for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++) {
        gpu->vk.vkDestroySemaphore(gpu->device, gpu->timeline.semaphores[queue], NULL);
        gpu->timeline.semaphores[queue] = VK_NULL_HANDLE;
    }
}

void sco_timeline_set_patience(sco_gpu *gpu, float seconds)
{
    /* The kernel resets real hardware long before a minute; a CPU may honestly need more. */
    if (seconds == 0)
        seconds = gpu->adapter.info.type == SCO_DEVICE_SOFTWARE ? 600 : 60;
    gpu->timeline.patience = (uint64_t)(SCO_MIN(seconds, 1e9) * 1e9);
}

uint64_t sco_gpu_ticket(const sco_gpu *gpu)
{
    return gpu->timeline.submitted[SCO_QUEUE_GRAPHICS];
}

static VkResult wait_for(sco_gpu *gpu, uint64_t ticket, uint64_t timeout)
{
    sco_timeline *timeline = &gpu->timeline;
    if (gpu->loss.is_lost)
        return VK_ERROR_DEVICE_LOST;
    VkSemaphoreWaitInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, .semaphoreCount = 1,
                                .pSemaphores = &timeline->semaphores[SCO_QUEUE_GRAPHICS],
                                .pValues = &ticket};
    VkResult result = gpu->vk.vkWaitSemaphores(gpu->device, &info, timeout);
    if (result == VK_SUCCESS)
        timeline->done = ticket;
    return sco_loss_note(gpu, result);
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
    VkResult result = wait_for(gpu, ticket, gpu->timeline.patience);
    if (result == VK_TIMEOUT)
        sco_loss_declare(gpu, hang);
    gpu->timeline.waited += sco_now() - start;
    sco_trace_span(gpu->host, "wait for the device", start);
    return sco_loss_check(gpu, error) && sco_vk_check(result, "finish the submitted work", error);
}

/* A signal that comes after the presentations, which have none of their own. */
static void mark_end(sco_gpu *gpu)
{
    sco_timeline *timeline = &gpu->timeline;
    VkSemaphoreSubmitInfo signal = {VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                    .semaphore = timeline->semaphores[SCO_QUEUE_GRAPHICS],
                                    .value = sco_gpu_ticket(gpu) + 1,
                                    .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkSubmitInfo2 info = {VK_STRUCTURE_TYPE_SUBMIT_INFO_2, .signalSemaphoreInfoCount = 1,
                          .pSignalSemaphoreInfos = &signal};
    VkResult result =
        gpu->vk.vkQueueSubmit2(timeline->queues[SCO_QUEUE_GRAPHICS], 1, &info, VK_NULL_HANDLE);
    timeline->submitted[SCO_QUEUE_GRAPHICS] += sco_loss_note(gpu, result) == VK_SUCCESS;
}

bool sco_timeline_drain(sco_gpu *gpu)
{
    sco_timeline *timeline = &gpu->timeline;
    if (gpu->is_abandoned)
        return false;
    if (gpu->windows && !gpu->loss.is_lost)
        mark_end(gpu);
    /* A device that has used up the patience once gets only a moment more. */
    uint64_t timeout = SCO_MIN(timeline->patience, gpu->loss.is_lost ? 1000000000 : UINT64_MAX);
    for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++) {
        VkSemaphoreWaitInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, .semaphoreCount = 1,
                                    .pSemaphores = &timeline->semaphores[queue],
                                    .pValues = &timeline->submitted[queue]};
        if (timeline->semaphores[queue] &&
            gpu->vk.vkWaitSemaphores(gpu->device, &info, timeout) == VK_TIMEOUT) {
            sco_loss_declare(gpu, hang);
            return false;
        }
    }
    /* It has no time limit, but by now it has nothing to wait for either. */
    sco_loss_note(gpu, gpu->vk.vkDeviceWaitIdle(gpu->device));
    return true;
}
