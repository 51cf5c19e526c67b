/* The steps that rebuilding a gpu shares with making and destroying one. */
#pragma once

#include "gpu/gpu.h"

/* Gives a device that has just been opened its allocator and its queues. */
bool sco_gpu_adopt_device(sco_gpu *gpu, sco_error *error);
/* Waits, for a limited time, until the device's objects may be destroyed. */
void sco_gpu_stop(sco_gpu *gpu);
/* After its other objects have gone. */
void sco_gpu_close_device(sco_gpu *gpu);
