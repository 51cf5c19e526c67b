/* The queues, each with a timeline semaphore that counts its batches. A ticket is a value of the
 * graphics queue's, on which every submission ends. */
#pragma once

#include <scoria/gpu.h>

#include "gpu/vk.h"
#include "graph/graph.h"

typedef struct sco_timeline {
    VkQueue queues[SCO_QUEUE_COUNT]; /* NULL for one that the device lacks */
    VkSemaphore semaphores[SCO_QUEUE_COUNT];
    uint64_t submitted[SCO_QUEUE_COUNT];
    uint64_t done;   /* the latest ticket that was seen to be done */
    uint64_t waited; /* nanoseconds that the CPU has spent waiting for the device */
    uint64_t waited_for_display;
    uint64_t patience; /* how long any one wait for the device may take, in nanoseconds */
} sco_timeline;

bool sco_timeline_init(sco_gpu *gpu, sco_error *error);
void sco_timeline_finish(sco_gpu *gpu);

bool sco_timeline_check_ticket(const sco_gpu *gpu, uint64_t ticket, sco_error *error);

static inline uint64_t sco_timeline_waits(const sco_timeline *timeline)
{
    return timeline->waited + timeline->waited_for_display;
}

void sco_timeline_set_patience(sco_gpu *gpu, float seconds);

/* Waits until every queue is idle, presentations too. False if the device is still busy when the
 * time is up; one that is lost is not. */
bool sco_timeline_drain(sco_gpu *gpu);
