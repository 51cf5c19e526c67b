/* All that can fail is worked out first, into a list of draws that recording only replays. */
#include <string.h>

#include "base/error.h"
#include "scene/view.h"

#include "depth.vert.h"
#include "masked.frag.h"
#include "masked.vert.h"
#include "mesh.vert.h"

/* A material as one view binds it. */
typedef struct material_binding {
    sco_range data; /* null if the pipeline reads no material */
    bool is_bindless;
    sco_sampler samplers[SCO_BOUND_MAPS];
} material_binding;

typedef struct mesh_draw {
    sco_selected_draw selected;
    sco_pipeline pipeline;
    material_binding material;
} mesh_draw;

typedef struct draw_list {
    sco_view_data camera;
    sco_lighting lighting;
    bool is_lit;
    bool both_sides;
    sco_depth depth;
    sco_image black;
    sco_range instances;
    sco_buffer arguments;
    size_t count;
    mesh_draw draws[];
} draw_list;

static void bind_material(sco_commands *commands, const draw_list *list, const mesh_draw *draw)
{
    const sco_scene_material *material = draw->selected.batch->material;
    sco_bind_buffer(commands, SCO_BINDING_MATERIAL, draw->material.data);
    bool is_layered = list->is_lit && (material->features & SCO_HAS_LAYERS);
    if (is_layered)
        sco_bind_image(commands, SCO_BINDING_BEHIND,
                       list->lighting.behind.id ? list->lighting.behind : list->black,
                       list->lighting.behind_sampler);
    uint32_t count = is_layered ? SCO_BOUND_MAPS : SCO_BASE_MAPS;
    for (uint32_t slot = 0; !draw->material.is_bindless && slot < count; slot++) {
        const sco_scene_texture *texture = material->textures[slot];
        sco_bind_image(commands, SCO_BINDING_MAPS + slot, texture ? texture->image : list->black,
                       draw->material.samplers[slot]);
    }
}

static void bind_mesh(sco_commands *commands, const sco_scene_mesh *mesh)
{
    sco_bind_vertices(commands, SCO_VERTEX_POSITIONS, (sco_range){mesh->buffer});
    if (mesh->streams)
        sco_bind_vertices(commands, SCO_VERTEX_ATTRIBUTES,
                          (sco_range){mesh->buffer, mesh->attribute_offset});
    sco_bind_indices(commands, (sco_range){mesh->indices}, mesh->index_size);
}

static void draw_faces(sco_commands *commands, const draw_list *list, const sco_selected_draw *draw,
                       sco_cull cull)
{
    const sco_batch *batch = draw->batch;
    sco_set_cull(commands, cull, batch->mirrored);
    if (list->arguments.id) {
        uint64_t offset = (uint64_t)sco_batch_number(batch) * SCO_MAX_DETAIL_LEVELS *
                          sizeof(sco_indexed_arguments);
        sco_draw_indexed_indirect(commands, (sco_range){list->arguments, offset},
                                  batch->mesh->level_count, NULL);
    } else {
        const sco_detail_level *level = &batch->mesh->levels[draw->level];
        sco_draw_indexed(commands, level->index_count, draw->count, level->first_index, 0,
                         draw->first);
    }
}

static bool is_same_range(sco_range a, sco_range b)
{
    return a.buffer.id == b.buffer.id && a.offset == b.offset;
}

static void record_draw(sco_commands *commands, const draw_list *list, const mesh_draw *draw,
                        const mesh_draw *last)
{
    const sco_batch *batch = draw->selected.batch;
    bool is_blended = batch->features & SCO_IS_BLENDED;
    if (!last || last->pipeline.id != draw->pipeline.id) {
        sco_depth depth = list->depth;
        depth.write &= !is_blended;
        sco_set_pipeline(commands, draw->pipeline);
        sco_set_depth(commands, depth);
    }
    if (draw->material.data.buffer.id &&
        (!last || !is_same_range(last->material.data, draw->material.data)))
        bind_material(commands, list, draw);
    if (!last || last->selected.batch->mesh != batch->mesh)
        bind_mesh(commands, batch->mesh);

    if (!batch->material->double_sided && !list->both_sides) {
        draw_faces(commands, list, &draw->selected, SCO_CULL_BACK);
    } else if (is_blended && batch->mesh->topology == SCO_MODEL_TRIANGLES) {
        /* The far side first, which is the exact order for a convex shape. */
        draw_faces(commands, list, &draw->selected, SCO_CULL_FRONT);
        draw_faces(commands, list, &draw->selected, SCO_CULL_BACK);
    } else {
        draw_faces(commands, list, &draw->selected, SCO_CULL_NONE);
    }
}

