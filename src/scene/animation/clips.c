/* Checks and copies animations. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/hash.h"
#include "scene/animation/deform.h"
#include "scene/animation/pose.h"
#include "scene/scene.h"

typedef struct clip_copy {
    sco_scene *scene;
    sco_pose *owner;
    sco_map *copies;
    sco_error *error;
} clip_copy;

/* The copy lasts as long as the owner. */
static void *keep(const clip_copy *copy, const void *data, size_t count, size_t size)
{
    void *block = sco_calloc(copy->scene->host, count, size);
    if (!block || !sco_array_push(copy->scene->host, &copy->owner->blocks, block)) {
        sco_free(copy->scene->host, block);
        sco_fail_memory(copy->error);
        return NULL;
    }
    return count ? memcpy(block, data, count * size) : block;
}

/* Replaces `*floats` by a checked copy. */
static bool keep_floats(const clip_copy *copy, const float **floats, uint64_t count, bool are_times)
{
    const float *given = *floats;
    const uint64_t parts[] = {(uintptr_t)given, count, are_times};
    uint64_t key = sco_hash(parts, sizeof parts, 0);
    *floats = sco_map_get(copy->copies, key);
    if (*floats)
        return true;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(given[i]))
            return sco_fail(copy->error, SCO_ERROR_USAGE, "a %s is not finite",
                            are_times ? "time" : "value");
        if (are_times && (i ? given[i] <= given[i - 1] : given[i] < 0))
            return sco_fail(copy->error, SCO_ERROR_USAGE,
                            "key %zu's time is negative, or not after the one before", i);
    }
    float *kept = keep(copy, given, count, sizeof *given);
    *floats = kept;
    return kept && (sco_map_put(copy->scene->host, copy->copies, key, kept) ||
                    sco_fail_memory(copy->error));
}

static bool settle_width(const clip_copy *copy, sco_animation_channel *channel,
                         sco_scene_node *node)
{
    if (channel->path == SCO_MODEL_PATH_WEIGHTS) {
        channel->width = SCO_OR(channel->width, sco_target_count(node));
        if (!channel->width)
            return sco_fail(copy->error, SCO_ERROR_USAGE, "its node has no morph targets");
        return sco_pose_reserve_weights(copy->scene, node, channel->width, copy->error);
    }
    uint32_t width = channel->path == SCO_MODEL_PATH_ROTATION ? 4 : 3;
    channel->width = SCO_OR(channel->width, width);
    return channel->width == width ||
           sco_fail(copy->error, SCO_ERROR_USAGE, "its width is %u, not %u", channel->width, width);
}

static bool keep_channel(const clip_copy *copy, sco_animation_channel *channel)
{
    if ((unsigned)channel->path > SCO_MODEL_PATH_WEIGHTS ||
        (unsigned)channel->interpolation > SCO_MODEL_INTERPOLATION_CUBIC)
        return sco_fail(copy->error, SCO_ERROR_USAGE, "its path or its interpolation is unknown");
    if (!channel->key_count || !channel->times || !channel->values)
        return sco_fail(copy->error, SCO_ERROR_USAGE, "it has no keys");
    sco_scene_node *node = sco_node_get(copy->scene, channel->node, "node", copy->error);
    if (!node || !sco_pose_of(copy->scene, node, copy->error) || !settle_width(copy, channel, node))
        return false;
    uint64_t per_key = channel->interpolation == SCO_MODEL_INTERPOLATION_CUBIC ? 3 : 1;
    return keep_floats(copy, &channel->times, channel->key_count, true) &&
           keep_floats(copy, &channel->values, per_key * channel->key_count * channel->width,
                       false);
}

static int compare_channels(const void *first, const void *second)
{
    const sco_animation_channel *a = first;
    const sco_animation_channel *b = second;
    if (a->node.id != b->node.id)
        return a->node.id < b->node.id ? -1 : 1;
    return (int)a->path - (int)b->path;
}

static bool keep_clip(const clip_copy *copy, const sco_animation_desc *desc)
{
    if (desc->channel_count && !desc->channels)
        return sco_fail(copy->error, SCO_ERROR_USAGE, "it has a channel_count but no channels");
    const char *name = desc->name ? desc->name : "";
    sco_scene_clip clip = {
        .name = keep(copy, name, strlen(name) + 1, 1),
        .channels = keep(copy, desc->channels, desc->channel_count, sizeof(sco_animation_channel)),
        .channel_count = desc->channel_count,
    };
    if (!clip.name || !clip.channels)
        return false;
    for (uint32_t i = 0; i < clip.channel_count; i++) {
        sco_animation_channel *channel = &clip.channels[i];
        if (!keep_channel(copy, channel)) {
            sco_error_prefix(copy->error, "channel %u", i);
            return false;
        }
        clip.duration = fmax(clip.duration, channel->times[channel->key_count - 1]);
    }
    qsort(clip.channels, clip.channel_count, sizeof(sco_animation_channel), compare_channels);
    for (uint32_t i = 1; i < clip.channel_count; i++) {
        if (compare_channels(&clip.channels[i - 1], &clip.channels[i]) == 0)
            return sco_fail(copy->error, SCO_ERROR_USAGE,
                            "two channels have the same node and path");
    }
    return sco_array_push(copy->scene->host, &copy->owner->clips, clip) ||
           sco_fail_memory(copy->error);
}

bool sco_scene_clip_add(sco_scene *scene, sco_scene_node *owner, const sco_animation_desc *desc,
                        sco_map *copies, sco_error *error)
{
    sco_pose *pose = sco_pose_of(scene, owner, error);
    if (!pose)
        return false;
    size_t blocks = pose->blocks.count;
    if (keep_clip(&(clip_copy){scene, pose, copies, error}, desc))
        return true;
    sco_error_prefix(error, "%s", sco_label_or(desc->name, "animation"));
    while (pose->blocks.count > blocks)
        sco_free(scene->host, pose->blocks.items[--pose->blocks.count]);
    return false;
}

bool sco_animation_add(sco_scene *scene, sco_node handle, const sco_animation_desc *given,
                       sco_error *error)
{
    sco_animation_desc desc;
    sco_scene_node *owner = sco_node_get(scene, handle, "owner", error);
    if (!owner || !sco_desc_read(&desc, given, error))
        return false;
    sco_map copies = {0};
    bool added = sco_scene_clip_add(scene, owner, &desc, &copies, error);
    sco_map_finish(scene->host, &copies);
    return added;
}
