/* Lends windows' images to a frame, and shows them when it has been submitted. */
#include "gpu/barrier.h"
#include "gpu/window.h"

enum {
    /* A compositor may hold a hidden window's images for ever. */
    ACQUIRE_PATIENCE = 1000000000,
    MOST_ATTEMPTS = 3,
};

static VkResult acquire(sco_window *window, sco_frame *frame)
{
    sco_gpu *gpu = window->gpu;
    sco_swapchain *swapchain = window->swapchain;
    window->lent_ready = swapchain->acquired[frame->slot - frame->slots];
    uint64_t start = sco_now();
    VkResult result =
        gpu->vk.vkAcquireNextImageKHR(gpu->device, swapchain->handle, ACQUIRE_PATIENCE,
                                      window->lent_ready, VK_NULL_HANDLE, &window->lent_index);
    sco_trace_span(gpu->host, "acquire a window's image", start);
    sco_pacing_note_wait(window, start, sco_now(), (uint32_t)swapchain->images.count - 1);
    if (result != VK_SUCCESS && result != VK_SUBOPTIMAL_KHR)
        return result;

    window->lent =
        sco_view_get(gpu, swapchain->images.items[window->lent_index].handle, NULL)->storage;
    window->lent->is_acquired = true;
    /* So that its first barrier stands behind the stages that wait for the semaphore. */
    window->lent->states[0] = (sco_level_state){.reads = SCO_ACCESS_PRESENT};
    frame->is_interactive = true;
    return result;
}

static bool lend(sco_window *window, sco_frame *frame, sco_error *error)
{
    for (int attempt = 0; !window->lent && !window->is_minimised && attempt < MOST_ATTEMPTS;
         attempt++) {
        if (!sco_window_refresh(window, error))
            return false;
        if (window->needs_swapchain)
            continue;
        VkResult result = acquire(window, frame);
        if (!sco_window_note(window, result))
            return sco_vk_check(result, "get a window's image", error);
        if (result == VK_TIMEOUT || result == VK_NOT_READY)
            break;
    }
    return true;
}

sco_image sco_frame_window(sco_frame *frame, sco_window *window)
{
    if (!sco_frame_check_open(frame, __func__) || !frame->has_slot)
        return (sco_image){0};
    sco_error error;
    bool is_ours = (window && window->gpu == frame->gpu) ||
                   sco_fail(&error, SCO_ERROR_USAGE, "the window is NULL, or another gpu's");
    if (!is_ours || !lend(window, frame, &error)) {
        sco_frame_fail(frame, &error);
        return (sco_image){0};
    }
    return window->lent ? window->swapchain->images.items[window->lent_index].handle
                        : (sco_image){0};
}

uint32_t sco_windows_lent(const sco_gpu *gpu)
{
    uint32_t count = 0;
    for (const sco_window *window = gpu->windows; window; window = window->next)
        count += window->lent != NULL;
    return count;
}

static VkSemaphoreSubmitInfo binary(VkSemaphore semaphore, VkPipelineStageFlags2 stages)
{
    return (VkSemaphoreSubmitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, .semaphore = semaphore,
                                   .stageMask = stages};
}

void sco_windows_semaphores(const sco_gpu *gpu, VkSemaphoreSubmitInfo *waits,
                            VkSemaphoreSubmitInfo *signals)
{
    for (const sco_window *window = gpu->windows; window; window = window->next) {
        if (!window->lent)
            continue;
        *waits++ = binary(window->lent_ready, SCO_WINDOW_STAGES);
        *signals++ = binary(window->swapchain->images.items[window->lent_index].drawn,
                            VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT);
    }
}

static void take_back(sco_window *window)
{
    /* Views that the program made of the image end with the frame, as its use does. */
    sco_view *root =
        sco_view_get(window->gpu, window->swapchain->images.items[window->lent_index].handle, NULL);
    while (root->next.id)
        sco_view_remove(window->gpu, root->next);
    window->lent->is_acquired = false;
    window->lent = NULL;
}

void sco_window_abandon_image(sco_window *window)
{
    if (!window->lent)
        return;
    /* The semaphore cannot be destroyed before it has been waited for, and the image comes back
     * only with a new swapchain. A gpu that counts as lost may well have a working queue. */
    sco_gpu *gpu = window->gpu;
    VkSemaphoreSubmitInfo wait = binary(window->lent_ready, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT);
    VkSubmitInfo2 info = {VK_STRUCTURE_TYPE_SUBMIT_INFO_2, .waitSemaphoreInfoCount = 1,
                          .pWaitSemaphoreInfos = &wait};
    gpu->vk.vkQueueSubmit2(gpu->timeline.queues[SCO_QUEUE_GRAPHICS], 1, &info, VK_NULL_HANDLE);
    take_back(window);
    window->needs_swapchain = true;
}

static void present(sco_window *window, sco_frame *frame)
{
    sco_gpu *gpu = window->gpu;
    sco_pacing_note_frame(window, frame);
    VkPresentTimesInfoGOOGLE times = {VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE,
                                      .swapchainCount = 1,
                                      .pTimes = &(VkPresentTimeGOOGLE){window->present_id}};
    VkPresentInfoKHR info = {
        VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .pNext = sco_gpu_has(gpu, SCO_FEATURE_PRESENT_TIMING) ? &times : NULL,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &window->swapchain->images.items[window->lent_index].drawn,
        .swapchainCount = 1,
        .pSwapchains = &window->swapchain->handle,
        .pImageIndices = &window->lent_index,
    };
    uint64_t start = sco_now();
    VkResult result = gpu->vk.vkQueuePresentKHR(gpu->timeline.queues[SCO_QUEUE_GRAPHICS], &info);
    sco_trace_span(gpu->host, "present", start);
    sco_pacing_note_wait(window, start, sco_now(), 1);
    take_back(window);
    if (!sco_window_note(window, result))
        sco_frame_check(frame, result, "show the frame");
}

void sco_windows_present(sco_frame *frame, bool was_submitted)
{
    for (sco_window *window = frame->gpu->windows; window; window = window->next) {
        if (window->lent && was_submitted)
            present(window, frame);
        else
            sco_window_abandon_image(window);
    }
}
