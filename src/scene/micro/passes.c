/* The passes that rasterise micro-triangles, and the draws that shade them. */
#include "base/error.h"
#include "scene/view.h"

#include "cover.vert.h"
#include "raster.comp.h"
#include "shade.frag.h"

/* As raster.comp's large_block. */
typedef struct large_header {
    uint32_t dispatch[3];
    uint32_t count;
} large_header;

typedef struct raster_step {
    sco_micro_draw draw;
    sco_micro_buffers buffers;
    sco_pipeline pipeline;
    uint32_t bits; /* SCO_MICRO_STEP_ */
} raster_step;

typedef struct shading {
    sco_micro_draw draw;
    sco_micro_buffers buffers;
    sco_pipeline pipeline;
    sco_view_data camera;
    sco_lighting lighting;
    sco_material_data material;
    sco_image map;
    sco_sampler sampler;
    uint32_t samples;
} shading;

bool sco_micro_drop_buffers(sco_gpu *gpu, sco_micro_buffers *buffers)
{
    bool had_any = buffers->large.id;
    sco_buffer_destroy(gpu, buffers->depths);
    sco_buffer_destroy(gpu, buffers->owners);
    sco_buffer_destroy(gpu, buffers->large);
    *buffers = (sco_micro_buffers){0};
    return had_any;
}

static bool reserve(sco_gpu *gpu, sco_buffer *buffer, const char *label, uint64_t size,
                    sco_error *error)
{
    const uint32_t usage = SCO_BUFFER_WRITABLE | SCO_BUFFER_COPY | SCO_BUFFER_INDIRECT;
    if (buffer->id)
        return sco_buffer_size(gpu, *buffer) >= size ||
               sco_buffer_resize(gpu, *buffer, size, error);
    *buffer = sco_buffer_create(gpu, SCO_BUFFER_DESC(.label = label, .usage = usage, .size = size),
                                error);
    return buffer->id;
}

static uint64_t samples_size(const sco_micro_draw *draw)
{
    return (uint64_t)draw->data.width * draw->data.row_count * sizeof(uint32_t);
}

static void bind_draw(sco_commands *commands, const sco_micro_draw *draw, sco_buffer depths,
                      sco_buffer owners)
{
    sco_bind_data(commands, SCO_BINDING_MICRO, &draw->data, sizeof draw->data);
    sco_bind_buffer(commands, SCO_BINDING_MICRO_VERTICES, draw->vertices);
    sco_bind_buffer(commands, SCO_BINDING_MICRO_INDICES, draw->indices);
    sco_bind_buffer(commands, SCO_BINDING_MICRO_DEPTHS, (sco_range){depths});
    sco_bind_buffer(commands, SCO_BINDING_MICRO_OWNERS, (sco_range){owners});
}

static void record_reset(sco_commands *commands, void *user)
{
    const raster_step *step = user;
    const sco_micro_draw *draw = &step->draw;
    if (draw->data.first_owner == 1) {
        sco_fill_buffer(commands, (sco_range){step->buffers.depths, 0, samples_size(draw)}, 0);
        sco_fill_buffer(commands, (sco_range){step->buffers.owners, 0, samples_size(draw)}, 0);
    }
    sco_range range;
    large_header *header = sco_stream(commands, sizeof *header, &range);
    if (!header)
        return;
    *header = (large_header){{0, draw->data.large_groups, 1}};
    sco_copy_buffer(commands, (sco_range){step->buffers.large}, range);
}

static sco_buffer result_of(const raster_step *step)
{
    return step->bits & SCO_MICRO_STEP_OWNERS ? step->buffers.owners : step->buffers.depths;
}

static void record_step(sco_commands *commands, void *user)
{
    const raster_step *step = user;
    sco_set_pipeline(commands, step->pipeline);
    sco_push(commands, &step->bits, sizeof step->bits);
    bind_draw(commands, &step->draw, step->buffers.depths, result_of(step));
    sco_bind_buffer(commands, SCO_BINDING_MICRO_LARGE, (sco_range){step->buffers.large});
    uint64_t groups = sco_divide_up(step->draw.data.triangle_count, SCO_MICRO_GROUP);
    uint64_t layers = sco_divide_up(groups, SCO_MICRO_MOST_GROUPS);
    if (step->bits & SCO_MICRO_STEP_LARGE)
        sco_dispatch_indirect(commands, (sco_range){step->buffers.large});
    else
        sco_dispatch(commands, (uint32_t)sco_divide_up(groups, layers), (uint32_t)layers, 1);
}

static sco_pipeline_desc describe_variant(const sco_view *view, const sco_micro_draw *draw)
{
    return *SCO_PIPELINE_DESC(.constant_count = SCO_CONSTANT_COUNT,
                              .constants = {[SCO_CONSTANT_OPTION] = view->desc.samples,
                                            [SCO_CONSTANT_PLACES] =
                                                draw->instance->batch->mesh->index_size});
}

