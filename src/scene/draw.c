/* Checks what a caller asks to be drawn, and lists the passes for it. */
#include <math.h>

#include "base/desc.h"
#include "base/error.h"
#include "scene/effects/effects.h"
#include "scene/refine/refiner.h"
#include "scene/view.h"

enum {
    MOST_STOPS = 100, /* of exposure, so that its factor is a float */
};

static bool check_options(const sco_draw_desc *desc, sco_error *error)
{
    if ((unsigned)desc->background > SCO_BACKGROUND_COLOR)
        return sco_fail(error, SCO_ERROR_USAGE, "the background is unknown");
    for (size_t i = 0; i < 3; i++) {
        if (!(desc->background_color[i] >= 0 && desc->background_color[i] <= 1))
            return sco_fail(error, SCO_ERROR_USAGE, "the background colour must be from 0 to 1");
    }
    if ((unsigned)desc->tone_mapper > SCO_TONE_NONE)
        return sco_fail(error, SCO_ERROR_USAGE, "the tone mapper is unknown");
    if ((unsigned)desc->debug_view > SCO_DEBUG_MIP_LEVEL)
        return sco_fail(error, SCO_ERROR_USAGE, "the debug view is unknown");
    if ((unsigned)desc->culling > SCO_CULLING_OFF || (unsigned)desc->depth_prepass > SCO_OFF)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the choice of culling or of the pre-pass is unknown");
    if ((unsigned)desc->shading > SCO_SHADING_DEFERRED)
        return sco_fail(error, SCO_ERROR_USAGE, "the way of shading is unknown");
    if (desc->shading == SCO_SHADING_DEFERRED && desc->no_depth_test)
        return sco_fail(error, SCO_ERROR_USAGE, "deferred shading needs the depth test");
    if (!(desc->detail_error >= 0))
        return sco_fail(error, SCO_ERROR_USAGE, "the detail error is %g, but must not be negative",
                        desc->detail_error);
    if (!(fabsf(desc->exposure) <= MOST_STOPS))
        return sco_fail(error, SCO_ERROR_USAGE, "the exposure is %g, but must be within %d stops",
                        desc->exposure, MOST_STOPS);
    if (desc->anisotropy != 0 && !(desc->anisotropy >= 1))
        return sco_fail(error, SCO_ERROR_USAGE, "the anisotropy is %g, but must be 1 or more",
                        desc->anisotropy);
    return true;
}

static bool read_target(sco_view *view, sco_error *error)
{
    sco_image_desc *target = SCO_IMAGE_DESC();
    if (!view->desc.target.id)
        return sco_fail(error, SCO_ERROR_USAGE, "there is no target");
    if (!sco_image_describe(view->scene->gpu, view->desc.target, target, error))
        return false;
    if (target->samples > 1)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the target is multisampled; give one with one sample, and set `samples`");
    view->width = target->width;
    view->height = target->height;
    view->format = target->format;
    return true;
}

static void fit_device(sco_draw_desc *desc, const sco_device_info *device, sco_ration *samples)
{
    uint32_t wanted = SCO_MIN(SCO_OR(desc->samples, 4), SCO_OR(samples->limit, UINT32_MAX));
    if (desc->shading == SCO_SHADING_DEFERRED)
        wanted = SCO_MIN(wanted, SCO_MOST_DEFERRED_SAMPLES);
    desc->samples = 1;
    SCO_EACH_BIT (bit, device->sample_counts) {
        if (1u << bit <= wanted)
            desc->samples = 1u << bit;
    }
    sco_ration_take(samples, desc->samples);
    /* A software device pays for every tap, many times over what a texture unit does. */
    desc->anisotropy = SCO_OR(desc->anisotropy, device->type == SCO_DEVICE_SOFTWARE ? 1 : 8);
}

static bool read_stage(sco_view *view, sco_error *error)
{
    const double *stage = view->desc.stage;
    view->stage = view->scene->instances.bounds;
    for (size_t i = 0; stage && i < 3; i++) {
        if (!(-1e30 < stage[i] && stage[i] <= stage[3 + i] && stage[3 + i] < 1e30))
            return sco_fail(error, SCO_ERROR_USAGE, "the stage is inside out, or not within 1e30");
        view->stage.min[i] = stage[i];
        view->stage.max[i] = stage[3 + i];
    }
    return true;
}

