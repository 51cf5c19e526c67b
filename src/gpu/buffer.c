#include "gpu/buffer.h"

#include <inttypes.h>
#include <string.h>

#include "base/desc.h"
#include "base/log.h"
#include "gpu/huge_pages.h"
#include "gpu/shm.h"
#include "gpu/transfers.h"

static VkBufferUsageFlags vulkan_usage(uint32_t usage)
{
    return VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
           (usage & SCO_BUFFER_VERTEX ? VK_BUFFER_USAGE_VERTEX_BUFFER_BIT : 0) |
           (usage & SCO_BUFFER_INDEX ? VK_BUFFER_USAGE_INDEX_BUFFER_BIT : 0) |
           (usage & SCO_BUFFER_UNIFORM ? VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT : 0) |
           (usage & SCO_BUFFER_STORAGE ? VK_BUFFER_USAGE_STORAGE_BUFFER_BIT : 0) |
           (usage & SCO_BUFFER_INDIRECT ? VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT : 0);
}

static bool make_vulkan_buffer(sco_gpu *gpu, sco_resource *storage, sco_memory_use memory,
                               sco_error *error)
{
    if (storage->size > gpu->adapter.max_allocation)
        return sco_fail(error, SCO_ERROR_DEVICE_MEMORY,
                        "%" PRIu64 " bytes are more than the device's largest buffer, %" PRIu64,
                        storage->size, gpu->adapter.max_allocation);
    sco_sharing sharing = sco_resource_sharing(gpu, storage);
    VkBufferCreateInfo info = {
        VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,   .size = storage->size,
        .usage = vulkan_usage(storage->usage),  .sharingMode = sharing.mode,
        .queueFamilyIndexCount = sharing.count, .pQueueFamilyIndices = sharing.families,
    };
    uint32_t flags = sco_huge_pages_allow_buffer(gpu, &info);
    VkBuffer buffer;
    if (!sco_vk_check(gpu->vk.vkCreateBuffer(gpu->device, &info, NULL, &buffer), "create it",
                      error))
        return false;
    storage->buffer = buffer;
    sco_gpu_name(gpu, VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer, storage->label);

    VkMemoryRequirements needs;
    gpu->vk.vkGetBufferMemoryRequirements(gpu->device, buffer, &needs);
    return sco_memory_alloc(gpu, needs, memory, flags, &storage->memory, error) &&
           sco_vk_check(gpu->vk.vkBindBufferMemory(gpu->device, buffer, storage->memory.memory,
                                                   storage->memory.offset),
                        "bind its memory", error);
}

sco_resource *sco_buffer_storage(sco_gpu *gpu, const char *label, uint64_t size, uint32_t usage,
                                 sco_memory_use memory, sco_error *error)
{
    sco_resource *storage = sco_resource_new(gpu, label, error);
    if (!storage)
        return NULL;
    storage->size = size;
    storage->usage = usage;
    storage->is_tracked = usage & SCO_BUFFER_TRACKED;
    bool made = size ? make_vulkan_buffer(gpu, storage, memory, error)
                     : sco_fail(error, SCO_ERROR_USAGE, "its size is 0");
    if (made)
        return storage;
    sco_resource_blame(storage, error);
    sco_resource_retire(gpu, storage);
    return NULL;
}

static sco_memory_use memory_for(uint32_t usage)
{
    return usage & SCO_BUFFER_READBACK ? SCO_MEMORY_READBACK : SCO_MEMORY_SHARED;
}

sco_buffer sco_buffer_adopt(sco_gpu *gpu, sco_resource *storage, sco_error *error)
{
    sco_buffer buffer = {0};
    sco_resource **slot = storage ? sco_pool_add(&gpu->buffers, &buffer.id) : NULL;
    if (slot) {
        *slot = storage;
    } else if (storage) {
        sco_resource_retire(gpu, storage);
        sco_fail_memory(error);
    }
    return buffer;
}

