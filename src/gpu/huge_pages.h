/* A software device's memory is first touched 4 KiB at a time, which can take longer than drawing
 * with it. Newer lavapipe keeps it in a file, where no hint helps. So its large buffers and images
 * are given huge pages of the process's own. */
#pragma once

#include "gpu/image.h"

/* Each prepares the description for such pages, and returns SCO_FOR_HUGE_PAGES, or else 0. */
uint32_t sco_huge_pages_allow_buffer(const sco_gpu *gpu, VkBufferCreateInfo *info);
uint32_t sco_huge_pages_allow_image(const sco_gpu *gpu, sco_image_recipe *recipe);

/* False, with no error, where the allocator should serve instead. */
bool sco_huge_pages_alloc(sco_gpu *gpu, VkMemoryRequirements needs, sco_allocation *allocation);
void sco_huge_pages_free(sco_gpu *gpu, const sco_allocation *allocation);
