/* Carrying on after the device was lost. */
#pragma once

#include <scoria/gpu.h>

/* For `do done = work(error); while (!done && recover(gpu, &tries, error));`, with `tries` at 0.
 * True if the device was lost and has been rebuilt. Work that keeps losing it is given up, with
 * SCO_ERROR_DEVICE_LOST. */
bool recover(sco_gpu *gpu, unsigned *tries, sco_error *error);
