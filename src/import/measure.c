/* Exact bounds need every vertex of every instance, in principle. In practice a mesh's own box
 * settles nearly all instances: it is exact under a transform that keeps the axes, and otherwise
 * usually proves that the instance lies inside the bounds so far. Skins have no such shortcut. */
#include "import/measure.h"

#include <math.h>
#include <string.h>

#include "base/extent.h"
#include "import/transform.h"

typedef struct box {
    double min[3];
    double max[3];
} box;

static const box empty_box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

typedef struct mesh_measure {
    const float *morph_weights; /* that it was taken with */
    box bounds;
    uint64_t triangle_count;
} mesh_measure;

static void extend(box *bounds, int axis, double value)
{
    bounds->min[axis] = SCO_MIN(bounds->min[axis], value);
    bounds->max[axis] = SCO_MAX(bounds->max[axis], value);
}

/* `index` is a place in the index list: vertices that no index names are not drawn. */
static void drawn_position(const sco_model_mesh *mesh, const sco_model_primitive *primitive,
                           const float *morph_weights, uint32_t index, double position[3])
{
    size_t start = 3 * (size_t)primitive->indices[index];
    for (int axis = 0; axis < 3; axis++)
        position[axis] = primitive->positions[start + axis];
    for (uint32_t t = 0; morph_weights && t < mesh->target_count; t++) {
        const float *deltas = primitive->targets[t].positions;
        for (int axis = 0; deltas && morph_weights[t] != 0 && axis < 3; axis++)
            position[axis] += (double)morph_weights[t] * deltas[start + axis];
    }
}

/* This and the next return a fault as sco_extent has it. */
static uint32_t add_morphed(box *bounds, const sco_model_mesh *mesh,
                            const sco_model_primitive *primitive, const float *morph_weights)
{
    for (uint32_t i = 0; i < primitive->index_count; i++) {
        double position[3];
        drawn_position(mesh, primitive, morph_weights, i, position);
        if (!isfinite(position[0] + position[1] + position[2]))
            return i;
        for (int axis = 0; axis < 3; axis++)
            extend(bounds, axis, position[axis]);
    }
    return SCO_NO_FAULT;
}

static uint32_t add_rigid(box *bounds, sco_host *host, const sco_model_primitive *primitive)
{
    sco_extent extent =
        sco_extent_of(host, (sco_points){primitive->positions, primitive->vertex_count,
                                         primitive->indices, primitive->index_count});
    for (int axis = 0; primitive->index_count && axis < 3; axis++) {
        extend(bounds, axis, extent.min[axis]);
        extend(bounds, axis, extent.max[axis]);
    }
    return extent.fault;
}

static bool measure_mesh(sco_loader *loader, const sco_model_mesh *mesh, const float *morph_weights,
                         mesh_measure *measure)
{
    box bounds = empty_box;
    uint64_t triangle_count = 0;
    for (uint32_t p = 0; p < mesh->primitive_count; p++) {
        const sco_model_primitive *primitive = &mesh->primitives[p];
        if (primitive->topology == SCO_MODEL_TRIANGLES)
            triangle_count += primitive->index_count / 3;
        uint32_t fault = morph_weights && mesh->target_count
                             ? add_morphed(&bounds, mesh, primitive, morph_weights)
                             : add_rigid(&bounds, loader->host, primitive);
        if (fault != SCO_NO_FAULT)
            return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                                   "the position of vertex %u in mesh \"%s\" is not finite",
                                   primitive->indices[fault], mesh->name);
    }
    *measure = (mesh_measure){morph_weights, bounds, triangle_count};
    return true;
}

/* The drawn ones have been checked. Scans mark the rest with NaN, which a user of the whole stream
 * would trip over. */
static void clear_unused_positions(const sco_model_mesh *mesh)
{
    for (uint32_t p = 0; p < mesh->primitive_count; p++) {
        float *positions = (float *)mesh->primitives[p].positions;
        size_t count = 3 * (size_t)mesh->primitives[p].vertex_count;
        bool is_done = p && positions == mesh->primitives[p - 1].positions &&
                       count <= 3 * (size_t)mesh->primitives[p - 1].vertex_count;
        if (is_done || sco_all_finite(positions, count))
            continue;
        for (size_t i = 0; i < count; i++)
            positions[i] = isfinite(positions[i]) ? positions[i] : 0;
    }
}

static double transform_axis(const double matrix[16], const double point[3], int axis)
{
    return matrix[axis] * point[0] + matrix[4 + axis] * point[1] + matrix[8 + axis] * point[2] +
           matrix[12 + axis];
}

static void add_point(box *bounds, const double matrix[16], const double point[3])
{
    for (int axis = 0; axis < 3; axis++)
        extend(bounds, axis, transform_axis(matrix, point, axis));
}

static void add_skinned_point(box *bounds, const sco_model_primitive *primitive, size_t vertex,
                              const double *joint_matrices, const double point[3])
{
    const uint16_t *joints = primitive->joints + SCO_MODEL_INFLUENCES * vertex;
    const float *weights = primitive->weights + SCO_MODEL_INFLUENCES * vertex;
    for (int axis = 0; axis < 3; axis++) {
        double sum = 0;
        for (int i = 0; i < SCO_MODEL_INFLUENCES; i++)
            sum +=
                weights[i] * transform_axis(joint_matrices + 16 * (size_t)joints[i], point, axis);
        extend(bounds, axis, sum);
    }
}