sco_buffer sco_buffer_create(sco_gpu *gpu, const sco_buffer_desc *given, sco_error *error)
{
    sco_buffer_desc desc;
    if (!sco_gpu_check_not_recording(gpu, __func__, error) || !sco_desc_read(&desc, given, error))
        return (sco_buffer){0};
    uint32_t usage = SCO_OR(desc.usage, SCO_BUFFER_UNTRACKED);
    if (usage & SCO_BUFFER_WRITABLE)
        usage |= SCO_BUFFER_STORAGE;

    sco_buffer buffer = sco_buffer_adopt(
        gpu, sco_buffer_storage(gpu, desc.label, desc.size, usage, memory_for(usage), error),
        error);
    if (buffer.id)
        sco_buffer_get(gpu, buffer, NULL)->refill = desc.refill;
    if (buffer.id && desc.data && !sco_buffer_write(gpu, buffer, 0, desc.data, desc.size, error)) {
        sco_buffer_remove(gpu, buffer);
        return (sco_buffer){0};
    }
    return buffer;
}

/* The storage of a buffer that the user may change. */
static sco_resource *get_own(sco_gpu *gpu, sco_buffer buffer, const char *function,
                             sco_error *error)
{
    sco_resource *storage = sco_gpu_check_not_recording(gpu, function, error)
                                ? sco_buffer_get(gpu, buffer, error)
                                : NULL;
    if (storage && storage->origin != SCO_ORIGIN_USER) {
        sco_error_set(error, SCO_ERROR_USAGE, "%s cannot be given a frame's stream", function);
        return NULL;
    }
    return storage;
}

void sco_buffer_remove(sco_gpu *gpu, sco_buffer buffer)
{
    sco_resource_retire(gpu, sco_buffer_get(gpu, buffer, NULL));
    sco_pool_remove(&gpu->buffers, buffer.id);
}

void sco_buffer_destroy(sco_gpu *gpu, sco_buffer buffer)
{
    sco_error error;
    if (!buffer.id)
        return;
    if (get_own(gpu, buffer, __func__, &error)) {
        sco_buffer_remove(gpu, buffer);
        sco_transfers_unblock_garbage(gpu);
    } else {
        sco_log(gpu->host, SCO_LOG_ERROR, "cannot destroy a buffer: %s", error.message);
    }
}

void sco_buffers_destroy_all(sco_gpu *gpu)
{
    for (sco_buffer buffer = {0}; sco_pool_next(&gpu->buffers, &buffer.id);)
        sco_buffer_remove(gpu, buffer);
}

void sco_buffers_drop(sco_gpu *gpu)
{
    sco_resource **storage;
    for (uint64_t id = 0; (storage = sco_pool_next(&gpu->buffers, &id));)
        sco_resource_drop(gpu, *storage);
}

bool sco_buffers_remake(sco_gpu *gpu, sco_error *error)
{
    sco_resource **storage;
    for (uint64_t id = 0; (storage = sco_pool_next(&gpu->buffers, &id));) {
        bool is_made =
            (*storage)->mapping.pages
                ? sco_shm_import_again(gpu, *storage, error)
                : make_vulkan_buffer(gpu, *storage, memory_for((*storage)->usage), error);
        if (!is_made)
            return sco_resource_blame(*storage, error);
    }
    return true;
}

uint64_t sco_buffer_size(const sco_gpu *gpu, sco_buffer buffer)
{
    const sco_resource *storage = sco_buffer_get(gpu, buffer, NULL);
    return storage ? storage->size : 0;
}

