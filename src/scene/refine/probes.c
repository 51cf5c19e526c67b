/* Draws the solid surfaces at half size as probes, and traces paths from them. Rays in a pass of
 * their own fill every lane, which those of small triangles would not. */
#include "base/error.h"
#include "scene/refine/refiner.h"

#include "cover.vert.h"
#include "probe.frag.h"
#include "trace.frag.h"

typedef struct trace_draw {
    sco_view_data camera;
    sco_lighting lighting;
    sco_tracing_data data;
    sco_pipeline pipeline;
    sco_image tree;
    sco_image details;
} trace_draw;

static uint32_t probes_along(uint32_t pixels)
{
    return (uint32_t)sco_divide_up(pixels, SCO_PROBE_SPACING);
}

static sco_image add_image(const sco_view *view, const char *label, sco_format format)
{
    return sco_frame_image(view->frame, SCO_IMAGE_DESC(.label = label, .format = format,
                                                       .width = probes_along(view->width),
                                                       .height = probes_along(view->height)));
}

static bool add_probe_pass(sco_view *view, const trace_draw *draw, sco_image depth,
                           sco_error *error)
{
    sco_mesh_style style = {
        .label = "mesh probes",
        .fragment = SCO_SPIRV(probe_frag),
        .camera = &draw->camera,
        .targets = {{SCO_FORMAT_RGBA32_UINT, SCO_FORMAT_RGBA16F}, .depth = SCO_DEPTH_FORMAT},
        .depth = {SCO_COMPARE_GREATER_EQUAL, .write = true},
    };
    sco_selection solids;
    if (!sco_select_solids(view, &view->lookout, &solids, error))
        return false;
    sco_pass *pass = sco_frame_add_pass(
        view->frame,
        SCO_PASS_DESC(.label = "scene probes", .colors = {{draw->lighting.probes}, {draw->details}},
                      .depth = {depth}));
    return sco_meshes_append(view, pass, &style, &solids, error);
}

static void record(sco_commands *commands, void *user)
{
    const trace_draw *draw = user;
    const sco_lighting *lighting = &draw->lighting;
    sco_set_pipeline(commands, draw->pipeline);
    sco_set_depth(commands, (sco_depth){SCO_COMPARE_LESS});
    sco_bind_data(commands, SCO_BINDING_VIEW, &draw->camera, sizeof draw->camera);
    sco_bind_data(commands, SCO_BINDING_TRACING, &draw->data, sizeof draw->data);
    sco_bind_image(commands, SCO_BINDING_ENVIRONMENT, lighting->environment,
                   lighting->table_sampler);
    sco_bind_image(commands, SCO_BINDING_TREE, draw->tree, lighting->atlas_sampler);
    sco_bind_image(commands, SCO_BINDING_PROBES, lighting->probes, lighting->atlas_sampler);
    sco_bind_image(commands, SCO_BINDING_DETAILS, draw->details, lighting->atlas_sampler);
    sco_draw(commands, 3, 1, 0, 0);
}

bool sco_add_tracing_passes(sco_view *view, sco_image tree, const sco_tracing_data *data,
                            sco_error *error)
{
    sco_lighting *lighting = &view->lighting;
    lighting->probes = add_image(view, "probes", SCO_FORMAT_RGBA32_UINT);
    lighting->paths = add_image(view, "path results", SCO_FORMAT_RGBA32_UINT);
    sco_image depth = add_image(view, "probe depth", SCO_DEPTH_FORMAT);
    trace_draw draw = {
        view->data,
        *lighting,
        *data,
        sco_scene_pipeline(view->scene,
                           SCO_PIPELINE_DESC(.label = "trace", .vertex = SCO_SPIRV(cover_vert),
                                             .fragment = SCO_SPIRV(trace_frag), .wait = true),
                           error),
        tree,
        add_image(view, "probe details", SCO_FORMAT_RGBA16F),
    };
    sco_shift_camera(&draw.camera, data->step, probes_along(view->width),
                     probes_along(view->height));
    if (!draw.pipeline.id || !add_probe_pass(view, &draw, depth, error))
        return false;
    sco_frame_add_pass(
        view->frame,
        SCO_PASS_DESC(.label = "scene trace", .record = record, .user = &draw,
                      .user_size = sizeof draw,
                      .reads = {lighting->environment, lighting->probes, draw.details},
                      .colors = {{lighting->paths}}, .depth = {depth, .read_only = true}));
    return true;
}
