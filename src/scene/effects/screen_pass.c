#include <string.h>

#include "base/util.h"
#include "scene/effects/effects.h"

#include "cover.vert.h"

typedef struct screen_draw {
    sco_pipeline pipeline;
    sco_image sources[2];
    sco_image environment; /* if the sky is seen, with the next two */
    sco_sampler sampler;
    sco_view_data camera;
    sco_rect area;
    size_t push_size;
    uint8_t push[SCO_MAX_PUSH_SIZE];
} screen_draw;

static void record(sco_commands *commands, void *user)
{
    const screen_draw *draw = user;
    sco_set_pipeline(commands, draw->pipeline);
    uint32_t first_source = 0;
    if (draw->environment.id) {
        sco_bind_data(commands, SCO_BINDING_VIEW, &draw->camera, sizeof draw->camera);
        sco_bind_image(commands, SCO_BINDING_ENVIRONMENT, draw->environment, draw->sampler);
        first_source = SCO_BINDING_MAPS;
    }
    for (uint32_t i = 0; i < SCO_COUNT(draw->sources) && draw->sources[i].id; i++)
        sco_bind_image(commands, first_source + i, draw->sources[i], (sco_sampler){0});
    if (draw->push_size)
        sco_push(commands, draw->push, draw->push_size);
    if (draw->area.width)
        sco_set_scissor(commands, draw->area);
    sco_draw(commands, 3, 1, 0, 0);
}

bool sco_add_screen_pass(const sco_view *view, const sco_screen_pass *pass, sco_error *error)
{
    /* Nothing else writes the target, so the draw cannot be skipped while it compiles. */
    sco_pipeline_desc *desc =
        SCO_PIPELINE_DESC(.label = pass->label, .vertex = SCO_SPIRV(cover_vert),
                          .fragment = pass->fragment, .constant_count = SCO_COUNT(pass->constants),
                          .blend = {{pass->blend}}, .wait = true);
    memcpy(desc->constants, pass->constants, sizeof pass->constants);
    screen_draw draw = {
        .pipeline = sco_scene_pipeline(view->scene, desc, error),
        .sources = {pass->sources[0], pass->sources[1]},
        .environment = pass->sees_sky ? view->lighting.environment : (sco_image){0},
        .sampler = view->lighting.table_sampler,
        .camera = view->data,
        .area = pass->area,
        .push_size = pass->push_size,
    };
    if (!draw.pipeline.id)
        return false;
    if (pass->push_size)
        memcpy(draw.push, pass->push, pass->push_size);
    sco_color_target target = {pass->target, pass->blend ? SCO_LOAD_KEEP : SCO_LOAD_DISCARD};
    if (pass->area.width) {
        target.load = SCO_LOAD_CLEAR;
        memcpy(target.clear, pass->outside, sizeof target.clear);
    }
    sco_frame_add_pass(view->frame,
                       SCO_PASS_DESC(.label = pass->label, .record = record, .user = &draw,
                                     .user_size = sizeof draw,
                                     .reads = {draw.sources[0], draw.sources[1], draw.environment},
                                     .colors = {target}));
    return true;
}

sco_image sco_screen_image(const sco_view *view, const char *label, sco_format format)
{
    return sco_frame_image(view->frame,
                           SCO_IMAGE_DESC(.label = label, .format = format, .width = view->width,
                                          .height = view->height));
}
