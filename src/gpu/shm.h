#pragma once

#include <scoria/shm.h>

#include "gpu/resource.h"

/* Checks that `size` bytes hold such pixels, and resolves the default stride. NULL on failure. */
const sco_fourcc_info *sco_shm_check(sco_shm_desc *desc, sco_error *error);

/* For a device that has the extension, which alone does not promise it. */
bool sco_shm_can_import(const sco_instance *instance, VkPhysicalDevice device);
/* For storage with a mapping, after it was dropped. */
bool sco_shm_import_again(sco_gpu *gpu, sco_resource *storage, sco_error *error);
