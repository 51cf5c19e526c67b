/* Fences on DMA-BUFs, from vgem. They need scripts/in-vm. */
#pragma once

#include "support/test.h"

/* Work of another device's on a buffer. The kernel ends it after ten seconds. */
typedef struct fence {
    int device;
    uint32_t id;
} fence;

fence attach_fence_to(int dmabuf, bool is_write);
void signal_fence(fence pending);
