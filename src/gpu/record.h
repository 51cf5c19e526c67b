/* Runs the passes' callbacks. */
#pragma once

#include "gpu/frame.h"

/* Records every slice of the live passes into secondary command buffers, on the host's threads. */
bool sco_record_slices(sco_frame *frame);
/* Records a pass into a primary command buffer, between its barriers. */
void sco_record_pass(sco_pass *pass, VkCommandBuffer buffer);
