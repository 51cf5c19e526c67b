#include "import/channels.h"

#include <math.h>
#include <string.h>

static float *copy_floats(sco_loader *loader, const float *floats, size_t count)
{
    float *copy = sco_loader_geometry(loader, count, sizeof *copy);
    return copy ? memcpy(copy, floats, count * sizeof *copy) : NULL;
}

/* Exporters write two keys at one time for a jump, which stays one when they are barely apart. */
static bool separate_times(sco_loader *loader, sco_model_channel *channel)
{
    float *times = copy_floats(loader, channel->times, channel->key_count);
    if (!times)
        return false;
    for (uint32_t i = 1; i < channel->key_count; i++) {
        if (times[i] <= times[i - 1])
            times[i] = nextafterf(times[i - 1] + 1e-6f, INFINITY);
    }
    channel->times = times;
    return true;
}

static bool check_times(sco_loader *loader, const char *place, sco_model_channel *channel)
{
    /* Some thirty years. It leaves room to move keys apart. */
    const float latest = 1e9f;
    bool has_repeats = false;
    for (uint32_t i = 0; i < channel->key_count; i++) {
        float time = channel->times[i];
        if (!(time >= 0 && time <= latest)) {
            sco_loader_warn(loader, "%s is left out: key %u has the impossible time %g", place, i,
                            time);
            return false;
        }
        if (i && time < channel->times[i - 1]) {
            sco_loader_warn(loader, "%s is left out: key %u, at %g s, follows one at %g s", place,
                            i, time, channel->times[i - 1]);
            return false;
        }
        has_repeats |= i && time == channel->times[i - 1];
    }
    return !has_repeats || separate_times(loader, channel);
}

static bool normalize_rotations(sco_loader *loader, const char *place, sco_model_channel *channel)
{
    bool is_cubic = channel->interpolation == SCO_MODEL_INTERPOLATION_CUBIC;
    float *copy = NULL;
    for (size_t key = 0; key < channel->key_count; key++) {
        size_t start = 4 * (is_cubic ? 3 * key + 1 : key);
        double squared_length = 0;
        for (size_t i = start; i < start + 4; i++)
            squared_length += (double)channel->values[i] * channel->values[i];
        if (fabs(squared_length - 1) < 1e-5)
            continue;
        if (squared_length == 0) {
            sco_loader_warn(loader, "%s is left out: the rotation of key %zu is zero", place, key);
            return false;
        }
        if (!copy)
            copy = copy_floats(loader, channel->values, sco_channel_size(channel));
        if (!copy)
            return false;
        channel->values = copy;
        for (size_t i = start; i < start + 4; i++)
            copy[i] = (float)(copy[i] / sqrt(squared_length));
    }
    return true;
}

bool sco_channel_check(sco_loader *loader, const char *place, sco_model_channel *channel)
{
    if (!sco_all_finite(channel->values, sco_channel_size(channel))) {
        sco_loader_warn(loader, "%s is left out: a key's value is not finite", place);
        return false;
    }
    return check_times(loader, place, channel) && (channel->path != SCO_MODEL_PATH_ROTATION ||
                                                   normalize_rotations(loader, place, channel));
}

void sco_animation_measure(sco_model_animation *animation)
{
    for (uint32_t i = 0; i < animation->channel_count; i++) {
        const sco_model_channel *channel = &animation->channels[i];
        animation->duration = fmaxf(animation->duration, channel->times[channel->key_count - 1]);
    }
}
