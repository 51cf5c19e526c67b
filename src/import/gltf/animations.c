#include <inttypes.h>
#include <string.h>

#include "import/channels.h"
#include "import/gltf/gltf.h"

static const char *const paths[] = {
    [SCO_MODEL_PATH_TRANSLATION] = "translation",
    [SCO_MODEL_PATH_ROTATION] = "rotation",
    [SCO_MODEL_PATH_SCALE] = "scale",
    [SCO_MODEL_PATH_WEIGHTS] = "weights",
};

static const char *const interpolations[] = {
    [SCO_MODEL_INTERPOLATION_LINEAR] = "LINEAR",
    [SCO_MODEL_INTERPOLATION_STEP] = "STEP",
    [SCO_MODEL_INTERPOLATION_CUBIC] = "CUBICSPLINE",
};

typedef struct animation_reader {
    sco_gltf *gltf;
    uint32_t number; /* of the animation, counted from 1 */
    sco_json samplers;
    uint32_t (*last_driven)[SCO_COUNT(paths)]; /* by node and path: such a number */
} animation_reader;

/* A channel, and how many neighbouring nodes it drives: instances each need their own weights. */
typedef struct channel_use {
    sco_model_channel channel;
    uint32_t node_count;
} channel_use;

/* `count` if it is not among them. */
static uint32_t find_word(const char *word, const char *const *words, uint32_t count)
{
    uint32_t index = 0;
    while (index < count && strcmp(word, words[index]) != 0)
        index++;
    return index;
}

static bool leave_out(const sco_json *channel, const char *cause)
{
    sco_loader_warn(channel->loader, "%s is left out: %s", channel->place, cause);
    return false;
}

/* False if the channel drives nothing in this scene. */
static bool read_target(animation_reader *reader, const sco_json *json, channel_use *use)
{
    sco_gltf *gltf = reader->gltf;
    sco_json target = sco_json_object(json, "target");
    uint32_t index = sco_json_index(&target, "node", &gltf->nodes);
    if (index == SCO_NO_INDEX || !gltf->read_nodes[index].node)
        return false;
    uint32_t path = find_word(sco_json_string(&target, "path", ""), paths, SCO_COUNT(paths));
    if (path == SCO_COUNT(paths))
        return leave_out(json, "its path is not translation, rotation, scale or weights");
    if (reader->last_driven[index][path] == reader->number)
        return leave_out(json, "an earlier channel has the same target");
    reader->last_driven[index][path] = reader->number;

    const sco_gltf_node *node = &gltf->read_nodes[index];
    *use = (channel_use){
        {.node = node->node, .path = path, .width = path == SCO_MODEL_PATH_ROTATION ? 4 : 3}, 1};
    if (path != SCO_MODEL_PATH_WEIGHTS)
        return true;
    if (!node->is_in_scene)
        return false;
    if (node->instances.count) {
        use->channel.node = node->instances.nodes;
        use->node_count = node->instances.count;
    }
    const sco_model_mesh *mesh = use->channel.node->mesh;
    use->channel.width = mesh ? mesh->target_count : 0;
    return use->channel.width || leave_out(json, "its node has no morph targets");
}

static bool read_keys(animation_reader *reader, const sco_json *json, sco_model_channel *channel)
{
    sco_gltf *gltf = reader->gltf;
    uint32_t index = sco_json_index(json, "sampler", &reader->samplers);
    if (!sco_json_require(json, "sampler") || index == SCO_NO_INDEX)
        return false;
    sco_json sampler = sco_json_object_at(&reader->samplers, index);
    const char *name = sco_json_string(&sampler, "interpolation", "LINEAR");
    channel->interpolation = find_word(name, interpolations, SCO_COUNT(interpolations));
    if (channel->interpolation == SCO_COUNT(interpolations))
        return sco_json_fail(&sampler, "interpolation",
                             "is \"%s\", not LINEAR, STEP or CUBICSPLINE", name);
    if (!sco_json_require(&sampler, "input") || !sco_json_require(&sampler, "output"))
        return false;

    uint32_t width = channel->path == SCO_MODEL_PATH_WEIGHTS ? 1 : channel->width;
    const sco_gltf_stream *times = sco_gltf_read_floats(gltf, &sampler, "input", 1, 1);
    const sco_gltf_stream *values = sco_gltf_read_floats(gltf, &sampler, "output", width, width);
    if (!times || !values)
        return false;
    channel->key_count = times->count;
    channel->times = times->floats;
    channel->values = values->floats;
    uint64_t needed = sco_channel_size(channel) / width;
    if (values->count != needed) {
        sco_loader_warn(gltf->loader,
                        "%s is left out: its output has %u elements, but its %u keys need %" PRIu64,
                        json->place, values->count, times->count, needed);
        return false;
    }
    return sco_channel_check(gltf->loader, json->place, channel);
}

static void read_animation(animation_reader *reader, const sco_json *json,
                           sco_model_animation *animation)
{
    sco_loader *loader = reader->gltf->loader;
    animation->name = sco_json_name(json);
    reader->samplers = sco_json_array(json, "samplers");
    sco_json list = sco_json_array(json, "channels");
    channel_use *uses = sco_loader_scratch(loader, sco_json_count(&list), sizeof *uses);
    uint32_t use_count = 0;
    size_t channel_count = 0;
    for (uint32_t i = 0; i < sco_json_count(&list) && !loader->failed; i++) {
        sco_json channel = sco_json_object_at(&list, i);
        channel_use *use = &uses[use_count];
        if (read_target(reader, &channel, use) && read_keys(reader, &channel, &use->channel))
            channel_count += uses[use_count++].node_count;
    }

    sco_model_channel *channels = sco_loader_geometry(loader, channel_count, sizeof *channels);
    if (!channels)
        return;
    for (uint32_t i = 0; i < use_count; i++) {
        for (uint32_t n = 0; n < uses[i].node_count; n++) {
            channels[animation->channel_count] = uses[i].channel;
            channels[animation->channel_count++].node += n;
        }
    }
    animation->channels = channels;
    sco_animation_measure(animation);
}

void sco_gltf_read_animations(sco_gltf *gltf)
{
    sco_loader *loader = gltf->loader;
    sco_json list = sco_json_array(&gltf->root, "animations");
    uint32_t count = sco_json_count(&list);
    if (!count)
        return;
    animation_reader reader = {.gltf = gltf};
    reader.last_driven =
        sco_loader_scratch(loader, sco_json_count(&gltf->nodes), sizeof *reader.last_driven);
    sco_model_animation *animations = sco_loader_keep(loader, count, sizeof *animations);
    for (uint32_t i = 0; i < count && !loader->failed; i++) {
        sco_json json = sco_json_object_at(&list, i);
        reader.number = i + 1;
        read_animation(&reader, &json, &animations[i]);
    }
    loader->model->animations = animations;
    loader->model->animation_count = count;
}
