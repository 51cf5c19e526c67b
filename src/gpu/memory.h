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
    bool has_huge_pages; /* and so is not the allocator's, and is always mapped */
    void *owner;         /* the allocator's own; NULL when it has allocated nothing */
} sco_allocation;

typedef enum sco_memory_flag {
    SCO_FOR_IMAGE = 1 << 0,      /* some devices cannot have images and buffers side by side */
    SCO_FOR_HUGE_PAGES = 1 << 1, /* see huge_pages.h */
} sco_memory_flag;

typedef struct sco_memory_usage {
    uint64_t used;     /* bytes in allocations */
    uint64_t reserved; /* bytes in blocks */
    uint32_t blocks;
} sco_memory_usage;

/* `candidates` has a bit for each type. SCO_NONE when none of them will do. */
uint32_t sco_memory_best_type(const sco_gpu *gpu, uint32_t candidates, sco_memory_use use);

/* `flags` are sco_memory_flag bits. */
bool sco_memory_alloc(sco_gpu *gpu, VkMemoryRequirements needs, sco_memory_use use, uint32_t flags,
                      sco_allocation *allocation, sco_error *error);
void sco_memory_free(sco_gpu *gpu, sco_allocation *allocation);
sco_memory_usage sco_memory_measure(const sco_gpu *gpu);

bool sco_memory_is_coherent(const sco_gpu *gpu, const sco_allocation *allocation);
/* After the CPU writes, and before it reads. */
bool sco_memory_flush(sco_gpu *gpu, const sco_allocation *allocation, uint64_t offset,
                      uint64_t size, sco_error *error);
bool sco_memory_invalidate(sco_gpu *gpu, const sco_allocation *allocation, uint64_t offset,
                           uint64_t size, sco_error *error);
