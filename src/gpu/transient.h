/* The frame's own images. Frames mostly repeat, so the Vulkan images and memory for one frame's
 * transients are kept as a *set*, and found again by a hash of what the plan asks for. */
#pragma once

#include "gpu/frame.h"

/* Between culling and planning: tells the planner how large each is. */
bool sco_transients_measure(sco_frame *frame);
/* After planning: gives each a Vulkan image, and its handles their views. */
bool sco_transients_realize(sco_frame *frame);
/* Retires every set that the open frame is not using. */
void sco_transients_trim(sco_frame *frame);
void sco_transients_destroy(sco_frame *frame);

/* Of the last frame: the bytes that its transients took, and would have taken apart. */
void sco_transients_usage(const sco_frame *frame, uint64_t *taken, uint64_t *apart);
