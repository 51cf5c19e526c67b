/* Assimp's tree of nodes, in our units and axes. */
#include <math.h>
#include <string.h>

#include "base/array.h"
#include "base/hash.h"
#include "base/map.h"
#include "import/assimp/assimp.h"
#include "import/assimp/claims.h"
#include "import/nodes.h"
#include "import/readers.h"
#include "import/transform.h"

typedef struct listed_node {
    const struct aiNode *source;
    size_t parent; /* in the list; the root has none */
    sco_model_node *node;
} listed_node;

typedef struct scene_reader {
    sco_assimp *assimp;
    SCO_ARRAY(listed_node) nodes; /* parents first */
    sco_assimp_mesh *rigid_parts; /* by Assimp's index; read once, for all meshes that have them */
    sco_model_mesh *meshes;       /* room for one a node */
    const sco_model_skin **mesh_skins; /* one for each of those */
    sco_model_skin *skins;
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
        return sco_file_space_from_up(SCO_UP_Z, assimp->metres_per_3mf_unit);
    case SCO_MODEL_3DS:
        return sco_file_space_from_up(SCO_UP_Z, 1);
    default:
        /* Assimp converts COLLADA's in the root node. */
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

static bool plan_rig(const sco_assimp *assimp, const struct aiNode *node, sco_assimp_rig *rig)
{
    sco_loader *loader = assimp->loader;
    size_t bone_count = 0;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        if (node->mMeshes[i] >= assimp->scene->mNumMeshes)
            return sco_loader_fail(loader, SCO_ERROR_FORMAT, "node \"%s\" names a missing mesh",
                                   node->mName.data);
        const struct aiMesh *part = assimp->scene->mMeshes[node->mMeshes[i]];
        bone_count += part->mNumBones;
        rig->target_count = SCO_MAX(rig->target_count, part->mNumAnimMeshes);
    }
    if (bone_count >= SCO_MOST_SKIN_JOINTS)
        return sco_loader_fail(loader, SCO_ERROR_LIMIT,
                               "node \"%s\" has %zu bones, over the limit of %d", node->mName.data,
                               bone_count, SCO_MOST_SKIN_JOINTS - 1);
    if (bone_count)
        rig->joints = sco_loader_keep(loader, bone_count + 1, sizeof *rig->joints);
    return !loader->failed;
}

static const float *read_morph_weights(const sco_assimp *assimp, const struct aiNode *node,
                                       uint32_t count)
{
    float *weights = count ? sco_loader_keep(assimp->loader, count, sizeof *weights) : NULL;
    for (unsigned i = 0; weights && i < node->mNumMeshes; i++) {
        const struct aiMesh *part = assimp->scene->mMeshes[node->mMeshes[i]];
        for (unsigned t = 0; t < part->mNumAnimMeshes; t++) {
            float weight = sco_assimp_find_fbx_weight(assimp, part->mAnimMeshes[t]->mName.data);
            weights[t] = isfinite(weight) ? weight : 0;
        }
    }
    return weights;
}

static bool join_parts(scene_reader *reader, const struct aiNode *node, sco_assimp_rig *rig,
                       sco_model_mesh *mesh)
{
    sco_assimp *assimp = reader->assimp;
    sco_loader *loader = assimp->loader;
    sco_assimp_mesh *parts = sco_loader_scratch(loader, node->mNumMeshes, sizeof *parts);
    if (!parts)
        return false;
    size_t count = 0;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        unsigned index = node->mMeshes[i];
        sco_assimp_mesh *part =
            rig->joints || rig->target_count ? &parts[i] : &reader->rigid_parts[index];
        if (!part->primitive_count &&
            !sco_assimp_read_mesh(assimp, assimp->scene->mMeshes[index], rig, part))
            return false;
        parts[i] = *part;
        count += part->primitive_count;
    }

    sco_model_primitive *primitives = sco_loader_keep(loader, count, sizeof *primitives);
    if (!primitives)
        return false;
    mesh->primitives = primitives;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        for (uint32_t p = 0; p < parts[i].primitive_count; p++)
            primitives[mesh->primitive_count++] = parts[i].primitives[p];
    }
    return true;
}

static bool read_mesh(scene_reader *reader, const listed_node *listed, sco_model_mesh *mesh)
{
    sco_assimp *assimp = reader->assimp;
    sco_loader *loader = assimp->loader;
    const struct aiNode *node = listed->source;
    sco_assimp_rig rig = {.node = listed->node};
    if (!plan_rig(assimp, node, &rig) || !join_parts(reader, node, &rig, mesh))
        return false;
    mesh->name = sco_loader_name(loader, assimp->scene->mMeshes[node->mMeshes[0]]->mName.data);
    mesh->target_count = rig.target_count;
    mesh->morph_weights = read_morph_weights(assimp, node, rig.target_count);
    if (rig.joint_count) {
        sco_model_skin *skin = &reader->skins[loader->model->skin_count++];
        *skin = (sco_model_skin){listed->node->name, rig.joints, rig.joint_count};
        reader->mesh_skins[mesh - reader->meshes] = skin;
    }
    return !loader->failed;
}

