/* Copies a model into a scene. Only what its nodes draw is uploaded. */
#include <float.h>
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/log.h"
#include "scene/animation/pose.h"
#include "scene/layers/layers.h"
#include "scene/pack.h"
#include "scene/scene.h"

typedef struct image_copy {
    sco_texture textures[2]; /* as sRGB, and as linear data */
    uint8_t channels[2];     /* that any material reads of each */
} image_copy;

/* The handles that were made so far, by the model's own indices. */
typedef struct model_copy {
    sco_scene *scene;
    const sco_model *model;
    sco_add_model_desc desc;
    sco_error *error;
    sco_arena arena;
    image_copy *images;
    sco_material *materials;
    sco_mesh **meshes; /* for each, NULL or one a primitive */
    sco_map made;      /* the first of those for each set of streams */
    sco_node *nodes;
    sco_node root;
} model_copy;

#define FIND_INDEX(copy, pointer, array, count, index)                                         \
    sco_index_in_model(#array, pointer, (copy)->model->array, sizeof *(pointer), count, index, \
                       (copy)->error)

bool sco_index_in_model(const char *name, const void *item, const void *array, size_t item_size,
                        size_t count, size_t *index, sco_error *error)
{
    *index = ((uintptr_t)item - (uintptr_t)array) / item_size;
    return *index < count ||
           sco_fail(error, SCO_ERROR_USAGE,
                    "the model has a pointer outside its %s, or to a later node", name);
}

static void note_origin(const model_copy *copy, const sco_asset_pool *pool, uint64_t id,
                        size_t index, uint32_t primitive)
{
    sco_asset *asset = sco_asset_get(pool, id, NULL);
    if (asset)
        asset->origin = (struct sco_asset_origin){copy->root, (uint32_t)index, primitive};
}

static void find_channels(const model_copy *copy)
{
    const sco_model *model = copy->model;
    for (uint32_t i = 0; i < model->material_count; i++) {
        for (uint32_t slot = 0; slot < SCO_TEXTURE_SLOT_COUNT; slot++) {
            const sco_model_image *image = model->materials[i].textures[slot].image;
            size_t index;
            uint32_t data = sco_slot_data_channels(slot);
            if (image && sco_index_in_model("images", image, model->images, sizeof *image,
                                            model->image_count, &index, NULL))
                copy->images[index].channels[data != 0] |= (uint8_t)SCO_OR(data, SCO_CHANNEL_ALL);
        }
    }
}

static bool copy_image(model_copy *copy, size_t index, bool linear)
{
    const sco_model_image *from = &copy->model->images[index];
    image_copy *image = &copy->images[index];
    sco_texture texture = image->textures[linear] =
        sco_texture_create_for(copy->scene,
                               SCO_TEXTURE_DESC(.label = from->name, .picture = &from->picture,
                                                .linear = linear, .refill = copy->desc.refill),
                               image->channels[linear], copy->error);
    note_origin(copy, &copy->scene->textures, texture.id, index, 0);
    bool is_done = texture.id && (image->textures[!linear].id || !image->channels[!linear]);
    if (is_done && copy->desc.on_image_done)
        copy->desc.on_image_done(copy->desc.user, (uint32_t)index);
    return texture.id;
}

static bool copy_map(model_copy *copy, const sco_model_material *material, sco_texture_slot slot,
                     sco_material_map *map)
{
    const sco_model_texture *from = &material->textures[slot];
    size_t index;
    if (!from->image)
        return true;
    if (!FIND_INDEX(copy, from->image, images, copy->model->image_count, &index))
        return false;
    bool linear = sco_slot_data_channels(slot);
    const sco_texture *texture = &copy->images[index].textures[linear];
    if (!texture->id && from->image->picture.pixels && !copy_image(copy, index, linear))
        return false;
    *map = (sco_material_map){*texture, from->sampler, from->uv_set, from->transform};
    return true;
}

/* In a descriptor 0 asks for the default. This is the value that looks the same as a real 0. */
static float literal(float value)
{
    return value == 0 ? FLT_MIN : value;
}

