#include "fuzz/invariants.h"

#include <math.h>

#include "fuzz/fuzz.h"

/* cmocka's assertions are calls, which is too slow for every vertex. */
#define expect(condition) ((condition) ? (void)0 : assert_true(condition))

#define IS_AMONG(item, array, count)                                      \
    ((uintptr_t)(item) - (uintptr_t)(array) < (count) * sizeof *(item) && \
     ((uintptr_t)(item) - (uintptr_t)(array)) % sizeof *(item) == 0)

static bool are_finite(const float *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i]))
            return false;
    }
    return true;
}

static bool are_finite_doubles(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i]))
            return false;
    }
    return true;
}

static bool is_unit(const float q[4])
{
    return fabsf(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3] - 1) < 1e-3f;
}

static void touch_end(const void *data, size_t size)
{
    if (data && size)
        (void)((const volatile uint8_t *)data)[size - 1];
}

static void check_image(const sco_model_image *image)
{
    const sco_picture *picture = &image->picture;
    assert_printable(image->name);
    expect(picture->format == SCO_PIXEL_RGBA8);
    expect(!picture->pixels || (picture->width && picture->height));
    touch_end(picture->pixels, 4 * (size_t)picture->width * picture->height);
}

static void check_material(const sco_model *model, const sco_model_material *material)
{
    assert_printable(material->name);
    expect(material->alpha_mode <= SCO_ALPHA_BLEND);
    expect(are_finite(material->base_color, 4) && are_finite(material->emissive, 3));
    expect(are_finite(FLOATS(material->metallic, material->roughness, material->normal_scale,
                             material->occlusion_strength, material->alpha_cutoff)));
    for (size_t i = 0; i < SCO_TEXTURE_SLOT_COUNT; i++) {
        const sco_model_texture *texture = &material->textures[i];
        if (!texture->image)
            continue;
        expect(IS_AMONG(texture->image, model->images, model->image_count));
        expect(texture->uv_set < SCO_MODEL_UV_SETS);
        const sco_model_sampler *sampler = &texture->sampler;
        expect(sampler->wrap_u <= SCO_MODEL_WRAP_MIRROR &&
               sampler->wrap_v <= SCO_MODEL_WRAP_MIRROR);
        expect(sampler->mag_filter < SCO_MODEL_FILTER_NONE);
        expect(sampler->min_filter < SCO_MODEL_FILTER_NONE);
        expect(sampler->mip_filter <= SCO_MODEL_FILTER_NONE);
        const sco_uv_transform *transform = &texture->transform;
        expect(are_finite(transform->offset, 2) && are_finite(transform->scale, 2));
        expect(isfinite(transform->rotation));
    }
}

static void check_deformation(const sco_model_mesh *mesh, const sco_model_primitive *primitive)
{
    size_t count = primitive->vertex_count;
    expect(!primitive->joints == !primitive->weights);
    for (size_t i = 0; primitive->weights && i < count; i++) {
        const float *weights = primitive->weights + SCO_MODEL_INFLUENCES * i;
        expect(weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0 && weights[3] >= 0);
        expect(fabsf(weights[0] + weights[1] + weights[2] + weights[3] - 1) < 1e-3f);
    }
    expect(!primitive->targets == !mesh->target_count);
    for (uint32_t i = 0; i < mesh->target_count; i++) {
        const sco_model_morph_target *target = &primitive->targets[i];
        expect(!target->positions || are_finite(target->positions, 3 * count));
        expect(!target->normals || (primitive->normals && are_finite(target->normals, 3 * count)));
        expect(!target->tangents ||
               (primitive->tangents && are_finite(target->tangents, 3 * count)));
    }
}

static void check_primitive(const sco_model *model, const sco_model_primitive *primitive)
{
    static const uint32_t corners[] = {
        [SCO_MODEL_TRIANGLES] = 3, [SCO_MODEL_LINES] = 2, [SCO_MODEL_POINTS] = 1};
    expect(primitive->topology < COUNT_OF(corners));
    expect(!primitive->material ||
           IS_AMONG(primitive->material, model->materials, model->material_count));
    expect(primitive->indices && primitive->index_count);
    expect(primitive->index_count % corners[primitive->topology] == 0);

    size_t count = primitive->vertex_count;
    for (uint32_t i = 0; i < primitive->index_count; i++)
        expect(primitive->indices[i] < count);
    expect(primitive->positions && are_finite(primitive->positions, 3 * count));
    touch_end(primitive->normals, count * sizeof(float[3]));
    touch_end(primitive->tangents, count * sizeof(float[4]));
    touch_end(primitive->colors, count * sizeof(float[4]));
    for (size_t set = 0; set < SCO_MODEL_UV_SETS; set++)
        touch_end(primitive->uvs[set], count * sizeof(float[2]));
}

static void check_mesh(const sco_model *model, const sco_model_mesh *mesh)
{
    assert_printable(mesh->name);
    expect(!mesh->morph_weights || are_finite(mesh->morph_weights, mesh->target_count));
    for (uint32_t i = 0; i < mesh->primitive_count; i++) {
        check_primitive(model, &mesh->primitives[i]);
        check_deformation(mesh, &mesh->primitives[i]);
    }
}

static void check_skin(const sco_model *model, const sco_model_skin *skin)
{
    assert_printable(skin->name);
    expect(skin->joint_count >= 1 && skin->joint_count <= 65536);
    for (uint32_t i = 0; i < skin->joint_count; i++) {
        expect(IS_AMONG(skin->joints[i].node, model->nodes, model->node_count));
        expect(are_finite_doubles(skin->joints[i].inverse_bind, 16));
    }
}

