/* What the program and a worker say to each other. Each function serves both ends (see wire.h).
 *
 * Only what the Assimp reader fills in is passed: no cameras, variants or material layers. */
#include <string.h>

#include "base/hash.h"
#include "import/channels.h"
#include "import/isolation/wire.h"

enum {
    /* Goes up with every change to this file or wire.c. */
    PROTOCOL = 1
};

void sco_pass_greeting(sco_wire *wire)
{
    const char *version = sco_version();
    uint64_t ours = sco_hash(version, strlen(version), PROTOCOL * sizeof(sco_model_load_desc));
    uint64_t theirs = ours;
    SCO_WIRE_VALUE(wire, theirs);
    sco_wire_expect(wire, theirs == ours);
}

void sco_pass_request(sco_wire *wire, sco_request *request)
{
    sco_loader *loader = wire->loader;
    SCO_WIRE_CHOICE(wire, request->format, SCO_MODEL_UNKNOWN - 1);
    SCO_WIRE_VALUE(wire, request->memory);
    SCO_WIRE_CHOICE(wire, loader->options.up, SCO_UP_NEGATIVE_Z);
    SCO_WIRE_VALUE(wire, loader->budget);
    loader->files.model_path = sco_wire_text(wire, loader->files.model_path);
    /* With the zero byte that follows it. */
    SCO_WIRE_VALUE(wire, request->file.size);
    request->file.data = sco_wire_stream(wire, request->file.data, request->file.size + 1, 1, true);
}

static void pass_texture(sco_wire *wire, sco_model_texture *texture)
{
    const sco_model *model = wire->loader->model;
    if (!SCO_WIRE_LINK(wire, texture->image, model->images, model->image_count))
        return;
    SCO_WIRE_CHOICE(wire, texture->sampler.wrap_u, SCO_MODEL_WRAP_MIRROR);
    SCO_WIRE_CHOICE(wire, texture->sampler.wrap_v, SCO_MODEL_WRAP_MIRROR);
    SCO_WIRE_CHOICE(wire, texture->uv_set, SCO_MODEL_UV_SETS - 1);
    SCO_WIRE_VALUE(wire, texture->transform);
}

static void pass_material(sco_wire *wire, sco_model_material *material)
{
    material->name = sco_wire_name(wire, material->name);
    SCO_WIRE_VALUE(wire, material->base_color);
    SCO_WIRE_VALUE(wire, material->metallic);
    SCO_WIRE_VALUE(wire, material->roughness);
    SCO_WIRE_VALUE(wire, material->emissive);
    SCO_WIRE_VALUE(wire, material->normal_scale);
    SCO_WIRE_VALUE(wire, material->occlusion_strength);
    SCO_WIRE_CHOICE(wire, material->alpha_mode, SCO_ALPHA_BLEND);
    SCO_WIRE_VALUE(wire, material->alpha_cutoff);
    SCO_WIRE_CHOICE(wire, material->double_sided, true);
    for (size_t slot = 0; slot <= SCO_TEXTURE_EMISSIVE; slot++)
        pass_texture(wire, &material->textures[slot]);
}

static void pass_targets(sco_wire *wire, sco_model_primitive *primitive, uint32_t wanted)
{
    uint64_t floats = 3 * (uint64_t)primitive->vertex_count;
    uint32_t count = wanted;
    sco_model_morph_target *targets =
        sco_wire_array(wire, primitive->targets, &count, sizeof *targets);
    primitive->targets = targets;
    for (uint32_t i = 0; i < count && sco_wire_expect(wire, count == wanted); i++) {
        SCO_WIRE_STREAM(wire, targets[i].positions, floats);
        SCO_WIRE_STREAM(wire, targets[i].normals, floats);
    }
    sco_wire_expect(wire, count == wanted);
}

