/* Skins, and the joints and weights of vertices. */
#include <stdio.h>

#include "base/hash.h"
#include "import/gltf/gltf.h"
#include "import/influences.h"
#include "import/transform.h"

typedef struct influence_set {
    char joints[24];
    char weights[24];
} influence_set;

/* False if the attributes have no such set. */
static bool name_set(const sco_json *attributes, uint32_t number, influence_set *set)
{
    snprintf(set->joints, sizeof set->joints, "JOINTS_%u", number);
    snprintf(set->weights, sizeof set->weights, "WEIGHTS_%u", number);
    return (sco_json_has(attributes, set->joints) || sco_json_has(attributes, set->weights)) &&
           sco_json_require(attributes, set->joints) && sco_json_require(attributes, set->weights);
}

static const float *read_stream(sco_gltf *gltf, const sco_json *attributes, const char *name,
                                size_t vertex_count)
{
    sco_gltf_stream stream = sco_gltf_read_scratch(gltf, attributes, name, 4);
    if (stream.floats && stream.count < vertex_count)
        sco_json_set_error(attributes, name, "has %u elements, but POSITION has %zu", stream.count,
                           vertex_count);
    return stream.floats;
}

static bool add_set(sco_gltf *gltf, const sco_json *attributes, const influence_set *set,
                    sco_influences *influences)
{
    const float *joints = read_stream(gltf, attributes, set->joints, influences->vertex_count);
    const float *weights = read_stream(gltf, attributes, set->weights, influences->vertex_count);
    if (gltf->loader->failed)
        return false;
    for (size_t i = 0; i < 4 * influences->vertex_count; i++) {
        if (!(joints[i] >= 0 && joints[i] <= UINT16_MAX) || joints[i] != (uint16_t)joints[i])
            return sco_json_fail(attributes, set->joints, "%g is not a joint's index", joints[i]);
        sco_influences_add(influences, i / 4, (uint16_t)joints[i], weights[i]);
    }
    return true;
}

static sco_influences *read_influences(sco_gltf *gltf, const sco_json *attributes, size_t count)
{
    sco_loader *loader = gltf->loader;
    sco_influences *influences = sco_loader_scratch(loader, 1, sizeof *influences);
    if (!influences)
        return NULL;
    *influences = (sco_influences){
        .vertex_count = count,
        .joints = sco_loader_geometry(loader, count, SCO_MODEL_INFLUENCES * sizeof(uint16_t)),
        .weights = sco_loader_geometry(loader, count, SCO_MODEL_INFLUENCES * sizeof(float)),
    };
    influence_set set;
    for (uint32_t i = 0; name_set(attributes, i, &set); i++) {
        if (!add_set(gltf, attributes, &set, influences))
            return NULL;
    }
    if (loader->failed)
        return NULL;
    size_t unweighted = sco_influences_finish(influences, loader, attributes->place, 0);
    if (unweighted)
        sco_loader_warn(loader, "%s: vertices with no weight follow the first joint (%zu of %zu)",
                        attributes->place, unweighted, count);
    return influences;
}

void sco_gltf_read_influences(sco_gltf *gltf, const sco_json *attributes,
                              sco_model_primitive *primitive)
{
    /* Primitives that share their accessors share the result. */
    uint64_t key = primitive->vertex_count;
    uint32_t set_count = 0;
    for (influence_set set; name_set(attributes, set_count, &set); set_count++) {
        uint32_t accessors[] = {sco_json_index(attributes, set.joints, &gltf->accessors),
                                sco_json_index(attributes, set.weights, &gltf->accessors)};
        key = sco_hash(accessors, sizeof accessors, key);
        /* Draco puts each primitive's own data behind them. */
        for (size_t i = 0; i < SCO_COUNT(accessors); i++) {
            if (accessors[i] != SCO_NO_INDEX)
                key = sco_hash(&gltf->decoded_accessors[accessors[i]].data, sizeof(void *), key);
        }
    }
    if (!set_count)
        return;
    sco_influences *influences = sco_map_get(&gltf->read_influences, key);
    if (!influences)
        influences = read_influences(gltf, attributes, primitive->vertex_count);
    if (!influences)
        return;
    if (!sco_map_put(gltf->loader->host, &gltf->read_influences, key, influences))
        sco_loader_fail_memory(gltf->loader);
    primitive->joints = influences->joints;
    primitive->weights = influences->weights;
}

bool sco_gltf_read_skin(sco_gltf *gltf, const sco_json *json, sco_model_skin *skin)
{
    sco_json list = sco_json_array(json, "joints");
    uint32_t count = sco_json_count(&list);
    if (!count)
        return sco_json_fail(json, "joints", "must name at least one node");
    if (count > SCO_MOST_SKIN_JOINTS)
        return sco_loader_fail(gltf->loader, SCO_ERROR_LIMIT, "%s: has %u, over the limit of %d",
                               list.place, count, SCO_MOST_SKIN_JOINTS);
    sco_gltf_stream matrices = sco_gltf_read_scratch(gltf, json, "inverseBindMatrices", 16);
    if (matrices.floats && matrices.count < count)
        return sco_json_fail(json, "inverseBindMatrices", "has %u elements for %u joints",
                             matrices.count, count);
    sco_model_joint *joints = sco_loader_geometry(gltf->loader, count, sizeof *joints);
    if (gltf->loader->failed)
        return false;

    for (uint32_t i = 0; i < count; i++) {
        uint32_t node = sco_json_index_at(&list, i, &gltf->nodes);
        joints[i] = (sco_model_joint){gltf->read_nodes[node].node, SCO_IDENTITY_MATRIX};
        for (size_t j = 0; j < 16 && matrices.floats; j++)
            joints[i].inverse_bind[j] = matrices.floats[16 * (size_t)i + j];
    }
    *skin = (sco_model_skin){.name = sco_json_name(json), .joints = joints, .joint_count = count};
    return true;
}
