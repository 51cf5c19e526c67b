#include "gpu/window.h"

#include <scoria/vulkan.h>

#include "base/desc.h"
#include "base/log.h"

/* SwiftShader hands an X server each image's shared memory without waiting for it. If the image is
 * gone before the server looks, Xlib ends the program. Asking for the size makes it catch up. */
static void let_server_catch_up(const sco_window *window)
{
    const sco_gpu *gpu = window->gpu;
    VkSurfaceCapabilitiesKHR unused;
    gpu->instance.vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu->adapter.handle,
                                                            window->wish.surface, &unused);
}

static void drop_swapchain(sco_window *window)
{
    sco_gpu *gpu = window->gpu;
    if (!window->swapchain)
        return;
    if (!sco_timeline_drain(gpu))
        sco_loss_abandon_device(gpu);
    if (!window->needs_surface)
        let_server_catch_up(window);
    sco_swapchain_destroy(gpu, window->swapchain);
    window->swapchain = NULL;
}

static void drop_surface(sco_window *window)
{
    const sco_instance *instance = &window->gpu->instance;
    drop_swapchain(window);
    if (window->wish.surface && window->gpu->is_abandoned)
        window->is_spent = true;
    else if (window->wish.surface)
        instance->vkDestroySurfaceKHR(instance->handle, window->wish.surface, NULL);
    window->wish.surface = VK_NULL_HANDLE;
}

static bool make_surface(sco_window *window, sco_error *error)
{
    sco_gpu *gpu = window->gpu;
    drop_surface(window);
    /* A second one is forbidden, and on Wayland may cost the program its connection. */
    if (window->is_spent)
        return sco_fail(error, SCO_ERROR_DEVICE,
                        "a device that hung still holds it; open a new native window");
    window->wish.surface = window->create_surface(window->user, gpu->instance.handle);
    if (!window->wish.surface)
        return sco_fail(error, SCO_ERROR_DEVICE, "create_surface gave no surface");
    VkBool32 is_supported = VK_FALSE;
    gpu->instance.vkGetPhysicalDeviceSurfaceSupportKHR(gpu->adapter.handle,
                                                       gpu->adapter.families[SCO_QUEUE_GRAPHICS],
                                                       window->wish.surface, &is_supported);
    if (!is_supported)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "%s cannot draw to this display",
                        gpu->adapter.info.name);
    window->needs_surface = false;
    window->needs_swapchain = true;
    return true;
}

bool sco_window_note(sco_window *window, VkResult result)
{
    window->needs_surface |= result == VK_ERROR_SURFACE_LOST_KHR;
    window->needs_swapchain |=
        result != VK_SUCCESS && result != VK_TIMEOUT && result != VK_NOT_READY;
    sco_loss_note(window->gpu, result);
    return result >= 0 || result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_ERROR_SURFACE_LOST_KHR;
}

static bool make_swapchain(sco_window *window, sco_error *error)
{
    sco_swapchain *made;
    VkSwapchainKHR old = window->swapchain ? window->swapchain->handle : VK_NULL_HANDLE;
    VkResult result = sco_swapchain_create(window->gpu, &window->wish, old, &made);
    if (result != VK_SUCCESS) {
        /* Whether the old one was retired is not known, so the next try starts with none. */
        drop_swapchain(window);
        return sco_window_note(window, result) || sco_vk_check(result, "make a swapchain", error);
    }
    if (!made)
        return true;
    /* Now rather than later: Mesa presents from a thread for each swapchain, so the old one's last
     * frame could land on top of the new one's first, and stay there. */
    drop_swapchain(window);
    window->swapchain = made;
    window->needs_swapchain = false;
    made->info.refresh_rate = window->info.refresh_rate;
    window->info = made->info;
    sco_pacing_start(window);
    return true;
}

bool sco_window_refresh(sco_window *window, sco_error *error)
{
    bool is_fresh = sco_loss_check(window->gpu, error) &&
                    (!window->needs_surface || make_surface(window, error)) &&
                    (!window->needs_swapchain || make_swapchain(window, error));
    if (!is_fresh)
        sco_error_prefix(error, "window \"%s\"", window->label);
    return is_fresh;
}

static bool check_desc(const sco_gpu *gpu, const sco_window_desc *desc, sco_error *error)
{
    if (gpu->profile == SCO_PROFILE_OFFSCREEN)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "a gpu with the offscreen profile shows no windows");
    return desc->create_surface ||
           sco_fail(error, SCO_ERROR_USAGE, "a window needs a create_surface function");
}

sco_window *sco_window_create(sco_gpu *gpu, const sco_window_desc *given, sco_error *error)
{
    sco_window_desc desc;
    if (!sco_gpu_check_not_recording(gpu, __func__, error) || !sco_desc_read(&desc, given, error) ||
        !check_desc(gpu, &desc, error))
        return NULL;
    sco_window *window = SCO_NEW(gpu->host, sco_window);
    if (!window) {
        sco_fail_memory(error);
        return NULL;
    }
    *window = (sco_window){
        .gpu = gpu,
        .next = gpu->windows,
        .create_surface = desc.create_surface,
        .user = desc.user,
        .wish = {window->label, VK_NULL_HANDLE, desc.width, desc.height, desc.present_mode,
                 desc.no_srgb_encoding, desc.transparent},
        .needs_surface = true,
    };
    sco_label_copy(window->label, SCO_OR(desc.label, "window"));
    gpu->windows = window;
    if (sco_window_refresh(window, error))
        return window;
    sco_window_destroy(window);
    return NULL;
}

void sco_window_destroy(sco_window *window)
{
    if (!window)
        return;
    sco_gpu *gpu = window->gpu;
    sco_error error;
    if (!sco_gpu_check_not_recording(gpu, __func__, &error)) {
        sco_log(gpu->host, SCO_LOG_ERROR, "%s", error.message);
        return;
    }
    sco_window_abandon_image(window);
    drop_surface(window);
    sco_window **link = &gpu->windows;
    while (*link != window)
        link = &(*link)->next;
    *link = window->next;
    sco_free(gpu->host, window);
}

void sco_windows_destroy_all(sco_gpu *gpu)
{
    while (gpu->windows)
        sco_window_destroy(gpu->windows);
}

void sco_windows_drop(sco_gpu *gpu)
{
    for (sco_window *window = gpu->windows; window; window = window->next) {
        drop_surface(window);
        window->needs_surface = true;
    }
}

const sco_surface_info *sco_window_info(const sco_window *window)
{
    return &window->info;
}

void sco_window_resize(sco_window *window, uint32_t width, uint32_t height)
{
    window->needs_swapchain |= width != window->wish.width || height != window->wish.height;
    window->wish.width = width;
    window->wish.height = height;
    window->is_minimised = !width || !height;
}

void sco_window_set_present_mode(sco_window *window, sco_present_mode mode)
{
    window->needs_swapchain |= mode != window->wish.present_mode;
    window->wish.present_mode = mode;
}