static bool aim(sco_view *view, sco_error *error)
{
    sco_camera *camera = &view->desc.camera;
    if (camera->node.id) {
        const sco_scene_node *node =
            sco_node_get(view->scene, camera->node, "camera's node", error);
        if (!node)
            return false;
        camera->transform = node->world;
    }
    if (!read_stage(view, error))
        return false;
    sco_box bounds = view->stage;
    if (view->desc.grid)
        view->grid = sco_grid_under(&bounds);
    if (view->desc.ground && !view->desc.debug_view)
        view->ground = sco_ground_under(view->scene, &view->stage, &bounds);
    for (size_t i = 0; i < 3; i++) {
        bounds.min[i] = fmin(bounds.min[i], view->scene->instances.bounds.min[i]);
        bounds.max[i] = fmax(bounds.max[i], view->scene->instances.bounds.max[i]);
    }
    view->bounds = bounds;
    sco_effects_grow_bounds(view, &bounds);
    view->data.exposure = exp2f(view->desc.exposure);
    view->lookout.data = &view->data;
    if (!(view->desc.without & SCO_WITHOUT_DETAIL_LEVELS))
        view->lookout.detail = (float)view->height / 2 / SCO_OR(view->desc.detail_error, 1);
    return sco_view_aim(view, &bounds, error);
}

sco_image sco_view_image(const sco_view *view, const char *label, sco_format format)
{
    return sco_frame_image(
        view->frame,
        SCO_IMAGE_DESC(.label = label, .format = format, .width = view->width,
                       .height = view->height, .samples = view->desc.samples,
                       .srgb_views = format == SCO_FORMAT_RGBA8 && sco_samples_are_mapped(view)));
}

/* docs/performance.md gives the measurements behind the choice. */
static bool defers(const sco_view *view)
{
    if (!view->depth.id || view->desc.debug_view)
        return false;
    if (view->desc.shading != SCO_SHADING_AUTO)
        return view->desc.shading == SCO_SHADING_DEFERRED;
    bool is_dense = view->scene->instances.triangles >= (uint64_t)view->width * view->height / 4;
    return view->lighting.is_heavy && is_dense && view->desc.samples <= SCO_MOST_DEFERRED_SAMPLES;
}

static bool has_8_bit_colors(sco_format format)
{
    return format == SCO_FORMAT_RGBA8 || format == SCO_FORMAT_RGBA8_SRGB ||
           format == SCO_FORMAT_BGRA8 || format == SCO_FORMAT_BGRA8_SRGB;
}

/* Where nothing blends with the radiance or reads it, surfaces can map their own tones. That is
 * then done once for all of a fragment's samples, which take half the bytes. */
static bool maps_tones_early(const sco_view *view)
{
    const sco_draw_desc *desc = &view->desc;
    const sco_scene *scene = view->scene;
    bool blends = scene->instances.solid_instances < scene->instances.all.count ||
                  scene->emitters.count || desc->grid || view->ground.unit != 0;
    bool is_read = desc->bloom > 0 || desc->add_passes || desc->refiner;
    return !blends && !is_read && !desc->debug_view && !defers(view) &&
           has_8_bit_colors(view->format);
}

static bool add_shading_passes(sco_view *view, sco_error *error)
{
    if (maps_tones_early(view))
        view->sample_curve = view->desc.tone_mapper;
    view->radiance = sco_view_image(view, "scene radiance", sco_sample_format(view));
    if (view->desc.refiner)
        return sco_add_refining_passes(view, error);
    return defers(view) ? sco_add_deferred_passes(view, error)
                        : sco_add_forward_passes(view, error);
}

static bool add_passes(sco_view *view, const sco_draw_desc *desc, sco_error *error)
{
    sco_scene *scene = view->scene;
    if (sco_frame_gpu(view->frame) != scene->gpu)
        return sco_fail(error, SCO_ERROR_USAGE, "the frame belongs to another gpu");
    if (!sco_desc_read(&view->desc, desc, error) || !check_options(&view->desc, error) ||
        !sco_effects_check(&view->desc, error) || !read_target(view, error))
        return false;
    if (view->desc.refiner) {
        view->desc.samples = 1;
        view->desc.ambient_occlusion = false;
        view->desc.shading = SCO_SHADING_FORWARD;
        view->desc.without |= SCO_WITHOUT_DETAIL_LEVELS;
    }
    fit_device(&view->desc, sco_gpu_info(scene->gpu), &scene->thrift.samples);

    if (view->desc.debug_view) {
        view->desc.tone_mapper = SCO_TONE_LINEAR;
        view->desc.exposure = 0;
    }

    if (!sco_scene_update(scene, error) || !aim(view, error) || !sco_add_deform_pass(view, error))
        return false;
    if (!view->desc.no_depth_test)
        view->depth = sco_view_image(view, "scene depth", SCO_DEPTH_FORMAT);
    return sco_lighting_prepare(view, error) && sco_add_occlusion_passes(view, error) &&
           add_shading_passes(view, error) && sco_add_user_passes(view, error) &&
           sco_add_resolve_pass(view, error);
}

void sco_scene_draw(sco_scene *scene, sco_frame *frame, const sco_draw_desc *desc)
{
    uint64_t start = sco_now();
    sco_view view = {.scene = scene, .frame = frame, .sample_curve = SCO_TONE_NONE};
    sco_error error;
    if (!add_passes(&view, desc, &error)) {
        sco_error_prefix(&error, "scene");
        sco_frame_fail(frame, &error);
    }
    sco_arena_reset(&scene->scratch);
    sco_trace_span(scene->host, "plan scene", start);
}
