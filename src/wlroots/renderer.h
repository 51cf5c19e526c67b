/* The renderer, as far as it is the same for every version of wlroots. */
#pragma once

#include <scoria/fourcc.h>
#include <scoria/wlroots.h>

#include <wlr/render/drm_format_set.h>
#include <wlr/render/interface.h>
#include <wlr/types/wlr_buffer.h>

#include "base/array.h"
#include "base/error.h"

typedef struct sco_wlr_renderer {
    struct wlr_renderer base;
    sco_host *host;
    bool owns_host;
    sco_gpu *gpu;
    int drm_fd; /* -1 if it has none */
    uint32_t buffer_caps;
    bool uses_gbm; /* for outputs' buffers */
    /* A listener may destroy the renderer, whose signal is then still being walked. */
    bool is_signalling;
    bool is_destroyed;

    struct wlr_drm_format_set shm_formats;
    struct wlr_drm_format_set dmabuf_formats;
    struct wlr_drm_format_set target_formats;

    sco_pipeline pipelines[2][2]; /* by whether it has a texture, and whether it replaces */
    sco_sampler samplers[2];      /* by sco_filter */
    sco_buffer readback;          /* shared by the targets that need one */
    const struct wlr_buffer_impl *own_buffers; /* the allocator's kind, once it is known */

    struct wl_list textures; /* of sco_wlr_texture */
    struct wl_list buffers;  /* of sco_wlr_buffer */

    /* Between sco_wlr_frame_begin and sco_wlr_frame_submit. */
    sco_wlr_frame frame;
    struct sco_wlr_buffer *frame_buffer;
    const void *frame_owner;
} sco_wlr_renderer;

void sco_wlr_renderer_destroy(struct wlr_renderer *base);
/* The rest of that, which waits while `is_signalling`. */
void sco_wlr_renderer_free(sco_wlr_renderer *renderer);

/* Logs the error as "cannot WHAT: ...", for wlroots' calls, which return none. Returns false. */
bool sco_wlr_report(sco_wlr_renderer *renderer, const char *what, const sco_error *error);

/* For `while (!done && sco_wlr_recover(renderer, &tries, error))`, with `tries` at 0, and no buffer
 * being accessed. True if the device was lost and has been rebuilt. */
bool sco_wlr_recover(sco_wlr_renderer *renderer, unsigned *tries, sco_error *error);

/* Begins a frame of the renderer's own, unless the compositor has one open. */
sco_frame *sco_wlr_renderer_begin(sco_wlr_renderer *renderer, sco_error *error);

/* Each interface_*.c has the rest. */

/* Of its own struct, which starts with the sco_wlr_renderer. */
extern const size_t sco_wlr_renderer_size;
bool sco_wlr_interface_init(sco_wlr_renderer *renderer);
/* Also after an init that failed or never came. */
void sco_wlr_interface_finish(sco_wlr_renderer *renderer);
/* NULL if it is another's. */
sco_wlr_renderer *sco_wlr_renderer_of(struct wlr_renderer *base);