static bool clamp_all(float *values, size_t count, float least, float most)
{
    bool changed = false;
    for (size_t i = 0; i < count; i++) {
        float clamped = sco_limit(values[i], least, most);
        changed |= clamped != values[i];
        values[i] = clamped;
    }
    return changed;
}

/* Files often break glTF's ranges, which is no reason to refuse them a picture. */
static sco_model_material repair_factors(sco_host *host, sco_model_material material)
{
    bool changed = clamp_all(material.base_color, 4, 0, 1);
    changed |= clamp_all(&material.metallic, 1, 0, 1);
    changed |= clamp_all(&material.roughness, 1, 0, 1);
    changed |= clamp_all(material.emissive, 3, 0, FLT_MAX);
    changed |= clamp_all(&material.normal_scale, 1, -FLT_MAX, FLT_MAX);
    changed |= clamp_all(&material.occlusion_strength, 1, 0, 1);
    changed |= clamp_all(&material.alpha_cutoff, 1, 0, FLT_MAX);
    changed |= sco_layers_clamp(&material.layers);
    if (changed)
        sco_log(host, SCO_LOG_WARNING, "%s: factors that are out of range were clamped",
                sco_label_or(material.name, "material"));
    return material;
}

static sco_material create_material(model_copy *copy, const sco_model_material *from)
{
    const float *color = from->base_color;
    sco_material_desc *desc =
        SCO_MATERIAL_DESC(.label = from->name,
                          .base_color = {literal(color[0]), color[1], color[2], color[3]},
                          .metallic = from->metallic, .roughness = from->roughness,
                          .emissive = {from->emissive[0], from->emissive[1], from->emissive[2]},
                          .normal_scale = literal(from->normal_scale),
                          .occlusion_strength = literal(from->occlusion_strength),
                          .alpha_mode = from->alpha_mode, .alpha_cutoff = from->alpha_cutoff,
                          .double_sided = from->double_sided, .unlit = from->unlit,
                          .layers = from->layers);
    if (from->alpha_mode == SCO_ALPHA_MASK && from->alpha_cutoff == 0)
        desc->alpha_mode = SCO_ALPHA_OPAQUE;

    bool ok = true;
    for (uint32_t slot = 0; ok && slot < SCO_TEXTURE_SLOT_COUNT; slot++)
        ok = copy_map(copy, from, slot, sco_material_map_at(desc, slot));
    return ok ? sco_material_create(copy->scene, desc, copy->error) : (sco_material){0};
}

static bool copy_material(model_copy *copy, const sco_model_material *from, sco_material *material)
{
    size_t index;
    if (!from)
        return true;
    if (!FIND_INDEX(copy, from, materials, copy->model->material_count, &index))
        return false;
    if (!copy->materials[index].id) {
        sco_model_material repaired = repair_factors(copy->scene->host, *from);
        copy->materials[index] = create_material(copy, &repaired);
    }
    *material = copy->materials[index];
    return material->id;
}

static sco_mesh_desc describe_primitive(const sco_model_mesh *mesh, uint32_t index)
{
    const sco_model_primitive *part = &mesh->primitives[index];
    return *SCO_MESH_DESC(.label = mesh->name, .topology = part->topology,
                          .vertex_count = part->vertex_count, .positions = part->positions,
                          .normals = part->normals, .tangents = part->tangents,
                          .uvs = {part->uvs[0], part->uvs[1]}, .colors = part->colors,
                          .index_count = part->index_count, .indices = part->indices,
                          .joints = part->joints, .weights = part->weights,
                          .target_count = mesh->target_count, .targets = part->targets);
}

static uint64_t key_of(const sco_mesh_desc *desc)
{
    const void *const streams[] = {desc->positions, desc->normals, desc->tangents, desc->uvs[0],
                                   desc->uvs[1],    desc->colors,  desc->indices,  desc->joints,
                                   desc->weights,   desc->targets};
    const uint32_t counts[] = {desc->topology, desc->vertex_count, desc->index_count,
                               desc->target_count};
    return sco_hash(streams, sizeof streams, sco_hash(counts, sizeof counts, 0));
}

