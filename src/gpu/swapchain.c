#include "gpu/swapchain.h"

static const VkPresentModeKHR vulkan_modes[] = {
    [SCO_PRESENT_FIFO] = VK_PRESENT_MODE_FIFO_KHR,
    [SCO_PRESENT_RELAXED] = VK_PRESENT_MODE_FIFO_RELAXED_KHR,
    [SCO_PRESENT_MAILBOX] = VK_PRESENT_MODE_MAILBOX_KHR,
    [SCO_PRESENT_IMMEDIATE] = VK_PRESENT_MODE_IMMEDIATE_KHR,
};

sco_present_mode sco_choose_present_mode(sco_present_mode wish, sco_profile profile,
                                         uint32_t offered)
{
    if (wish < SCO_PRESENT_FIFO || wish > SCO_PRESENT_IMMEDIATE)
        wish = profile == SCO_PROFILE_PERFORMANCE ? SCO_PRESENT_RELAXED : SCO_PRESENT_FIFO;
    if (wish == SCO_PRESENT_IMMEDIATE && !(offered >> wish & 1))
        wish = SCO_PRESENT_MAILBOX;
    return offered >> wish & 1 ? wish : SCO_PRESENT_FIFO;
}

sco_format sco_choose_window_format(const VkSurfaceFormatKHR *offered, uint32_t count,
                                    bool no_srgb_encoding)
{
    static const sco_format preferences[][6] = {
        {SCO_FORMAT_BGRA8_SRGB, SCO_FORMAT_RGBA8_SRGB},
        {SCO_FORMAT_BGRA8, SCO_FORMAT_RGBA8, SCO_FORMAT_BGR10A2, SCO_FORMAT_RGB10A2,
         SCO_FORMAT_BGR565},
    };
    for (const sco_format *format = preferences[no_srgb_encoding]; *format; format++) {
        for (uint32_t i = 0; i < count; i++) {
            if (offered[i].format == sco_format_info_of(*format)->vk &&
                offered[i].colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR)
                return *format;
        }
    }
    return SCO_FORMAT_NONE;
}

static VkResult choose_format_and_mode(const sco_gpu *gpu, const sco_swapchain_wish *wish,
                                       sco_surface_info *info)
{
    VkSurfaceFormatKHR formats[256];
    uint32_t count = SCO_COUNT(formats);
    VkResult result = gpu->instance.vkGetPhysicalDeviceSurfaceFormatsKHR(
        gpu->adapter.handle, wish->surface, &count, formats);
    if (result < 0)
        return result;
    info->format = sco_choose_window_format(formats, count, wish->no_srgb_encoding);

    VkPresentModeKHR modes[16];
    count = SCO_COUNT(modes);
    result = gpu->instance.vkGetPhysicalDeviceSurfacePresentModesKHR(gpu->adapter.handle,
                                                                     wish->surface, &count, modes);
    if (result < 0)
        return result;
    uint32_t offered = 0;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t mode = SCO_PRESENT_FIFO; mode <= SCO_PRESENT_IMMEDIATE; mode++)
            offered |= (uint32_t)(modes[i] == vulkan_modes[mode]) << mode;
    }
    info->present_mode = sco_choose_present_mode(wish->present_mode, gpu->profile, offered);
    return info->format ? VK_SUCCESS : VK_ERROR_FORMAT_NOT_SUPPORTED;
}

static VkExtent2D choose_extent(const VkSurfaceCapabilitiesKHR *can, const sco_swapchain_wish *wish)
{
    if (can->currentExtent.width != UINT32_MAX)
        return can->currentExtent;
    if (!wish->width || !wish->height)
        return (VkExtent2D){0, 0};
    return (VkExtent2D){
        SCO_CLAMP(wish->width, can->minImageExtent.width, can->maxImageExtent.width),
        SCO_CLAMP(wish->height, can->minImageExtent.height, can->maxImageExtent.height)};
}

static VkCompositeAlphaFlagBitsKHR choose_alpha(const VkSurfaceCapabilitiesKHR *can,
                                                bool transparent)
{
    VkCompositeAlphaFlagsKHR offered = can->supportedCompositeAlpha;
    VkCompositeAlphaFlagsKHR wanted =
        transparent ? VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR | VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR
                    : VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
    return 1u << __builtin_ctz(SCO_OR(offered & wanted, offered));
}

static VkResult create_semaphore(sco_gpu *gpu, VkSemaphore *semaphore)
{
    VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    VkSemaphore made;
    VkResult result = gpu->vk.vkCreateSemaphore(gpu->device, &info, NULL, &made);
    *semaphore = result == VK_SUCCESS ? made : VK_NULL_HANDLE;
    return result;
}

