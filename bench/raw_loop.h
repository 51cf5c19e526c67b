/* The peer of the recording benchmark: the same draws in hand-written Vulkan, on the same device,
 * through function pointers that go straight to the driver. */
#pragma once

#include <scoria/vulkan.h>

enum {
    DRAWS = 100000,
    TARGET_SIDE = 16,
    OBJECTS = 256,
    OBJECT_STRIDE = 256,
};

typedef struct raw_loop raw_loop;

raw_loop *raw_loop_create(sco_gpu *gpu, sco_spirv vertex, sco_spirv fragment);
void raw_loop_destroy(raw_loop *loop);

/* Records, submits and finishes a frame. Returns the milliseconds from beginning its command
 * buffer to having submitted it. With `rebinds`, each draw also gets its own uniform and vertex
 * range. */
double raw_loop_run(raw_loop *loop, bool rebinds);
