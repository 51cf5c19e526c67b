/* Poses nodes by an animation. A node is marked only if it really changes. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "scene/animation/pose.h"
#include "scene/scene.h"

static const sco_scene_clip *find_clip(sco_scene *scene, sco_node owner, uint32_t index)
{
    if (index >= sco_animation_count(scene, owner))
        return NULL;
    return &sco_node_get(scene, owner, "owner", NULL)->pose->clips.items[index];
}

uint32_t sco_animation_count(sco_scene *scene, sco_node owner)
{
    const sco_scene_node *node = sco_node_get(scene, owner, "owner", NULL);
    return node && node->pose ? (uint32_t)node->pose->clips.count : 0;
}

const char *sco_animation_name(sco_scene *scene, sco_node owner, uint32_t index)
{
    const sco_scene_clip *clip = find_clip(scene, owner, index);
    return clip ? clip->name : NULL;
}

double sco_animation_duration(sco_scene *scene, sco_node owner, uint32_t index)
{
    const sco_scene_clip *clip = find_clip(scene, owner, index);
    return clip ? clip->duration : 0;
}

static void move(sco_scene *scene, sco_scene_node *node, const double local[16])
{
    for (size_t i = 0; i < 16; i++) {
        if (node->local[i] != local[i])
            sco_node_mark(scene, node);
        node->local[i] = local[i];
    }
}

static void weigh(sco_scene *scene, sco_scene_node *node, size_t target, double value)
{
    float weight = (float)SCO_CLAMP(value, -FLT_MAX, FLT_MAX);
    if (node->pose->weights.items[target].now != weight)
        sco_node_mark(scene, node);
    node->pose->weights.items[target].now = weight;
}

/* `first` to `end` are the node's channels. */
static void pose_node(sco_scene *scene, sco_scene_node *node, const sco_animation_channel *first,
                      const sco_animation_channel *end, double seconds)
{
    sco_parts parts = node->pose->rest_parts;
    double *const places[] = {
        [SCO_MODEL_PATH_TRANSLATION] = parts.translation,
        [SCO_MODEL_PATH_ROTATION] = parts.rotation,
        [SCO_MODEL_PATH_SCALE] = parts.scale,
    };
    for (const sco_animation_channel *channel = first; channel < end; channel++) {
        sco_key_blend blend = sco_blend_keys(channel, seconds);
        for (size_t i = 0; i < channel->width; i++) {
            if (channel->path == SCO_MODEL_PATH_WEIGHTS)
                weigh(scene, node, i, sco_blended_value(&blend, i));
            else
                places[channel->path][i] = sco_blended_value(&blend, i);
        }
    }
    /* Weights sort last. With them alone the transform stays, and keeps any shear. */
    if (first->path != SCO_MODEL_PATH_WEIGHTS) {
        double local[16];
        sco_parts_compose(&parts, local);
        move(scene, node, local);
    }
}

static void stop(sco_scene *scene, sco_pose *owner)
{
    if (!owner || !owner->playing)
        return;
    const sco_scene_clip *clip = &owner->clips.items[owner->playing - 1];
    owner->playing = 0;
    for (size_t i = 0; i < clip->channel_count; i++) {
        const sco_animation_channel *channel = &clip->channels[i];
        sco_scene_node *node = sco_pool_get(&scene->tree.nodes, channel->node.id);
        if (node && channel->path != SCO_MODEL_PATH_WEIGHTS) {
            move(scene, node, node->pose->rest);
        } else if (node) {
            for (size_t target = 0; target < channel->width; target++)
                weigh(scene, node, target, node->pose->weights.items[target].rest);
        }
    }
}

bool sco_animation_apply(sco_scene *scene, sco_node handle, uint32_t index, double seconds,
                         sco_error *error)
{
    sco_scene_node *owner = sco_node_get(scene, handle, "owner", error);
    if (!owner)
        return false;
    const sco_scene_clip *clip = find_clip(scene, handle, index);
    if (!clip)
        return sco_fail(error, SCO_ERROR_USAGE, "there is no animation %u, as the node owns %u",
                        index, sco_animation_count(scene, handle));
    if (!isfinite(seconds))
        return sco_fail(error, SCO_ERROR_USAGE, "the animation's time is not finite");
    if (owner->pose->playing != (size_t)index + 1)
        stop(scene, owner->pose);
    owner->pose->playing = (size_t)index + 1;

    const sco_animation_channel *channels = clip->channels;
    for (size_t first = 0, end = 0; first < clip->channel_count; first = end) {
        while (end < clip->channel_count && channels[end].node.id == channels[first].node.id)
            end++;
        sco_scene_node *node = sco_pool_get(&scene->tree.nodes, channels[first].node.id);
        if (node)
            pose_node(scene, node, channels + first, channels + end, seconds);
    }
    return true;
}

bool sco_animation_rest(sco_scene *scene, sco_node handle, sco_error *error)
{
    sco_scene_node *owner = sco_node_get(scene, handle, "owner", error);
    if (owner)
        stop(scene, owner->pose);
    return owner != NULL;
}
