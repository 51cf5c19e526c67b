/* The wire has seen to links, enums and the lengths of streams. This checks what they hold. */
#include "import/channels.h"
#include "import/isolation/wire.h"

static bool are_finite(const double *values, size_t count)
{
    bool finite = true;
    for (size_t i = 0; i < count; i++)
        finite &= isfinite(values[i]) != 0;
    return finite;
}

static bool is_absent_or_finite(const float *values, size_t count)
{
    return !values || sco_all_finite(values, count);
}

static bool is_unit(const float q[4])
{
    return fabsf(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3] - 1) < 1e-4f;
}

static bool check_material(const sco_model_material *material)
{
    const float factors[] = {material->metallic, material->roughness, material->normal_scale,
                             material->occlusion_strength, material->alpha_cutoff};
    bool ok = sco_all_finite(factors, SCO_COUNT(factors)) &&
              sco_all_finite(material->base_color, 4) && sco_all_finite(material->emissive, 3);
    for (size_t slot = 0; slot < SCO_TEXTURE_SLOT_COUNT; slot++) {
        const sco_uv_transform *transform = &material->textures[slot].transform;
        ok &= sco_all_finite(transform->offset, 2) && sco_all_finite(transform->scale, 2) &&
              isfinite(transform->rotation);
    }
    return ok;
}

static bool check_indices(const sco_model_primitive *primitive)
{
    static const uint32_t corners[] = {
        [SCO_MODEL_TRIANGLES] = 3, [SCO_MODEL_LINES] = 2, [SCO_MODEL_POINTS] = 1};
    if (!primitive->indices || !primitive->index_count ||
        primitive->index_count % corners[primitive->topology])
        return false;
    uint32_t highest = 0;
    for (size_t i = 0; i < primitive->index_count; i++)
        highest = SCO_MAX(highest, primitive->indices[i]);
    return highest < primitive->vertex_count;
}

/* Raises `joint_count` to what the primitive needs of a skin. */
static bool check_influences(const sco_model_primitive *primitive, uint32_t *joint_count)
{
    if (!primitive->joints || !primitive->weights)
        return !primitive->joints && !primitive->weights;
    bool ok = true;
    for (size_t vertex = 0; vertex < primitive->vertex_count; vertex++) {
        float sum = 0;
        for (size_t i = SCO_MODEL_INFLUENCES * vertex; i < SCO_MODEL_INFLUENCES * (vertex + 1);
             i++) {
            *joint_count = SCO_MAX(*joint_count, primitive->joints[i] + 1u);
            ok &= primitive->weights[i] >= 0;
            sum += primitive->weights[i];
        }
        ok &= fabsf(sum - 1) < 1e-4f;
    }
    return ok;
}

static bool check_targets(const sco_model_primitive *primitive, uint32_t count)
{
    size_t floats = 3 * (size_t)primitive->vertex_count;
    for (uint32_t i = 0; i < count; i++) {
        const sco_model_morph_target *target = &primitive->targets[i];
        if (!is_absent_or_finite(target->positions, floats) ||
            !is_absent_or_finite(target->normals, floats) ||
            (target->normals && !primitive->normals))
            return false;
    }
    return true;
}

static bool check_mesh(const sco_model_mesh *mesh, uint32_t *joint_count)
{
    for (uint32_t i = 0; i < mesh->primitive_count; i++) {
        const sco_model_primitive *primitive = &mesh->primitives[i];
        if (!primitive->positions || !check_indices(primitive) ||
            !check_influences(primitive, joint_count) ||
            !check_targets(primitive, mesh->target_count))
            return false;
    }
    return is_absent_or_finite(mesh->morph_weights, mesh->target_count);
}

/* `joint_counts` has what each mesh needs. */
static bool check_node(const sco_model *model, const sco_model_node *node,
                       const uint32_t *joint_counts)
{
    if (!are_finite(node->translation, 3) || !is_unit(node->rotation))
        return false;
    if (!node->mesh)
        return !node->skin;
    uint32_t targets = node->mesh->target_count;
    return (node->morph_weights != NULL) == (targets > 0) &&
           is_absent_or_finite(node->morph_weights, targets) &&
           (!node->skin || joint_counts[node->mesh - model->meshes] <= node->skin->joint_count);
}