static void pass_primitive(sco_wire *wire, sco_model_primitive *primitive, uint32_t target_count)
{
    const sco_model *model = wire->loader->model;
    SCO_WIRE_CHOICE(wire, primitive->topology, SCO_MODEL_POINTS);
    SCO_WIRE_LINK(wire, primitive->material, model->materials, model->material_count);
    SCO_WIRE_VALUE(wire, primitive->vertex_count);
    uint64_t count = primitive->vertex_count;
    SCO_WIRE_STREAM(wire, primitive->positions, 3 * count);
    SCO_WIRE_STREAM(wire, primitive->normals, 3 * count);
    for (size_t set = 0; set < SCO_MODEL_UV_SETS; set++)
        SCO_WIRE_STREAM(wire, primitive->uvs[set], 2 * count);
    SCO_WIRE_STREAM(wire, primitive->colors, 4 * count);
    SCO_WIRE_STREAM(wire, primitive->joints, SCO_MODEL_INFLUENCES * count);
    SCO_WIRE_STREAM(wire, primitive->weights, SCO_MODEL_INFLUENCES * count);
    if (target_count)
        pass_targets(wire, primitive, target_count);
    SCO_WIRE_VALUE(wire, primitive->index_count);
    SCO_WIRE_STREAM(wire, primitive->indices, primitive->index_count);
}

static void pass_mesh(sco_wire *wire, sco_model_mesh *mesh)
{
    mesh->name = sco_wire_name(wire, mesh->name);
    SCO_WIRE_VALUE(wire, mesh->target_count);
    SCO_WIRE_STREAM(wire, mesh->morph_weights, mesh->target_count);
    sco_model_primitive *primitives =
        sco_wire_array(wire, mesh->primitives, &mesh->primitive_count, sizeof *primitives);
    mesh->primitives = primitives;
    for (uint32_t i = 0; i < mesh->primitive_count && !wire->fault; i++)
        pass_primitive(wire, &primitives[i], mesh->target_count);
}

static void pass_node(sco_wire *wire, sco_model_node *node)
{
    const sco_model *model = wire->loader->model;
    node->name = sco_wire_name(wire, node->name);
    SCO_WIRE_LINK(wire, node->parent, model->nodes, (uint32_t)(node - model->nodes));
    SCO_WIRE_LINK(wire, node->mesh, model->meshes, model->mesh_count);
    SCO_WIRE_LINK(wire, node->skin, model->skins, model->skin_count);
    SCO_WIRE_VALUE(wire, node->local);
    SCO_WIRE_VALUE(wire, node->translation);
    SCO_WIRE_VALUE(wire, node->rotation);
    SCO_WIRE_VALUE(wire, node->scale);
    if (node->mesh)
        SCO_WIRE_STREAM(wire, node->morph_weights, node->mesh->target_count);
}

static void pass_node_link(sco_wire *wire, const sco_model_node **node)
{
    const sco_model *model = wire->loader->model;
    sco_wire_expect(wire, SCO_WIRE_LINK(wire, *node, model->nodes, model->node_count) != NULL);
}

static void pass_skin(sco_wire *wire, sco_model_skin *skin)
{
    skin->name = sco_wire_name(wire, skin->name);
    sco_model_joint *joints =
        sco_wire_array(wire, skin->joints, &skin->joint_count, sizeof *joints);
    skin->joints = joints;
    for (uint32_t i = 0; i < skin->joint_count && !wire->fault; i++) {
        pass_node_link(wire, &joints[i].node);
        SCO_WIRE_VALUE(wire, joints[i].inverse_bind);
    }
}

static void pass_light(sco_wire *wire, sco_model_light *light)
{
    light->name = sco_wire_name(wire, light->name);
    pass_node_link(wire, &light->node);
    SCO_WIRE_CHOICE(wire, light->type, SCO_LIGHT_DIRECTIONAL);
    SCO_WIRE_VALUE(wire, light->color);
    SCO_WIRE_VALUE(wire, light->intensity);
    SCO_WIRE_VALUE(wire, light->range);
    SCO_WIRE_VALUE(wire, light->inner_cone);
    SCO_WIRE_VALUE(wire, light->outer_cone);
}

static void pass_channel(sco_wire *wire, sco_model_channel *channel)
{
    pass_node_link(wire, &channel->node);
    SCO_WIRE_CHOICE(wire, channel->path, SCO_MODEL_PATH_WEIGHTS);
    SCO_WIRE_CHOICE(wire, channel->interpolation, SCO_MODEL_INTERPOLATION_STEP);
    SCO_WIRE_VALUE(wire, channel->key_count);
    SCO_WIRE_VALUE(wire, channel->width);
    SCO_WIRE_STREAM(wire, channel->times, channel->key_count);
    SCO_WIRE_STREAM(wire, channel->values, sco_channel_size(channel));
}

