/* Nothing here recurses, so a tree may be of any depth. */
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/log.h"
#include "scene/animation/pose.h"
#include "scene/matrix.h"
#include "scene/scene.h"

static const double identity[16] = SCO_IDENTITY;

sco_scene_node *sco_node_get(sco_scene *scene, sco_node handle, const char *role, sco_error *error)
{
    sco_scene_node *node = sco_pool_get(&scene->tree.nodes, handle.id);
    if (!node)
        sco_error_set(error, SCO_ERROR_STALE_HANDLE, "the %s was destroyed, or never existed",
                      role);
    return node;
}

void sco_node_mark(sco_scene *scene, sco_scene_node *node)
{
    sco_tree *tree = &scene->tree;
    if (node->is_marked || tree->root.is_marked)
        return;
    node->is_marked = true;
    /* With no room in the list, or when stale ids crowd it, the whole tree is looked at. */
    if (tree->marked.count > tree->nodes.count ||
        !sco_array_push(scene->host, &tree->marked, node->id))
        tree->root.is_marked = true;
}

static bool read_transform(sco_scene_node *node, const double *transform, sco_error *error)
{
    if (transform && !sco_all_finite(transform, 16))
        return sco_fail(error, SCO_ERROR_USAGE, "the node's transform is not finite");
    memcpy(node->local, transform ? transform : identity, sizeof node->local);
    sco_pose_keep_rest(node);
    return true;
}

static sco_scene_node *get_parent(sco_scene *scene, sco_node handle, sco_error *error)
{
    return handle.id ? sco_node_get(scene, handle, "parent", error) : &scene->tree.root;
}

/* Finds the two without holding them. */
static bool read_looks(sco_scene *scene, sco_scene_node *node, sco_mesh mesh, sco_material material,
                       sco_error *error)
{
    node->material = material.id ? sco_asset_get(&scene->materials, material.id, error)
                                 : scene->default_material;
    if (!node->material)
        return false;
    node->mesh = mesh.id ? sco_asset_get(&scene->meshes, mesh.id, error) : NULL;
    return node->mesh || !mesh.id;
}

static void link_node(sco_scene_node *node, sco_scene_node *parent)
{
    node->parent = parent;
    node->previous = NULL;
    node->next = parent->first_child;
    if (node->next)
        node->next->previous = node;
    parent->first_child = node;
}

static void unlink_node(sco_scene_node *node)
{
    *(node->previous ? &node->previous->next : &node->parent->first_child) = node->next;
    if (node->next)
        node->next->previous = node->previous;
}

sco_node sco_node_create(sco_scene *scene, const sco_node_desc *given, sco_error *error)
{
    sco_scene_node contents = {.serial = scene->tree.next_serial++, .instance = SCO_NO_INSTANCE};
    sco_node_desc desc;
    if (!sco_desc_read(&desc, given, error) || !read_transform(&contents, desc.transform, error))
        return (sco_node){0};
    sco_scene_node *parent = get_parent(scene, desc.parent, error);
    if (!parent || !read_looks(scene, &contents, desc.mesh, desc.material, error))
        return (sco_node){0};
    sco_scene_node *node = sco_pool_add(&scene->tree.nodes, &contents.id);
    if (!node) {
        sco_fail_memory(error);
        return (sco_node){0};
    }
    *node = contents;
    sco_asset_hold(node->mesh);
    sco_asset_hold(node->material);
    link_node(node, parent);
    sco_node_mark(scene, node);
    return (sco_node){node->id};
}

bool sco_node_set_transform(sco_scene *scene, sco_node handle, const double transform[16],
                            sco_error *error)
{
    sco_scene_node *node = sco_node_get(scene, handle, "node", error);
    if (!node)
        return false;
    double before[16];
    memcpy(before, node->local, sizeof before);
    if (!read_transform(node, transform, error))
        return false;
    for (size_t i = 0; i < SCO_COUNT(before); i++) {
        if (before[i] != node->local[i])
            sco_node_mark(scene, node);
    }
    return true;
}

bool sco_node_place(sco_scene *scene, sco_node node, const double position[3],
                    const double target[3], sco_error *error)
{
    if (!position)
        return sco_fail(error, SCO_ERROR_USAGE, "the node's position is NULL");
    double matrix[16] = SCO_IDENTITY;
    memcpy(matrix + 12, position, 3 * sizeof *position);
    if (target) {
        double forward[3];
        for (size_t i = 0; i < 3; i++)
            forward[i] = target[i] - position[i];
        if (!sco_normalize(forward))
            return sco_fail(error, SCO_ERROR_USAGE,
                            "the node's position is at its target, or either is not finite");
        sco_find_right(forward, (double[]){0, 1, 0}, matrix);
        sco_cross(matrix, forward, matrix + 4);
        for (size_t i = 0; i < 3; i++)
            matrix[8 + i] = -forward[i];
    }
    return sco_node_set_transform(scene, node, matrix, error);
}