static void record(sco_commands *commands, void *user)
{
    const draw_list *list = user;
    sco_bind_data(commands, SCO_BINDING_VIEW, &list->camera, sizeof list->camera);
    if (list->is_lit)
        sco_lighting_bind(commands, &list->lighting);
    sco_bind_vertices(commands, SCO_VERTEX_INSTANCES, list->instances);
    for (size_t i = 0; i < list->count; i++)
        record_draw(commands, list, &list->draws[i], i ? &list->draws[i - 1] : NULL);
}

static void describe_vertices(sco_pipeline_desc *desc, const sco_scene_mesh *mesh)
{
    static const sco_topology topologies[] = {
        [SCO_MODEL_TRIANGLES] = SCO_TRIANGLES,
        [SCO_MODEL_LINES] = SCO_LINES,
        [SCO_MODEL_POINTS] = SCO_POINTS,
    };
    desc->topology = topologies[mesh->topology];
    /* The shader declares every input. Those that this variant ignores get the position. */
    const sco_attribute position = {SCO_FORMAT_RGB32F, SCO_VERTEX_POSITIONS};
    sco_vertex_layout layout = sco_vertex_layout_of(mesh->streams);
    for (size_t i = 0; i < SCO_LOCATION_INSTANCE; i++)
        desc->attributes[i] = layout.attributes[i].format ? layout.attributes[i] : position;

    for (uint32_t i = 0; i < sizeof(sco_instance_data) / sizeof(vec4); i++)
        desc->attributes[SCO_LOCATION_INSTANCE + i] =
            (sco_attribute){SCO_FORMAT_RGBA32F, SCO_VERTEX_INSTANCES, i * (uint32_t)sizeof(vec4)};
    desc->vertex_buffers[SCO_VERTEX_INSTANCES].per_instance = true;
}

static void describe_shaders(sco_pipeline_desc *desc, const sco_view *view,
                             const sco_mesh_style *style, const mesh_draw *draw)
{
    const sco_batch *batch = draw->selected.batch;
    if (style->fragment.code) {
        desc->vertex = (sco_spirv)SCO_SPIRV(mesh_vert);
        desc->fragment = draw->material.is_bindless ? style->bindless_fragment : style->fragment;
        if (style->is_lit && (batch->features & SCO_HAS_LAYERS)) {
            desc->fragment = draw->material.is_bindless ? style->layered_bindless_fragment
                                                        : style->layered_fragment;
            memcpy(&desc->constants[SCO_CONSTANT_PLACES], batch->material->places,
                   sizeof batch->material->places);
        }
        desc->constants[SCO_CONSTANT_FEATURES] =
            batch->features | (style->added_features & batch->mesh->streams);
        desc->constants[SCO_CONSTANT_LIGHTING] = style->is_lit ? view->lighting.features : 0;
        desc->constants[SCO_CONSTANT_OPTION] = style->option;
        desc->constants[SCO_CONSTANT_CURVE] = view->sample_curve;
        desc->blend[0].mode =
            batch->features & SCO_IS_BLENDED ? SCO_BLEND_PREMULTIPLIED : SCO_BLEND_OFF;
    } else if (batch->features & SCO_IS_MASKED) {
        desc->vertex = (sco_spirv)SCO_SPIRV(masked_vert);
        desc->fragment = (sco_spirv)SCO_SPIRV(masked_frag);
        desc->constants[SCO_CONSTANT_FEATURES] =
            batch->features & (SCO_HAS_MAP(SCO_MAP_BASE_COLOR) | SCO_HAS_UV0 | SCO_HAS_UV1 |
                               SCO_HAS_COLORS | SCO_HAS_UV_TRANSFORMS);
    } else {
        desc->vertex = (sco_spirv)SCO_SPIRV(depth_vert);
    }
}

