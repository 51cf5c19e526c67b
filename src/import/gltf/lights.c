/* KHR_lights_punctual. */
#include "import/lights.h"

#include <math.h>
#include <string.h>

#include "import/gltf/gltf.h"

static sco_json find_extension(const sco_json *object)
{
    sco_json extensions = sco_json_object(object, "extensions");
    return sco_json_object(&extensions, "KHR_lights_punctual");
}

static bool read_light(const sco_json *json, const sco_model_node *node, sco_model_light *light)
{
    const char *name = sco_json_name(json);
    *light = (sco_model_light){
        .name = name[0] ? name : node->name,
        .node = node,
        .color = {1, 1, 1},
        .intensity = sco_json_float(json, "intensity", 1),
    };
    sco_json_floats(json, "color", light->color, 3);

    const char *type = sco_json_string(json, "type", "");
    if (strcmp(type, "point") == 0) {
        light->type = SCO_LIGHT_POINT;
    } else if (strcmp(type, "spot") == 0) {
        sco_json spot = sco_json_object(json, "spot");
        light->type = SCO_LIGHT_SPOT;
        light->inner_cone = sco_json_float(&spot, "innerConeAngle", 0);
        light->outer_cone = sco_json_float(&spot, "outerConeAngle", (float)M_PI_4);
    } else if (strcmp(type, "directional") == 0) {
        light->type = SCO_LIGHT_DIRECTIONAL;
    } else {
        return sco_json_fail(json, "type", "is \"%s\", not directional, point or spot", type);
    }
    if (light->type != SCO_LIGHT_DIRECTIONAL)
        light->range = sco_json_float(json, "range", 0);
    return sco_light_check(json->loader, light);
}

/* The light of the file's node `index`, or SCO_NO_INDEX. */
static uint32_t find_light(const sco_gltf *gltf, uint32_t index, const sco_json *lights)
{
    if (!gltf->read_nodes[index].is_in_scene)
        return SCO_NO_INDEX;
    sco_json node = sco_json_object_at(&gltf->nodes, index);
    sco_json extension = find_extension(&node);
    return sco_json_index(&extension, "light", lights);
}

void sco_gltf_read_lights(sco_gltf *gltf)
{
    sco_json extension = find_extension(&gltf->root);
    if (!extension.value)
        return;
    sco_json list = sco_json_array(&extension, "lights");
    uint32_t node_count = sco_json_count(&gltf->nodes);
    size_t count = 0;
    for (uint32_t i = 0; i < node_count; i++)
        count += find_light(gltf, i, &list) != SCO_NO_INDEX;

    sco_model *model = gltf->loader->model;
    sco_model_light *lights = sco_loader_keep(gltf->loader, count, sizeof *lights);
    model->lights = lights;
    for (uint32_t i = 0; i < node_count && !gltf->loader->failed; i++) {
        uint32_t index = find_light(gltf, i, &list);
        if (index == SCO_NO_INDEX)
            continue;
        sco_json json = sco_json_object_at(&list, index);
        model->light_count +=
            read_light(&json, gltf->read_nodes[i].node, &lights[model->light_count]);
    }
}
