/* Deferred destruction. What the device may still be using starts with an sco_garbage, so that
 * throwing it away needs no memory and cannot fail. */
#pragma once

#include <scoria/gpu.h>

typedef struct sco_garbage {
    struct sco_garbage *next;
    uint64_t ticket;
    void (*release)(sco_gpu *gpu, void *object);
} sco_garbage;

typedef struct sco_garbage_queue {
    sco_garbage *first;
    sco_garbage *last;
    sco_garbage *first_unsealed; /* from here on, they wait for a submit that is still to come */
    size_t unsealed_count;
} sco_garbage_queue;

/* Calls `release` once the submitted work, and the transfers that are queued, are done. */
void sco_garbage_add(sco_gpu *gpu, sco_garbage *object, void (*release)(sco_gpu *, void *));
/* Releases what is no longer in use. */
void sco_garbage_collect(sco_gpu *gpu);
/* The device must be idle. */
void sco_garbage_release_all(sco_gpu *gpu);
