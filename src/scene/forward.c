/* The forward pass: solid surfaces, the sky where they left room, then blended ones from the back.
 * All that can fail is worked out first, into a list of draws that recording only replays. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "scene/matrix.h"
#include "scene/view.h"

typedef struct draw {
    sco_batch batch;
    const sco_instance *instance; /* the first */
    double distance;
    sco_pipeline pipeline;
    sco_sampler samplers[SCO_MAP_COUNT];
} draw;

typedef struct draw_list {
    const sco_scene *scene;
    sco_view_data view;
    sco_pipeline sky;  /* or none */
    sco_pipeline grid; /* likewise */
    sco_grid_data grid_data;
    bool depth_test;
    size_t before_sky; /* how many draws */
    size_t count;
    draw draws[];
} draw_list;

static void bind_material(sco_commands *commands, const sco_scene *scene, const draw *next)
{
    const sco_scene_material *material = next->instance->node->material;
    sco_bind_data(commands, SCO_BINDING_MATERIAL, &material->data, sizeof material->data);
    for (uint32_t slot = 0; slot < SCO_MAP_COUNT; slot++) {
        const sco_scene_texture *texture = material->textures[slot];
        sco_bind_image(commands, SCO_BINDING_MAPS + slot, texture ? texture->image : scene->black,
                       texture ? next->samplers[slot] : scene->table_sampler);
    }
}

static void bind_mesh(sco_commands *commands, const sco_scene_mesh *mesh)
{
    sco_bind_vertices(commands, SCO_VERTEX_POSITIONS, (sco_range){mesh->buffer});
    if (mesh->streams)
        sco_bind_vertices(commands, SCO_VERTEX_ATTRIBUTES,
                          (sco_range){mesh->buffer, mesh->attribute_offset});
    sco_bind_indices(commands, (sco_range){mesh->buffer, mesh->index_offset}, mesh->index_size);
}

static void draw_faces(sco_commands *commands, const draw *next, sco_cull cull)
{
    sco_set_cull(commands, cull, next->instance->mirrored);
    sco_draw_indexed(commands, next->instance->node->mesh->index_count, next->batch.count, 0, 0,
                     next->batch.first);
}

static void record_draw(sco_commands *commands, const draw_list *list, const draw *next,
                        const draw *last)
{
    const sco_scene_node *node = next->instance->node;
    bool blended = next->instance->variant & SCO_IS_BLENDED;
    if (!last || last->pipeline.id != next->pipeline.id) {
        sco_set_pipeline(commands, next->pipeline);
        if (list->depth_test)
            sco_set_depth(commands, (sco_depth){SCO_COMPARE_GREATER_EQUAL, .write = !blended});
    }
    if (!last || last->instance->node->material != node->material)
        bind_material(commands, list->scene, next);
    if (!last || last->instance->node->mesh != node->mesh)
        bind_mesh(commands, node->mesh);

    if (!node->material->double_sided) {
        draw_faces(commands, next, SCO_CULL_BACK);
    } else if (blended && node->mesh->topology == SCO_MODEL_TRIANGLES) {
        /* The far side first, which is the exact order for a convex shape. */
        draw_faces(commands, next, SCO_CULL_FRONT);
        draw_faces(commands, next, SCO_CULL_BACK);
    } else {
        draw_faces(commands, next, SCO_CULL_NONE);
    }
}

static void record_draws(sco_commands *commands, const draw_list *list, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        record_draw(commands, list, &list->draws[i], i > first ? &list->draws[i - 1] : NULL);
}

/* For what shows only where solid surfaces leave room. False if there is no pipeline. */
static bool set_backdrop(sco_commands *commands, const draw_list *list, sco_pipeline pipeline)
{
    if (!pipeline.id)
        return false;
    sco_set_pipeline(commands, pipeline);
    if (list->depth_test)
        sco_set_depth(commands, (sco_depth){SCO_COMPARE_GREATER_EQUAL});
    return true;
}

static void record(sco_commands *commands, void *user)
{
    const draw_list *list = user;
    const sco_scene *scene = list->scene;
    sco_bind_data(commands, SCO_BINDING_VIEW, &list->view, sizeof list->view);
    sco_bind_image(commands, SCO_BINDING_ENVIRONMENT,
                   scene->environment.image.id ? scene->environment.image : scene->black,
                   scene->table_sampler);
    sco_bind_image(commands, SCO_BINDING_DFG, scene->dfg, scene->table_sampler);
    if (list->count)
        sco_bind_vertices(commands, SCO_VERTEX_INSTANCES, (sco_range){scene->batches.buffer});

    record_draws(commands, list, 0, list->before_sky);
    if (set_backdrop(commands, list, list->sky))
        sco_draw(commands, 3, 1, 0, 0);
    if (set_backdrop(commands, list, list->grid))
        sco_grid_record(commands, &list->grid_data);
    record_draws(commands, list, list->before_sky, list->count);
}

