#include "scene/matrix.h"
#include "scene/scene.h"

/* Shaders square lengths in floats. A node beyond these sizes draws nothing. */
static const double largest_size = 1e30;
static const double least_scale = 1e-30;

void sco_instances_init(sco_scene *scene)
{
    sco_pool_init(&scene->instances.batches, scene->host, sizeof(sco_batch));
}

void sco_instances_finish(sco_scene *scene)
{
    sco_instances *instances = &scene->instances;
    sco_array_free(scene->host, &instances->all);
    sco_array_free(scene->host, &instances->data);
    sco_array_free(scene->host, &instances->changed_chunks);
    sco_array_free(scene->host, &instances->order);
    sco_array_free(scene->host, &instances->blended);
    sco_map_finish(scene->host, &instances->batches_by_key);
    sco_pool_finish(&instances->batches);
}

/* False if the node cannot be drawn. */
static bool measure(sco_scene_node *node, sco_instance *instance)
{
    const double *half = node->mesh->half_size;
    const double *world = sco_node_placement(node);
    *instance = (sco_instance){node};
    sco_transform(world, node->mesh->center, 1, instance->center);
    for (size_t i = 0; i < 3; i++) {
        instance->half_size[i] =
            fabs(world[i]) * half[0] + fabs(world[4 + i]) * half[1] + fabs(world[8 + i]) * half[2];
        instance->scale = fmax(instance->scale, sco_dot(world + 4 * i, world + 4 * i));
        if (!(fabs(instance->center[i]) + instance->half_size[i] < largest_size))
            return false;
    }
    instance->scale = sqrt(instance->scale);
    return instance->scale > least_scale && instance->scale < largest_size;
}

static sco_instance_data describe(const sco_instance *instance)
{
    const double *world = sco_node_placement(instance->node);
    sco_instance_data data;
    for (size_t row = 0; row < 3; row++) {
        for (size_t column = 0; column < 3; column++)
            data.rows[row][column] = (float)world[4 * column + row];
        sco_split(instance->center[row], &data.rows[row][3], &data.rest[row]);
    }
    data.rest[3] = (float)((instance->batch->mirrored ? -1 : 1) / instance->scale);
    return data;
}

static void grow_bounds(sco_box *bounds, const sco_instance *instance, bool is_first)
{
    for (size_t i = 0; i < 3; i++) {
        double least = instance->center[i] - instance->half_size[i];
        double most = instance->center[i] + instance->half_size[i];
        bounds->min[i] = is_first ? least : fmin(bounds->min[i], least);
        bounds->max[i] = is_first ? most : fmax(bounds->max[i], most);
    }
}

/* The box may shrink only where the instance held it up, and does so no longer. */
static void release_bounds(sco_instances *instances, const sco_instance *old,
                           const sco_instance *now)
{
    const sco_box *bounds = &instances->bounds;
    for (size_t i = 0; i < 3; i++) {
        bool held_min = old->center[i] - old->half_size[i] <= bounds->min[i];
        bool held_max = old->center[i] + old->half_size[i] >= bounds->max[i];
        if ((held_min && (!now || now->center[i] - now->half_size[i] > bounds->min[i])) ||
            (held_max && (!now || now->center[i] + now->half_size[i] < bounds->max[i])))
            instances->bounds_are_stale = true;
    }
}

void sco_instances_update_bounds(sco_instances *instances)
{
    if (!instances->bounds_are_stale)
        return;
    instances->bounds_are_stale = false;
    instances->bounds = (sco_box){0};
    SCO_EACH (instance, &instances->all)
        grow_bounds(&instances->bounds, instance, instance == instances->all.items);
}

static void put(sco_instances *instances, uint32_t index, const sco_instance *instance,
                const sco_instance_data *data)
{
    instances->all.items[index] = *instance;
    instances->data.items[index] = *data;
    instance->node->instance = index;
    instances->changed_chunks.items[index / SCO_INSTANCE_CHUNK] = true;
    instances->has_changed_chunks = true;
}

void sco_instance_remove(sco_scene *scene, sco_scene_node *node)
{
    sco_instances *instances = &scene->instances;
    uint32_t index = node->instance;
    if (index == SCO_NO_INSTANCE)
        return;
    release_bounds(instances, &instances->all.items[index], NULL);
    sco_batch_leave(scene, instances->all.items[index].batch);
    size_t last = --instances->all.count;
    put(instances, index, &instances->all.items[last], &instances->data.items[last]);
    instances->data.count = last;
    node->instance = SCO_NO_INSTANCE;
    scene->version++;
}

static bool add(sco_scene *scene, sco_instance *instance, bool mirrored)
{
    sco_instances *instances = &scene->instances;
    size_t count = instances->all.count;
    if (!sco_array_reserve(scene->host, &instances->all, count + 1) ||
        !sco_array_reserve(scene->host, &instances->data, count + 1) ||
        (instances->changed_chunks.count <= count / SCO_INSTANCE_CHUNK &&
         !sco_array_push(scene->host, &instances->changed_chunks, true)))
        return false;
    instance->batch = sco_batch_join(scene, instance->node, mirrored);
    if (!instance->batch)
        return false;
    instance->node->instance = (uint32_t)count;
    instances->all.count = instances->data.count = count + 1;
    return true;
}

bool sco_instance_refresh(sco_scene *scene, sco_scene_node *node)
{
    sco_instances *instances = &scene->instances;
    sco_instance instance;
    if (!node->mesh || !node->shows || !measure(node, &instance)) {
        sco_instance_remove(scene, node);
        return true;
    }
    bool mirrored = sco_determinant(sco_node_placement(node)) < 0;
    const sco_instance *old =
        node->instance == SCO_NO_INSTANCE ? NULL : &instances->all.items[node->instance];
    if (old && old->batch->mirrored == mirrored) {
        instance.batch = old->batch;
        release_bounds(instances, old, &instance);
    } else {
        sco_instance_remove(scene, node);
        if (!add(scene, &instance, mirrored))
            return false;
    }
    sco_instance_data data = describe(&instance);
    put(instances, node->instance, &instance, &data);
    grow_bounds(&instances->bounds, &instance, instances->all.count == 1);
    scene->version++;
    return true;
}
