/* Gives every handle a new device. Each part of the gpu *drops* its Vulkan objects, keeping what it
 * needs to *remake* them.
 *
 * The new device is opened before anything is dropped, so the gpu always has one. If remaking then
 * fails, the gpu counts as lost, and dropping what it has got so far is all that is done with it.
 */
#include "gpu/rebuild.h"

#include <string.h>

#include "base/log.h"
#include "gpu/allocator.h"
#include "gpu/completion.h"
#include "gpu/meter.h"
#include "gpu/pipeline.h"
#include "gpu/sampler.h"
#include "gpu/table.h"
#include "gpu/transfers.h"
#include "gpu/video.h"
#include "gpu/window.h"

enum {
    MOST_STRIKES = 4,
    /* A device has recovered once it has done this much, or something and lasted this long. */
    TICKETS_TO_RECOVER = 200,
    SECONDS_TO_RECOVER = 60,
    MOST_DEVICES = 32,
};

typedef struct fresh_device {
    sco_instance instance;
    sco_adapter adapter;
    VkDevice device;
} fresh_device;

static bool is_same_device(const sco_adapter *a, const sco_adapter *b)
{
    return memcmp(a->uuid, b->uuid, sizeof a->uuid) == 0 &&
           strcmp(a->info.name, b->info.name) == 0 && a->info.render_node == b->info.render_node;
}

static bool find_same_device(const sco_gpu *gpu, fresh_device *fresh, sco_error *error)
{
    VkPhysicalDevice handles[MOST_DEVICES];
    uint32_t count = MOST_DEVICES;
    if (fresh->instance.vkEnumeratePhysicalDevices(fresh->instance.handle, &count, handles) < 0)
        count = 0;
    const sco_device_info *old = &gpu->adapter.info;
    for (uint32_t i = 0; i < count; i++) {
        sco_adapter *adapter = &fresh->adapter;
        if (!sco_adapter_probe(adapter, &fresh->instance, handles[i], error))
            return false;
        sco_adapter_disable(adapter, ~old->features);
        if (is_same_device(adapter, &gpu->adapter) && adapter->info.features == old->features) {
            adapter->info = *old;
            return true;
        }
    }
    return sco_fail(error, SCO_ERROR_NO_DEVICE, "%s is no longer there", old->name);
}

/* The instance is new too, as a reset may take the physical device with it. */
static bool open_fresh(const sco_gpu *gpu, fresh_device *fresh, sco_error *error)
{
    if (sco_instance_init(&fresh->instance, gpu->host, gpu->instance.has_surfaces,
                          gpu->instance.messenger != VK_NULL_HANDLE, error) &&
        find_same_device(gpu, fresh, error) &&
        sco_adapter_open(&fresh->adapter, &fresh->instance, &fresh->device, error))
        return true;
    sco_instance_finish(&fresh->instance);
    return false;
}

void sco_gpu_stop(sco_gpu *gpu)
{
    if (!sco_timeline_drain(gpu))
        sco_loss_abandon_device(gpu);
    sco_completions_finish(gpu);
}

void sco_gpu_close_device(sco_gpu *gpu)
{
    sco_pulse_drop(gpu);
    sco_timeline_finish(gpu);
    sco_allocator_destroy(gpu->allocator);
    if (!gpu->is_abandoned)
        gpu->vk.vkDestroyDevice(gpu->device, NULL);
    gpu->instance.is_abandoned = gpu->is_abandoned;
    gpu->allocator = NULL;
    gpu->is_abandoned = false;
}

bool sco_gpu_adopt_device(sco_gpu *gpu, sco_error *error)
{
    gpu->allocator = sco_allocator_create(&gpu->instance, &gpu->adapter, gpu->device, &gpu->vk,
                                          gpu->budget.block_size);
    bool adopted = gpu->allocator ? sco_timeline_init(gpu, error) : sco_fail_memory(error);
    gpu->handles = (sco_vulkan_handles){
        gpu->instance.get_proc,
        gpu->instance.handle,
        gpu->adapter.handle,
        gpu->device,
        gpu->timeline.queues[SCO_QUEUE_GRAPHICS],
        gpu->adapter.families[SCO_QUEUE_GRAPHICS],
        gpu->timeline.semaphores[SCO_QUEUE_GRAPHICS],
    };
    return adopted;
}

static void drop_all(sco_gpu *gpu)
{
    sco_gpu_stop(gpu);
    sco_windows_drop(gpu);
    sco_transfers_drop(gpu);
    sco_frame_drop(gpu->frame);
    sco_garbage_release_all(gpu);
    sco_images_drop(gpu);
    sco_buffers_drop(gpu);
    sco_pipelines_drop(gpu);
    sco_table_drop(gpu);
    sco_samplers_drop(gpu);
    sco_video_samplers_drop(gpu);
    sco_gpu_close_device(gpu);
    sco_instance_finish(&gpu->instance);
}

