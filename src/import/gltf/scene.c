/* Scenes, nodes and cameras. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "import/gltf/gltf.h"
#include "import/nodes.h"

typedef struct node_state {
    uint32_t parent; /* or SCO_NO_INDEX */
    uint32_t walk;   /* the first search for cycles to come by, counted from 1 */
    bool is_queued;
    const sco_model_node *node; /* once it is in the model */
} node_state;

typedef struct camera_use {
    uint32_t camera;
    const sco_model_node *node;
} camera_use;

typedef struct scene_reader {
    sco_gltf *gltf;
    uint32_t node_count;
    node_state *states;
    uint32_t *queue; /* nodes to add, parents first; none comes twice */
    uint32_t queue_length;
    camera_use *cameras;
    uint32_t camera_count;
} scene_reader;

static bool find_parents(scene_reader *reader)
{
    const sco_json *nodes = &reader->gltf->nodes;
    for (uint32_t i = 0; i < reader->node_count; i++)
        reader->states[i].parent = SCO_NO_INDEX;
    for (uint32_t i = 0; i < reader->node_count; i++) {
        sco_json node = sco_json_object_at(nodes, i);
        sco_json children = sco_json_array(&node, "children");
        for (uint32_t c = 0; c < sco_json_count(&children); c++) {
            uint32_t child = sco_json_index_at(&children, c, nodes);
            if (child == SCO_NO_INDEX)
                return false;
            if (reader->states[child].parent != SCO_NO_INDEX)
                return sco_json_fail(&children, NULL, "node %u is already a child of node %u",
                                     child, reader->states[child].parent);
            reader->states[child].parent = i;
        }
    }
    return !reader->gltf->loader->failed;
}

/* Each walk up stops where an earlier one has been, so that all take linear time together. */
static bool check_for_cycles(scene_reader *reader)
{
    node_state *states = reader->states;
    for (uint32_t start = 0; start < reader->node_count; start++) {
        uint32_t at = start;
        for (; at != SCO_NO_INDEX && !states[at].walk; at = states[at].parent)
            states[at].walk = start + 1;
        if (at != SCO_NO_INDEX && states[at].walk == start + 1)
            return sco_loader_fail(reader->gltf->loader, SCO_ERROR_FORMAT,
                                   "nodes[%u]: is its own ancestor, so the nodes form a cycle", at);
    }
    return true;
}

static bool choose_scene(sco_gltf *gltf)
{
    /* A file without scenes counts as having one, of all its nodes. */
    uint32_t count = SCO_OR(sco_json_count(&gltf->scenes), 1);
    const char **names = sco_loader_keep(gltf->loader, count, sizeof *names);
    if (!names)
        return false;
    names[0] = "";
    for (uint32_t i = 0; i < sco_json_count(&gltf->scenes); i++) {
        sco_json scene = sco_json_object_at(&gltf->scenes, i);
        names[i] = sco_json_name(&scene);
    }
    uint32_t preferred = sco_json_index(&gltf->root, "scene", &gltf->scenes);
    return sco_loader_choose_scene(gltf->loader, names, count,
                                   preferred == SCO_NO_INDEX ? 0 : preferred);
}

static void enqueue(scene_reader *reader, uint32_t index)
{
    if (!reader->states[index].is_queued)
        reader->queue[reader->queue_length++] = index;
    reader->states[index].is_queued = true;
}

static bool enqueue_roots(scene_reader *reader)
{
    sco_gltf *gltf = reader->gltf;
    if (!sco_json_count(&gltf->scenes)) {
        for (uint32_t i = 0; i < reader->node_count; i++) {
            if (reader->states[i].parent == SCO_NO_INDEX)
                enqueue(reader, i);
        }
        return true;
    }

    sco_json scene = sco_json_object_at(&gltf->scenes, gltf->loader->model->scene);
    sco_json roots = sco_json_array(&scene, "nodes");
    for (uint32_t i = 0; i < sco_json_count(&roots); i++) {
        uint32_t root = sco_json_index_at(&roots, i, &gltf->nodes);
        if (root == SCO_NO_INDEX)
            return false;
        if (reader->states[root].parent != SCO_NO_INDEX)
            return sco_json_fail(&roots, NULL, "node %u is not a root: it is a child of node %u",
                                 root, reader->states[root].parent);
        enqueue(reader, root);
    }
    return true;
}

