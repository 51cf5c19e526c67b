/* A window keeps a surface and a swapchain alive (window.c), lends their images to frames
 * (present.c), and paces those frames (pacing.c). */
#pragma once

#include "gpu/pacer.h"
#include "gpu/swapchain.h"

enum {
    SCO_REMEMBERED_DEADLINES = 16
};

struct sco_window {
    sco_gpu *gpu;
    sco_window *next; /* of the gpu's */
    char label[SCO_LABEL_SIZE];
    VkSurfaceKHR (*create_surface)(void *user, VkInstance instance);
    void *user;

    sco_swapchain_wish wish;
    sco_surface_info info;
    sco_swapchain *swapchain; /* NULL if the window has never had a size */
    bool is_minimised;
    bool needs_swapchain;
    bool needs_surface;
    bool is_spent; /* an abandoned device has kept its surface */

    sco_resource *lent; /* the image in the open frame, or NULL */
    uint32_t lent_index;
    VkSemaphore lent_ready; /* signalled when that image is free to draw to */

    sco_pacer pacer;
    sco_pace pace;       /* the plan that the program was last given; zero once it is used */
    bool knows_period;   /* from the driver, which beats the program's word */
    uint32_t present_id; /* of the latest */
    uint64_t deadlines[SCO_REMEMBERED_DEADLINES]; /* by present id */
};

/* Brings the surface and the swapchain up to date. The window may still have no size. */
bool sco_window_refresh(sco_window *window, sco_error *error);
/* Notes what the driver said about the swapchain. False if that is a real failure. */
bool sco_window_note(sco_window *window, VkResult result);
void sco_windows_destroy_all(sco_gpu *gpu);
/* Each is remade by the next frame that draws to it. */
void sco_windows_drop(sco_gpu *gpu);

/* For the submit, in this order. */
uint32_t sco_windows_lent(const sco_gpu *gpu);
/* Fills in, for each lent image, what to wait for before drawing and what to signal after. */
void sco_windows_semaphores(const sco_gpu *gpu, VkSemaphoreSubmitInfo *waits,
                            VkSemaphoreSubmitInfo *signals);
void sco_windows_present(sco_frame *frame, bool was_submitted);
/* Takes back an image that no frame will show. */
void sco_window_abandon_image(sco_window *window);

/* The pacing's side of making a swapchain, of acquiring, and of presenting. */
void sco_pacing_start(sco_window *window);
/* If the call waited for a refresh, the frame shows `queued` refreshes after that one. */
void sco_pacing_note_wait(sco_window *window, uint64_t start, uint64_t end, uint32_t queued);
void sco_pacing_note_frame(sco_window *window, const sco_frame *frame);
