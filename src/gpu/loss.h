/* A device that has failed: noticing it, reporting it, and getting away from it. */
#pragma once

#include <scoria/gpu.h>

#include "gpu/vk.h"

typedef struct sco_loss_state {
    bool is_lost;
    sco_loss report;
    uint32_t strikes; /* losses in close succession */
    uint64_t rebuilt_time;
    uint64_t rebuilt_ticket;
} sco_loss_state;

/* Makes the gpu lost if the result says that it is. Returns the result. */
VkResult sco_loss_note(sco_gpu *gpu, VkResult result);
/* `cause` completes "the device ". Only the first of a loss is reported. */
void sco_loss_declare(sco_gpu *gpu, const char *cause);
/* Fails while the gpu is lost. After a rebuild that failed it lacks some of its objects, so all
 * that would make or use one asks this first. */
bool sco_loss_check(const sco_gpu *gpu, sco_error *error);

/* For a device that is still busy, whose objects may therefore never be destroyed: from here on
 * destroying one only forgets it. */
void sco_loss_abandon_device(sco_gpu *gpu);
