/* What skins, morph weights and animations add to a node. Most nodes have none of it. */
#pragma once

#include "base/map.h"
#include "scene/animation/parts.h"
#include "scene/node.h"

typedef struct sco_joint {
    sco_node node; /* may be stale */
    double inverse_bind[16];
} sco_joint;

typedef struct sco_scene_skin {
    sco_asset asset;
    sco_joint *joints;
    uint32_t joint_count;
} sco_scene_skin;

typedef struct sco_morph_weight {
    float now;
    float rest;
} sco_morph_weight;

typedef struct sco_scene_clip {
    const char *name;
    double duration;
    sco_animation_channel *channels; /* sorted by node, and with their widths filled in */
    uint32_t channel_count;
} sco_scene_clip;

typedef struct sco_pose {
    double rest[16];
    sco_parts rest_parts;
    sco_scene_skin *skin;
    SCO_ARRAY(sco_morph_weight) weights; /* the mesh may have more targets, or fewer */

    /* For an owner of animations. */
    SCO_ARRAY(sco_scene_clip) clips;
    SCO_ARRAY(void *) blocks; /* the memory that the clips point into */
    size_t playing;           /* the index of the clip that was applied last, plus 1; or 0 */
} sco_pose;

/* pose.c */

/* Makes it if need be. NULL when memory is short. */
sco_pose *sco_pose_of(sco_scene *scene, sco_scene_node *node, sco_error *error);
/* Makes the node's present transform its rest pose, if it has a pose. */
void sco_pose_keep_rest(sco_scene_node *node);
/* Checks the count against the node's mesh, and gives the node at least so many. */
bool sco_pose_reserve_weights(sco_scene *scene, sco_scene_node *node, uint32_t count,
                              sco_error *error);
void sco_pose_finish(sco_scene *scene, sco_scene_node *node);
void sco_skin_finish(sco_scene *scene, void *item);

/* clips.c */

/* As sco_animation_add. `copies` remembers the keys that were copied, so that channels which share
 * them still do. It is good for one owner, and until a failure. */
bool sco_scene_clip_add(sco_scene *scene, sco_scene_node *owner, const sco_animation_desc *desc,
                        sco_map *copies, sco_error *error);

/* from_model.c. `nodes` are the copies of the model's, and `root` will own its animations. */
bool sco_animate_model(sco_scene *scene, const sco_model *model, const sco_node *nodes,
                       sco_node root, sco_error *error);
