#pragma once

#include "gpu/resource.h"

enum {
    SCO_BUFFER_UNTRACKED = SCO_BUFFER_VERTEX | SCO_BUFFER_INDEX | SCO_BUFFER_UNIFORM |
                           SCO_BUFFER_STORAGE | SCO_BUFFER_INDIRECT,
    SCO_BUFFER_COPYABLE = SCO_BUFFER_COPY | SCO_BUFFER_READBACK,
    SCO_BUFFER_TRACKED = SCO_BUFFER_WRITABLE | SCO_BUFFER_COPYABLE,
};

/* Storage with no handle. Retire it with sco_resource_retire. */
sco_resource *sco_buffer_storage(sco_gpu *gpu, const char *label, uint64_t size, uint32_t usage,
                                 sco_memory_use memory, sco_error *error);
/* Gives storage a handle, or retires it on failure. `storage` may be NULL, from a failure. */
sco_buffer sco_buffer_adopt(sco_gpu *gpu, sco_resource *storage, sco_error *error);
/* Ends a handle that is known to be valid. */
void sco_buffer_remove(sco_gpu *gpu, sco_buffer buffer);
void sco_buffers_destroy_all(sco_gpu *gpu);
void sco_buffers_drop(sco_gpu *gpu);
bool sco_buffers_remake(sco_gpu *gpu, sco_error *error);

static inline sco_resource *sco_buffer_get(const sco_gpu *gpu, sco_buffer buffer, sco_error *error)
{
    sco_resource **slot = sco_pool_get(&gpu->buffers, buffer.id);
    if (!slot)
        sco_fail_stale(error, "buffer", buffer.id);
    return slot ? *slot : NULL;
}

bool sco_buffer_check_range(const sco_resource *buffer, uint64_t offset, uint64_t size,
                            sco_error *error);
/* Waits until the CPU may read this range of a READBACK buffer through its mapping. */
bool sco_buffer_await_host(sco_gpu *gpu, sco_resource *readback, uint64_t offset, uint64_t size,
                           sco_error *error);
