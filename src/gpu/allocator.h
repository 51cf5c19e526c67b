/* Cuts allocations out of large blocks of device memory. Not thread-safe.
 * cmake/Allocator.cmake chooses between allocator_vma.cpp and allocator_builtin.c. */
#pragma once

#include "gpu/adapter.h"
#include "gpu/memory.h"

typedef struct sco_allocator sco_allocator;

/* The arguments outlive the allocator. Blocks grow up to `block_size`, and an allocation of a
 * quarter of that gets one to itself. NULL when memory is short. */
sco_allocator *sco_allocator_create(const sco_instance *instance, const sco_adapter *adapter,
                                    VkDevice device, const struct VolkDeviceTable *vk,
                                    VkDeviceSize block_size);
void sco_allocator_destroy(sco_allocator *allocator);
/* From here on it frees no memory of the device. */
void sco_allocator_abandon(sco_allocator *allocator);

/* `allocation` comes with its size and type, and gets the rest. No more than `room` bytes are
 * taken from the device for it. */
VkResult sco_allocator_alloc(sco_allocator *allocator, VkDeviceSize alignment, bool for_image,
                             bool map, VkDeviceSize room, sco_allocation *allocation);
void sco_allocator_free(sco_allocator *allocator, const sco_allocation *allocation);
/* Frees the empty blocks that it keeps. */
void sco_allocator_trim(sco_allocator *allocator);
sco_memory_usage sco_allocator_measure(const sco_allocator *allocator);
