/* Asks the device whether it still lives. A wait may succeed on a lost one, and some drivers, RADV
 * for one, tell of a reset only when they are next given commands. */
#pragma once

#include <scoria/gpu.h>

#include "gpu/vk.h"

typedef struct sco_pulse {
    VkCommandPool pool;
    VkCommandBuffer commands; /* NULL until they are recorded */
    uint64_t vouched;         /* the work up to this ticket was really done */
} sco_pulse;

/* Call it once the ticket is done, before the CPU trusts its results. It does not wait. */
bool sco_pulse_check(sco_gpu *gpu, uint64_t ticket, sco_error *error);
/* Once the device is idle. */
void sco_pulse_drop(sco_gpu *gpu);