static int farthest_first(const void *first, const void *second)
{
    const draw *a = first;
    const draw *b = second;
    if (a->distance != b->distance)
        return a->distance > b->distance ? -1 : 1;
    return a->instance->node->serial < b->instance->node->serial ? -1 : 1;
}

static void order_draws(const sco_view *view, draw_list *list)
{
    const sco_batches *batches = &view->scene->batches;
    const sco_instance *instances = batches->instances.items;
    for (size_t i = 0; i < list->before_sky; i++) {
        sco_batch batch = batches->solid.items[i];
        list->draws[i] = (draw){batch, &instances[batch.first]};
    }

    /* The rest are drawn singly. With no depth test they count as equally far, so age decides. */
    uint32_t index = list->depth_test ? batches->first_blended : 0;
    for (size_t i = list->before_sky; i < list->count; i++, index++) {
        double distance = list->depth_test ? sco_dot(instances[index].center, view->forward) : 0;
        list->draws[i] = (draw){{index, 1}, &instances[index], distance};
    }
    qsort(list->draws + list->before_sky, list->count - list->before_sky, sizeof(draw),
          farthest_first);
}

/* Has the workers compile every variant at once, which recording would do one by one. */
static bool warm_up(const sco_view *view, sco_pipeline pipeline, sco_error *error)
{
    sco_target_layout targets = {
        .colors = {SCO_RADIANCE_FORMAT},
        .depth = view->desc.no_depth_test ? SCO_FORMAT_NONE : SCO_DEPTH_FORMAT,
        .samples = view->desc.samples,
    };
    return pipeline.id && sco_pipeline_warm_up(view->scene->gpu, &pipeline, 1, &targets, error);
}

static bool find_state(const sco_view *view, draw_list *list, sco_error *error)
{
    sco_scene *scene = view->scene;
    for (size_t i = 0; i < list->count; i++) {
        draw *next = &list->draws[i];
        if (i > 0 && next[-1].instance->variant == next->instance->variant) {
            next->pipeline = next[-1].pipeline;
        } else {
            next->pipeline = sco_mesh_pipeline(scene, next->instance->variant, &view->desc, error);
            if (!warm_up(view, next->pipeline, error))
                return false;
        }
        sco_scene_material *material = next->instance->node->material;
        if (!sco_material_find_samplers(scene->gpu, material, view->desc.anisotropy, error))
            return false;
        memcpy(next->samplers, material->samplers, sizeof next->samplers);
    }
    if (view->desc.grid) {
        list->grid = sco_grid_pipeline(scene, error);
        list->grid_data = sco_grid_describe(&view->grid, view);
        if (!warm_up(view, list->grid, error))
            return false;
    }
    if (view->desc.background != SCO_BACKGROUND_ENVIRONMENT)
        return true;
    list->sky = sco_sky_pipeline(scene, error);
    return warm_up(view, list->sky, error);
}

static void declare_textures(sco_pass *pass, const draw_list *list)
{
    const sco_scene_material *last = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const sco_scene_material *material = list->draws[i].instance->node->material;
        for (size_t slot = 0; material != last && slot < SCO_MAP_COUNT; slot++) {
            if (material->textures[slot] && material->textures[slot]->borrowed)
                sco_pass_read(pass, material->textures[slot]->image);
        }
        last = material;
    }
}

bool sco_add_forward_pass(const sco_view *view, sco_error *error)
{
    const sco_batches *batches = &view->scene->batches;
    bool depth_test = !view->desc.no_depth_test;
    size_t batched = depth_test ? batches->solid.count : 0;
    size_t count = batched + batches->instances.count - (depth_test ? batches->first_blended : 0);
    size_t size = sizeof(draw_list) + count * sizeof(draw);
    draw_list *list = sco_arena_alloc(&view->scene->scratch, 1, size);
    if (!list)
        return sco_fail_memory(error);
    *list = (draw_list){view->scene, view->data, .depth_test = depth_test, .before_sky = batched,
                        .count = count};
    order_draws(view, list);
    if (!find_state(view, list, error))
        return false;

    sco_image depth = {0};
    if (depth_test)
        depth = sco_frame_image(view->frame,
                                SCO_IMAGE_DESC(.label = "scene depth", .format = SCO_DEPTH_FORMAT,
                                               .width = view->width, .height = view->height,
                                               .samples = view->desc.samples));
    sco_pass *pass = sco_frame_add_pass(
        view->frame,
        SCO_PASS_DESC(.label = "scene forward", .record = record, .user = list, .user_size = size,
                      .colors = {{view->radiance}}, .depth = {depth}));
    declare_textures(pass, list);
    return true;
}
