/* Scenes and their nodes. */
#include "import/gltf/gltf.h"
#include "import/nodes.h"
#include "import/transform.h"

typedef struct node_state {
    uint32_t parent; /* or SCO_NO_INDEX */
    uint32_t walk;   /* the first search for cycles to come by, counted from 1 */
    bool is_queued;
} node_state;

typedef struct skin_state {
    bool has_queued_joints;
    const sco_model_skin *skin; /* once it is in the model */
} skin_state;

typedef struct scene_reader {
    sco_gltf *gltf;
    uint32_t node_count;
    node_state *states;
    uint32_t *queue; /* nodes to add, parents first; none comes twice */
    uint32_t queue_length;
    skin_state *skin_states;
    sco_model_skin *skins;
    size_t instance_count;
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

static void enqueue_descendants(scene_reader *reader)
{
    sco_gltf *gltf = reader->gltf;
    for (uint32_t i = 0; i < reader->queue_length && !gltf->loader->failed; i++) {
        sco_json json = sco_json_object_at(&gltf->nodes, reader->queue[i]);
        sco_gltf_node *node = &gltf->read_nodes[reader->queue[i]];
        node->is_in_scene = true;
        node->instances = sco_gltf_read_instances(gltf, &json);
        reader->instance_count += node->instances.count;

        sco_json children = sco_json_array(&json, "children");
        for (uint32_t c = 0; c < sco_json_count(&children); c++)
            enqueue(reader, sco_json_index_at(&children, c, &gltf->nodes));
    }
}

static void enqueue_with_ancestors(scene_reader *reader, uint32_t index)
{
    uint32_t first = reader->queue_length;
    for (; index != SCO_NO_INDEX && !reader->states[index].is_queued;
         index = reader->states[index].parent)
        enqueue(reader, index);
    for (uint32_t end = reader->queue_length; first + 1 < end; first++, end--) {
        uint32_t child = reader->queue[first];
        reader->queue[first] = reader->queue[end - 1];
        reader->queue[end - 1] = child;
    }
}

/* glTF wants a skin's joints in its scene, but some files leave the skeleton out of it. */
static void enqueue_joints(scene_reader *reader, uint32_t scene_size)
{
    sco_gltf *gltf = reader->gltf;
    for (uint32_t i = 0; i < scene_size; i++) {
        sco_json node = sco_json_object_at(&gltf->nodes, reader->queue[i]);
        uint32_t index = sco_json_index(&node, "skin", &gltf->skins);
        if (index == SCO_NO_INDEX || reader->skin_states[index].has_queued_joints)
            continue;
        reader->skin_states[index].has_queued_joints = true;
        sco_json skin = sco_json_object_at(&gltf->skins, index);
        sco_json joints = sco_json_array(&skin, "joints");
        for (uint32_t j = 0; j < sco_json_count(&joints); j++)
            enqueue_with_ancestors(reader, sco_json_index_at(&joints, j, &gltf->nodes));
    }
}

static void read_transform(const sco_json *json, sco_model_node *node)
{
    if (sco_json_has(json, "matrix")) {
        double matrix[16] = SCO_IDENTITY_MATRIX;
        sco_json_doubles(json, "matrix", matrix, 16);
        sco_node_set_matrix(node, matrix);
        return;
    }
    sco_transform transform = SCO_IDENTITY_TRANSFORM;
    sco_json_doubles(json, "translation", transform.translation, 3);
    sco_json_doubles(json, "rotation", transform.rotation, 4);
    sco_json_doubles(json, "scale", transform.scale, 3);
    sco_model_node_set_transform(node, &transform);
}

static void add_node(scene_reader *reader, uint32_t index)
{
    sco_gltf *gltf = reader->gltf;
    sco_json json = sco_json_object_at(&gltf->nodes, index);
    uint32_t parent = reader->states[index].parent;
    sco_model_node *node =
        sco_nodes_add(gltf->loader, sco_json_string(&json, "name", ""),
                      parent == SCO_NO_INDEX ? NULL : gltf->read_nodes[parent].node);
    gltf->read_nodes[index].node = node;
    read_transform(&json, node);
}

static const sco_model_skin *find_skin(scene_reader *reader, const sco_json *node,
                                       uint32_t joints_needed)
{
    sco_gltf *gltf = reader->gltf;
    uint32_t index = sco_json_index(node, "skin", &gltf->skins);
    if (index == SCO_NO_INDEX || !joints_needed)
        return NULL;
    skin_state *state = &reader->skin_states[index];
    if (!state->skin) {
        sco_json json = sco_json_object_at(&gltf->skins, index);
        sco_model_skin *skin = &reader->skins[gltf->loader->model->skin_count++];
        if (!sco_gltf_read_skin(gltf, &json, skin))
            return NULL;
        state->skin = skin;
    }
    if (joints_needed > state->skin->joint_count)
        sco_json_set_error(node, "skin", "has %u joints, but the node's mesh names joint %u",
                           state->skin->joint_count, joints_needed - 1);
    return state->skin;
}

static void add_mesh(scene_reader *reader, uint32_t index)
{
    sco_gltf *gltf = reader->gltf;
    sco_json json = sco_json_object_at(&gltf->nodes, index);
    uint32_t mesh = sco_json_index(&json, "mesh", &gltf->meshes);
    if (mesh == SCO_NO_INDEX)
        return;
    sco_model_node *node = gltf->read_nodes[index].node;
    node->mesh = sco_gltf_read_mesh(gltf, mesh);
    if (!node->mesh)
        return;
    node->morph_weights =
        sco_gltf_read_morph_weights(&json, node->mesh->target_count, node->mesh->morph_weights);
    node->skin = find_skin(reader, &json, gltf->joints_needed[mesh]);
    if (gltf->read_nodes[index].instances.count)
        sco_gltf_add_instances(gltf, node, &gltf->read_nodes[index].instances);
}

void sco_gltf_read_scene(sco_gltf *gltf)
{
    sco_loader *loader = gltf->loader;
    uint32_t count = sco_json_count(&gltf->nodes);
    uint32_t skin_count = sco_json_count(&gltf->skins);
    scene_reader reader = {
        .gltf = gltf,
        .node_count = count,
        .states = sco_loader_scratch(loader, count, sizeof(node_state)),
        .queue = sco_loader_scratch(loader, count, sizeof(uint32_t)),
        .skin_states = sco_loader_scratch(loader, skin_count, sizeof(skin_state)),
        .skins = sco_loader_keep(loader, skin_count, sizeof(sco_model_skin)),
    };
    if (loader->failed || !find_parents(&reader) || !check_for_cycles(&reader) ||
        !choose_scene(gltf) || !enqueue_roots(&reader))
        return;
    enqueue_descendants(&reader);
    uint32_t scene_size = reader.queue_length;
    enqueue_joints(&reader, scene_size);
    if (loader->failed || !sco_nodes_begin(loader, reader.queue_length + reader.instance_count,
                                           sco_file_space_from_up(SCO_UP_Y, 1)))
        return;

    loader->model->skins = reader.skins;
    for (uint32_t i = 0; i < reader.queue_length; i++)
        add_node(&reader, reader.queue[i]);
    for (uint32_t i = 0; i < scene_size && !loader->failed; i++)
        add_mesh(&reader, reader.queue[i]);
}