/* Nodes with the same parts share one mesh, so that they can be drawn as instances. */
static void add_mesh(scene_reader *reader, const listed_node *listed)
{
    sco_loader *loader = reader->assimp->loader;
    const struct aiNode *source = listed->source;
    uint64_t key = sco_hash(source->mMeshes, source->mNumMeshes * sizeof *source->mMeshes, 0);
    sco_model_mesh *mesh = sco_map_get(&reader->meshes_by_parts, key);
    if (!mesh) {
        mesh = &reader->meshes[loader->model->mesh_count++];
        if (read_mesh(reader, listed, mesh) &&
            !sco_map_put(loader->host, &reader->meshes_by_parts, key, mesh))
            sco_loader_fail_memory(loader);
    }
    listed->node->mesh = mesh;
    listed->node->skin = reader->mesh_skins[mesh - reader->meshes];
    listed->node->morph_weights = mesh->morph_weights;
}

static bool add_meshes(scene_reader *reader)
{
    sco_loader *loader = reader->assimp->loader;
    size_t count = reader->nodes.count;
    reader->rigid_parts =
        sco_loader_scratch(loader, reader->assimp->scene->mNumMeshes, sizeof *reader->rigid_parts);
    reader->mesh_skins = sco_loader_scratch(loader, count, sizeof(const sco_model_skin *));
    loader->model->meshes = reader->meshes = sco_loader_keep(loader, count, sizeof *reader->meshes);
    loader->model->skins = reader->skins = sco_loader_keep(loader, count, sizeof *reader->skins);
    for (size_t i = 0; i < count && !loader->failed; i++) {
        if (reader->nodes.items[i].source->mNumMeshes)
            add_mesh(reader, &reader->nodes.items[i]);
    }
    return !loader->failed;
}

static bool add_nodes(scene_reader *reader)
{
    sco_assimp *assimp = reader->assimp;
    sco_loader *loader = assimp->loader;
    size_t count = reader->nodes.count;
    if (!sco_nodes_begin(loader, count + assimp->scene->mNumLights, read_space(assimp)))
        return false;
    for (size_t i = 0; i < count && !loader->failed; i++) {
        listed_node *listed = &reader->nodes.items[i];
        const sco_model_node *parent = i ? reader->nodes.items[listed->parent].node : NULL;
        listed->node = sco_nodes_add(loader, listed->source->mName.data, parent);
        sco_assimp_name_node(assimp, listed->source->mName.data, listed->node);
        if (parent || has_root_transform(assimp->format)) {
            double matrix[16];
            sco_assimp_copy_matrix(&listed->source->mTransformation, matrix);
            sco_node_set_matrix(listed->node, matrix);
        }
    }
    return !loader->failed;
}

static bool read_scene(sco_assimp *assimp)
{
    sco_host *host = assimp->loader->host;
    scene_reader reader = {.assimp = assimp};
    bool ok = list_nodes(&reader) && add_nodes(&reader) && add_meshes(&reader) &&
              sco_assimp_read_lights(assimp) && sco_assimp_read_animations(assimp);
    sco_array_free(host, &reader.nodes);
    sco_map_finish(host, &reader.meshes_by_parts);
    sco_map_finish(host, &assimp->nodes_by_name);
    sco_map_finish(host, &assimp->shared_names);
    return ok;
}

static bool mend_text(sco_assimp *assimp, sco_bytes *bytes)
{
    sco_loader *loader = assimp->loader;
    switch (assimp->format) {
    case SCO_MODEL_FBX:
        return strncmp(bytes->data, "Kaydara", 7) == 0 ||
               (sco_check_fbx_text(loader, *bytes) && sco_tidy_lines(loader, bytes));
    case SCO_MODEL_COLLADA:
        return sco_check_collada_text(loader, *bytes);
    default:
        return true;
    }
}

bool sco_assimp_prepare(sco_assimp *assimp, sco_bytes *bytes)
{
    if (!mend_text(assimp, bytes) || !sco_assimp_precheck(assimp->loader, assimp->format, *bytes))
        return false;
    if (assimp->format == SCO_MODEL_3MF)
        assimp->metres_per_3mf_unit = sco_inspect_3mf(assimp->loader, *bytes);
    else if (assimp->format == SCO_MODEL_COLLADA)
        sco_check_collada_claims(assimp->loader, *bytes);
    else if (assimp->format == SCO_MODEL_FBX)
        sco_check_fbx_claims(assimp->loader, *bytes);
    return !assimp->loader->failed && sco_assimp_mend_fbx_shapes(assimp, bytes);
}

bool sco_read_with_assimp(sco_loader *loader, sco_model_format format, sco_bytes bytes)
{
    static const char *const scene_names[] = {""};
    sco_assimp assimp = {.loader = loader, .format = format};
    bool ok = sco_assimp_prepare(&assimp, &bytes) &&
              sco_loader_choose_scene(loader, scene_names, 1, 0) && sco_assimp_init(&assimp) &&
              sco_assimp_parse(&assimp, bytes) && sco_assimp_read_materials(&assimp) &&
              read_scene(&assimp);
    sco_assimp_finish(&assimp);
    return ok;
}
