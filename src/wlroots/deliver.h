/* Gets what a frame has drawn into a target's buffer. */
#pragma once

#include "wlroots/buffer.h"

/* Submits the frame, which draws this part of the target. Afterwards the buffer may be committed,
 * and its age is unknown. */
bool sco_wlr_deliver(sco_wlr_buffer *buffer, sco_frame *frame, const pixman_region32_t *drawn,
                     sco_error *error);
