/* Checking an animation's channels, whatever format they come from. */
#pragma once

#include "import/loader.h"

/* Floats in the channel's `values`. */
static inline uint64_t sco_channel_size(const sco_model_channel *channel)
{
    uint64_t values_per_key = channel->interpolation == SCO_MODEL_INTERPOLATION_CUBIC ? 3 : 1;
    return values_per_key * channel->key_count * channel->width;
}

/* Makes the channel keep the promises of <scoria/model.h>, on copies of its keys where they need
 * repair. False on failure, and also, after a warning about `place`, if it must be left out: a
 * model with a broken animation is still worth seeing. */
bool sco_channel_check(sco_loader *loader, const char *place, sco_model_channel *channel);

/* Works out the duration. */
void sco_animation_measure(sco_model_animation *animation);
