/* The tree of nodes. A change only marks its node; sco_tree_update follows the marks. */
#pragma once

#include "scene/assets.h"

#define SCO_NO_INSTANCE UINT32_MAX

typedef struct sco_scene_node {
    uint64_t id;
    uint64_t serial; /* counts up in the order of creation */
    struct sco_scene_node *parent;
    struct sco_scene_node *first_child;
    struct sco_scene_node *previous;
    struct sco_scene_node *next;
    sco_scene_mesh *mesh;
    sco_scene_material *material;
    uint32_t light; /* its index plus one, or 0 */
    bool is_hidden;
    bool is_joint; /* of some skin, now or earlier */
    bool is_part; /* a further primitive of its parent's mesh, with its parent's skin and weights */
    double local[16];
    struct sco_pose *pose; /* NULL until animation needs it */

    /* These are valid after an update. */
    double world[16];
    bool shows;        /* neither it nor a node above it is hidden */
    uint64_t moved_in; /* the last update that reached it */
    uint32_t instance; /* its index, or SCO_NO_INSTANCE */

    bool is_marked;
    uint64_t climbed_in; /* the last update that made sure of the nodes above it */
} sco_scene_node;

typedef struct sco_tree {
    sco_pool nodes;
    sco_scene_node root; /* the parent of those that have none */
    uint64_t next_serial;
    uint64_t update;            /* the number of the last */
    SCO_ARRAY(uint64_t) marked; /* ids, some of which may be stale. Unused if the root is marked */
} sco_tree;

/* From the space of the node's mesh to the world. */
static inline const double *sco_node_placement(const sco_scene_node *node)
{
    return node->mesh->placement ? node->mesh->placement : node->world;
}

/* `role` names the node in the error. */
sco_scene_node *sco_node_get(sco_scene *scene, sco_node handle, const char *role, sco_error *error);
/* Has the next update look at the node and all below it again. */
void sco_node_mark(sco_scene *scene, sco_scene_node *node);
bool sco_tree_update(sco_scene *scene, sco_error *error);
/* Before the assets are finished. */
void sco_tree_finish(sco_scene *scene);
