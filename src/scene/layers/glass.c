/* Glass refracts a copy of the picture so far, whose mip levels are what rough glass shows. */
#include "base/error.h"
#include "scene/layers/layers.h"

#include "behind.frag.h"
#include "behind_samples.frag.h"
#include "fullscreen.vert.h"

typedef struct copy_draw {
    sco_view_data camera;
    sco_pipeline pipeline;
    sco_sampler sampler;
    sco_image environment;
    sco_image radiance;
    sco_image depth; /* or the radiance again, which then is not read */
} copy_draw;

static void record(sco_commands *commands, void *user)
{
    const copy_draw *draw = user;
    sco_set_pipeline(commands, draw->pipeline);
    sco_bind_data(commands, SCO_BINDING_VIEW, &draw->camera, sizeof draw->camera);
    sco_bind_image(commands, SCO_BINDING_ENVIRONMENT, draw->environment, draw->sampler);
    sco_bind_image(commands, SCO_BINDING_MAPS, draw->radiance, (sco_sampler){0});
    sco_bind_image(commands, SCO_BINDING_MAPS + 1, draw->depth, (sco_sampler){0});
    sco_draw(commands, 3, 1, 0, 0);
}

static bool add_copy(sco_view *view, sco_error *error)
{
    sco_lighting *lighting = &view->lighting;
    sco_spirv one = SCO_SPIRV(behind_frag);
    sco_spirv many = SCO_SPIRV(behind_samples_frag);
    copy_draw draw = {
        view->data,
        sco_scene_pipeline(view->scene,
                           SCO_PIPELINE_DESC(.label = "behind glass",
                                             .vertex = SCO_SPIRV(fullscreen_vert),
                                             .fragment = view->desc.samples > 1 ? many : one,
                                             .constants = {view->desc.samples, view->depth.id != 0},
                                             .constant_count = 2, .wait = true),
                           error),
        lighting->table_sampler,
        lighting->environment,
        view->radiance,
        view->depth.id ? view->depth : view->radiance,
    };
    if (!draw.pipeline.id)
        return false;
    lighting->behind_sampler = sco_sampler_get(
        view->scene->gpu, SCO_SAMPLER_DESC(.wrap_u = SCO_WRAP_CLAMP, .wrap_v = SCO_WRAP_CLAMP),
        error);
    lighting->behind = sco_frame_image(
        view->frame,
        SCO_IMAGE_DESC(.label = "behind glass", .format = SCO_RADIANCE_FORMAT, .width = view->width,
                       .height = view->height, .mips = SCO_ALL_MIPS));
    sco_frame_add_pass(view->frame,
                       SCO_PASS_DESC(.label = "scene behind glass", .record = record, .user = &draw,
                                     .user_size = sizeof draw,
                                     .reads = {draw.environment, view->radiance, view->depth},
                                     .colors = {{lighting->behind, SCO_LOAD_DISCARD}}));
    sco_frame_generate_mips(view->frame, lighting->behind);
    return lighting->behind_sampler.id;
}

sco_pass *sco_add_glass_passes(sco_view *view, sco_error *error)
{
    if (!view->desc.debug_view && !add_copy(view, error))
        return NULL;
    sco_pass *pass =
        sco_frame_add_pass(view->frame, SCO_PASS_DESC(.label = "scene glass",
                                                      .colors = {{view->radiance, SCO_LOAD_KEEP}},
                                                      .depth = {view->depth, SCO_LOAD_KEEP}));
    if (!pass)
        sco_fail_memory(error);
    return pass;
}
