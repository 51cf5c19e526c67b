#include "recovery.h"

#include <stdio.h>

enum {
    MOST_TRIES = 3
};

bool recover(sco_gpu *gpu, unsigned *tries, sco_error *error)
{
    const sco_loss *loss = sco_gpu_loss(gpu);
    if (!loss)
        return false;
    if (++*tries < MOST_TRIES)
        return sco_gpu_rebuild(gpu, error);
    error->code = SCO_ERROR_DEVICE_LOST;
    snprintf(error->message, sizeof error->message, "the device %s on each of %d tries to draw it",
             loss->cause, MOST_TRIES);
    return false;
}

bool make_room(sco_scene *scene, const sco_error *error)
{
    return error->code == SCO_ERROR_DEVICE_MEMORY && sco_scene_reduce(scene);
}
