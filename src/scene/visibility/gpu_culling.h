/* The buffers of culling on the GPU. They are made when a scene first needs them. */
#pragma once

#include <scoria/scene.h>

typedef struct sco_gpu_culling {
    size_t capacity; /* in instances */
    sco_buffer instances;
    sco_buffer bounds;
    sco_buffer history; /* whether each was visible when occlusion was last tested */
    sco_buffer choices; /* each one's draw, and its place among that draw's instances */
    bool has_history;
    /* For the early phase or a lone one, and for the late phase. */
    sco_buffer chosen[2];
    sco_buffer arguments[2];
} sco_gpu_culling;

void sco_gpu_culling_finish(sco_gpu *gpu, sco_gpu_culling *culling);