/* Returns the triangles that it draws. */
static uint64_t check_node(const sco_model *model, const sco_model_node *node)
{
    assert_printable(node->name);
    expect(!node->parent || IS_AMONG(node->parent, model->nodes, (size_t)(node - model->nodes)));
    expect(are_finite_doubles(node->local, 16) && are_finite_doubles(node->world, 16));
    expect(are_finite_doubles(node->translation, 3) && are_finite(node->scale, 3));
    expect(is_unit(node->rotation));
    expect(!node->skin || IS_AMONG(node->skin, model->skins, model->skin_count));
    const sco_model_mesh *mesh = node->mesh;
    if (!mesh)
        return 0;

    expect(IS_AMONG(mesh, model->meshes, model->mesh_count));
    expect(!mesh->target_count ||
           (node->morph_weights && are_finite(node->morph_weights, mesh->target_count)));
    uint64_t triangles = 0;
    for (uint32_t p = 0; p < mesh->primitive_count; p++) {
        const sco_model_primitive *primitive = &mesh->primitives[p];
        triangles += primitive->topology == SCO_MODEL_TRIANGLES ? primitive->index_count / 3 : 0;
        size_t count = SCO_MODEL_INFLUENCES * (size_t)primitive->vertex_count;
        for (size_t i = 0; node->skin && primitive->joints && i < count; i++)
            expect(primitive->joints[i] < node->skin->joint_count);
    }
    return triangles;
}

static void check_camera(const sco_model *model, const sco_model_camera *camera)
{
    assert_printable(camera->name);
    expect(IS_AMONG(camera->node, model->nodes, model->node_count));
    expect(are_finite(FLOATS(camera->fov_y, camera->half_height, camera->aspect, camera->z_near)));
    expect((camera->orthographic ? camera->half_height : camera->fov_y) > 0);
    expect(camera->aspect >= 0 && !isnan(camera->z_far));
}

static void check_light(const sco_model *model, const sco_model_light *light)
{
    assert_printable(light->name);
    expect(IS_AMONG(light->node, model->nodes, model->node_count));
    expect(light->type <= SCO_LIGHT_DIRECTIONAL);
    expect(are_finite(light->color, 3) && are_finite(FLOATS(light->intensity, light->range)));
    expect(light->range >= 0);
    expect(light->type != SCO_LIGHT_SPOT ||
           (light->inner_cone >= 0 && light->inner_cone < light->outer_cone &&
            light->outer_cone <= (float)M_PI_2));
}

static void check_channel(const sco_model *model, const sco_model_channel *channel)
{
    expect(IS_AMONG(channel->node, model->nodes, model->node_count));
    expect(channel->path <= SCO_MODEL_PATH_WEIGHTS);
    expect(channel->interpolation <= SCO_MODEL_INTERPOLATION_CUBIC);
    bool is_rotation = channel->path == SCO_MODEL_PATH_ROTATION;
    if (channel->path == SCO_MODEL_PATH_WEIGHTS)
        expect(channel->node->mesh && channel->width == channel->node->mesh->target_count);
    else
        expect(channel->width == (is_rotation ? 4 : 3));

    size_t parts = channel->interpolation == SCO_MODEL_INTERPOLATION_CUBIC ? 3 : 1;
    expect(channel->key_count && channel->width && channel->times[0] >= 0);
    expect(are_finite(channel->times, channel->key_count));
    expect(are_finite(channel->values, parts * channel->key_count * channel->width));
    for (size_t key = 0; key < channel->key_count; key++) {
        expect(!key || channel->times[key] > channel->times[key - 1]);
        expect(!is_rotation || is_unit(channel->values + 4 * (parts * key + parts / 2)));
    }
}

static void check_animation(const sco_model *model, const sco_model_animation *animation)
{
    assert_printable(animation->name);
    float duration = 0;
    for (uint32_t i = 0; i < animation->channel_count; i++) {
        const sco_model_channel *channel = &animation->channels[i];
        check_channel(model, channel);
        duration = fmaxf(duration, channel->times[channel->key_count - 1]);
        for (const sco_model_channel *other = animation->channels; other < channel; other++)
            expect(other->node != channel->node || other->path != channel->path);
    }
    expect(animation->duration == duration);
}

static void check_texts(const char *const *texts, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        assert_printable(texts[i]);
}

void assert_sound_model(const sco_model *model)
{
    assert_printable(model->format);
    check_texts(model->scene_names, model->scene_count);
    check_texts(model->variant_names, model->variant_count);
    check_texts(model->warnings, model->warning_count);
    expect(model->scene < model->scene_count);

    for (uint32_t i = 0; i < model->image_count; i++)
        check_image(&model->images[i]);
    for (uint32_t i = 0; i < model->material_count; i++)
        check_material(model, &model->materials[i]);
    for (uint32_t i = 0; i < model->mesh_count; i++)
        check_mesh(model, &model->meshes[i]);
    for (uint32_t i = 0; i < model->skin_count; i++)
        check_skin(model, &model->skins[i]);
    uint64_t triangles = 0;
    for (uint32_t i = 0; i < model->node_count; i++)
        triangles += check_node(model, &model->nodes[i]);
    for (uint32_t i = 0; i < model->camera_count; i++)
        check_camera(model, &model->cameras[i]);
    for (uint32_t i = 0; i < model->light_count; i++)
        check_light(model, &model->lights[i]);
    for (uint32_t i = 0; i < model->animation_count; i++)
        check_animation(model, &model->animations[i]);

    expect(model->triangle_count == triangles);
    expect(are_finite_doubles(model->bounds_min, 3) && are_finite_doubles(model->bounds_max, 3));
    for (int axis = 0; axis < 3; axis++)
        expect(model->bounds_min[axis] <= model->bounds_max[axis]);
}
