/* File descriptors that become readable when a ticket is done. One source file a platform. */
#pragma once

#include "gpu/gpu.h"

/* The device must be idle. */
void sco_completions_finish(sco_gpu *gpu);