/* `joint_matrices` is NULL for a node with no skin. */
static void add_vertices(box *bounds, const sco_model_node *node, const double *joint_matrices)
{
    for (uint32_t p = 0; p < node->mesh->primitive_count; p++) {
        const sco_model_primitive *primitive = &node->mesh->primitives[p];
        for (uint32_t i = 0; i < primitive->index_count; i++) {
            double point[3];
            drawn_position(node->mesh, primitive, node->morph_weights, i, point);
            if (joint_matrices && primitive->joints)
                add_skinned_point(bounds, primitive, primitive->indices[i], joint_matrices, point);
            else
                add_point(bounds, node->world, point);
        }
    }
}

static bool add_skinned(sco_loader *loader, box *bounds, const sco_model_node *node)
{
    const sco_model_skin *skin = node->skin;
    double *matrices = sco_calloc(loader->host, skin->joint_count, 16 * sizeof *matrices);
    if (!matrices)
        return sco_loader_fail_memory(loader);
    for (size_t i = 0; i < skin->joint_count; i++)
        sco_matrix_multiply(skin->joints[i].node->world, skin->joints[i].inverse_bind,
                            matrices + 16 * i);
    add_vertices(bounds, node, matrices);
    sco_free(loader->host, matrices);
    return true;
}

static void add_instance(box *bounds, const sco_model_node *node, const box *mesh_bounds)
{
    bool needs_vertices = false;
    for (int axis = 0; axis < 3; axis++) {
        double low = node->world[12 + axis];
        double high = low;
        int terms = 0;
        for (int from = 0; from < 3; from++) {
            double factor = node->world[4 * from + axis];
            low += factor * (factor < 0 ? mesh_bounds->max : mesh_bounds->min)[from];
            high += factor * (factor < 0 ? mesh_bounds->min : mesh_bounds->max)[from];
            terms += factor != 0;
        }
        if (terms <= 1) {
            extend(bounds, axis, low);
            extend(bounds, axis, high);
        }
        needs_vertices |= low < bounds->min[axis] || high > bounds->max[axis];
    }
    if (needs_vertices)
        add_vertices(bounds, node, NULL);
}

static bool is_drawn(const sco_model_node *node)
{
    return node->mesh && node->mesh->primitive_count;
}

/* Lines and points count as triangles here. */
static bool check_drawn(sco_loader *loader)
{
    static const uint32_t corners[] = {
        [SCO_MODEL_POINTS] = 1, [SCO_MODEL_LINES] = 2, [SCO_MODEL_TRIANGLES] = 3};
    const sco_model *model = loader->model;
    uint64_t *counts = sco_loader_scratch(loader, model->mesh_count, sizeof *counts);
    if (!counts)
        return false;
    for (uint32_t m = 0; m < model->mesh_count; m++) {
        for (uint32_t p = 0; p < model->meshes[m].primitive_count; p++) {
            const sco_model_primitive *primitive = &model->meshes[m].primitives[p];
            counts[m] += primitive->index_count / corners[primitive->topology];
        }
    }
    uint64_t total = 0;
    for (uint32_t i = 0; i < model->node_count; i++) {
        if (model->nodes[i].mesh)
            total = sco_saturating_add(total, counts[model->nodes[i].mesh - model->meshes]);
    }
    return sco_loader_check(loader, SCO_LIMIT_TRIANGLES, total);
}

bool sco_measure_model(sco_loader *loader)
{
    sco_model *model = loader->model;
    mesh_measure *measures = sco_loader_scratch(loader, model->mesh_count, sizeof *measures);
    if (!measures || !check_drawn(loader))
        return false;
    for (uint32_t i = 0; i < model->mesh_count; i++) {
        if (!measure_mesh(loader, &model->meshes[i], model->meshes[i].morph_weights, &measures[i]))
            return false;
    }

    for (uint32_t i = 0; i < model->mesh_count; i++)
        clear_unused_positions(&model->meshes[i]);

    /* One vertex of each instance first, so that the bounds are nearly whole from the start. */
    box bounds = empty_box;
    const sco_model_node *end = model->nodes + model->node_count;
    for (const sco_model_node *node = model->nodes; node < end; node++) {
        if (!is_drawn(node) || node->skin)
            continue;
        double point[3];
        drawn_position(node->mesh, node->mesh->primitives, node->morph_weights, 0, point);
        add_point(&bounds, node->world, point);
    }
    for (const sco_model_node *node = model->nodes; node < end; node++) {
        if (!is_drawn(node))
            continue;
        mesh_measure *measure = &measures[node->mesh - model->meshes];
        if (node->skin)
            add_skinned(loader, &bounds, node);
        else if (measure->morph_weights == node->morph_weights ||
                 measure_mesh(loader, node->mesh, node->morph_weights, measure))
            add_instance(&bounds, node, &measure->bounds);
        model->triangle_count += measure->triangle_count;
    }

    if (bounds.min[0] > bounds.max[0]) {
        sco_loader_warn(loader, "the scene has nothing to draw");
    } else {
        memcpy(model->bounds_min, bounds.min, sizeof bounds.min);
        memcpy(model->bounds_max, bounds.max, sizeof bounds.max);
    }
    return !loader->failed;
}
