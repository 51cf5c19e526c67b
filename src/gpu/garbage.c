#include "gpu/garbage.h"

#include "gpu/gpu.h"
#include "gpu/transfers.h"

static void seal(sco_gpu *gpu)
{
    if (gpu->is_recording || sco_transfers_are_queued(gpu))
        return;
    for (sco_garbage *object = gpu->garbage.first_unsealed; object; object = object->next)
        object->ticket = sco_gpu_ticket(gpu);
    gpu->garbage.first_unsealed = NULL;
    gpu->garbage.unsealed_count = 0;
}

static void release_first(sco_gpu *gpu)
{
    sco_garbage *object = gpu->garbage.first;
    gpu->garbage.first = object->next;
    object->release(gpu, object);
}

void sco_garbage_add(sco_gpu *gpu, sco_garbage *object, void (*release)(sco_gpu *, void *))
{
    sco_garbage_queue *queue = &gpu->garbage;
    *object = (sco_garbage){.release = release};
    *(queue->first ? &queue->last->next : &queue->first) = object;
    queue->last = object;
    queue->unsealed_count++;
    if (!queue->first_unsealed)
        queue->first_unsealed = object;
    sco_garbage_collect(gpu);
}

void sco_garbage_collect(sco_gpu *gpu)
{
    seal(gpu);
    const sco_garbage_queue *queue = &gpu->garbage;
    while (queue->first != queue->first_unsealed && sco_gpu_is_done(gpu, queue->first->ticket))
        release_first(gpu);
}

void sco_garbage_release_all(sco_gpu *gpu)
{
    gpu->garbage.first_unsealed = NULL;
    gpu->garbage.unsealed_count = 0;
    while (gpu->garbage.first)
        release_first(gpu);
}
