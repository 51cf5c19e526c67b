/* One swapchain, with a handle and a semaphore for each of its images. */
#pragma once

#include "gpu/frame.h"

#include <scoria/window.h>

typedef struct sco_swapchain_wish {
    const char *label;
    VkSurfaceKHR surface;
    uint32_t width;
    uint32_t height;
    sco_present_mode present_mode;
    bool no_srgb_encoding;
    bool transparent;
} sco_swapchain_wish;

typedef struct sco_swapchain {
    VkSwapchainKHR handle;
    sco_surface_info info;
    /* A slot's is free again once its frame is done. */
    VkSemaphore acquired[SCO_FRAMES_IN_FLIGHT];
    SCO_ARRAY(struct sco_swapchain_image {
        sco_image handle;
        /* One an image: only getting the image back shows that its presentation has waited. */
        VkSemaphore drawn;
    }) images;
} sco_swapchain;

/* `*made` is NULL, with success, while the window has no size. `old` may be NULL; unless the window
 * has no size, it is retired whether or not this succeeds. */
VkResult sco_swapchain_create(sco_gpu *gpu, const sco_swapchain_wish *wish, VkSwapchainKHR old,
                              sco_swapchain **made);
/* The device must have finished with it. */
void sco_swapchain_destroy(sco_gpu *gpu, sco_swapchain *swapchain);

/* The mode to use, given a bit for each sco_present_mode that the surface has. */
sco_present_mode sco_choose_present_mode(sco_present_mode wish, sco_profile profile,
                                         uint32_t offered);
/* NONE if none of the surface's formats will do. */
sco_format sco_choose_window_format(const VkSurfaceFormatKHR *offered, uint32_t count,
                                    bool no_srgb_encoding);