static bool remake_all(sco_gpu *gpu, const fresh_device *fresh, sco_error *error)
{
    gpu->instance = fresh->instance;
    gpu->adapter = fresh->adapter;
    gpu->device = fresh->device;
    sco_instance_load_device(&gpu->instance, gpu->device, &gpu->vk);
    gpu->loss.is_lost = false;
    gpu->loss.rebuilt_time = sco_now();
    gpu->loss.rebuilt_ticket = gpu->timeline.done = sco_gpu_ticket(gpu);
    gpu->meter->paired_time = 0;
    gpu->frame->failures++; /* so that all who keep a pass's results make them again */
    return sco_gpu_adopt_device(gpu, error) && sco_samplers_remake(gpu, error) &&
           sco_video_samplers_remake(gpu, error) && sco_table_remake(gpu, error) &&
           sco_compiler_remake(gpu, error) && sco_buffers_remake(gpu, error) &&
           sco_images_remake(gpu, error);
}

typedef struct refilling {
    sco_error error; /* the first */
    uint32_t left_empty;
} refilling;

static void refill(refilling *job, sco_resource *resource, uint64_t id)
{
    if (!resource->is_wanting)
        return;
    sco_refill asked = resource->refill;
    job->left_empty += !asked.run;
    sco_error error = {SCO_ERROR_CANCELLED, "a refill failed"};
    /* It may destroy the resource. */
    if (asked.run && !asked.run(asked.user, id, &error) && job->error.code == SCO_OK)
        job->error = error;
}

static bool zero(sco_gpu *gpu, sco_resource *buffer, sco_error *error)
{
    static const unsigned char zeroes[1 << 14];
    if (buffer->memory.mapped) {
        memset(buffer->memory.mapped, 0, buffer->size);
        return sco_memory_flush(gpu, &buffer->memory, 0, buffer->size, error);
    }
    for (uint64_t at = 0; at < buffer->size; at += sizeof zeroes) {
        if (!sco_transfer_to_buffer(gpu, buffer, at, zeroes,
                                    SCO_MIN(buffer->size - at, sizeof zeroes), error))
            return false;
    }
    return true;
}

/* Before any refill can run a pass: stray indices or counts could lose the device again. */
static bool zero_buffers(sco_gpu *gpu, sco_error *error)
{
    sco_resource **buffer;
    for (uint64_t id = 0; (buffer = sco_pool_next(&gpu->buffers, &id));) {
        if (!(*buffer)->mapping.pages && !zero(gpu, *buffer, error))
            return false;
    }
    return true;
}

static bool refill_all(sco_gpu *gpu, sco_error *error)
{
    refilling job = {0};
    sco_resource **buffer;
    for (uint64_t id = 0; !gpu->loss.is_lost && (buffer = sco_pool_next(&gpu->buffers, &id));)
        refill(&job, *buffer, id);
    const sco_view *view;
    for (uint64_t id = 0; !gpu->loss.is_lost && (view = sco_pool_next(&gpu->images, &id));) {
        if (view->root.id == id)
            refill(&job, view->storage, id);
    }
    if (job.left_empty)
        sco_log(gpu->host, SCO_LOG_WARNING,
                "%u buffers and images had data and no `refill`, and have lost it", job.left_empty);
    if (error && job.error.code != SCO_OK)
        *error = job.error;
    return job.error.code == SCO_OK && sco_loss_check(gpu, error);
}

static bool count_strike(sco_gpu *gpu, sco_error *error)
{
    sco_loss_state *loss = &gpu->loss;
    uint64_t work = gpu->timeline.done - loss->rebuilt_ticket;
    if (work >= TICKETS_TO_RECOVER ||
        (work > 1 && sco_now() - loss->rebuilt_time > SECONDS_TO_RECOVER * UINT64_C(1000000000)))
        loss->strikes = 0;
    if (loss->strikes >= MOST_STRIKES)
        return sco_fail(error, SCO_ERROR_DEVICE,
                        "%s keeps failing: it %s again after %d rebuilds in a row",
                        gpu->adapter.info.name, loss->report.cause, MOST_STRIKES);
    loss->strikes++;
    return true;
}

static bool rebuild(sco_gpu *gpu, sco_error *error)
{
    fresh_device fresh;
    if (!open_fresh(gpu, &fresh, error))
        return false;
    drop_all(gpu);
    if (remake_all(gpu, &fresh, error) && zero_buffers(gpu, error))
        return refill_all(gpu, error);
    sco_loss_declare(gpu, "could not be rebuilt");
    return false;
}

bool sco_gpu_rebuild(sco_gpu *gpu, sco_error *error)
{
    if (gpu->frame->is_open || gpu->is_rebuilding)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the device cannot be rebuilt while a frame is open, or from a refill");
    uint64_t start = sco_now();
    gpu->is_rebuilding = true;
    bool rebuilt;
    uint64_t start_of_try;
    /* The new device may be lost in its turn before the refills are through. */
    do {
        start_of_try = sco_now();
        rebuilt = (!gpu->loss.is_lost || count_strike(gpu, error)) && rebuild(gpu, error);
    } while (!rebuilt && gpu->loss.is_lost && gpu->loss.rebuilt_time > start_of_try);
    gpu->is_rebuilding = false;
    sco_trace_span(gpu->host, "rebuild the device", start);
    if (!rebuilt)
        sco_error_prefix(error, "cannot rebuild the device");
    return rebuilt;
}
