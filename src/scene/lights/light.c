/* The lights that nodes carry. */
#include <math.h>

#include "base/desc.h"
#include "base/error.h"
#include "scene/scene.h"

static bool is_amount(float value)
{
    return value >= 0 && isfinite(value);
}

static bool read_light(sco_light_desc *desc, const sco_light_desc *given, sco_error *error)
{
    if (!sco_desc_read(desc, given, error))
        return false;
    float *color = desc->color;
    if ((unsigned)desc->type > SCO_LIGHT_DIRECTIONAL)
        return sco_fail(error, SCO_ERROR_USAGE, "the light's type is unknown");
    if (!is_amount(color[0]) || !is_amount(color[1]) || !is_amount(color[2]))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the light's colour must be finite and not negative");
    if (!is_amount(desc->intensity))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the light's intensity is %g, but must be finite and not negative",
                        desc->intensity);
    if (!is_amount(desc->range))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the light's range is %g, but must be finite and not negative",
                        desc->range);

    if (color[0] == 0 && color[1] == 0 && color[2] == 0)
        color[0] = color[1] = color[2] = 1;
    desc->outer_cone = SCO_OR(desc->outer_cone, (float)M_PI_4);
    bool has_cone = desc->inner_cone >= 0 && desc->inner_cone <= desc->outer_cone &&
                    desc->outer_cone <= (float)M_PI_2;
    if (desc->type == SCO_LIGHT_SPOT && !has_cone)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the spot's cones are %g and %g, but must rise from 0 to at most pi / 2",
                        desc->inner_cone, desc->outer_cone);
    return true;
}

/* What only lights need ends with the last of them. */
static void release_memory(sco_scene *scene)
{
    sco_lights *lights = &scene->lights;
    sco_array_free(scene->host, &lights->all);
    sco_buffer_destroy(scene->gpu, lights->clusters);
    sco_image_destroy(scene->gpu, lights->atlas);
    *lights = (sco_lights){.ground = lights->ground, .ground_key = lights->ground_key};
}

void sco_light_remove(sco_scene *scene, sco_scene_node *node)
{
    if (!node->light)
        return;
    sco_scene_light *items = scene->lights.all.items;
    sco_scene_light last = items[--scene->lights.all.count];
    items[node->light - 1] = last;
    last.node->light = node->light;
    node->light = 0;
    if (!scene->lights.all.count)
        release_memory(scene);
}

bool sco_node_set_light(sco_scene *scene, sco_node handle, const sco_light_desc *desc,
                        sco_error *error)
{
    sco_lights *lights = &scene->lights;
    sco_scene_light light = {sco_node_get(scene, handle, "node", error)};
    if (!light.node)
        return false;
    if (!desc) {
        sco_light_remove(scene, light.node);
        return true;
    }
    if (!read_light(&light.desc, desc, error))
        return false;
    if (light.node->light) {
        lights->all.items[light.node->light - 1] = light;
        return true;
    }
    if (lights->all.count == SCO_MAX_LIGHTS)
        return sco_fail(error, SCO_ERROR_USAGE, "a scene may have at most %d lights",
                        SCO_MAX_LIGHTS);
    if (!sco_array_push(scene->host, &lights->all, light))
        return sco_fail_memory(error);
    light.node->light = (uint32_t)lights->all.count;
    return true;
}

bool sco_light_copy(sco_scene *scene, sco_node node, const sco_model_light *from, sco_error *error)
{
    const float *color = from->color;
    bool is_black = color[0] == 0 && color[1] == 0 && color[2] == 0;
    return sco_node_set_light(
        scene, node,
        SCO_LIGHT_DESC(.type = from->type, .color = {color[0], color[1], color[2]},
                       .intensity = is_black ? 0 : from->intensity, .range = from->range,
                       .inner_cone = from->inner_cone, .outer_cone = from->outer_cone),
        error);
}

void sco_lights_finish(sco_scene *scene)
{
    release_memory(scene);
    sco_image_destroy(scene->gpu, scene->lights.ground);
}
