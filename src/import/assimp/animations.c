/* Assimp's keys, which are all linear, as channels. */
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "import/assimp/assimp.h"
#include "import/channels.h"

typedef struct animation_reader {
    sco_assimp *assimp;
    const struct aiAnimation *source;
    uint32_t number;                                     /* of the animation, counted from 1 */
    uint32_t (*last_driven)[SCO_MODEL_PATH_WEIGHTS + 1]; /* by node and path: such a number */
    float start;                                         /* in seconds */
    SCO_ARRAY(sco_model_channel) channels;
} animation_reader;

/* A channel that is being filled in. */
typedef struct track {
    sco_model_channel channel;
    float *times;
    float *values;
} track;

static float to_seconds(const animation_reader *reader, double ticks)
{
    /* 3DS counts frames, and gives no rate. */
    double rate = reader->source->mTicksPerSecond;
    return (float)(ticks / (rate > 0 ? rate : 30));
}

/* False on failure, and if there are no keys or the property has a channel already. */
static bool begin_track(animation_reader *reader, const sco_model_node *node, sco_model_path path,
                        uint32_t key_count, track *keys)
{
    sco_loader *loader = reader->assimp->loader;
    uint32_t *last = &reader->last_driven[node - loader->nodes][path];
    if (!key_count || *last == reader->number)
        return false;
    *last = reader->number;
    uint32_t width = path == SCO_MODEL_PATH_ROTATION ? 4 : 3;
    if (path == SCO_MODEL_PATH_WEIGHTS)
        width = node->mesh->target_count;
    *keys = (track){
        .channel = {.node = node, .path = path, .key_count = key_count, .width = width},
        .times = sco_loader_geometry(loader, key_count, sizeof(float)),
        .values = sco_loader_geometry(loader, key_count, width * sizeof(float)),
    };
    return !loader->failed;
}

/* A take may start after its curves do. The last key from before the start moves up to it. */
static void drop_early_keys(track *keys)
{
    for (; keys->channel.key_count > 1 && keys->times[0] < 0 && keys->times[1] <= 0;
         keys->channel.key_count--) {
        keys->times++;
        keys->values += keys->channel.width;
    }
    if (keys->times[0] < 0)
        keys->times[0] = 0;
}

static void end_track(animation_reader *reader, track *keys)
{
    sco_loader *loader = reader->assimp->loader;
    drop_early_keys(keys);
    for (uint32_t i = 0; i < keys->channel.key_count; i++)
        keys->times[i] += reader->start;
    keys->channel.times = keys->times;
    keys->channel.values = keys->values;
    char place[256];
    snprintf(place, sizeof place, "a channel of node \"%.100s\" in animation \"%.100s\"",
             keys->channel.node->name, reader->source->mName.data);
    if (sco_channel_check(loader, place, &keys->channel) &&
        !sco_array_push(loader->host, &reader->channels, keys->channel))
        sco_loader_fail_memory(loader);
}

static void add_vectors(animation_reader *reader, const sco_model_node *node, sco_model_path path,
                        const struct aiVectorKey *source, uint32_t count)
{
    track keys;
    if (!begin_track(reader, node, path, count, &keys))
        return;
    for (size_t i = 0; i < count; i++) {
        keys.times[i] = to_seconds(reader, source[i].mTime);
        memcpy(keys.values + 3 * i, &source[i].mValue, sizeof source[i].mValue);
    }
    end_track(reader, &keys);
}

static void add_rotations(animation_reader *reader, const sco_model_node *node,
                          const struct aiQuatKey *source, uint32_t count)
{
    track keys;
    if (!begin_track(reader, node, SCO_MODEL_PATH_ROTATION, count, &keys))
        return;
    for (size_t i = 0; i < count; i++) {
        struct aiQuaternion value = source[i].mValue;
        keys.times[i] = to_seconds(reader, source[i].mTime);
        memcpy(keys.values + 4 * i, (float[]){value.x, value.y, value.z, value.w}, sizeof value);
    }
    end_track(reader, &keys);
}

/* Assimp spreads an FBX node's transform over a chain of parents, named after it. Keys for the node
 * itself stand for the whole chain, so the parents must do nothing meanwhile. */
static void silence_pivots(animation_reader *reader, const sco_model_node *node)
{
    static const char tag[] = "_$AssimpFbx$_";
    static const struct aiVectorKey in_place = {.mValue = {0, 0, 0}};
    static const struct aiVectorKey unscaled = {.mValue = {1, 1, 1}};
    static const struct aiQuatKey unturned = {.mValue = {.w = 1}};
    size_t length = strlen(node->name);
    for (const sco_model_node *link = node->parent;
         link && strncmp(link->name, node->name, length) == 0 &&
         strncmp(link->name + length, tag, sizeof tag - 1) == 0;
         link = link->parent) {
        if (link->translation[0] != 0 || link->translation[1] != 0 || link->translation[2] != 0)
            add_vectors(reader, link, SCO_MODEL_PATH_TRANSLATION, &in_place, 1);
        if (link->rotation[0] != 0 || link->rotation[1] != 0 || link->rotation[2] != 0)
            add_rotations(reader, link, &unturned, 1);
        if (link->scale[0] != 1 || link->scale[1] != 1 || link->scale[2] != 1)
            add_vectors(reader, link, SCO_MODEL_PATH_SCALE, &unscaled, 1);
    }
}