bool sco_buffer_resize(sco_gpu *gpu, sco_buffer buffer, uint64_t size, sco_error *error)
{
    sco_resource *old = get_own(gpu, buffer, __func__, error);
    if (!old || old->size == size)
        return old != NULL;
    if (old->mapping.pages)
        return sco_fail(error, SCO_ERROR_USAGE, "buffer \"%s\": shared memory cannot be resized",
                        old->label);
    sco_resource *storage =
        sco_buffer_storage(gpu, old->label, size, old->usage, memory_for(old->usage), error);
    if (!storage)
        return false;
    if (!sco_transfer_between(gpu, storage, old, 0, SCO_MIN(size, old->size), error)) {
        sco_resource_retire(gpu, storage);
        return false;
    }
    storage->refill = old->refill;
    storage->was_filled = old->was_filled;
    *(sco_resource **)sco_pool_get(&gpu->buffers, buffer.id) = storage;
    sco_resource_retire(gpu, old);
    return true;
}

bool sco_buffer_check_range(const sco_resource *buffer, uint64_t offset, uint64_t size,
                            sco_error *error)
{
    return (offset <= buffer->size && size <= buffer->size - offset) ||
           sco_fail(error, SCO_ERROR_USAGE,
                    "%" PRIu64 " bytes at offset %" PRIu64 " are outside buffer \"%s\", which has "
                    "%" PRIu64,
                    size, offset, buffer->label, buffer->size);
}

static bool can_write_in_place(sco_gpu *gpu, const sco_resource *storage)
{
    if (!storage->memory.mapped || sco_transfers_touch(gpu, storage))
        return false;
    /* Flushing memory that is not coherent could undo what the GPU wrote beside the range. */
    return !storage->last_use || (sco_memory_is_coherent(gpu, &storage->memory) &&
                                  sco_gpu_is_done(gpu, storage->last_use));
}

bool sco_buffer_write(sco_gpu *gpu, sco_buffer buffer, uint64_t offset, const void *data,
                      size_t size, sco_error *error)
{
    sco_resource *storage = get_own(gpu, buffer, __func__, error);
    if (!storage || !sco_buffer_check_range(storage, offset, size, error))
        return false;
    if (!size)
        return true;
    if (!data)
        return sco_fail(error, SCO_ERROR_USAGE, "buffer \"%s\": the data is NULL", storage->label);
    if (!sco_loss_check(gpu, error))
        return false;
    sco_resource_mark_filled(storage);
    if (!can_write_in_place(gpu, storage))
        return sco_transfer_to_buffer(gpu, storage, offset, data, size, error);
    memcpy(storage->memory.mapped + offset, data, size);
    return sco_memory_flush(gpu, &storage->memory, offset, size, error);
}

bool sco_buffer_await_host(sco_gpu *gpu, sco_resource *readback, uint64_t offset, uint64_t size,
                           sco_error *error)
{
    return sco_loss_check(gpu, error) &&
           (!sco_transfers_touch(gpu, readback) || sco_transfers_flush(gpu, error)) &&
           sco_gpu_wait(gpu, readback->last_use, error) &&
           sco_pulse_check(gpu, readback->last_use, error) &&
           sco_memory_invalidate(gpu, &readback->memory, offset, size, error);
}

static bool read_mapped(sco_gpu *gpu, sco_resource *readback, uint64_t offset, void *data,
                        size_t size, sco_error *error)
{
    if (!sco_buffer_await_host(gpu, readback, offset, size, error))
        return false;
    memcpy(data, readback->memory.mapped + offset, size);
    return true;
}

bool sco_buffer_read(sco_gpu *gpu, sco_buffer buffer, uint64_t offset, void *data, size_t size,
                     sco_error *error)
{
    sco_resource *storage = get_own(gpu, buffer, __func__, error);
    if (!storage || !sco_buffer_check_range(storage, offset, size, error))
        return false;
    if (!size)
        return true;
    if (storage->usage & SCO_BUFFER_READBACK)
        return read_mapped(gpu, storage, offset, data, size, error);

    sco_resource *copy =
        sco_buffer_storage(gpu, "readback", size, SCO_BUFFER_READBACK, SCO_MEMORY_READBACK, error);
    bool read = copy && sco_transfer_between(gpu, copy, storage, offset, size, error) &&
                read_mapped(gpu, copy, 0, data, size, error);
    sco_resource_retire(gpu, copy);
    return read;
}