static bool check_skin(const sco_model_skin *skin)
{
    bool ok = skin->joint_count >= 1 && skin->joint_count <= SCO_MOST_SKIN_JOINTS;
    for (uint32_t i = 0; ok && i < skin->joint_count; i++)
        ok = are_finite(skin->joints[i].inverse_bind, 16);
    return ok;
}

static bool check_light(const sco_model_light *light)
{
    const float amounts[] = {light->color[0],  light->color[1], light->color[2],
                             light->intensity, light->range,    light->inner_cone};
    bool ok = sco_all_finite(amounts, SCO_COUNT(amounts));
    for (size_t i = 0; i < SCO_COUNT(amounts); i++)
        ok &= amounts[i] >= 0;
    return ok && (light->type != SCO_LIGHT_SPOT ||
                  (light->inner_cone < light->outer_cone && light->outer_cone <= M_PI_2));
}

static uint32_t width_for(const sco_model_channel *channel)
{
    if (channel->path == SCO_MODEL_PATH_WEIGHTS)
        return channel->node->mesh ? channel->node->mesh->target_count : 0;
    return channel->path == SCO_MODEL_PATH_ROTATION ? 4 : 3;
}

static bool check_channel(const sco_model_channel *channel)
{
    if (!channel->key_count || !channel->width || channel->width != width_for(channel) ||
        !channel->times || !channel->values)
        return false;
    bool ok = channel->times[0] >= 0 && isfinite(channel->times[channel->key_count - 1]);
    for (uint32_t i = 1; i < channel->key_count; i++)
        ok &= channel->times[i] > channel->times[i - 1];
    for (size_t i = 0; channel->path == SCO_MODEL_PATH_ROTATION && i < channel->key_count; i++)
        ok &= is_unit(channel->values + 4 * i);
    return ok && sco_all_finite(channel->values, sco_channel_size(channel));
}

enum {
    PATH_COUNT = SCO_MODEL_PATH_WEIGHTS + 1
};

/* `drivers` has, for each node and path, the number of the last animation to move it. */
static bool check_animation(const sco_model *model, uint32_t index, uint32_t *drivers)
{
    const sco_model_animation *animation = &model->animations[index];
    bool ok = true;
    for (uint32_t i = 0; ok && i < animation->channel_count; i++) {
        const sco_model_channel *channel = &animation->channels[i];
        uint32_t *driver = &drivers[PATH_COUNT * (channel->node - model->nodes) + channel->path];
        ok = *driver != index + 1 && check_channel(channel);
        *driver = index + 1;
    }
    sco_model_animation measured = *animation;
    measured.duration = 0;
    if (ok)
        sco_animation_measure(&measured);
    return ok && measured.duration == animation->duration;
}

bool sco_check_received_model(sco_loader *loader)
{
    const sco_model *model = loader->model;
    uint32_t *joint_counts = sco_loader_scratch(loader, model->mesh_count, sizeof *joint_counts);
    uint32_t *drivers = sco_loader_scratch(loader, model->node_count, PATH_COUNT * sizeof *drivers);
    bool ok = joint_counts && drivers;
    for (uint32_t i = 0; ok && i < model->material_count; i++)
        ok = check_material(&model->materials[i]);
    for (uint32_t i = 0; ok && i < model->mesh_count; i++)
        ok = check_mesh(&model->meshes[i], &joint_counts[i]);
    for (uint32_t i = 0; ok && i < model->node_count; i++)
        ok = check_node(model, &model->nodes[i], joint_counts);
    for (uint32_t i = 0; ok && i < model->skin_count; i++)
        ok = check_skin(&model->skins[i]);
    for (uint32_t i = 0; ok && i < model->light_count; i++)
        ok = check_light(&model->lights[i]);
    for (uint32_t i = 0; ok && i < model->animation_count; i++)
        ok = check_animation(model, i, drivers);
    return ok;
}
