/* Works out on the CPU what a pose means for a mesh: its joints' matrices, its targets and its box.
 *
 * A skinned copy lies in a space of its own, around the middle of its box and at the scale of its
 * joints. So floats hold its vertices well wherever it is, and as for any instance, the matrix that
 * places it tells whether it is mirrored, how its detail shows, and whether it can be drawn. */
#include <string.h>

#include "base/error.h"
#include "scene/animation/deform.h"
#include "scene/animation/pose.h"
#include "scene/matrix.h"
#include "scene/scene.h"

/* Beyond this, floats in the shader could overflow. */
static const double largest_size = 1e30;

static const sco_pose *pose_of(const sco_scene_node *node)
{
    static const sco_pose none;
    const sco_pose *pose = node->is_part ? node->parent->pose : node->pose;
    return pose ? pose : &none;
}

static const sco_scene_skin *skin_of(const sco_scene_node *node)
{
    return node->mesh->deformation->joint_count ? pose_of(node)->skin : NULL;
}

static bool is_deformed(const sco_scene_node *node)
{
    bool has_weight = false;
    SCO_EACH (weight, &pose_of(node)->weights)
        has_weight |= weight->now != 0;
    return skin_of(node) || (has_weight && sco_target_count(node));
}

void sco_deformer_destroy(sco_scene *scene, sco_deformer *deformer)
{
    sco_asset_release(scene, deformer->source);
    sco_free(scene->host, deformer->joints);
    sco_free(scene->host, deformer->targets);
    sco_pool_remove(&scene->deformers.all, deformer->id);
}

/* The node keeps the copy until it gets another mesh. The copy's buffer waits for the first pass.
 */
static bool give_copy(sco_scene *scene, sco_scene_node *node)
{
    const sco_deformation *deformation = node->mesh->deformation;
    uint64_t id;
    sco_deformer *deformer = sco_pool_add(&scene->deformers.all, &id);
    if (!deformer)
        return false;
    *deformer = (sco_deformer){
        .id = id,
        .node = node,
        .is_outdated = true,
        .data = {.vertex_count = deformation->vertex_count,
                 .stride = sco_vertex_layout_of(node->mesh->streams).stride / sizeof(uint32_t),
                 .streams = node->mesh->streams},
        .joints = sco_calloc(scene->host, deformation->joint_count, sizeof(sco_joint_data)),
        .targets = sco_calloc(scene->host, deformation->target_count, sizeof(sco_target_data)),
    };
    sco_scene_mesh *copy =
        deformer->joints && deformer->targets ? sco_asset_add(&scene->meshes, NULL) : NULL;
    if (!copy) {
        sco_deformer_destroy(scene, deformer);
        return false;
    }
    sco_asset asset = copy->asset;
    *copy = *node->mesh;
    copy->asset = asset;
    copy->asset.handle_ended = true;
    copy->buffer = (sco_buffer){0};
    copy->deformer = deformer;

    sco_instance_remove(scene, node);
    deformer->source = node->mesh; /* with the node's hold on it */
    node->mesh = copy;
    return true;
}

bool sco_deformer_refresh(sco_scene *scene, sco_scene_node *node)
{
    if (!node->mesh->deformer && !is_deformed(node))
        return sco_instance_refresh(scene, node);
    scene->deformers.need_posing = true;
    return node->mesh->deformer || give_copy(scene, node);
}

/* Stores part of what the shader reads, and notes if that changes it. */
static void store(sco_deformer *deformer, void *place, const void *value, size_t size)
{
    deformer->is_outdated |= memcmp(place, value, size) != 0;
    memcpy(place, value, size);
}

/* Lists the targets that have weight, and returns a box around all that they add to a position. */
static sco_box choose_targets(sco_deformer *deformer, sco_deform_data *data)
{
    const sco_deformation *deformation = deformer->source->deformation;
    const sco_pose *pose = pose_of(deformer->node);
    sco_box reach = {0};
    data->target_count = 0;
    for (size_t i = 0; i < SCO_MIN(deformation->target_count, pose->weights.count); i++) {
        const sco_morph_target *target = &deformation->targets[i];
        sco_target_data chosen = target->data;
        chosen.weight = pose->weights.items[i].now;
        if (chosen.weight == 0 || !chosen.vertex_count)
            continue;
        store(deformer, &deformer->targets[data->target_count++], &chosen, sizeof chosen);
        for (size_t axis = 0; axis < 3; axis++) {
            double one = chosen.weight * target->reach.min[axis];
            double other = chosen.weight * target->reach.max[axis];
            reach.min[axis] += fmin(one, other);
            reach.max[axis] += fmax(one, other);
        }
    }
    return reach;
}

/* From the mesh's centred space to the world. False if the joint is gone, or out of all measure. */
static bool joint_matrix(sco_scene *scene, const sco_deformer *deformer, size_t place,
                         double matrix[16])
{
    const sco_scene_mesh *source = deformer->source;
    const sco_joint *joint =
        &skin_of(deformer->node)->joints[source->deformation->joints[place].index];
    const sco_scene_node *node = sco_pool_get(&scene->tree.nodes, joint->node.id);
    if (!node)
        return false;
    double centred[16];
    memcpy(centred, joint->inverse_bind, sizeof centred);
    sco_transform(joint->inverse_bind, source->center, 1, centred + 12);
    sco_multiply(node->world, centred, matrix);
    bool is_sane = true;
    for (size_t i = 0; i < 16; i++)
        is_sane &= fabs(matrix[i]) < largest_size;
    return is_sane;
}

