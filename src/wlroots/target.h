/* Buffers that are drawn into. */
#pragma once

#include "wlroots/buffer.h"
#include "wlroots/quads.h"

/* Gives the buffer a `target` with its contents, unless it has one. */
sco_wlr_buffer *sco_wlr_target_get(sco_wlr_renderer *renderer, struct wlr_buffer *source,
                                   sco_error *error);
/* Draws the quads in a frame of their own, unless there are none. */
bool sco_wlr_target_draw(sco_wlr_buffer *buffer, const sco_wlr_quads *quads, sco_error *error);