static VkResult add_image(sco_gpu *gpu, sco_swapchain *swapchain, VkImage image, const char *label,
                          uint32_t usage)
{
    sco_resource *storage = sco_resource_new(gpu, label, NULL);
    if (!storage)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const sco_surface_info *info = &swapchain->info;
    storage->image = image;
    storage->usage = usage;
    storage->is_image = storage->is_tracked = true;
    storage->origin = SCO_ORIGIN_WINDOW;
    storage->shape =
        (sco_image_shape){SCO_IMAGE_2D, info->format, info->width, info->height, 1, 1, 1, 1};
    sco_image handle = sco_view_adopt(gpu, storage, NULL);
    if (!handle.id) {
        sco_resource_retire(gpu, storage);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    struct sco_swapchain_image *entry = &swapchain->images.items[swapchain->images.count++];
    entry->handle = handle;
    return create_semaphore(gpu, &entry->drawn);
}

static VkResult add_images(sco_gpu *gpu, sco_swapchain *swapchain, const char *label,
                           uint32_t usage)
{
    uint32_t count = 0;
    VkResult result = gpu->vk.vkGetSwapchainImagesKHR(gpu->device, swapchain->handle, &count, NULL);
    if (result != VK_SUCCESS)
        return result;
    VkImage *images = sco_calloc(gpu->host, count, sizeof(VkImage));
    result = images && sco_array_reserve(gpu->host, &swapchain->images, count)
                 ? gpu->vk.vkGetSwapchainImagesKHR(gpu->device, swapchain->handle, &count, images)
                 : VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < count && result == VK_SUCCESS; i++)
        result = add_image(gpu, swapchain, images[i], label, usage);
    for (size_t i = 0; i < SCO_FRAMES_IN_FLIGHT && result == VK_SUCCESS; i++)
        result = create_semaphore(gpu, &swapchain->acquired[i]);
    sco_free(gpu->host, images);
    return result;
}

static VkResult build(sco_gpu *gpu, const sco_swapchain_wish *wish,
                      const VkSurfaceCapabilitiesKHR *can, VkSwapchainKHR old,
                      sco_swapchain *swapchain)
{
    sco_surface_info *chosen = &swapchain->info;
    VkResult result = choose_format_and_mode(gpu, wish, chosen);
    if (result != VK_SUCCESS)
        return result;
    const VkImageUsageFlags copy =
        VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    bool can_copy = (can->supportedUsageFlags & copy) == copy;
    VkSwapchainCreateInfoKHR info = {
        VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = wish->surface,
        /* One on show, one waiting, and one being drawn. */
        .minImageCount = SCO_CLAMP(3, can->minImageCount, SCO_OR(can->maxImageCount, UINT32_MAX)),
        .imageFormat = gpu->formats.vk[chosen->format],
        .imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
        .imageExtent = {chosen->width, chosen->height},
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | (can_copy ? copy : 0),
        .preTransform = can->supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                            ? VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                            : can->currentTransform,
        .compositeAlpha = choose_alpha(can, wish->transparent),
        .presentMode = vulkan_modes[chosen->present_mode],
        .clipped = VK_TRUE,
        .oldSwapchain = old,
    };
    VkSwapchainKHR handle;
    result = gpu->vk.vkCreateSwapchainKHR(gpu->device, &info, NULL, &handle);
    if (result != VK_SUCCESS)
        return result;
    swapchain->handle = handle;
    return add_images(gpu, swapchain, wish->label,
                      SCO_IMAGE_TARGET | (can_copy ? SCO_IMAGE_COPY : 0));
}

VkResult sco_swapchain_create(sco_gpu *gpu, const sco_swapchain_wish *wish, VkSwapchainKHR old,
                              sco_swapchain **made)
{
    *made = NULL;
    VkSurfaceCapabilitiesKHR can;
    VkResult result = gpu->instance.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu->adapter.handle,
                                                                              wish->surface, &can);
    if (result != VK_SUCCESS)
        return result;
    VkExtent2D extent = choose_extent(&can, wish);
    if (!extent.width || !extent.height)
        return VK_SUCCESS;

    sco_swapchain *swapchain = SCO_NEW(gpu->host, sco_swapchain);
    if (!swapchain)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    swapchain->info = (sco_surface_info){extent.width, extent.height};
    result = build(gpu, wish, &can, old, swapchain);
    if (result == VK_SUCCESS)
        *made = swapchain;
    else
        sco_swapchain_destroy(gpu, swapchain);
    return result;
}

void sco_swapchain_destroy(sco_gpu *gpu, sco_swapchain *swapchain)
{
    SCO_EACH (image, &swapchain->images) {
        sco_view_remove(gpu, image->handle);
        gpu->vk.vkDestroySemaphore(gpu->device, image->drawn, NULL);
    }
    for (size_t i = 0; i < SCO_FRAMES_IN_FLIGHT; i++)
        gpu->vk.vkDestroySemaphore(gpu->device, swapchain->acquired[i], NULL);
    gpu->vk.vkDestroySwapchainKHR(gpu->device, swapchain->handle, NULL);
    sco_array_free(gpu->host, &swapchain->images);
    sco_free(gpu->host, swapchain);
}