/* Grows `bounds` around a box that was stretched by `reach`, and then transformed. */
static void include_box(sco_box *bounds, const sco_box *box, const sco_box *reach,
                        const double matrix[16])
{
    for (size_t row = 0; row < 3; row++) {
        double least = matrix[12 + row];
        double most = least;
        for (size_t axis = 0; axis < 3; axis++) {
            double one = matrix[4 * axis + row] * (box->min[axis] + reach->min[axis]);
            double other = matrix[4 * axis + row] * (box->max[axis] + reach->max[axis]);
            least += fmin(one, other);
            most += fmax(one, other);
        }
        bounds->min[row] = fmin(bounds->min[row], least);
        bounds->max[row] = fmax(bounds->max[row], most);
    }
}

/* A vertex is a weighted mean of where its joints would put it, so it stays within a box around
 * each joint's own. False if the copy cannot be drawn. */
static bool find_placement(sco_scene *scene, sco_deformer *deformer, const sco_box *reach)
{
    const sco_deformation *deformation = deformer->source->deformation;
    if (deformation->joints_needed > skin_of(deformer->node)->joint_count)
        return false;
    sco_box bounds = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    double scale = 0;
    double handedness = 0; /* the joints vote, since all triangles share one winding */
    for (size_t i = 0; i < deformation->joint_count; i++) {
        double matrix[16];
        if (!joint_matrix(scene, deformer, i, matrix))
            return false;
        include_box(&bounds, &deformation->joints[i].box, reach, matrix);
        double determinant = sco_determinant(matrix);
        handedness += (determinant > 0) - (determinant < 0);
        for (size_t axis = 0; axis < 3; axis++)
            scale = fmax(scale, sco_dot(matrix + 4 * axis, matrix + 4 * axis));
    }
    scale = sqrt(scale);
    sco_scene_mesh *copy = deformer->node->mesh;
    for (size_t axis = 0; axis < 3; axis++) {
        deformer->placement[5 * axis] = axis == 0 && handedness < 0 ? -scale : scale;
        deformer->placement[12 + axis] = (bounds.min[axis] + bounds.max[axis]) / 2;
        copy->center[axis] = 0;
        copy->half_size[axis] = (bounds.max[axis] - bounds.min[axis]) / 2 / scale;
    }
    return scale > 0;
}

static bool pose_skinned(sco_scene *scene, sco_deformer *deformer, const sco_box *reach)
{
    if (!find_placement(scene, deformer, reach))
        return false;
    const double *placement = deformer->placement;
    for (size_t i = 0; i < deformer->source->deformation->joint_count; i++) {
        double matrix[16];
        if (!joint_matrix(scene, deformer, i, matrix))
            return false;
        sco_joint_data joint;
        for (size_t row = 0; row < 3; row++) {
            matrix[12 + row] -= placement[12 + row];
            for (size_t column = 0; column < 4; column++)
                joint.rows[row][column] = (float)(matrix[4 * column + row] / placement[5 * row]);
        }
        store(deformer, &deformer->joints[i], &joint, sizeof joint);
    }
    return true;
}

static void pose_unskinned(const sco_deformer *deformer, const sco_box *reach, float shift[3])
{
    sco_scene_mesh *copy = deformer->node->mesh;
    for (size_t axis = 0; axis < 3; axis++) {
        double middle = (reach->min[axis] + reach->max[axis]) / 2;
        copy->center[axis] = deformer->source->center[axis] + middle;
        copy->half_size[axis] = deformer->source->half_size[axis] + reach->max[axis] - middle;
        shift[axis] = (float)-middle;
    }
}

static bool pose_copy(sco_scene *scene, sco_deformer *deformer)
{
    sco_scene_mesh *copy = deformer->node->mesh;
    sco_deform_data data = deformer->data;
    data.is_skinned = skin_of(deformer->node) != NULL;
    memset(data.shift, 0, sizeof data.shift);
    copy->placement = data.is_skinned ? deformer->placement : NULL;

    sco_box reach = choose_targets(deformer, &data);
    bool can_draw = true;
    if (data.is_skinned)
        can_draw = pose_skinned(scene, deformer, &reach);
    else
        pose_unskinned(deformer, &reach, data.shift);
    store(deformer, &deformer->data, &data, sizeof data);
    scene->deformers.need_pass |= deformer->is_outdated;

    for (size_t axis = 0; axis < 3; axis++)
        can_draw &= reach.max[axis] - reach.min[axis] + copy->half_size[axis] < largest_size;
    if (can_draw)
        return sco_instance_refresh(scene, deformer->node);
    sco_instance_remove(scene, deformer->node);
    return true;
}

static bool has_moved(const sco_scene *scene, const sco_deformer *deformer)
{
    if (deformer->node->moved_in > deformer->posed_in)
        return true;
    const sco_deformation *deformation = deformer->source->deformation;
    const sco_scene_skin *skin = skin_of(deformer->node);
    if (!skin || deformation->joints_needed > skin->joint_count)
        return false;
    for (size_t i = 0; i < deformation->joint_count; i++) {
        sco_node handle = skin->joints[deformation->joints[i].index].node;
        const sco_scene_node *joint = sco_pool_get(&scene->tree.nodes, handle.id);
        if (!joint || joint->moved_in > deformer->posed_in)
            return true;
    }
    return false;
}

bool sco_deformers_update(sco_scene *scene, sco_error *error)
{
    if (!scene->deformers.need_posing)
        return true;
    sco_deformer *deformer;
    for (uint64_t id = 0; (deformer = sco_pool_next(&scene->deformers.all, &id));) {
        if (has_moved(scene, deformer) && !pose_copy(scene, deformer))
            return sco_fail_memory(error);
        deformer->posed_in = scene->tree.update;
    }
    scene->deformers.need_posing = false;
    return true;
}
