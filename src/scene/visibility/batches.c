/* Groups instances by mesh, material and winding, and sorts the groups by state. */
#include <stdlib.h>

#include "base/error.h"
#include "base/hash.h"
#include "scene/scene.h"

static uint32_t triangles_of(const sco_scene_mesh *mesh)
{
    return mesh->topology == SCO_MODEL_TRIANGLES ? mesh->levels[0].index_count / 3 : 0;
}

sco_batch *sco_batch_join(sco_scene *scene, const sco_scene_node *node, bool mirrored)
{
    sco_instances *instances = &scene->instances;
    const uint64_t parts[] = {node->mesh->asset.id, node->material->asset.id, mirrored};
    uint64_t key = sco_hash(parts, sizeof parts, 0);
    sco_batch *batch = sco_map_get(&instances->batches_by_key, key);
    if (!batch) {
        uint64_t id = 0;
        batch = sco_pool_add(&instances->batches, &id);
        if (!batch || !sco_map_put(scene->host, &instances->batches_by_key, key, batch)) {
            sco_pool_remove(&instances->batches, id);
            return NULL;
        }
        *batch = (sco_batch){id, key, node->mesh, node->material, mirrored};
        instances->order_is_stale = true;
    }
    batch->count++;
    instances->triangles += triangles_of(batch->mesh);
    instances->members_are_stale = true;
    return batch;
}

void sco_batch_leave(sco_scene *scene, sco_batch *batch)
{
    sco_instances *instances = &scene->instances;
    instances->triangles -= triangles_of(batch->mesh);
    instances->members_are_stale = true;
    if (--batch->count)
        return;
    sco_map_remove(&instances->batches_by_key, batch->key);
    sco_pool_remove(&instances->batches, batch->id);
    instances->order_is_stale = true;
}

/* What the shaders will read, of all that the mesh and the material have. */
static uint32_t features_of(const sco_scene_mesh *mesh, const sco_scene_material *material)
{
    const uint32_t all_maps = SCO_HAS_MAP(SCO_BASE_MAPS) - 1;
    uint32_t features = material->features | mesh->streams;
    if (mesh->topology != SCO_MODEL_TRIANGLES && !(features & SCO_HAS_NORMALS)) {
        features |= SCO_IS_UNLIT;
        features &= ~(SCO_HAS_MAP(SCO_MAP_METALLIC_ROUGHNESS) | SCO_HAS_MAP(SCO_MAP_NORMAL) |
                      SCO_HAS_MAP(SCO_MAP_OCCLUSION) | SCO_HAS_PACKED_OCCLUSION | SCO_HAS_LAYERS);
    }
    if (!(features & (SCO_HAS_MAP(SCO_MAP_NORMAL) | SCO_HAS_CLEARCOAT | SCO_HAS_ANISOTROPY)))
        features &= ~SCO_HAS_TANGENTS;
    if (!(features & (all_maps | SCO_HAS_LAYERS)))
        features &= ~(SCO_HAS_UV0 | SCO_HAS_UV1);
    return features;
}

/* Masked after opaque, so that early depth tests reject more of them; then by the cost of a change.
 */
static int compare_batches(const void *first, const void *second)
{
    const sco_batch *a = *(sco_batch *const *)first;
    const sco_batch *b = *(sco_batch *const *)second;
    const uint32_t alpha = SCO_IS_MASKED | SCO_IS_SEE_THROUGH;
    const uint64_t keys[][2] = {
        {a->features & alpha, b->features & alpha},
        {a->mesh->streams | a->mesh->topology, b->mesh->streams | b->mesh->topology},
        {a->features, b->features},
        {a->material->asset.serial, b->material->asset.serial},
        {a->mesh->asset.serial, b->mesh->asset.serial},
        {a->mirrored, b->mirrored},
    };
    for (size_t i = 0; i < SCO_COUNT(keys); i++) {
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    }
    return 0;
}

static bool sort_batches(sco_host *host, sco_instances *instances)
{
    if (!sco_array_reserve(host, &instances->order, instances->batches.count))
        return false;
    instances->order.count = 0;
    sco_batch *batch;
    for (uint64_t id = 0; (batch = sco_pool_next(&instances->batches, &id));) {
        batch->features = features_of(batch->mesh, batch->material);
        instances->order.items[instances->order.count++] = batch;
    }
    if (instances->order.count)
        qsort(instances->order.items, instances->order.count, sizeof(sco_batch *), compare_batches);
    return true;
}

static bool count_members(sco_host *host, sco_instances *instances)
{
    instances->solid_batches = 0;
    instances->solid_instances = 0;
    SCO_EACH (batch, &instances->order) {
        if ((*batch)->features & SCO_IS_SEE_THROUGH)
            break;
        (*batch)->first = instances->solid_instances;
        instances->solid_instances += (*batch)->count;
        instances->solid_batches++;
    }
    size_t blended = instances->all.count - instances->solid_instances;
    if (!sco_array_reserve(host, &instances->blended, blended))
        return false;
    instances->blended.count = 0;
    for (uint32_t i = 0; instances->blended.count < blended; i++) {
        if (instances->all.items[i].batch->features & SCO_IS_SEE_THROUGH)
            instances->blended.items[instances->blended.count++] = i;
    }
    return true;
}

bool sco_batches_update(sco_scene *scene, sco_error *error)
{
    sco_instances *instances = &scene->instances;
    if ((instances->order_is_stale && !sort_batches(scene->host, instances)) ||
        ((instances->order_is_stale || instances->members_are_stale) &&
         !count_members(scene->host, instances)))
        return sco_fail_memory(error);
    instances->order_is_stale = instances->members_are_stale = false;
    return true;
}
