/* The driver's compiled code, kept on disk. Drivers have crashed on damaged or foreign data, so
 * they see only what passed our checksum and names this very device and driver. */
#pragma once

#include "gpu/gpu.h"

bool sco_pipeline_cache_open(sco_gpu *gpu, sco_error *error);
/* Saves it if it has changed. */
void sco_pipeline_cache_close(sco_gpu *gpu);

/* Whether the data starts with the header that this device would write. */
bool sco_pipeline_cache_fits(const VkPhysicalDeviceProperties *device, const void *data,
                             size_t size);
