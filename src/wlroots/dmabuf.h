/* Puts wlroots' DMA-BUFs in Scoria's terms. */
#pragma once

#include "wlroots/picture.h"
#include "wlroots/renderer.h"

/* Adds the formats that can have these sco_image_usage bits. False when memory is short. */
bool sco_wlr_dmabuf_list(sco_wlr_renderer *renderer, uint32_t usage, bool only_linear,
                         struct wlr_drm_format_set *set);
bool sco_wlr_dmabuf_import(sco_wlr_renderer *renderer, const struct wlr_dmabuf_attributes *from,
                           uint32_t usage, sco_wlr_picture *picture, sco_error *error);
