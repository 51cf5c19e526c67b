/* Buffers that are drawn into. */
#pragma once

#include "wlroots/buffer.h"
#include "wlroots/quads.h"

/* Gives the buffer a `target` with its contents, unless it has one. */
sco_wlr_buffer *sco_wlr_target_get(sco_wlr_renderer *renderer, struct wlr_buffer *source,
                                   sco_error *error);
/* Submits a frame that draws this part of the target, and sees that it gets to the buffer. The
 * rectangles do not overlap. Afterwards the buffer's age is unknown. */
bool sco_wlr_target_submit(sco_wlr_buffer *buffer, sco_frame *frame, const pixman_region32_t *drawn,
                           sco_error *error);
/* Draws the quads in a frame of their own, unless there are none. */
bool sco_wlr_target_draw(sco_wlr_buffer *buffer, const sco_wlr_quads *quads, sco_error *error);
