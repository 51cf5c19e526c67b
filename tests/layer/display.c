/* A display with a known beat, and a window system that misbehaves on request. */
#include <time.h>

#include "layer/layer.h"

/* The latest presentation of any swapchain, until it is asked for. */
static VkPastPresentationTimingGOOGLE last_timing;
static bool has_timing;

static uint64_t refresh_period(void)
{
    uint64_t period = layer_switch.refresh_period;
    return period ? period : 1000000000 / 60;
}

static uint64_t last_refresh(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    uint64_t now = (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
    return now - (now - layer_switch.refresh_phase) % refresh_period();
}

HOOK(VkResult, GetPhysicalDeviceSurfaceSupportKHR, VkPhysicalDevice card, uint32_t family,
     VkSurfaceKHR surface, VkBool32 *is_supported)
{
    *is_supported = VK_FALSE;
    return family == LAYER_GRAPHICS
               ? real_GetPhysicalDeviceSurfaceSupportKHR(card, 0, surface, is_supported)
               : VK_SUCCESS;
}

HOOK(VkResult, GetPhysicalDeviceSurfaceCapabilitiesKHR, VkPhysicalDevice card, VkSurfaceKHR surface,
     VkSurfaceCapabilitiesKHR *can)
{
    VkResult result = real_GetPhysicalDeviceSurfaceCapabilitiesKHR(card, surface, can);
    if (layer_switch.zero_extent)
        can->currentExtent = can->minImageExtent = can->maxImageExtent = (VkExtent2D){0, 0};
    return result;
}

HOOK(VkResult, CreateSwapchainKHR, VkDevice device, const VkSwapchainCreateInfoKHR *info,
     const VkAllocationCallbacks *callbacks, VkSwapchainKHR *swapchain)
{
    layer_count.swapchains++;
    return real_CreateSwapchainKHR(device, info, callbacks, swapchain);
}

HOOK(VkResult, AcquireNextImageKHR, VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
     VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    VkResult fault = atomic_exchange(&layer_switch.acquire_result, VK_SUCCESS);
    if (fault != VK_SUCCESS && fault != VK_SUBOPTIMAL_KHR)
        return fault;
    VkResult result = real_AcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, index);
    return result ? result : fault;
}

/* Even a presentation that is refused waits for its semaphores, so the driver always gets it. */
HOOK(VkResult, QueuePresentKHR, VkQueue queue, const VkPresentInfoKHR *given)
{
    VkPresentInfoKHR info = *given;
    const VkPresentTimesInfoGOOGLE *times =
        find_in_chain(given, VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE);
    if (times && info.pNext == times)
        info.pNext = times->pNext;
    if (times && times->pTimes) {
        uint64_t shown = last_refresh();
        last_timing = (VkPastPresentationTimingGOOGLE){times->pTimes->presentID, 0, shown, shown};
        has_timing = true;
    }
    layer_count.presents++;
    VkResult result = real_QueuePresentKHR(real_queue(queue), &info);
    return result ? result : atomic_exchange(&layer_switch.present_result, VK_SUCCESS);
}

static VkResult GetRefreshCycleDurationGOOGLE(VkDevice device, VkSwapchainKHR swapchain,
                                              VkRefreshCycleDurationGOOGLE *cycle)
{
    cycle->refreshDuration = refresh_period();
    return VK_SUCCESS;
}

static VkResult GetPastPresentationTimingGOOGLE(VkDevice device, VkSwapchainKHR swapchain,
                                                uint32_t *room, VkPastPresentationTimingGOOGLE *out)
{
    VkResult result = give_list(&last_timing, has_timing, sizeof last_timing, room, out);
    has_timing &= !out || !*room;
    return result;
}

const layer_hook display_hooks[] = {
    WRAPS(GetPhysicalDeviceSurfaceSupportKHR),
    WRAPS(GetPhysicalDeviceSurfaceCapabilitiesKHR),
    WRAPS(CreateSwapchainKHR),
    WRAPS(AcquireNextImageKHR),
    WRAPS(QueuePresentKHR),
    ADDS(GetRefreshCycleDurationGOOGLE),
    ADDS(GetPastPresentationTimingGOOGLE),
    {0},
};
