/* Records the plan's barriers. */
#pragma once

#include "gpu/frame.h"

/* Makes room for any one step's barriers, so that recording them cannot fail. */
bool sco_barriers_reserve(sco_frame *frame);
void sco_barriers_before(sco_frame *frame, VkCommandBuffer buffer, const sco_step *step);
void sco_barriers_after(sco_frame *frame, VkCommandBuffer buffer, const sco_step *step);

/* The stages in which a frame first touches a window's image, and so waits for it. */
#define SCO_WINDOW_STAGES \
    (VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT | VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT)
