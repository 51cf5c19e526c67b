/* What a frame holds while it is in flight. A slot is reset and used again once its ticket is
 * done, so a steady frame creates nothing. */
#pragma once

#include "base/jobs.h"
#include "gpu/descriptor_pools.h"
#include "gpu/marks.h"
#include "gpu/queries.h"
#include "gpu/stream.h"
#include "gpu/sync.h"

/* What one recording thread has to itself. */
typedef struct sco_recorder {
    struct sco_command_pool {
        VkCommandPool handle;
        SCO_ARRAY(VkCommandBuffer) buffers[2]; /* by VkCommandBufferLevel */
        size_t used[2];
    } pools[SCO_QUEUE_COUNT];
    sco_descriptor_pools descriptors;
    sco_stream_cursor stream;
} sco_recorder;

/* Zeroed is ready for a reset. */
typedef struct sco_slot {
    uint64_t ticket;
    sco_recorder recorders[SCO_MAX_THREADS];
    sco_streams streams;
    sco_queries queries;
    sco_marks marks;
    sco_slot_sync sync;
    SCO_ARRAY(VkEvent) events; /* one for each split barrier; a frame leaves them reset */
} sco_slot;

bool sco_slot_reset(sco_gpu *gpu, sco_slot *slot, sco_error *error);
/* Leaves it zeroed. */
void sco_slot_finish(sco_gpu *gpu, sco_slot *slot);

VkResult sco_slot_reserve_events(sco_gpu *gpu, sco_slot *slot, size_t count);

/* A command buffer that has begun. It is a secondary one if it has something to inherit. */
VkResult sco_recorder_begin(sco_gpu *gpu, sco_recorder *recorder, sco_queue queue,
                            const VkCommandBufferInheritanceInfo *inherited,
                            VkCommandBuffer *buffer);
