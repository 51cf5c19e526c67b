#pragma once

#include <scoria/shm.h>

/* Checks that `size` bytes hold such pixels, and resolves the default stride. NULL on failure. */
const sco_fourcc_info *sco_shm_check(sco_shm_desc *desc, sco_error *error);
