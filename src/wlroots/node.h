/* Matches the device with a DRM node. */
#pragma once

#include "wlroots/renderer.h"

/* Sets the renderer's `gpu`, `drm_fd` and `buffer_caps`. `backend` may be NULL. */
bool sco_wlr_open_device(sco_wlr_renderer *renderer, struct wlr_backend *backend, sco_gpu_desc desc,
                         sco_error *error);
