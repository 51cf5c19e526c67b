/* Flattens the tree into instances, sorted so that equal state is drawn together. */
#include <stdlib.h>
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "scene/matrix.h"
#include "scene/scene.h"

/* Shaders square lengths in floats. A node beyond these sizes draws nothing. */
static const double largest_size = 1e30;
static const double least_scale = 1e-30;

static double largest_scale(const double matrix[16])
{
    double largest = 0;
    for (size_t i = 0; i < 12; i++)
        largest = fmax(largest, fabs(matrix[i]));
    return largest;
}

/* False if the node cannot be drawn. */
static bool find_box(const sco_scene_node *node, const double center[3], sco_box *box)
{
    const double *half = node->mesh->half_size;
    const double *world = node->world;
    for (size_t i = 0; i < 3; i++) {
        double reach =
            fabs(world[i]) * half[0] + fabs(world[4 + i]) * half[1] + fabs(world[8 + i]) * half[2];
        if (!(fabs(center[i]) + reach < largest_size))
            return false;
        box->min[i] = center[i] - reach;
        box->max[i] = center[i] + reach;
    }
    double scale = largest_scale(world);
    return scale > least_scale && scale < largest_size;
}

static void add_instance(sco_batches *batches, const sco_scene_node *node)
{
    sco_instance instance = {
        .node = node,
        .variant = sco_mesh_variant(node->mesh, node->material),
        .mirrored = sco_determinant(node->world) < 0,
    };
    sco_transform(node->world, node->mesh->center, 1, instance.center);
    sco_box box;
    if (!find_box(node, instance.center, &box))
        return;

    if (batches->instances.count == 0)
        batches->bounds = box;
    for (size_t i = 0; i < 3; i++) {
        batches->bounds.min[i] = fmin(batches->bounds.min[i], box.min[i]);
        batches->bounds.max[i] = fmax(batches->bounds.max[i], box.max[i]);
    }
    batches->instances.items[batches->instances.count++] = instance;
    if (node->mesh->topology == SCO_MODEL_TRIANGLES)
        batches->triangles += node->mesh->index_count / 3;
}

static int compare_numbers(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

/* Masked after opaque, so that early depth tests reject more of them; then by the cost of a
 * change. 0 means that one draw can cover both. */
static int compare_state(const sco_instance *a, const sco_instance *b)
{
    const uint32_t alpha = SCO_IS_MASKED | SCO_IS_BLENDED;
    const uint64_t keys[][2] = {
        {a->variant & alpha, b->variant & alpha},
        {a->variant, b->variant},
        {a->node->material->asset.id, b->node->material->asset.id},
        {a->node->mesh->asset.id, b->node->mesh->asset.id},
        {a->mirrored, b->mirrored},
    };
    for (size_t i = 0; i < SCO_COUNT(keys); i++) {
        if (keys[i][0] != keys[i][1])
            return compare_numbers(keys[i][0], keys[i][1]);
    }
    return 0;
}

static int compare_instances(const void *first, const void *second)
{
    const sco_instance *a = first;
    const sco_instance *b = second;
    int order = compare_state(a, b);
    return order ? order : compare_numbers(a->node->serial, b->node->serial);
}

static bool find_runs(sco_host *host, sco_batches *batches)
{
    const sco_instance *instances = batches->instances.items;
    uint32_t i = 0;
    for (; i < batches->instances.count && !(instances[i].variant & SCO_IS_BLENDED); i++) {
        if (i > 0 && compare_state(&instances[i - 1], &instances[i]) == 0)
            batches->solid.items[batches->solid.count - 1].count++;
        else if (!sco_array_push(host, &batches->solid, (sco_batch){i, 1}))
            return false;
    }
    batches->first_blended = i;
    return true;
}

bool sco_batches_update(sco_scene *scene, sco_error *error)
{
    sco_batches *batches = &scene->batches;
    if (batches->valid)
        return true;
    batches->uploaded = false;
    batches->instances.count = 0;
    batches->solid.count = 0;
    batches->triangles = 0;
    batches->bounds = (sco_box){0};
    if (!sco_array_reserve(scene->host, &batches->instances, scene->nodes.count))
        return sco_fail_memory(error);

    for (sco_scene_node *node = scene->root.first_child; node; node = sco_node_after(node)) {
        sco_multiply(node->parent->world, node->local, node->world);
        if (node->mesh)
            add_instance(batches, node);
    }
    if (batches->instances.count)
        qsort(batches->instances.items, batches->instances.count, sizeof(sco_instance),
              compare_instances);
    batches->valid = find_runs(scene->host, batches);
    return batches->valid || sco_fail_memory(error);
}

static sco_instance_data instance_data(const sco_instance *instance)
{
    const double *world = instance->node->world;
    sco_instance_data data;
    for (size_t row = 0; row < 3; row++) {
        for (size_t column = 0; column < 3; column++)
            data.rows[row][column] = (float)world[4 * column + row];
        sco_split(instance->center[row], &data.rows[row][3], &data.rest[row]);
    }
    data.rest[3] = (float)((instance->mirrored ? -1 : 1) / largest_scale(world));
    return data;
}

static bool reserve_buffer(sco_gpu *gpu, sco_buffer *buffer, size_t size, sco_error *error)
{
    if (buffer->id && sco_buffer_size(gpu, *buffer) >= size)
        return true;
    sco_buffer_destroy(gpu, *buffer);
    *buffer = sco_buffer_create(
        gpu,
        SCO_BUFFER_DESC(.label = "instances", .size = size + size / 2, .usage = SCO_BUFFER_VERTEX),
        error);
    return buffer->id;
}

bool sco_batches_upload(sco_scene *scene, sco_error *error)
{
    sco_batches *batches = &scene->batches;
    size_t count = batches->instances.count;
    if (batches->uploaded || count == 0)
        return true;
    sco_instance_data *data = sco_arena_alloc(&scene->scratch, count, sizeof *data);
    if (!data)
        return sco_fail_memory(error);
    for (size_t i = 0; i < count; i++)
        data[i] = instance_data(&batches->instances.items[i]);

    size_t size = count * sizeof *data;
    batches->uploaded = reserve_buffer(scene->gpu, &batches->buffer, size, error) &&
                        sco_buffer_write(scene->gpu, batches->buffer, 0, data, size, error);
    return batches->uploaded;
}

void sco_batches_finish(sco_scene *scene)
{
    sco_array_free(scene->host, &scene->batches.instances);
    sco_array_free(scene->host, &scene->batches.solid);
    sco_buffer_destroy(scene->gpu, scene->batches.buffer);
}

bool sco_scene_bounds(sco_scene *scene, double min[3], double max[3])
{
    bool any = sco_batches_update(scene, NULL) && scene->batches.instances.count;
    sco_box box = any ? scene->batches.bounds : (sco_box){0};
    memcpy(min, box.min, sizeof box.min);
    memcpy(max, box.max, sizeof box.max);
    return any;
}

bool sco_scene_stats(sco_scene *scene, sco_scene_counts *counts, sco_error *error)
{
    if (!sco_batches_update(scene, error))
        return false;
    const sco_batches *batches = &scene->batches;
    sco_scene_counts full = {
        .triangles = batches->triangles,
        .instances = (uint32_t)batches->instances.count,
        .batches =
            (uint32_t)(batches->solid.count + batches->instances.count) - batches->first_blended,
    };
    return sco_desc_write(counts, &full, error);
}
