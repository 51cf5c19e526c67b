/* Skinning and morphing. A node that needs either draws a private copy of its mesh, whose vertices
 * a compute pass writes when the pose has changed. Every other pass sees an ordinary mesh. */
#pragma once

#include "scene/animation/shared.h"
#include "scene/visibility/instances.h"

typedef struct sco_view sco_view;

/* deformation.c: what a mesh keeps of its joints, weights and morph targets. */

typedef struct sco_used_joint {
    uint32_t index; /* in the skin */
    sco_box box;    /* around the vertices that it moves, from the mesh's centre */
} sco_used_joint;

typedef struct sco_morph_target {
    sco_target_data data;
    sco_box reach; /* around what it adds to positions, and 0 */
} sco_morph_target;

typedef struct sco_deformation {
    sco_buffer changes; /* the vertices' influences, if any, then the targets */
    uint32_t vertex_count;
    sco_used_joint *joints; /* those with some weight, which the influences count through */
    uint32_t joint_count;
    uint32_t joints_needed; /* of a skin */
    sco_morph_target *targets;
    uint32_t target_count;
} sco_deformation;

/* Gives the mesh its deformation, if `desc` has one. `first` and `count` are the vertices that the
 * mesh keeps. After a failure the mesh must be finished. */
bool sco_deformation_create(sco_scene *scene, sco_scene_mesh *mesh, const sco_mesh_desc *desc,
                            uint32_t first, uint32_t count, sco_buffer changes, sco_error *error);
void sco_deformation_destroy(sco_scene *scene, sco_deformation *deformation);

static inline const sco_deformation *sco_deformation_of(const sco_scene_node *node)
{
    return node->mesh ? node->mesh->deformation : NULL;
}

static inline uint32_t sco_target_count(const sco_scene_node *node)
{
    return sco_deformation_of(node) ? node->mesh->deformation->target_count : 0;
}

/* deformer.c: the private copies, and their poses and boxes. */

typedef struct sco_deformer {
    uint64_t id;
    sco_scene_node *node; /* whose `mesh` is the copy */
    sco_scene_mesh *source;
    uint64_t posed_in; /* the update of the tree */
    bool is_outdated;  /* the copy's vertices are not those of this pose */

    sco_deform_data data;
    sco_joint_data *joints;   /* beside the deformation's */
    sco_target_data *targets; /* those with some weight */
    double placement[16];     /* while it is skinned */
} sco_deformer;

typedef struct sco_deformers {
    sco_pool all;
    bool need_posing;       /* a joint or a deformed node has changed */
    bool need_pass;         /* one that is drawn may be outdated */
    uint64_t failed_frames; /* the gpu's count, when a pass was last considered */
} sco_deformers;

/* In place of sco_instance_refresh, for a node whose mesh has a deformation. */
bool sco_deformer_refresh(sco_scene *scene, sco_scene_node *node);
/* After the tree's update, and before the bounds'. */
bool sco_deformers_update(sco_scene *scene, sco_error *error);
void sco_deformer_destroy(sco_scene *scene, sco_deformer *deformer);

/* deform_pass.c. It comes before all passes that draw meshes, and is left out if nothing is to do.
 */
bool sco_add_deform_pass(sco_view *view, sco_error *error);
/* Whether every copy that shows has the vertices of its pose. */
bool sco_poses_are_drawn(const sco_scene *scene);
