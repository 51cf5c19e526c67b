/* One pass resolves the samples, maps tones, lays the picture on its background and encodes it. */
#include "scene/pack.h"
#include "scene/view.h"

#include "cover.vert.h"
#include "resolve.frag.h"
#include "resolve_samples.frag.h"

_Static_assert(SCO_CURVE_NEUTRAL == SCO_TONE_NEUTRAL && SCO_CURVE_ACES == SCO_TONE_ACES &&
                   SCO_CURVE_AGX == SCO_TONE_AGX && SCO_CURVE_LINEAR == SCO_TONE_LINEAR &&
                   SCO_CURVE_NONE == SCO_TONE_NONE,
               "the shader takes a sco_tone_mapper as it is");

typedef struct resolve_pass {
    sco_pipeline pipeline;
    sco_image radiance;
    sco_sampler sampler;
    sco_resolve_data data;
} resolve_pass;

static uint32_t store_of(sco_format format)
{
    if (sco_format_is_float(format))
        return SCO_STORE_LINEAR;
    return sco_format_is_srgb(format) ? SCO_STORE_SRGB_BY_FORMAT : SCO_STORE_SRGB_BY_SHADER;
}

static sco_pipeline find_pipeline(const sco_view *view, sco_error *error)
{
    const sco_draw_desc *desc = &view->desc;
    sco_spirv one = SCO_SPIRV(resolve_frag);
    sco_spirv many = SCO_SPIRV(resolve_samples_frag);
    /* Nothing else writes the target, so this draw cannot be skipped while it compiles. */
    return sco_scene_pipeline(
        view->scene,
        SCO_PIPELINE_DESC(.label = "resolve", .vertex = SCO_SPIRV(cover_vert),
                          .fragment = desc->samples > 1 ? many : one,
                          .constants = {desc->tone_mapper, store_of(view->format),
                                        desc->premultiplied, desc->samples},
                          .constant_count = 4, .wait = true),
        error);
}

static void record(sco_commands *commands, void *user)
{
    const resolve_pass *pass = user;
    sco_set_pipeline(commands, pass->pipeline);
    sco_bind_image(commands, 0, pass->radiance, pass->sampler);
    sco_push(commands, &pass->data, sizeof pass->data);
    sco_draw(commands, 3, 1, 0, 0);
}

bool sco_add_resolve_pass(const sco_view *view, sco_error *error)
{
    resolve_pass pass = {
        .pipeline = find_pipeline(view, error),
        .radiance = view->radiance,
        .sampler = view->scene->table_sampler,
    };
    if (!pass.pipeline.id)
        return false;
    if (view->desc.background == SCO_BACKGROUND_COLOR) {
        for (size_t i = 0; i < 3; i++)
            pass.data.background[i] = sco_decode_srgb(view->desc.background_color[i]);
        pass.data.background[3] = 1;
    }
    sco_frame_add_pass(view->frame,
                       SCO_PASS_DESC(.label = "scene resolve", .record = record, .user = &pass,
                                     .user_size = sizeof pass, .reads = {view->radiance},
                                     .colors = {{view->desc.target, SCO_LOAD_DISCARD}}));
    return true;
}
