/* Gives the copy of a model its skins, morph weights and animations. */
#include <string.h>

#include "base/error.h"
#include "scene/animation/deform.h"
#include "scene/animation/pose.h"
#include "scene/matrix.h"
#include "scene/scene.h"

typedef struct rigging {
    sco_scene *scene;
    const sco_model *model;
    const sco_node *nodes;
    sco_error *error;
    sco_arena arena;
    sco_skin *skins; /* by the model's indices */
    sco_map copies;
} rigging;

static sco_scene_node *find_node(const rigging *job, const sco_model_node *from)
{
    size_t index;
    if (!sco_index_in_model("nodes", from, job->model->nodes, sizeof *from, job->model->node_count,
                            &index, job->error))
        return NULL;
    return sco_node_get(job->scene, job->nodes[index], "node", job->error);
}

static sco_skin create_skin(rigging *job, const sco_model_skin *from)
{
    /* sco_skin_create refuses a greater count before it reads anything. */
    size_t count = from->joints ? SCO_MIN(from->joint_count, SCO_MAX_JOINTS) : 0;
    sco_node *joints = sco_arena_alloc(&job->arena, count, sizeof *joints);
    double *inverse_binds = sco_arena_alloc(&job->arena, count, 16 * sizeof *inverse_binds);
    if (!joints || !inverse_binds) {
        sco_fail_memory(job->error);
        return (sco_skin){0};
    }
    for (size_t i = 0; i < count; i++) {
        const sco_scene_node *node = find_node(job, from->joints[i].node);
        if (!node)
            return (sco_skin){0};
        joints[i].id = node->id;
        memcpy(inverse_binds + 16 * i, from->joints[i].inverse_bind, 16 * sizeof *inverse_binds);
    }
    return sco_skin_create(job->scene,
                           SCO_SKIN_DESC(.label = from->name, .joint_count = from->joint_count,
                                         .joints = joints, .inverse_binds = inverse_binds),
                           job->error);
}

static bool rig_node(rigging *job, const sco_model_node *from, sco_node node)
{
    if (!from->mesh || !from->mesh->primitive_count)
        return true;
    const float *weights = from->morph_weights ? from->morph_weights : from->mesh->morph_weights;
    if (weights && !sco_node_set_morph_weights(job->scene, node, weights, from->mesh->target_count,
                                               job->error))
        return false;
    if (!from->skin)
        return true;
    size_t index;
    if (!sco_index_in_model("skins", from->skin, job->model->skins, sizeof *from->skin,
                            job->model->skin_count, &index, job->error))
        return false;
    sco_skin *skin = &job->skins[index];
    if (!skin->id)
        *skin = create_skin(job, from->skin);
    return skin->id && sco_node_set_skin(job->scene, node, *skin, job->error);
}

/* The model's own parts tell what a matrix cannot: which axes mirror, and how a node that is scaled
 * to nothing is turned. A model that a program filled in may lack them. */
static bool take_parts(const rigging *job, sco_scene_node *node, const sco_model_node *from)
{
    sco_pose *pose = sco_pose_of(job->scene, node, job->error);
    const float *q = from->rotation;
    sco_parts parts = {{from->translation[0], from->translation[1], from->translation[2]},
                       {q[0], q[1], q[2], q[3]},
                       {from->scale[0], from->scale[1], from->scale[2]}};
    if (pose && (q[0] != 0 || q[1] != 0 || q[2] != 0 || q[3] != 0))
        pose->rest_parts = parts;
    return pose != NULL;
}

static bool copy_animation(rigging *job, const sco_model_animation *from, sco_scene_node *owner)
{
    sco_animation_channel *channels =
        sco_arena_alloc(&job->arena, from->channel_count, sizeof *channels);
    if (!channels)
        return sco_fail_memory(job->error);
    sco_animation_desc desc = {.name = from->name, .channels = channels};
    for (uint32_t i = 0; i < from->channel_count; i++) {
        const sco_model_channel *channel = &from->channels[i];
        sco_scene_node *node = find_node(job, channel->node);
        if (!node || !take_parts(job, node, channel->node))
            return false;
        /* All of a mesh's primitives may have been left out. */
        if (channel->path != SCO_MODEL_PATH_WEIGHTS || node->mesh)
            channels[desc.channel_count++] = (sco_animation_channel){
                {node->id},     channel->path,  channel->interpolation, channel->key_count,
                channel->width, channel->times, channel->values};
    }
    return sco_scene_clip_add(job->scene, owner, &desc, &job->copies, job->error);
}

bool sco_animate_model(sco_scene *scene, const sco_model *model, const sco_node *nodes,
                       sco_node root, sco_error *error)
{
    rigging job = {scene, model, nodes, error, .arena.host = scene->host};
    job.skins = sco_calloc(scene->host, model->skin_count, sizeof *job.skins);
    if (!job.skins)
        return sco_fail_memory(error);
    sco_scene_node *owner = sco_node_get(scene, root, "node", error);
    bool ok = true;
    for (uint32_t i = 0; ok && i < model->node_count; i++) {
        ok = rig_node(&job, &model->nodes[i], nodes[i]);
        sco_arena_reset(&job.arena);
    }
    for (uint32_t i = 0; ok && i < model->animation_count; i++) {
        ok = copy_animation(&job, &model->animations[i], owner);
        sco_arena_reset(&job.arena);
    }
    for (uint32_t i = 0; i < model->skin_count; i++)
        sco_skin_destroy(scene, job.skins[i]);
    sco_free(scene->host, job.skins);
    sco_map_finish(scene->host, &job.copies);
    sco_arena_finish(&job.arena);
    return ok;
}
