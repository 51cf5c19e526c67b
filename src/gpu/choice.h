/* Which device to use. Pure, so that tests can offer devices that are not there. */
#pragma once

#include <scoria/gpu.h>

/* Sets the score, or the rejection if the device cannot serve the profile. */
void sco_device_rate(sco_device_info *device, sco_profile profile, bool needs_windows);

/* The index of the rated device that `wish` names, or of the best if `wish` is NULL or empty. */
bool sco_device_choose(const sco_device_info *devices, uint32_t count, const char *wish,
                       uint32_t *chosen, sco_error *error);
/* Likewise among those that have this DRM node. Two drivers may serve one card. */
bool sco_device_choose_node(const sco_device_info *devices, uint32_t count, uint64_t node,
                            uint32_t *chosen, sco_error *error);