bool sco_node_set_parent(sco_scene *scene, sco_node handle, sco_node parent_handle,
                         sco_error *error)
{
    sco_scene_node *node = sco_node_get(scene, handle, "node", error);
    sco_scene_node *parent = node ? get_parent(scene, parent_handle, error) : NULL;
    if (!parent)
        return false;
    for (const sco_scene_node *above = parent; above; above = above->parent) {
        if (above == node)
            return sco_fail(error, SCO_ERROR_USAGE,
                            "the parent is the node itself or below it, which would make a cycle");
    }
    unlink_node(node);
    link_node(node, parent);
    sco_node_mark(scene, node);
    return true;
}

static void drop_looks(sco_scene *scene, sco_scene_node *node)
{
    sco_instance_remove(scene, node);
    sco_asset_release(scene, node->mesh);
    sco_asset_release(scene, node->material);
}

bool sco_node_set_mesh(sco_scene *scene, sco_node handle, sco_mesh mesh, sco_material material,
                       sco_error *error)
{
    sco_scene_node *node = sco_node_get(scene, handle, "node", error);
    sco_scene_node wanted;
    if (!node || !read_looks(scene, &wanted, mesh, material, error))
        return false;
    sco_asset_hold(wanted.mesh);
    sco_asset_hold(wanted.material);
    drop_looks(scene, node);
    node->mesh = wanted.mesh;
    node->material = wanted.material;
    for (sco_scene_node *child = node->first_child, *next; child; child = next) {
        next = child->next;
        if (child->is_part)
            sco_node_destroy(scene, (sco_node){child->id});
    }
    sco_node_mark(scene, node);
    return true;
}

bool sco_node_set_hidden(sco_scene *scene, sco_node handle, bool hidden, sco_error *error)
{
    sco_scene_node *node = sco_node_get(scene, handle, "node", error);
    if (node && node->is_hidden != hidden) {
        node->is_hidden = hidden;
        sco_node_mark(scene, node);
    }
    return node != NULL;
}

bool sco_node_world(sco_scene *scene, sco_node handle, double world[16], sco_error *error)
{
    const sco_scene_node *node = sco_node_get(scene, handle, "node", error);
    if (!node || !sco_tree_update(scene, error))
        return false;
    memcpy(world, node->world, sizeof node->world);
    return true;
}

void sco_node_destroy(sco_scene *scene, sco_node handle)
{
    if (!handle.id)
        return;
    sco_error error;
    sco_scene_node *node = sco_node_get(scene, handle, "node", &error);
    if (!node) {
        sco_log(scene->host, SCO_LOG_ERROR, "cannot destroy: %s", error.message);
        return;
    }
    for (const sco_scene_node *above = node->parent; node != above;) {
        while (node->first_child)
            node = node->first_child;
        sco_scene_node *parent = node->parent;
        unlink_node(node);
        sco_light_remove(scene, node);
        drop_looks(scene, node);
        sco_pose_finish(scene, node);
        scene->deformers.need_posing |= node->is_joint;
        sco_pool_remove(&scene->tree.nodes, node->id);
        node = parent;
    }
}

void sco_tree_finish(sco_scene *scene)
{
    sco_scene_node *node;
    for (uint64_t id = 0; (node = sco_pool_next(&scene->tree.nodes, &id));) {
        sco_pose_finish(scene, node);
        sco_asset_release(scene, node->mesh); /* so that a copy goes before its source */
    }
    sco_pool_finish(&scene->tree.nodes);
    sco_array_free(scene->host, &scene->tree.marked);
}

/* Walks what is below `top`, parents first. NULL at the end. */
static sco_scene_node *node_after(const sco_scene_node *node, const sco_scene_node *top)
{
    if (node->first_child)
        return node->first_child;
    while (node != top && !node->next && node->parent)
        node = node->parent;
    return node == top ? NULL : node->next;
}

static bool refresh_below(sco_scene *scene, sco_scene_node *top)
{
    for (sco_scene_node *node = top; node; node = node_after(node, top)) {
        node->is_marked = false;
        if (!node->parent)
            continue;
        sco_multiply(node->parent->world, node->local, node->world);
        node->shows = node->parent->shows && !node->is_hidden;
        node->moved_in = scene->tree.update;
        scene->deformers.need_posing |= node->is_joint;
        if (!(sco_deformation_of(node) ? sco_deformer_refresh(scene, node)
                                       : sco_instance_refresh(scene, node)))
            return false;
    }
    return true;
}

/* The highest marked node at or above this one. An update climbs past each node only once. */
static sco_scene_node *highest_mark(sco_scene_node *node, uint64_t update)
{
    sco_scene_node *top = node;
    for (sco_scene_node *above = node->parent; above && above->climbed_in != update;
         above = above->parent) {
        above->climbed_in = update;
        top = above->is_marked ? above : top;
    }
    return top;
}

bool sco_tree_update(sco_scene *scene, sco_error *error)
{
    sco_tree *tree = &scene->tree;
    tree->update += tree->root.is_marked || tree->marked.count;
    bool refreshed = !tree->root.is_marked || refresh_below(scene, &tree->root);
    for (size_t i = 0; refreshed && i < tree->marked.count; i++) {
        sco_scene_node *node = sco_pool_get(&tree->nodes, tree->marked.items[i]);
        if (node && node->is_marked)
            refreshed = refresh_below(scene, highest_mark(node, tree->update));
    }
    tree->marked.count = 0;
    tree->root.is_marked = !refreshed;
    return refreshed || sco_fail_memory(error);
}