/* A later instance's triangles have higher numbers, so they replace the owners that they hide. */
static bool add_steps(sco_view *view, const sco_micro_draw *draw, sco_error *error)
{
    sco_pipeline_desc desc = describe_variant(view, draw);
    desc.label = "micro-triangle raster";
    desc.compute = (sco_spirv)SCO_SPIRV(raster_comp);
    const sco_micro_buffers *buffers = &view->scene->micro;
    raster_step step = {*draw, *buffers, sco_scene_pipeline(view->scene, &desc, error)};
    if (!step.pipeline.id)
        return false;
    sco_frame_add_pass(
        view->frame,
        SCO_PASS_DESC(.label = "scene micro reset", .record = record_reset, .user = &step,
                      .user_size = sizeof step, .copy = true,
                      .write_buffers = {buffers->depths, buffers->owners, buffers->large}));
    for (; step.bits <= (SCO_MICRO_STEP_OWNERS | SCO_MICRO_STEP_LARGE); step.bits++) {
        bool finds_owners = step.bits & SCO_MICRO_STEP_OWNERS;
        sco_pass *pass = sco_frame_add_pass(
            view->frame,
            SCO_PASS_DESC(.label = finds_owners ? "scene micro owners" : "scene micro depths",
                          .record = record_step, .user = &step, .user_size = sizeof step,
                          .write_buffers = {result_of(&step), buffers->large}));
        if (finds_owners)
            sco_pass_read_buffer(pass, buffers->depths);
        if (draw->instance->batch->mesh->deformer)
            sco_pass_read_buffer(pass, draw->vertices.buffer);
    }
    return true;
}

bool sco_micro_rasterise(sco_view *view, const sco_micro_draws *draws, sco_error *error)
{
    if (!draws->count)
        return true;
    sco_gpu *gpu = view->scene->gpu;
    sco_micro_buffers *buffers = &view->scene->micro;
    uint64_t size = samples_size(draws->items);
    bool ok = reserve(gpu, &buffers->large, "large triangles",
                      sizeof(large_header) + SCO_MICRO_MOST_GROUPS * sizeof(uint32_t), error) &&
              reserve(gpu, &buffers->depths, "sample depths", size, error) &&
              reserve(gpu, &buffers->owners, "sample owners", size, error);
    for (size_t i = 0; ok && i < draws->count; i++)
        ok = add_steps(view, &draws->items[i], error);
    return ok;
}

static void record_shading(sco_commands *commands, void *user)
{
    const shading *job = user;
    sco_set_pipeline(commands, job->pipeline);
    sco_set_depth(commands, (sco_depth){SCO_COMPARE_GREATER_EQUAL, .write = true});
    sco_set_scissor(commands, job->draw.area);
    sco_bind_data(commands, SCO_BINDING_VIEW, &job->camera, sizeof job->camera);
    sco_bind_data(commands, SCO_BINDING_MATERIAL, &job->material, sizeof job->material);
    sco_bind_image(commands, SCO_BINDING_MAPS + SCO_MAP_BASE_COLOR, job->map, job->sampler);
    sco_lighting_bind(commands, &job->lighting);
    bind_draw(commands, &job->draw, job->buffers.depths, job->buffers.owners);
    for (uint32_t turn = 0; turn < job->samples; turn++) {
        sco_push(commands, &turn, sizeof turn);
        sco_draw(commands, 3, 1, 0, 0);
    }
}

static sco_pipeline find_shading_pipeline(const sco_view *view, const sco_micro_draw *draw,
                                          sco_error *error)
{
    sco_pipeline_desc desc = describe_variant(view, draw);
    desc.label = "micro-triangle shading";
    desc.vertex = (sco_spirv)SCO_SPIRV(cover_vert);
    desc.fragment = (sco_spirv)SCO_SPIRV(shade_frag);
    desc.constants[SCO_CONSTANT_FEATURES] = draw->instance->batch->features;
    desc.constants[SCO_CONSTANT_LIGHTING] = view->lighting.features;
    desc.constants[SCO_CONSTANT_CURVE] = view->sample_curve;
    sco_pipeline pipeline = sco_scene_pipeline(view->scene, &desc, error);
    sco_target_layout targets = sco_forward_style(view).targets;
    bool is_coming =
        pipeline.id && sco_pipeline_warm_up(view->scene->gpu, &pipeline, 1, &targets, error);
    return is_coming ? pipeline : (sco_pipeline){0};
}

static bool append_draw(sco_view *view, sco_pass *pass, const sco_micro_draw *draw,
                        sco_error *error)
{
    sco_scene *scene = view->scene;
    sco_scene_material *material = draw->instance->batch->material;
    const sco_scene_texture *map = material->textures[SCO_MAP_BASE_COLOR];
    if (!sco_material_find_samplers(scene, material, (sco_filtering){view->desc.anisotropy}, error))
        return false;
    shading job = {
        .draw = *draw,
        .buffers = scene->micro,
        .pipeline = find_shading_pipeline(view, draw, error),
        .camera = view->data,
        .lighting = view->lighting,
        .material = material->data,
        .map = map ? map->image : scene->black,
        .sampler = material->samplers[SCO_MAP_BASE_COLOR],
        .samples = view->desc.samples,
    };
    if (!job.pipeline.id)
        return false;
    if (map && map->borrowed)
        sco_pass_read(pass, map->image);
    if (draw->instance->batch->mesh->deformer)
        sco_pass_read_buffer(pass, draw->vertices.buffer);
    sco_pass_read_buffer(pass, scene->micro.depths);
    sco_pass_read_buffer(pass, scene->micro.owners);
    sco_lighting_declare(pass, &view->lighting);
    sco_pass_append(pass, record_shading, &job, sizeof job);
    return true;
}

bool sco_micro_append(sco_view *view, sco_pass *pass, const sco_micro_draws *draws,
                      sco_error *error)
{
    for (size_t i = 0; i < draws->count; i++) {
        if (!append_draw(view, pass, &draws->items[i], error))
            return false;
    }
    return true;
}
