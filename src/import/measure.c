/* Exact bounds need every vertex of every instance, in principle. In practice a mesh's own box
 * settles nearly all instances: it is exact under a transform that keeps the axes, and otherwise
 * usually proves that the instance lies inside the bounds so far. */
#include "import/measure.h"

#include <math.h>
#include <string.h>

typedef struct box {
    double min[3];
    double max[3];
} box;

static const box empty_box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

typedef struct mesh_measure {
    box bounds;
    uint64_t triangle_count;
} mesh_measure;

static void extend(box *bounds, int axis, double value)
{
    bounds->min[axis] = SCO_MIN(bounds->min[axis], value);
    bounds->max[axis] = SCO_MAX(bounds->max[axis], value);
}

/* `index` is a place in the index list: vertices that no index names are not drawn. */
static const float *drawn_position(const sco_model_primitive *primitive, uint32_t index)
{
    return primitive->positions + 3 * (size_t)primitive->indices[index];
}

static bool measure_mesh(sco_loader *loader, const sco_model_mesh *mesh, mesh_measure *measure)
{
    box bounds = empty_box;
    for (uint32_t p = 0; p < mesh->primitive_count; p++) {
        const sco_model_primitive *primitive = &mesh->primitives[p];
        if (primitive->topology == SCO_MODEL_TRIANGLES)
            measure->triangle_count += primitive->index_count / 3;
        for (uint32_t i = 0; i < primitive->index_count; i++) {
            const float *position = drawn_position(primitive, i);
            if (!isfinite((double)position[0] + position[1] + position[2]))
                return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                                       "the position of vertex %u in mesh \"%s\" is not finite",
                                       primitive->indices[i], mesh->name);
            for (int axis = 0; axis < 3; axis++)
                extend(&bounds, axis, position[axis]);
        }
    }
    measure->bounds = bounds;
    return true;
}

static void add_point(box *bounds, const double matrix[16], const float point[3])
{
    for (int axis = 0; axis < 3; axis++) {
        extend(bounds, axis,
               matrix[axis] * point[0] + matrix[4 + axis] * point[1] + matrix[8 + axis] * point[2] +
                   matrix[12 + axis]);
    }
}

static void add_vertices(box *bounds, const sco_model_node *node)
{
    for (uint32_t p = 0; p < node->mesh->primitive_count; p++) {
        const sco_model_primitive *primitive = &node->mesh->primitives[p];
        for (uint32_t i = 0; i < primitive->index_count; i++)
            add_point(bounds, node->world, drawn_position(primitive, i));
    }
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
        add_vertices(bounds, node);
}

static bool is_drawn(const sco_model_node *node)
{
    return node->mesh && node->mesh->primitive_count;
}

bool sco_measure_model(sco_loader *loader)
{
    sco_model *model = loader->model;
    mesh_measure *measures = sco_loader_scratch(loader, model->mesh_count, sizeof *measures);
    if (!measures)
        return false;
    for (uint32_t i = 0; i < model->mesh_count; i++) {
        if (!measure_mesh(loader, &model->meshes[i], &measures[i]))
            return false;
    }

    /* One vertex of each instance first, so that the bounds are nearly whole from the start. */
    box bounds = empty_box;
    const sco_model_node *end = model->nodes + model->node_count;
    for (const sco_model_node *node = model->nodes; node < end; node++) {
        if (is_drawn(node))
            add_point(&bounds, node->world, drawn_position(node->mesh->primitives, 0));
    }
    for (const sco_model_node *node = model->nodes; node < end; node++) {
        if (!is_drawn(node))
            continue;
        const mesh_measure *measure = &measures[node->mesh - model->meshes];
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