static void pass_animation(sco_wire *wire, sco_model_animation *animation)
{
    animation->name = sco_wire_name(wire, animation->name);
    SCO_WIRE_VALUE(wire, animation->duration);
    sco_model_channel *channels =
        sco_wire_array(wire, animation->channels, &animation->channel_count, sizeof *channels);
    animation->channels = channels;
    for (uint32_t i = 0; i < animation->channel_count && !wire->fault; i++)
        pass_channel(wire, &channels[i]);
}

/* A file is only named. The program reads it, under its own rules. */
static void pass_image(sco_wire *wire, sco_model_image *image)
{
    sco_image_source *source = &wire->loader->image_sources[image - wire->loader->images];
    image->name = sco_wire_name(wire, image->name);
    SCO_WIRE_CHOICE(wire, source->merge, SCO_MERGE_ONLY_NORMALS);
    for (size_t i = 0; i < SCO_COUNT(source->pictures); i++) {
        sco_bytes *bytes = &source->pictures[i].bytes;
        source->pictures[i].file = sco_wire_text(wire, source->pictures[i].file);
        SCO_WIRE_VALUE(wire, bytes->size);
        bytes->data = sco_wire_stream(wire, bytes->data, bytes->size, 1, true);
        sco_wire_expect(wire, bytes->data || !bytes->size);
    }
}

#define PASS_ROOM(items, count) \
    (model->items = sco_wire_array(wire, model->items, &model->count, sizeof *model->items))
#define PASS_EACH(pass, items, count)                           \
    for (uint32_t i = 0; i < model->count && !wire->fault; i++) \
    pass(wire, (void *)&model->items[i])

/* The arrays come first, as their items point into one another. */
static void pass_arrays(sco_wire *wire)
{
    sco_loader *loader = wire->loader;
    sco_model *model = loader->model;
    loader->nodes = (sco_model_node *)PASS_ROOM(nodes, node_count);
    loader->materials = (sco_model_material *)PASS_ROOM(materials, material_count);
    loader->images = (sco_model_image *)PASS_ROOM(images, image_count);
    PASS_ROOM(meshes, mesh_count);
    PASS_ROOM(skins, skin_count);
    PASS_ROOM(lights, light_count);
    PASS_ROOM(animations, animation_count);
    if (!wire->is_sending)
        loader->image_sources =
            sco_wire_scratch(wire, model->image_count, sizeof *loader->image_sources);
}

static void pass_model(sco_wire *wire)
{
    const sco_model *model = wire->loader->model;
    pass_arrays(wire);
    SCO_WIRE_LINK(wire, wire->loader->root, model->nodes, model->node_count);
    PASS_EACH(pass_material, materials, material_count);
    PASS_EACH(pass_mesh, meshes, mesh_count);
    PASS_EACH(pass_node, nodes, node_count);
    PASS_EACH(pass_skin, skins, skin_count);
    PASS_EACH(pass_light, lights, light_count);
    PASS_EACH(pass_animation, animations, animation_count);
    PASS_EACH(pass_image, images, image_count);
}

static void pass_warnings(sco_wire *wire)
{
    const sco_model *model = wire->loader->model;
    uint32_t count = sco_wire_choice(wire, model->warning_count, UINT8_MAX);
    for (uint32_t i = 0; i < count && !wire->fault; i++) {
        const char *text = sco_wire_text(wire, wire->is_sending ? model->warnings[i] : NULL);
        if (!wire->is_sending && sco_wire_expect(wire, text != NULL))
            sco_loader_warn(wire->loader, "%s", text);
    }
}

void sco_pass_reply(sco_wire *wire, sco_error *error)
{
    pass_warnings(wire);
    if (!SCO_WIRE_CHOICE(wire, error->code, SCO_ERROR_LIMIT)) {
        pass_model(wire);
        return;
    }
    const char *message = sco_wire_text(wire, error->message);
    if (!wire->is_sending && sco_wire_expect(wire, message != NULL))
        sco_error_set(error, error->code, "%s", message);
}
