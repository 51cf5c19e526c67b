/* The tree of nodes. Nothing here recurses, so a tree may be of any depth. */
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/log.h"
#include "scene/matrix.h"
#include "scene/scene.h"

static const double identity[16] = SCO_IDENTITY;

static sco_scene_node *get_node(sco_scene *scene, sco_node handle, const char *role,
                                sco_error *error)
{
    sco_scene_node *node = sco_pool_get(&scene->nodes, handle.id);
    if (!node)
        sco_error_set(error, SCO_ERROR_STALE_HANDLE, "the %s was destroyed, or never existed",
                      role);
    return node;
}

static bool read_transform(sco_scene_node *node, const double *transform, sco_error *error)
{
    if (transform && !sco_all_finite(transform, 16))
        return sco_fail(error, SCO_ERROR_USAGE, "the node's transform is not finite");
    memcpy(node->local, transform ? transform : identity, sizeof node->local);
    return true;
}

static bool read_desc(sco_scene *scene, sco_scene_node *node, const sco_node_desc *given,
                      sco_error *error)
{
    sco_node_desc desc;
    if (!sco_desc_read(&desc, given, error) || !read_transform(node, desc.transform, error))
        return false;
    node->parent = desc.parent.id ? get_node(scene, desc.parent, "parent", error) : &scene->root;
    if (!node->parent)
        return false;
    node->material = desc.material.id ? sco_asset_get(&scene->materials, desc.material.id, error)
                                      : scene->default_material;
    if (!node->material)
        return false;
    node->mesh = desc.mesh.id ? sco_asset_get(&scene->meshes, desc.mesh.id, error) : NULL;
    return node->mesh || !desc.mesh.id;
}

sco_node sco_node_create(sco_scene *scene, const sco_node_desc *desc, sco_error *error)
{
    sco_scene_node contents = {.serial = scene->next_serial++};
    if (!read_desc(scene, &contents, desc, error))
        return (sco_node){0};
    sco_scene_node *node = sco_pool_add(&scene->nodes, &contents.id);
    if (!node) {
        sco_fail_memory(error);
        return (sco_node){0};
    }
    *node = contents;
    sco_asset_hold(node->mesh);
    sco_asset_hold(node->material);

    node->next = node->parent->first_child;
    if (node->next)
        node->next->previous = node;
    node->parent->first_child = node;
    scene->batches.valid = false;
    return (sco_node){node->id};
}

bool sco_node_set_transform(sco_scene *scene, sco_node handle, const double transform[16],
                            sco_error *error)
{
    sco_scene_node *node = get_node(scene, handle, "node", error);
    if (!node || !read_transform(node, transform, error))
        return false;
    scene->batches.valid = false;
    return true;
}

static void remove_leaf(sco_scene *scene, sco_scene_node *node)
{
    if (node->previous)
        node->previous->next = node->next;
    else
        node->parent->first_child = node->next;
    if (node->next)
        node->next->previous = node->previous;
    sco_asset_release(scene, node->mesh);
    sco_asset_release(scene, node->material);
    sco_pool_remove(&scene->nodes, node->id);
}

void sco_node_destroy(sco_scene *scene, sco_node handle)
{
    if (!handle.id)
        return;
    sco_error error;
    sco_scene_node *node = get_node(scene, handle, "node", &error);
    if (!node) {
        sco_log(scene->host, SCO_LOG_ERROR, "cannot destroy: %s", error.message);
        return;
    }
    for (const sco_scene_node *above = node->parent; node != above;) {
        while (node->first_child)
            node = node->first_child;
        sco_scene_node *parent = node->parent;
        remove_leaf(scene, node);
        node = parent;
    }
    scene->batches.valid = false;
}

sco_scene_node *sco_node_after(const sco_scene_node *node)
{
    if (node->first_child)
        return node->first_child;
    while (node && !node->next)
        node = node->parent;
    return node ? node->next : NULL;
}
