/* Device memory that is the process's own, through VK_EXT_external_memory_host. */
#pragma once

#include "gpu/instance.h"
#include "gpu/memory.h"

#define SCO_HOST_HANDLE VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT

bool sco_host_import_suits_buffer(const sco_instance *instance, VkPhysicalDevice device,
                                  VkBufferUsageFlags usage);
bool sco_host_import_suits_image(const sco_gpu *gpu, const VkImageCreateInfo *info);

/* Sets the `memory` and `type` of the allocation. VK_ERROR_INVALID_EXTERNAL_HANDLE if the driver
 * will not have these pages as coherent memory of one of the types. */
VkResult sco_host_import(sco_gpu *gpu, void *pages, uint64_t size, uint32_t type_bits,
                         sco_allocation *allocation);
