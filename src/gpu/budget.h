/* How much device memory the gpu may take, and what it can give back when that is not enough. */
#pragma once

#include <scoria/gpu.h>

typedef struct sco_budget {
    uint64_t asked;      /* the user's, or 0 */
    uint64_t block_size; /* the largest block that allocations share */
    bool has_warned;
} sco_budget;

void sco_budget_init(sco_gpu *gpu, uint64_t asked);
/* The smaller of the user's and the driver's. */
uint64_t sco_budget_total(const sco_gpu *gpu);
/* How many more bytes of this memory type may be taken. It asks the driver. */
uint64_t sco_budget_room(const sco_gpu *gpu, uint32_t type);
/* Waits for the device, and frees what is only kept for speed. */
bool sco_budget_drop_caches(sco_gpu *gpu, sco_error *error);
/* The error for `size` bytes that could not be had. Returns false. */
bool sco_budget_fail(const sco_gpu *gpu, uint64_t size, sco_error *error);
