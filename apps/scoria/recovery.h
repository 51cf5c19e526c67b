/* Carrying on after the device was lost, or ran out of memory. */
#pragma once

#include <scoria/scene.h>

/* For `do done = work(error); while (!done && recover(gpu, &tries, error));`, with `tries` at 0.
 * True if the device was lost and has been rebuilt. Work that keeps losing it is given up, with
 * SCO_ERROR_DEVICE_LOST. */
bool recover(sco_gpu *gpu, unsigned *tries, sco_error *error);
/* For the same loops. True if the work failed for want of device memory, and the scene has given up
 * some quality. */
bool make_room(sco_scene *scene, const sco_error *error);
