/* Assimp's tree of nodes, in our units and axes. */
#include <math.h>
#include <string.h>

#include "base/array.h"
#include "base/hash.h"
#include "base/map.h"
#include "import/assimp/assimp.h"
#include "import/nodes.h"
#include "import/readers.h"
#include "import/transform.h"

typedef struct listed_node {
    const struct aiNode *source;
    size_t parent; /* in the list; the root has none */
    const sco_model_node *node;
} listed_node;

typedef struct scene_reader {
    sco_assimp *assimp;
    SCO_ARRAY(listed_node) nodes; /* parents first */
    sco_assimp_mesh *parts;       /* one for each of Assimp's meshes */
    sco_model_mesh *meshes;       /* room for one a node */
    sco_map meshes_by_parts;
} scene_reader;

static double get_metadata(const struct aiMetadata *metadata, const char *key, double fallback)
{
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++) {
        const struct aiMetadataEntry *entry = &metadata->mValues[i];
        if (strcmp(metadata->mKeys[i].data, key) != 0)
            continue;
        if (entry->mType == AI_INT32)
            return *(const int32_t *)entry->mData;
        if (entry->mType == AI_FLOAT)
            return *(const float *)entry->mData;
    }
    return fallback;
}

static sco_file_space read_fbx_space(const struct aiMetadata *metadata)
{
    static const char *const axis_keys[] = {"CoordAxis", "UpAxis", "FrontAxis"};
    static const char *const sign_keys[] = {"CoordAxisSign", "UpAxisSign", "FrontAxisSign"};
    double centimetres = get_metadata(metadata, "UnitScaleFactor", 1);
    sco_file_space space = {.metres_per_unit = centimetres > 0 ? centimetres / 100 : 0.01};

    unsigned seen = 0;
    for (int i = 0; i < 3; i++) {
        double axis = get_metadata(metadata, axis_keys[i], i);
        if (axis >= 0 && axis <= 2) {
            space.axes[i][(int)axis] = copysign(1, get_metadata(metadata, sign_keys[i], 1));
            seen |= 1u << (int)axis;
        }
    }
    return seen == 7 ? space : sco_file_space_from_up(SCO_UP_Y, space.metres_per_unit);
}

static sco_file_space read_space(const sco_assimp *assimp)
{
    switch (assimp->format) {
    case SCO_MODEL_FBX:
        return read_fbx_space(assimp->scene->mMetaData);
    case SCO_MODEL_3MF:
        return sco_file_space_from_up(SCO_UP_Z, 0.001);
    case SCO_MODEL_3DS:
        return sco_file_space_from_up(SCO_UP_Z, 1);
    default:
        /* Assimp converts COLLADA's in the root node, and the other formats have none. */
        return sco_file_space_from_up(SCO_UP_Y, 1);
    }
}

/* FBX and 3DS give their root no transform. What Assimp has there is a conversion of its own, which
 * differs between its versions. */
static bool has_root_transform(sco_model_format format)
{
    return format != SCO_MODEL_FBX && format != SCO_MODEL_3DS;
}

static bool list_nodes(scene_reader *reader)
{
    sco_loader *loader = reader->assimp->loader;
    const struct aiNode *root = reader->assimp->scene->mRootNode;
    if (root && !sco_array_push(loader->host, &reader->nodes, (listed_node){.source = root}))
        return sco_loader_fail_memory(loader);
    for (size_t i = 0; i < reader->nodes.count; i++) {
        const struct aiNode *node = reader->nodes.items[i].source;
        for (unsigned c = 0; c < node->mNumChildren; c++) {
            listed_node child = {.source = node->mChildren[c], .parent = i};
            if (!sco_array_push(loader->host, &reader->nodes, child))
                return sco_loader_fail_memory(loader);
        }
    }
    return true;
}