/* glTF ties a material to a primitive, so a shape in many colours is many primitives with the same
 * streams. They share a mesh. */
static bool copy_primitive(model_copy *copy, size_t index, uint32_t primitive)
{
    sco_mesh *mesh = &copy->meshes[index][primitive];
    sco_mesh_desc desc = describe_primitive(&copy->model->meshes[index], primitive);
    uint64_t key = key_of(&desc);
    const sco_mesh *twin = sco_map_get(&copy->made, key);
    if (twin) {
        *mesh = *twin;
        return true;
    }
    if (!sco_map_put(copy->scene->host, &copy->made, key, mesh))
        return sco_fail_memory(copy->error);
    desc.detail_levels = copy->desc.detail_levels;
    desc.refill = copy->desc.refill;
    *mesh = sco_mesh_create(copy->scene, &desc, copy->error);
    note_origin(copy, &copy->scene->meshes, mesh->id, index, primitive);
    return mesh->id;
}

/* Returns a mesh for each primitive. */
static const sco_mesh *copy_mesh(model_copy *copy, const sco_model_mesh *from)
{
    size_t index;
    if (!FIND_INDEX(copy, from, meshes, copy->model->mesh_count, &index))
        return NULL;
    if (copy->meshes[index])
        return copy->meshes[index];
    sco_mesh *meshes = sco_arena_alloc(&copy->arena, from->primitive_count, sizeof *meshes);
    if (!meshes) {
        sco_fail_memory(copy->error);
        return NULL;
    }
    copy->meshes[index] = meshes;

    for (uint32_t i = 0; i < from->primitive_count; i++) {
        if (!copy_primitive(copy, index, i))
            return NULL;
    }
    return meshes;
}

/* The first primitive goes on the node itself, and each further one on a child. */
static bool copy_node(model_copy *copy, size_t index, sco_node root)
{
    const sco_model_node *from = &copy->model->nodes[index];
    size_t parent = 0;
    if (from->parent && !FIND_INDEX(copy, from->parent, nodes, index, &parent))
        return false;
    const sco_mesh *meshes = from->mesh ? copy_mesh(copy, from->mesh) : NULL;
    if (from->mesh && !meshes)
        return false;

    uint32_t parts = meshes ? from->mesh->primitive_count : 0;
    for (uint32_t i = 0; i == 0 || i < parts; i++) {
        sco_node_desc *desc = SCO_NODE_DESC(.parent = copy->nodes[index]);
        if (i == 0) {
            desc->parent = from->parent ? copy->nodes[parent] : root;
            desc->transform = from->local;
        }
        if (i < parts) {
            desc->mesh = meshes[i];
            if (!copy_material(copy, from->mesh->primitives[i].material, &desc->material))
                return false;
        }
        sco_node node = sco_node_create(copy->scene, desc, copy->error);
        if (!node.id)
            return false;
        if (i == 0)
            copy->nodes[index] = node;
        else
            sco_node_get(copy->scene, node, "node", NULL)->is_part = true;
    }
    return true;
}

static bool copy_lights(const model_copy *copy)
{
    for (uint32_t i = 0; i < copy->model->light_count; i++) {
        const sco_model_light *light = &copy->model->lights[i];
        size_t node;
        if (!FIND_INDEX(copy, light->node, nodes, copy->model->node_count, &node) ||
            !sco_light_copy(copy->scene, copy->nodes[node], light, copy->error))
            return false;
    }
    return true;
}

/* From here on the nodes alone keep these alive. */
static void end_handles(const model_copy *copy)
{
    const sco_model *model = copy->model;
    for (uint32_t i = 0; i < model->image_count; i++) {
        sco_texture_destroy(copy->scene, copy->images[i].textures[0]);
        sco_texture_destroy(copy->scene, copy->images[i].textures[1]);
    }
    for (uint32_t i = 0; i < model->material_count; i++)
        sco_material_destroy(copy->scene, copy->materials[i]);
    for (size_t i = 0; i < copy->made.capacity; i++) {
        const sco_mesh *mesh = copy->made.entries[i].value;
        if (mesh)
            sco_mesh_destroy(copy->scene, *mesh);
    }
}

