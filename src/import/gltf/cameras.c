#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "import/gltf/gltf.h"

typedef struct camera_use {
    uint32_t camera;
    const sco_model_node *node;
} camera_use;

static void read_camera(const sco_json *json, sco_model_camera *camera)
{
    const char *type = sco_json_string(json, "type", "");
    camera->orthographic = strcmp(type, "orthographic") == 0;
    if (!camera->orthographic && strcmp(type, "perspective") != 0)
        sco_json_set_error(json, "type", "is \"%s\", not perspective or orthographic", type);

    sco_json lens = sco_json_object(json, type);
    camera->z_near = sco_json_float(&lens, "znear", 0);
    camera->z_far = sco_json_float(&lens, "zfar", INFINITY);
    if (camera->orthographic) {
        camera->half_height = fabsf(sco_json_float(&lens, "ymag", 0));
        if (camera->half_height > 0)
            camera->aspect = fabsf(sco_json_float(&lens, "xmag", 0)) / camera->half_height;
        else
            sco_json_set_error(&lens, "ymag", "must be given, and not be 0");
        if (isinf(camera->aspect))
            sco_json_set_error(&lens, "ymag", "is too small beside xmag");
    } else {
        camera->fov_y = sco_json_float(&lens, "yfov", 0);
        camera->aspect = fmaxf(sco_json_float(&lens, "aspectRatio", 0), 0);
        if (camera->fov_y <= 0)
            sco_json_set_error(&lens, "yfov", "must be given, and be above 0");
    }
}

static int compare_camera_uses(const void *a, const void *b)
{
    const camera_use *first = a;
    const camera_use *second = b;
    if (first->camera != second->camera)
        return first->camera < second->camera ? -1 : 1;
    return (first->node > second->node) - (first->node < second->node);
}

static uint32_t list_uses(const sco_gltf *gltf, camera_use *uses)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < sco_json_count(&gltf->nodes); i++) {
        if (!gltf->read_nodes[i].is_in_scene)
            continue;
        sco_json node = sco_json_object_at(&gltf->nodes, i);
        uint32_t camera = sco_json_index(&node, "camera", &gltf->cameras);
        if (camera != SCO_NO_INDEX)
            uses[count++] = (camera_use){camera, gltf->read_nodes[i].node};
    }
    qsort(uses, count, sizeof *uses, compare_camera_uses);
    return count;
}

void sco_gltf_read_cameras(sco_gltf *gltf)
{
    sco_loader *loader = gltf->loader;
    camera_use *uses = sco_loader_scratch(loader, sco_json_count(&gltf->nodes), sizeof *uses);
    if (!uses)
        return;
    uint32_t count = list_uses(gltf, uses);
    sco_model_camera *cameras = sco_loader_keep(loader, count, sizeof *cameras);
    if (!cameras)
        return;
    for (uint32_t i = 0; i < count; i++) {
        const sco_model_node *node = uses[i].node;
        sco_json json = sco_json_object_at(&gltf->cameras, uses[i].camera);
        const char *name = sco_json_name(&json);
        cameras[i] = (sco_model_camera){.name = name[0] ? name : node->name, .node = node};
        read_camera(&json, &cameras[i]);
    }
    loader->model->cameras = cameras;
    loader->model->camera_count = count;
}
