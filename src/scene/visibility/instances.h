/* The nodes that draw, as one array in no order, and their batches. Moving, adding or removing an
 * instance touches only its own place, since sorting by batch is left to the choice of what shows.
 */
#pragma once

#include "base/map.h"
#include "scene/node.h"

typedef struct sco_box {
    double min[3];
    double max[3];
} sco_box;

/* The instances that one draw can cover. */
typedef struct sco_batch {
    uint64_t id; /* its pool index is its number in shaders */
    uint64_t key;
    sco_scene_mesh *mesh;
    sco_scene_material *material;
    bool mirrored;
    uint32_t count;

    /* These are valid after an update. */
    uint32_t features; /* of its variant of the mesh shaders */
    uint32_t first;    /* how many instances the batches before it have */
} sco_batch;

typedef struct sco_instance {
    sco_scene_node *node;
    sco_batch *batch;
    double center[3]; /* of its box in the world */
    double half_size[3];
    double scale; /* the most that it stretches its mesh */
} sco_instance;

enum {
    SCO_INSTANCE_CHUNK = 64 /* how many are uploaded when one has changed */
};

typedef struct sco_instances {
    SCO_ARRAY(sco_instance) all;
    SCO_ARRAY(sco_instance_data) data; /* beside `all` */
    SCO_ARRAY(bool) changed_chunks;    /* since they were last uploaded */
    bool has_changed_chunks;
    uint64_t triangles;
    sco_box bounds; /* all zero if there are none */
    bool bounds_are_stale;

    sco_pool batches;
    sco_map batches_by_key;
    SCO_ARRAY(sco_batch *) order; /* by the cost of changing state, with the blended ones last */
    uint32_t solid_batches;
    uint32_t solid_instances;
    SCO_ARRAY(uint32_t) blended; /* the indices of the other instances */
    bool order_is_stale;
    bool members_are_stale;
} sco_instances;

/* instances.c */

void sco_instances_init(sco_scene *scene);
void sco_instances_finish(sco_scene *scene);
/* Makes the node's instance match its world matrix and its mesh's box, adding or removing it as
 * need be. False when memory is short. */
bool sco_instance_refresh(sco_scene *scene, sco_scene_node *node);
void sco_instance_remove(sco_scene *scene, sco_scene_node *node);
void sco_instances_update_bounds(sco_instances *instances);

/* batches.c */

/* Counts one more instance in the batch for this node. NULL when memory is short. */
sco_batch *sco_batch_join(sco_scene *scene, const sco_scene_node *node, bool mirrored);
void sco_batch_leave(sco_scene *scene, sco_batch *batch);
bool sco_batches_update(sco_scene *scene, sco_error *error);

static inline uint32_t sco_batch_number(const sco_batch *batch)
{
    return sco_pool_index(batch->id);
}