static void read_transform(const sco_json *json, double matrix[16])
{
    if (sco_json_has(json, "matrix")) {
        sco_json_doubles(json, "matrix", matrix, 16);
        return;
    }
    double rotation[4] = {0, 0, 0, 1};
    double scale[3] = {1, 1, 1};
    sco_json_doubles(json, "translation", matrix + 12, 3);
    sco_json_doubles(json, "rotation", rotation, 4);
    sco_json_doubles(json, "scale", scale, 3);

    /* Dividing by the squared length forgives a quaternion that was written with few digits. */
    double x = rotation[0];
    double y = rotation[1];
    double z = rotation[2];
    double w = rotation[3];
    double squared_length = x * x + y * y + z * z + w * w;
    double s = squared_length > 0 ? 2 / squared_length : 0;
    double columns[3][3] = {
        {1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)},
        {s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)},
        {s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)},
    };
    for (int column = 0; column < 3; column++) {
        for (int row = 0; row < 3; row++)
            matrix[4 * column + row] = columns[column][row] * scale[column];
    }
}

static void add_node(scene_reader *reader, uint32_t index)
{
    sco_gltf *gltf = reader->gltf;
    sco_json json = sco_json_object_at(&gltf->nodes, index);
    uint32_t parent = reader->states[index].parent;
    sco_model_node *node =
        sco_nodes_add(gltf->loader, sco_json_string(&json, "name", ""),
                      parent == SCO_NO_INDEX ? NULL : reader->states[parent].node);
    reader->states[index].node = node;
    read_transform(&json, node->local);

    uint32_t mesh = sco_json_index(&json, "mesh", &gltf->meshes);
    if (mesh != SCO_NO_INDEX)
        node->mesh = sco_gltf_read_mesh(gltf, mesh);
    uint32_t camera = sco_json_index(&json, "camera", &gltf->cameras);
    if (camera != SCO_NO_INDEX)
        reader->cameras[reader->camera_count++] = (camera_use){camera, node};

    sco_json children = sco_json_array(&json, "children");
    for (uint32_t i = 0; i < sco_json_count(&children); i++)
        enqueue(reader, sco_json_index_at(&children, i, &gltf->nodes));
}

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

static void add_cameras(scene_reader *reader)
{
    sco_loader *loader = reader->gltf->loader;
    sco_model_camera *cameras = sco_loader_keep(loader, reader->camera_count, sizeof *cameras);
    if (!cameras)
        return;
    qsort(reader->cameras, reader->camera_count, sizeof *reader->cameras, compare_camera_uses);
    for (uint32_t i = 0; i < reader->camera_count; i++) {
        const camera_use *use = &reader->cameras[i];
        sco_json json = sco_json_object_at(&reader->gltf->cameras, use->camera);
        const char *name = sco_json_name(&json);
        cameras[i] =
            (sco_model_camera){.name = name[0] ? name : use->node->name, .node = use->node};
        read_camera(&json, &cameras[i]);
    }
    loader->model->cameras = cameras;
    loader->model->camera_count = reader->camera_count;
}

void sco_gltf_read_scene(sco_gltf *gltf)
{
    sco_loader *loader = gltf->loader;
    uint32_t count = sco_json_count(&gltf->nodes);
    scene_reader reader = {
        .gltf = gltf,
        .node_count = count,
        .states = sco_loader_scratch(loader, count, sizeof(node_state)),
        .queue = sco_loader_scratch(loader, count, sizeof(uint32_t)),
        .cameras = sco_loader_scratch(loader, count, sizeof(camera_use)),
    };
    if (loader->failed || !find_parents(&reader) || !check_for_cycles(&reader) ||
        !choose_scene(gltf) || !enqueue_roots(&reader) ||
        !sco_nodes_begin(loader, count, sco_file_space_from_up(SCO_UP_Y, 1)))
        return;
    for (uint32_t i = 0; i < reader.queue_length && !loader->failed; i++)
        add_node(&reader, reader.queue[i]);
    add_cameras(&reader);
}
