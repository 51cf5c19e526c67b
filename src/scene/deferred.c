/* Deferred shading: solid surfaces go to a G-buffer, and one more pass lights it and draws the
 * rest forward. */
#include "base/error.h"
#include "scene/view.h"

#include "cover.vert.h"
#include "deferred.frag.h"
#include "deferred_samples.frag.h"
#include "gbuffer.frag.h"
#include "gbuffer_bindless.frag.h"

/* packed_surface, in gbuffer.glsl. */
static const struct {
    const char *label;
    sco_format format;
} layers[] = {
    {"scene colours", SCO_FORMAT_RGBA8_SRGB},
    {"scene normals", SCO_FORMAT_RGBA8},
    {"scene finishes", SCO_FORMAT_RGBA8},
};

typedef struct lighting_draw {
    sco_view_data camera;
    sco_lighting lighting;
    sco_pipeline pipeline;
    sco_image inputs[SCO_COUNT(layers) + 1]; /* the last is the depth */
    sco_deferred_data data;
    uint32_t samples;
} lighting_draw;

static bool add_gbuffer_passes(sco_view *view, lighting_draw *draw, sco_error *error)
{
    sco_mesh_style style = sco_forward_style(view);
    style.label = "mesh G-buffer";
    style.fragment = (sco_spirv)SCO_SPIRV(gbuffer_frag);
    style.bindless_fragment = (sco_spirv)SCO_SPIRV(gbuffer_bindless_frag);
    style.is_lit = false;
    sco_pass_desc *desc = SCO_PASS_DESC(.label = "scene G-buffer", .colors = {{view->radiance}},
                                        .depth = {view->depth, .read_only = view->has_depth});
    for (size_t i = 0; i < SCO_COUNT(layers); i++) {
        draw->inputs[i] = sco_view_image(view, layers[i].label, layers[i].format);
        desc->colors[i + 1].image = draw->inputs[i];
        style.targets.colors[i + 1] = layers[i].format;
    }
    draw->inputs[SCO_COUNT(layers)] = view->depth;
    view->has_depth = sco_add_solid_passes(view, desc, &style, error);
    return view->has_depth;
}

static void record_lighting(sco_commands *commands, void *user)
{
    const lighting_draw *draw = user;
    sco_set_pipeline(commands, draw->pipeline);
    /* The triangle is at the far plane, so this leaves out the pixels where nothing is. */
    sco_set_depth(commands, (sco_depth){SCO_COMPARE_LESS});
    sco_bind_data(commands, SCO_BINDING_VIEW, &draw->camera, sizeof draw->camera);
    sco_lighting_bind(commands, &draw->lighting);
    for (uint32_t i = 0; i < SCO_COUNT(draw->inputs); i++)
        sco_bind_image(commands, SCO_BINDING_MAPS + i, draw->inputs[i], (sco_sampler){0});
    for (sco_deferred_data data = draw->data; data.turn < draw->samples; data.turn++) {
        sco_push(commands, &data, sizeof data);
        sco_draw(commands, 3, 1, 0, 0);
    }
}

static sco_pipeline find_pipeline(const sco_view *view, sco_error *error)
{
    sco_spirv one = SCO_SPIRV(deferred_frag);
    sco_spirv many = SCO_SPIRV(deferred_samples_frag);
    return sco_scene_pipeline(
        view->scene,
        SCO_PIPELINE_DESC(.label = "deferred lighting", .vertex = SCO_SPIRV(cover_vert),
                          .fragment = view->desc.samples > 1 ? many : one,
                          .constants = {[SCO_CONSTANT_LIGHTING] = view->lighting.features,
                                        [SCO_CONSTANT_OPTION] = view->desc.samples},
                          .constant_count = SCO_CONSTANT_COUNT,
                          .blend = {{SCO_BLEND_PREMULTIPLIED}}),
        error);
}

/* The G-buffer has no room for layers. Such surfaces left only their depth there. */
static bool append_layered(sco_view *view, sco_pass *pass, sco_error *error)
{
    sco_mesh_style style = sco_forward_style(view);
    style.only_features = SCO_HAS_LAYERS;
    for (size_t i = 0; i < view->solid_parts; i++) {
        if (!sco_meshes_append(view, pass, &style, &view->solids[i], error))
            return false;
    }
    return true;
}

bool sco_add_deferred_passes(sco_view *view, sco_error *error)
{
    if (view->desc.depth_prepass == SCO_ON && !view->has_depth &&
        !sco_add_depth_prepass(view, error))
        return false;
    lighting_draw draw = {
        .camera = view->data,
        .lighting = view->lighting,
        .pipeline = find_pipeline(view, error),
        .data = {{2.0f / (float)view->width, 2.0f / (float)view->height}},
        .samples = view->desc.samples,
    };
    if (!draw.pipeline.id || !add_gbuffer_passes(view, &draw, error))
        return false;

    sco_pass *pass = sco_frame_add_pass(
        view->frame,
        SCO_PASS_DESC(.label = "scene lighting", .record = record_lighting, .user = &draw,
                      .user_size = sizeof draw, .colors = {{view->radiance, SCO_LOAD_KEEP}},
                      .depth = {view->depth, .read_only = true}));
    for (size_t i = 0; i < SCO_COUNT(draw.inputs); i++)
        sco_pass_read(pass, draw.inputs[i]);
    sco_lighting_declare(pass, &view->lighting);
    return append_layered(view, pass, error) && sco_see_through_append(view, pass, error);
}
