/* What the device measured, for --stats and for scoria bench. */
#pragma once

#include <scoria/stats.h>

#include "json.h"

sco_stats figures_read(sco_gpu *gpu);
const char *figures_bottleneck(const sco_stats *stats);
/* NULL for want of memory. */
json_t *figures_json(sco_gpu *gpu);
/* Does nothing if `path` is NULL. Reports its own failure. */
exit_status figures_save(sco_gpu *gpu, const char *path);