static void add_motion(animation_reader *reader, const struct aiNodeAnim *source)
{
    const sco_model_node *node =
        sco_assimp_find_node(reader->assimp, source->mNodeName.data, "an animation channel");
    if (!node)
        return;
    add_vectors(reader, node, SCO_MODEL_PATH_TRANSLATION, source->mPositionKeys,
                source->mNumPositionKeys);
    add_rotations(reader, node, source->mRotationKeys, source->mNumRotationKeys);
    add_vectors(reader, node, SCO_MODEL_PATH_SCALE, source->mScalingKeys, source->mNumScalingKeys);
    silence_pivots(reader, node);
}

static bool find_weight(const struct aiMeshMorphKey *key, uint32_t target, float *weight)
{
    for (unsigned i = 0; i < key->mNumValuesAndWeights; i++) {
        if (key->mValues[i] == target) {
            *weight = (float)key->mWeights[i];
            return true;
        }
    }
    return false;
}

/* A key names only the targets whose own curves have a key then. The others lie in between. */
static void fill_weights(const struct aiMeshMorphAnim *source, uint32_t target, track *keys)
{
    const float *times = keys->times;
    float *values = keys->values + target;
    size_t width = keys->channel.width;
    float last = keys->channel.node->morph_weights[target];
    size_t filled = 0;
    for (size_t key = 0; key < source->mNumKeys; key++) {
        float weight;
        if (!find_weight(&source->mKeys[key], target, &weight))
            continue;
        for (size_t i = filled; i < key; i++) {
            float span = filled ? times[key] - times[filled - 1] : 0;
            float left = span > 0 ? (times[key] - times[i]) / span : 0;
            values[i * width] = weight + (last - weight) * left;
        }
        values[key * width] = last = weight;
        filled = key + 1;
    }
    for (; filled < source->mNumKeys; filled++)
        values[filled * width] = last;
}

static void add_morphing(animation_reader *reader, const struct aiMeshMorphAnim *source)
{
    /* For FBX, the node's name is followed by a star and the number of its geometry. */
    struct aiString name = source->mName;
    char *star = strrchr(name.data, '*');
    if (star && reader->assimp->format == SCO_MODEL_FBX)
        *star = '\0';
    const sco_model_node *node =
        sco_assimp_find_node(reader->assimp, name.data, "an animation channel");
    if (node && !node->morph_weights)
        sco_loader_warn(
            reader->assimp->loader,
            "the blend shapes of node \"%s\" cannot be read, so their keys are left out",
            node->name);
    track keys;
    if (!node || !node->morph_weights ||
        !begin_track(reader, node, SCO_MODEL_PATH_WEIGHTS, source->mNumKeys, &keys))
        return;
    for (size_t i = 0; i < source->mNumKeys; i++)
        keys.times[i] = to_seconds(reader, source->mKeys[i].mTime);
    for (uint32_t target = 0; target < keys.channel.width; target++)
        fill_weights(source, target, &keys);
    end_track(reader, &keys);
}

/* Maya and others count frames from 1. Keeping that puts each frame at the time that their timeline
 * shows, as in glTF. A take cut from later in the timeline would stand still until its turn. */
static float choose_start(const sco_assimp *assimp, const char *take)
{
    const double longest_frame = 0.1;
    double start =
        assimp->format == SCO_MODEL_FBX ? sco_assimp_find_fbx_start(assimp->file, take) : 0;
    return start > 0 && start <= longest_frame ? (float)start : 0;
}

static void read_animation(animation_reader *reader, sco_model_animation *animation)
{
    sco_loader *loader = reader->assimp->loader;
    const struct aiAnimation *source = reader->source;
    reader->channels.count = 0;
    reader->start = choose_start(reader->assimp, source->mName.data);
    for (unsigned i = 0; i < source->mNumChannels; i++)
        add_motion(reader, source->mChannels[i]);
    for (unsigned i = 0; i < source->mNumMorphMeshChannels; i++)
        add_morphing(reader, source->mMorphMeshChannels[i]);

    animation->name = sco_loader_name(loader, source->mName.data);
    sco_model_channel *channels = sco_loader_keep(loader, reader->channels.count, sizeof *channels);
    if (!channels)
        return;
    for (size_t i = 0; i < reader->channels.count; i++)
        channels[animation->channel_count++] = reader->channels.items[i];
    animation->channels = channels;
    sco_animation_measure(animation);
}

bool sco_assimp_read_animations(sco_assimp *assimp)
{
    sco_loader *loader = assimp->loader;
    uint32_t count = assimp->scene->mNumAnimations;
    animation_reader reader = {.assimp = assimp};
    reader.last_driven =
        sco_loader_scratch(loader, loader->model->node_count, sizeof *reader.last_driven);
    sco_model_animation *animations = sco_loader_keep(loader, count, sizeof *animations);
    for (uint32_t i = 0; i < count && !loader->failed; i++) {
        reader.source = assimp->scene->mAnimations[i];
        reader.number = i + 1;
        read_animation(&reader, &animations[i]);
    }
    sco_array_free(loader->host, &reader.channels);
    loader->model->animations = animations;
    loader->model->animation_count = count;
    return !loader->failed;
}
