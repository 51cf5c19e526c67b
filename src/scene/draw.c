/* Checks what a caller asks to be drawn, and lists the passes for it. */
#include <math.h>
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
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

static void fit_device(sco_draw_desc *desc, const sco_device_info *device)
{
    uint32_t wanted = SCO_OR(desc->samples, 4);
    desc->samples = 1;
    SCO_EACH_BIT (bit, device->sample_counts) {
        if (1u << bit <= wanted)
            desc->samples = 1u << bit;
    }
    /* A software device pays for every tap, many times over what a texture unit does. */
    desc->anisotropy = SCO_OR(desc->anisotropy, device->type == SCO_DEVICE_SOFTWARE ? 1 : 8);
}

static bool add_passes(sco_view *view, const sco_draw_desc *desc, sco_error *error)
{
    sco_scene *scene = view->scene;
    if (sco_frame_gpu(view->frame) != scene->gpu)
        return sco_fail(error, SCO_ERROR_USAGE, "the frame belongs to another gpu");
    if (!sco_desc_read(&view->desc, desc, error) || !check_options(&view->desc, error) ||
        !read_target(view, error))
        return false;
    fit_device(&view->desc, sco_gpu_info(scene->gpu));

    if (view->desc.debug_view) {
        view->desc.tone_mapper = SCO_TONE_LINEAR;
        view->desc.exposure = 0;
    }

    if (!sco_batches_update(scene, error) || !sco_batches_upload(scene, error))
        return false;
    sco_box bounds = scene->batches.bounds;
    if (view->desc.grid)
        view->grid = sco_grid_under(&bounds);
    if (!sco_view_aim(view, &bounds, error))
        return false;
    view->data.exposure = exp2f(view->desc.exposure);
    view->data.sharp_size = (float)scene->environment.sharp_size;
    memcpy(view->data.atlas_texel, scene->environment.texel, sizeof view->data.atlas_texel);

    view->radiance = sco_frame_image(
        view->frame, SCO_IMAGE_DESC(.label = "scene radiance", .format = SCO_RADIANCE_FORMAT,
                                    .width = view->width, .height = view->height,
                                    .samples = view->desc.samples));
    return sco_add_forward_pass(view, error) && sco_add_resolve_pass(view, error);
}

void sco_scene_draw(sco_scene *scene, sco_frame *frame, const sco_draw_desc *desc)
{
    uint64_t start = sco_now();
    sco_view view = {.scene = scene, .frame = frame};
    sco_error error;
    if (!add_passes(&view, desc, &error)) {
        sco_error_prefix(&error, "scene");
        sco_frame_fail(frame, &error);
    }
    sco_arena_reset(&scene->scratch);
    sco_trace_span(scene->host, "plan scene", start);
}