static sco_pipeline find_pipeline(const sco_view *view, const sco_mesh_style *style,
                                  const mesh_draw *draw, sco_error *error)
{
    /* A skipped depth pass would spoil those that rely on it, and any pass a refiner's mean. */
    sco_pipeline_desc *desc =
        SCO_PIPELINE_DESC(.label = style->label, .constant_count = SCO_CONSTANT_COUNT,
                          .wireframe = style->wireframe, .depth_clamp = style->depth_clamp,
                          .wait = !style->fragment.code || view->desc.refiner);
    describe_shaders(desc, view, style, draw);
    describe_vertices(desc, draw->selected.batch->mesh);
    sco_pipeline pipeline = sco_scene_pipeline(view->scene, desc, error);
    /* The workers compile every variant at once, which recording would do one by one. */
    bool is_coming =
        pipeline.id && sco_pipeline_warm_up(view->scene->gpu, &pipeline, 1, &style->targets, error);
    return is_coming ? pipeline : (sco_pipeline){0};
}

static bool find_material(const sco_view *view, sco_pass *pass, const sco_mesh_style *style,
                          mesh_draw *draw, sco_error *error)
{
    sco_scene_material *material = draw->selected.batch->material;
    if (!style->fragment.code && !(material->features & SCO_IS_MASKED))
        return true;
    /* A refiner's steps cover the pixel, so each need only filter a part of it. */
    sco_filtering filtering = {view->desc.anisotropy, view->desc.refiner ? -2 : 0};
    if (!sco_material_find_samplers(view->scene, material, filtering, error))
        return false;
    size_t size = material->features & (SCO_HAS_UV_TRANSFORMS | SCO_HAS_LAYERS)
                      ? sizeof material->data
                      : offsetof(sco_material_data, uv_rows);
    void *data = sco_frame_stream(view->frame, size, &draw->material.data);
    if (!data)
        return sco_fail_memory(error);
    memcpy(data, &material->data, size);
    memcpy(draw->material.samplers, material->samplers, sizeof draw->material.samplers);
    draw->material.is_bindless = style->bindless_fragment.code && material->is_in_table &&
                                 !(view->desc.without & SCO_WITHOUT_BINDLESS);
    for (size_t slot = 0; slot < SCO_MAP_COUNT; slot++) {
        if (material->textures[slot] && material->textures[slot]->borrowed)
            sco_pass_read(pass, material->textures[slot]->image);
    }
    return true;
}

static bool shares_pipeline(const mesh_draw *a, const mesh_draw *b)
{
    const sco_batch *first = a->selected.batch;
    const sco_batch *second = b->selected.batch;
    return first->features == second->features && first->mesh->streams == second->mesh->streams &&
           first->mesh->topology == second->mesh->topology &&
           memcmp(first->material->places, second->material->places,
                  sizeof first->material->places) == 0 &&
           a->material.is_bindless == b->material.is_bindless;
}

static bool add_draw(const sco_view *view, sco_pass *pass, const sco_mesh_style *style,
                     draw_list *list, const sco_selected_draw *selected, sco_error *error)
{
    const mesh_draw *last = list->count ? &list->draws[list->count - 1] : NULL;
    mesh_draw *draw = &list->draws[list->count++];
    draw->selected = *selected;
    if (selected->batch->mesh->deformer)
        sco_pass_read_buffer(pass, selected->batch->mesh->buffer);
    if (last && last->selected.batch->material == selected->batch->material)
        draw->material = last->material;
    else if (!find_material(view, pass, style, draw, error))
        return false;
    draw->pipeline = last && shares_pipeline(last, draw) ? last->pipeline
                                                         : find_pipeline(view, style, draw, error);
    return draw->pipeline.id;
}

bool sco_meshes_append(sco_view *view, sco_pass *pass, const sco_mesh_style *style,
                       const sco_selection *selection, sco_error *error)
{
    draw_list *list = sco_arena_alloc(&view->scene->scratch, 1,
                                      sizeof *list + selection->count * sizeof(mesh_draw));
    if (!list)
        return sco_fail_memory(error);
    *list =
        (draw_list){*style->camera, view->lighting,     style->is_lit,        style->both_sides,
                    style->depth,   view->scene->black, selection->instances, selection->arguments};
    for (size_t i = 0; i < selection->count; i++) {
        uint32_t features = selection->draws[i].batch->features;
        bool is_wanted = (!style->only_features || (features & style->only_features)) &&
                         !(features & style->skipped_features);
        if (is_wanted && !add_draw(view, pass, style, list, &selection->draws[i], error))
            return false;
    }
    if (!list->count)
        return true;
    sco_pass_read_buffer(pass, selection->instances.buffer);
    sco_pass_read_buffer(pass, selection->arguments);
    if (style->is_lit)
        sco_lighting_declare(pass, &view->lighting);
    sco_pass_append(pass, record, list, sizeof *list + list->count * sizeof(mesh_draw));
    return true;
}