static sco_node copy_all(model_copy *copy)
{
    find_channels(copy);
    sco_node root = copy->root =
        sco_node_create(copy->scene, SCO_NODE_DESC(.parent = copy->desc.parent), copy->error);
    for (uint32_t i = 0; root.id && i < copy->model->node_count; i++) {
        if (!copy_node(copy, i, root)) {
            sco_node_destroy(copy->scene, root);
            root = (sco_node){0};
        }
    }
    if (root.id && (!copy_lights(copy) ||
                    !sco_animate_model(copy->scene, copy->model, copy->nodes, root, copy->error))) {
        sco_node_destroy(copy->scene, root);
        root = (sco_node){0};
    }
    end_handles(copy);
    return root;
}

static bool read_model(sco_model *full, const sco_model *given, sco_error *error)
{
    if (!given || !given->struct_size)
        return sco_fail(error, SCO_ERROR_USAGE, "the model is NULL, or its struct_size is not set");
    return sco_desc_read(full, given, error);
}

sco_node sco_scene_add_model(sco_scene *scene, const sco_model *given,
                             const sco_add_model_desc *desc, sco_error *error)
{
    uint64_t start = sco_now();
    sco_model full;
    const sco_model *model = &full;
    model_copy copy = {scene, model, .error = error, .arena.host = scene->host};
    if (!read_model(&full, given, error) || !sco_desc_read(&copy.desc, desc, error))
        return (sco_node){0};
    copy.images = sco_arena_alloc(&copy.arena, model->image_count, sizeof *copy.images);
    copy.materials = sco_arena_alloc(&copy.arena, model->material_count, sizeof(sco_material));
    copy.meshes = sco_arena_alloc(&copy.arena, model->mesh_count, sizeof(sco_mesh *));
    copy.nodes = sco_arena_alloc(&copy.arena, model->node_count, sizeof(sco_node));

    sco_node root = {0};
    if (copy.images && copy.materials && copy.meshes && copy.nodes)
        root = copy_all(&copy);
    else
        sco_fail_memory(error);
    if (root.id && copy.desc.nodes)
        memcpy(copy.desc.nodes, copy.nodes, model->node_count * sizeof(sco_node));
    sco_map_finish(scene->host, &copy.made);
    sco_arena_finish(&copy.arena);
    sco_trace_span(scene->host, "add model", start);
    return root;
}

static bool fail_other_model(sco_error *error)
{
    return sco_fail(error, SCO_ERROR_USAGE, "it is not the model that it was");
}

static bool refill_meshes(sco_scene *scene, sco_node root, const sco_model *model, sco_error *error)
{
    const sco_scene_mesh *mesh;
    for (uint64_t id = 0; (mesh = sco_pool_next(&scene->meshes.items, &id));) {
        struct sco_asset_origin origin = mesh->asset.origin;
        if (origin.root.id != root.id || mesh->deformer)
            continue;
        if (origin.index >= model->mesh_count ||
            origin.primitive >= model->meshes[origin.index].primitive_count)
            return fail_other_model(error);
        sco_mesh_desc desc = describe_primitive(&model->meshes[origin.index], origin.primitive);
        if (!sco_mesh_refill(scene, (sco_mesh){id}, &desc, error))
            return false;
    }
    return true;
}

bool sco_scene_refill_model(sco_scene *scene, sco_node root, const sco_model *given,
                            sco_error *error)
{
    if (!root.id)
        return sco_fail(error, SCO_ERROR_STALE_HANDLE, "the model's node is null");
    sco_model model;
    if (!read_model(&model, given, error))
        return false;
    const sco_asset *texture;
    for (uint64_t id = 0; (texture = sco_pool_next(&scene->textures.items, &id));) {
        if (texture->origin.root.id != root.id)
            continue;
        if (texture->origin.index >= model.image_count)
            return fail_other_model(error);
        if (!sco_texture_refill(scene, (sco_texture){id},
                                &model.images[texture->origin.index].picture, error))
            return false;
    }
    return refill_meshes(scene, root, &model, error);
}
