/* Orders a frame with work outside this device, through sync files: those that the caller gives
 * and asks for, and those that stand for the fences of each DMA-BUF that it uses. */
#pragma once

#include <scoria/frame.h>

#include "base/array.h"
#include "gpu/vk.h"

/* What a frame gathers until it closes. Zeroed is empty. */
typedef struct sco_frame_sync {
    SCO_ARRAY(int) waits; /* sync files of our own; -1 once the driver has taken one */
    int *result;          /* where the caller wants one for the frame's end */
    bool is_awaited;      /* by the caller, or by a DMA-BUF's later users */
} sco_frame_sync;

/* What a slot keeps for it. Zeroed is empty. */
typedef struct sco_slot_sync {
    SCO_ARRAY(VkSemaphore) waits;
    VkSemaphore end;
    bool is_end_spent; /* it could not be exported, and so stays signalled */
} sco_slot_sync;

/* Adds to what a planned frame's first batch on the graphics queue waits for, and to what its last
 * signals. Where the device cannot wait, this does. */
bool sco_sync_link(sco_frame *frame, VkSubmitInfo2 *first, VkSubmitInfo2 *last);
/* After the submit: tells those who await the frame's end, or else waits for it. */
void sco_sync_publish(sco_frame *frame);
void sco_sync_reset(sco_frame_sync *sync);

void sco_slot_sync_finish(sco_gpu *gpu, sco_slot_sync *sync);
