/* Skins, and the skin and morph weights of a node. */
#include "scene/animation/pose.h"

#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "scene/animation/deform.h"
#include "scene/matrix.h"
#include "scene/scene.h"

static bool read_joints(sco_scene *scene, sco_scene_skin *skin, const sco_skin_desc *desc,
                        sco_error *error)
{
    static const double identity[16] = SCO_IDENTITY;
    if (!desc->joints || !desc->joint_count)
        return sco_fail(error, SCO_ERROR_USAGE, "it has no joints");
    if (desc->joint_count > SCO_MAX_JOINTS)
        return sco_fail(error, SCO_ERROR_USAGE, "it has %u joints, but may have at most %d",
                        desc->joint_count, SCO_MAX_JOINTS);
    skin->joints = sco_calloc(scene->host, desc->joint_count, sizeof *skin->joints);
    if (!skin->joints)
        return sco_fail_memory(error);
    skin->joint_count = desc->joint_count;

    for (size_t i = 0; i < desc->joint_count; i++) {
        sco_scene_node *node = sco_node_get(scene, desc->joints[i], "node of a joint", error);
        if (!node)
            return false;
        const double *inverse_bind = desc->inverse_binds ? desc->inverse_binds + 16 * i : identity;
        if (!sco_all_finite(inverse_bind, 16))
            return sco_fail(error, SCO_ERROR_USAGE, "joint %zu's inverse bind matrix is not finite",
                            i);
        node->is_joint = true;
        skin->joints[i].node = desc->joints[i];
        memcpy(skin->joints[i].inverse_bind, inverse_bind, sizeof identity);
    }
    return true;
}

sco_skin sco_skin_create(sco_scene *scene, const sco_skin_desc *given, sco_error *error)
{
    sco_skin_desc desc;
    sco_scene_skin *skin =
        sco_desc_read(&desc, given, error) ? sco_asset_add(&scene->skins, error) : NULL;
    if (!skin)
        return (sco_skin){0};
    if (read_joints(scene, skin, &desc, error))
        return (sco_skin){skin->asset.id};
    sco_error_prefix(error, "%s", sco_label_or(desc.label, "skin"));
    sco_asset_release(scene, skin);
    return (sco_skin){0};
}

void sco_skin_destroy(sco_scene *scene, sco_skin skin)
{
    sco_asset_end_handle(scene, &scene->skins, skin.id);
}

void sco_skin_finish(sco_scene *scene, void *item)
{
    sco_scene_skin *skin = item;
    sco_free(scene->host, skin->joints);
}

sco_pose *sco_pose_of(sco_scene *scene, sco_scene_node *node, sco_error *error)
{
    if (node->pose)
        return node->pose;
    node->pose = SCO_NEW(scene->host, sco_pose);
    if (!node->pose)
        sco_fail_memory(error);
    sco_pose_keep_rest(node);
    return node->pose;
}

void sco_pose_keep_rest(sco_scene_node *node)
{
    if (!node->pose)
        return;
    memcpy(node->pose->rest, node->local, sizeof node->local);
    node->pose->rest_parts = sco_parts_of(node->local);
}

void sco_pose_finish(sco_scene *scene, sco_scene_node *node)
{
    sco_pose *pose = node->pose;
    if (!pose)
        return;
    sco_asset_release(scene, pose->skin);
    SCO_EACH (block, &pose->blocks)
        sco_free(scene->host, *block);
    sco_array_free(scene->host, &pose->blocks);
    sco_array_free(scene->host, &pose->clips);
    sco_array_free(scene->host, &pose->weights);
    sco_free(scene->host, pose);
    node->pose = NULL;
}

/* By its own mesh and those of its parts. */
static uint32_t joints_needed(const sco_scene_node *node)
{
    uint32_t most = sco_deformation_of(node) ? sco_deformation_of(node)->joints_needed : 0;
    for (const sco_scene_node *child = node->first_child; child; child = child->next) {
        if (child->is_part && sco_deformation_of(child))
            most = SCO_MAX(most, sco_deformation_of(child)->joints_needed);
    }
    return most;
}

bool sco_node_set_skin(sco_scene *scene, sco_node handle, sco_skin skin_handle, sco_error *error)
{
    sco_scene_node *node = sco_node_get(scene, handle, "node", error);
    sco_scene_skin *skin =
        node && skin_handle.id ? sco_asset_get(&scene->skins, skin_handle.id, error) : NULL;
    if (!node || (skin_handle.id && !skin))
        return false;
    if (skin && joints_needed(node) > skin->joint_count)
        return sco_fail(error, SCO_ERROR_USAGE, "the mesh needs %u joints, but the skin has %u",
                        joints_needed(node), skin->joint_count);
    sco_pose *pose = sco_pose_of(scene, node, error);
    if (!pose)
        return false;
    sco_asset_hold(skin);
    sco_asset_release(scene, pose->skin);
    pose->skin = skin;
    sco_node_mark(scene, node);
    return true;
}

bool sco_pose_reserve_weights(sco_scene *scene, sco_scene_node *node, uint32_t count,
                              sco_error *error)
{
    if (count > sco_target_count(node))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "there are %u morph weights, but the node's mesh has %u targets", count,
                        sco_target_count(node));
    sco_pose *pose = sco_pose_of(scene, node, error);
    if (!pose || !sco_array_reserve(scene->host, &pose->weights, count))
        return sco_fail_memory(error);
    while (pose->weights.count < count)
        pose->weights.items[pose->weights.count++] = (sco_morph_weight){0};
    return true;
}

bool sco_node_set_morph_weights(sco_scene *scene, sco_node handle, const float *weights,
                                uint32_t count, sco_error *error)
{
    sco_scene_node *node = sco_node_get(scene, handle, "node", error);
    if (!node || !sco_pose_reserve_weights(scene, node, count, error))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        if (!weights || !isfinite(weights[i]))
            return sco_fail(error, SCO_ERROR_USAGE, "morph weight %u is missing or not finite", i);
    }
    for (size_t i = 0; i < node->pose->weights.count; i++) {
        float weight = i < count ? weights[i] : 0;
        if (node->pose->weights.items[i].now != weight)
            sco_node_mark(scene, node);
        node->pose->weights.items[i] = (sco_morph_weight){weight, weight};
    }
    return true;
}

bool sco_node_morph_weights(sco_scene *scene, sco_node handle, float *weights, uint32_t count,
                            sco_error *error)
{
    const sco_scene_node *node = sco_node_get(scene, handle, "node", error);
    for (uint32_t i = 0; node && i < count; i++)
        weights[i] =
            node->pose && i < node->pose->weights.count ? node->pose->weights.items[i].now : 0;
    return node != NULL;
}
