/* Skins, morph weights and keyframed animations for the nodes of a scene.
 *
 *     sco_node fox = sco_scene_add_model(scene, model, NULL, &error);
 *     sco_animation_apply(scene, fox, 0, fmod(seconds, model->animations[0].duration), &error);
 *
 * sco_scene_add_model brings all three from a model; the other functions make them by hand.
 * Meshes get their joints, weights and morph targets in sco_mesh_desc. Everything that is passed
 * in is copied.
 *
 * Thread safety: as in scene.h. Posing is a change to the scene. */
#ifndef SCORIA_ANIMATION_H
#define SCORIA_ANIMATION_H

#include <scoria/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Skins. Like a mesh, one lives on for as long as a node uses it. */

typedef struct sco_skin {
    uint64_t id;
} sco_skin;

enum {
    SCO_MAX_JOINTS = 65536
};

typedef struct sco_skin_desc {
    uint32_t struct_size;
    const char *label;
    uint32_t joint_count;
    const sco_node *joints;
    /* From the mesh's space to each joint's, 16 by columns. Default: identities. */
    const double *inverse_binds;
} sco_skin_desc;
#define SCO_SKIN_DESC(...) SCO_DESC(sco_skin_desc, __VA_ARGS__)

SCO_API sco_skin sco_skin_create(sco_scene *scene, const sco_skin_desc *desc, sco_error *error);
SCO_API void sco_skin_destroy(sco_scene *scene, sco_skin skin);

/* If the node's mesh has joints, those of the skin then place it, and the node's own transform
 * plays no part. It is an error if the mesh needs more joints than the skin has. Should a later
 * mesh do so, or a joint that it needs be destroyed, the node draws nothing. A null skin is none.
 */
SCO_API bool sco_node_set_skin(sco_scene *scene, sco_node node, sco_skin skin, sco_error *error);

/* Morph weights. */

/* One for each of the first `count` targets of the node's mesh; the others become 0. */
SCO_API bool sco_node_set_morph_weights(sco_scene *scene, sco_node node, const float *weights,
                                        uint32_t count, sco_error *error);
/* Gives the first `count` as they are now, animated or not. */
SCO_API bool sco_node_morph_weights(sco_scene *scene, sco_node node, float *weights, uint32_t count,
                                    sco_error *error);

/* Animations. They belong to a node, their owner, which numbers them from 0 and plays one at a
 * time. The node that sco_scene_add_model returns owns the model's, in the model's order.
 *
 * A node's rest pose is the transform and the weights that it was last given by its model or by
 * the program. What an animation has no channel for stays at rest. */

/* As sco_model_channel, for a node of the scene. Any node will do, and one that is destroyed later
 * is left out. */
typedef struct sco_animation_channel {
    sco_node node;
    sco_model_path path;
    sco_model_interpolation interpolation;
    uint32_t key_count;
    /* Floats in a value. Default: 3, 4, or as many as the node's mesh has targets. */
    uint32_t width;
    const float *times;
    const float *values;
} sco_animation_channel;

typedef struct sco_animation_desc {
    uint32_t struct_size;
    const char *name;
    uint32_t channel_count;
    const sco_animation_channel *channels; /* at most one for each node and path */
} sco_animation_desc;
#define SCO_ANIMATION_DESC(...) SCO_DESC(sco_animation_desc, __VA_ARGS__)

/* It gets the next number, and lasts as long as its owner. */
SCO_API bool sco_animation_add(sco_scene *scene, sco_node owner, const sco_animation_desc *desc,
                               sco_error *error);
/* 0 for a stale handle. */
SCO_API uint32_t sco_animation_count(sco_scene *scene, sco_node owner);
/* NULL if there is no such animation. It lasts as long as the owner. */
SCO_API const char *sco_animation_name(sco_scene *scene, sco_node owner, uint32_t index);
/* The time of its last key, in seconds. 0 if there is no such animation. */
SCO_API double sco_animation_duration(sco_scene *scene, sco_node owner, uint32_t index);

/* Poses the nodes as they are at this time; before the first key and after the last they hold
 * still. Nodes that the owner's previous animation moved go back to rest first. A pose that is the
 * same as before costs the next drawing nothing. */
SCO_API bool sco_animation_apply(sco_scene *scene, sco_node owner, uint32_t index, double seconds,
                                 sco_error *error);
/* Puts the nodes that the owner's animation moved back to rest. */
SCO_API bool sco_animation_rest(sco_scene *scene, sco_node owner, sco_error *error);

#ifdef __cplusplus
}
#endif

#endif
