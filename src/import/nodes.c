#include "import/nodes.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "import/transform.h"

sco_file_space sco_file_space_from_up(sco_up_axis up, double metres_per_unit)
{
    /* Each is the shortest turn that brings the axis to +Y. */
    static const double axes[][3][3] = {
        [SCO_UP_X] = {{0, -1, 0}, {1, 0, 0}, {0, 0, 1}},
        [SCO_UP_Y] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
        [SCO_UP_Z] = {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}},
        [SCO_UP_NEGATIVE_X] = {{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}},
        [SCO_UP_NEGATIVE_Y] = {{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}},
        [SCO_UP_NEGATIVE_Z] = {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}},
    };
    sco_file_space space = {.metres_per_unit = metres_per_unit};
    memcpy(space.axes, axes[SCO_OR(up, SCO_UP_Y)], sizeof space.axes);
    return space;
}

static bool is_our_space(const sco_file_space *space)
{
    return space->metres_per_unit == 1 && space->axes[0][0] == 1 && space->axes[1][1] == 1 &&
           space->axes[2][2] == 1;
}

bool sco_nodes_begin(sco_loader *loader, size_t count, sco_file_space space)
{
    if (!sco_loader_check(loader, SCO_LIMIT_NODES, count))
        return false;
    loader->nodes = sco_loader_geometry(loader, count + 1, sizeof *loader->nodes);
    if (!loader->nodes)
        return false;
    loader->model->nodes = loader->nodes;

    if (loader->options.up)
        space = sco_file_space_from_up(loader->options.up, space.metres_per_unit);
    if (is_our_space(&space))
        return true;
    double matrix[16] = SCO_IDENTITY_MATRIX;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            matrix[4 * column + row] = space.axes[row][column] * space.metres_per_unit;
    }
    sco_model_node *root = sco_nodes_add(loader, "", NULL);
    sco_node_set_matrix(root, matrix);
    loader->root = root;
    return true;
}

sco_model_node *sco_nodes_add(sco_loader *loader, const char *name, const sco_model_node *parent)
{
    sco_model_node *node = &loader->nodes[loader->model->node_count++];
    *node = (sco_model_node){
        .name = sco_loader_name(loader, name),
        .parent = SCO_OR(parent, loader->root),
        .local = SCO_IDENTITY_MATRIX,
        .rotation = {0, 0, 0, 1},
        .scale = {1, 1, 1},
    };
    return node;
}

static bool has_finite_transform(const sco_model_node *node)
{
    for (int i = 0; i < 16; i++) {
        if (!(fabs(node->world[i]) <= FLT_MAX))
            return false;
    }
    return sco_all_finite(node->scale, 3);
}

static bool check_depth(sco_loader *loader)
{
    uint32_t count = loader->model->node_count;
    uint32_t *depths = sco_loader_scratch(loader, count, sizeof *depths);
    if (!depths)
        return false;
    uint32_t deepest = 0;
    for (uint32_t i = 0; i < count; i++) {
        const sco_model_node *node = &loader->nodes[i];
        depths[i] = node->parent ? depths[node->parent - loader->nodes] + 1 : node != loader->root;
        deepest = SCO_MAX(deepest, depths[i]);
    }
    return sco_loader_check(loader, SCO_LIMIT_NESTING, deepest);
}

bool sco_nodes_end(sco_loader *loader)
{
    if (!check_depth(loader))
        return false;
    for (uint32_t i = 0; i < loader->model->node_count; i++) {
        sco_model_node *node = &loader->nodes[i];
        if (node->parent)
            sco_matrix_multiply(node->parent->world, node->local, node->world);
        else
            memcpy(node->world, node->local, sizeof node->world);

        if (!has_finite_transform(node))
            return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                                   "the transform of node \"%s\" is not finite", node->name);
    }
    return !loader->failed;
}