static bool join_parts(scene_reader *reader, const struct aiNode *node, sco_model_mesh *mesh)
{
    sco_loader *loader = reader->assimp->loader;
    const struct aiScene *scene = reader->assimp->scene;
    size_t count = 0;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        unsigned index = node->mMeshes[i];
        if (index >= scene->mNumMeshes)
            return sco_loader_fail(loader, SCO_ERROR_FORMAT, "node \"%s\" names a missing mesh",
                                   node->mName.data);
        if (!sco_assimp_read_mesh(reader->assimp, scene->mMeshes[index], &reader->parts[index]))
            return false;
        count += reader->parts[index].primitive_count;
    }

    sco_model_primitive *primitives = sco_loader_keep(loader, count, sizeof *primitives);
    if (!primitives)
        return false;
    mesh->name = sco_loader_name(loader, scene->mMeshes[node->mMeshes[0]]->mName.data);
    mesh->primitives = primitives;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        const sco_assimp_mesh *part = &reader->parts[node->mMeshes[i]];
        for (uint32_t p = 0; p < part->primitive_count; p++)
            primitives[mesh->primitive_count++] = part->primitives[p];
    }
    return true;
}

/* Nodes with the same parts share one mesh, so that they can be drawn as instances. */
static const sco_model_mesh *find_mesh(scene_reader *reader, const struct aiNode *node)
{
    sco_loader *loader = reader->assimp->loader;
    uint64_t key = sco_hash(node->mMeshes, node->mNumMeshes * sizeof *node->mMeshes, 0);
    sco_model_mesh *mesh = sco_map_get(&reader->meshes_by_parts, key);
    if (mesh)
        return mesh;
    mesh = &reader->meshes[loader->model->mesh_count++];
    if (join_parts(reader, node, mesh) &&
        !sco_map_put(loader->host, &reader->meshes_by_parts, key, mesh))
        sco_loader_fail_memory(loader);
    return mesh;
}

static void copy_matrix(const struct aiMatrix4x4 *source, double matrix[16])
{
    float rows[4][4];
    memcpy(rows, source, sizeof rows);
    for (int i = 0; i < 16; i++)
        matrix[i] = rows[i % 4][i / 4];
}

static bool add_nodes(scene_reader *reader)
{
    sco_assimp *assimp = reader->assimp;
    sco_loader *loader = assimp->loader;
    size_t count = reader->nodes.count;
    reader->parts = sco_loader_scratch(loader, assimp->scene->mNumMeshes, sizeof *reader->parts);
    reader->meshes = sco_loader_keep(loader, count, sizeof *reader->meshes);
    if (!reader->parts || !reader->meshes || !sco_nodes_begin(loader, count, read_space(assimp)))
        return false;
    loader->model->meshes = reader->meshes;

    for (size_t i = 0; i < count && !loader->failed; i++) {
        listed_node *listed = &reader->nodes.items[i];
        const sco_model_node *parent = i ? reader->nodes.items[listed->parent].node : NULL;
        sco_model_node *node = sco_nodes_add(loader, listed->source->mName.data, parent);
        listed->node = node;
        if (parent || has_root_transform(assimp->format)) {
            double matrix[16];
            copy_matrix(&listed->source->mTransformation, matrix);
            sco_node_set_matrix(node, matrix);
        }
        if (listed->source->mNumMeshes)
            node->mesh = find_mesh(reader, listed->source);
    }
    return !loader->failed;
}

static bool read_nodes(sco_assimp *assimp)
{
    scene_reader reader = {.assimp = assimp};
    bool ok = list_nodes(&reader) && add_nodes(&reader);
    sco_array_free(assimp->loader->host, &reader.nodes);
    sco_map_finish(assimp->loader->host, &reader.meshes_by_parts);
    return ok;
}

static bool name_animations(sco_assimp *assimp)
{
    sco_loader *loader = assimp->loader;
    uint32_t count = assimp->scene->mNumAnimations;
    sco_model_animation *animations = sco_loader_keep(loader, count, sizeof *animations);
    if (!animations)
        return false;
    for (uint32_t i = 0; i < count; i++)
        animations[i].name = sco_loader_name(loader, assimp->scene->mAnimations[i]->mName.data);
    loader->model->animations = animations;
    loader->model->animation_count = count;
    return !loader->failed;
}

bool sco_read_with_assimp(sco_loader *loader, sco_model_format format, sco_bytes bytes)
{
    static const char *const scene_names[] = {""};
    sco_assimp assimp = {.loader = loader, .format = format};
    bool ok = sco_assimp_precheck(loader, format, bytes) &&
              sco_loader_choose_scene(loader, scene_names, 1, 0) && sco_assimp_init(&assimp) &&
              sco_assimp_parse(&assimp, bytes) && sco_assimp_read_materials(&assimp) &&
              read_nodes(&assimp) && name_animations(&assimp);
    sco_assimp_finish(&assimp);
    return ok;
}
