/* Device memory: choosing its type, and keeping the CPU's view of it coherent. */
#pragma once

#include <scoria/gpu.h>

#include "gpu/vk.h"

typedef enum sco_memory_use {
    SCO_MEMORY_DEVICE,   /* the GPU's alone */
    SCO_MEMORY_SHARED,   /* the GPU's, and mapped if the device shares memory with the CPU */
    SCO_MEMORY_UPLOAD,   /* mapped; the CPU writes it once and the GPU reads it once */
    SCO_MEMORY_READBACK, /* mapped, and cached for the CPU */
    SCO_MEMORY_LAZY,     /* for targets that are never stored */
} sco_memory_use;

typedef struct sco_allocation {
    VkDeviceMemory memory;
    VkDeviceSize offset;
    VkDeviceSize size;
    unsigned char *mapped; /* at `offset`; NULL unless it was asked for and can be */
    uint32_t type;
    void *owner; /* the allocator's own; NULL when nothing is allocated */
} sco_allocation;

/* `candidates` has a bit for each type. SCO_NONE when none of them will do. */
uint32_t sco_memory_best_type(const sco_gpu *gpu, uint32_t candidates, sco_memory_use use);

/* Images and buffers are kept apart, as some devices cannot have them side by side. */
bool sco_memory_alloc(sco_gpu *gpu, VkMemoryRequirements needs, sco_memory_use use, bool for_image,
                      sco_allocation *allocation, sco_error *error);
void sco_memory_free(sco_gpu *gpu, sco_allocation *allocation);

bool sco_memory_is_coherent(const sco_gpu *gpu, const sco_allocation *allocation);
/* After the CPU writes, and before it reads. */
bool sco_memory_flush(sco_gpu *gpu, const sco_allocation *allocation, uint64_t offset,
                      uint64_t size, sco_error *error);
bool sco_memory_invalidate(sco_gpu *gpu, const sco_allocation *allocation, uint64_t offset,
                           uint64_t size, sco_error *error);
