/* What the renderer keeps for a wlr_buffer, until either of them ends. */
#pragma once

#include <scoria/shm.h>

#include "wlroots/picture.h"
#include "wlroots/renderer.h"

typedef struct sco_wlr_buffer {
    struct wlr_addon addon;
    struct wl_list link;
    sco_wlr_renderer *renderer;
    struct wlr_buffer *source;

    sco_wlr_picture sampled; /* a DMA-BUF as its textures see it */

    /* The rest is for drawing into it; see target.h. */
    sco_wlr_picture target;
    enum sco_wlr_route {
        SCO_WLR_DMABUF,      /* the image is the buffer */
        SCO_WLR_IN_PLACE,    /* the same, and the CPU has to wait for it */
        SCO_WLR_DEVICE_COPY, /* the device copies what was drawn to `memory` */
        SCO_WLR_READ_BACK,   /* the CPU copies it */
    } route;
    sco_buffer memory;
    size_t stride;
    const void *owner; /* of the frame that drew it last, or NULL */
    uint32_t age;
} sco_wlr_buffer;

/* Finds or makes it. */
sco_wlr_buffer *sco_wlr_buffer_get(sco_wlr_renderer *renderer, struct wlr_buffer *source,
                                   sco_error *error);
void sco_wlr_buffer_drop_target(sco_wlr_buffer *buffer);
void sco_wlr_buffers_destroy_all(sco_wlr_renderer *renderer);

/* Begins an access with these flags, which the caller ends. Only then may a client's memory be
 * touched: wlroots catches the SIGBUS of a pool that has shrunk. */
bool sco_wlr_buffer_access(struct wlr_buffer *source, uint32_t flags, sco_shm_desc *pixels,
                           sco_error *error);
