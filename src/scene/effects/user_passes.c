/* Hands the shaded view to the caller, in the world's terms and not those of eye space. */
#include <cglm/mat4.h>
#include <string.h>

#include "base/error.h"
#include "scene/effects/effects.h"

static void describe_camera(const sco_view *view, sco_shaded_view *shaded)
{
    mat4 to_clip;
    mat4 from_clip;
    memcpy(to_clip, view->data.eye_to_clip, sizeof to_clip);
    glm_mat4_inv(to_clip, from_clip);

    /* Clip space may have any scale. This one makes w a distance in metres, or else 1. */
    double eye_scale = view->data.eye_scale;
    double clip_scale = view->data.orthographic ? 1 : 1 / eye_scale;
    for (size_t row = 0; row < 4; row++) {
        double origin = 0;
        for (size_t column = 0; column < 4; column++) {
            size_t at = 4 * column + row;
            double value = to_clip[column][row] * (column < 3 ? eye_scale : 1) * clip_scale;
            shaded->eye_to_clip[at] = shaded->world_to_clip[at] = (float)value;
            shaded->clip_to_eye[at] =
                (float)(from_clip[column][row] / (row < 3 ? eye_scale : 1) / clip_scale);
            origin += column < 3 ? -value * view->eye[column] : value;
        }
        shaded->world_to_clip[12 + row] = (float)origin;
    }
    memcpy(shaded->eye, view->eye, sizeof shaded->eye);
}

static bool replace_radiance(sco_view *view, sco_image radiance, sco_error *error)
{
    sco_image_desc *image = SCO_IMAGE_DESC();
    if (!sco_image_describe(view->scene->gpu, radiance, image, error))
        return false;
    if (image->width != view->width || image->height != view->height)
        return sco_fail(error, SCO_ERROR_USAGE, "it is %ux%u, but the target is %ux%u",
                        image->width, image->height, view->width, view->height);
    view->radiance = radiance;
    view->desc.samples = image->samples;
    return true;
}

bool sco_add_user_passes(sco_view *view, sco_error *error)
{
    if (!view->desc.add_passes)
        return true;
    sco_shaded_view shaded = {
        .frame = view->frame,
        .radiance = view->radiance,
        .depth = view->depth,
        .width = view->width,
        .height = view->height,
        .samples = view->desc.samples,
        .exposure = view->data.exposure,
    };
    describe_camera(view, &shaded);
    view->desc.add_passes(view->desc.user, &shaded);
    if (shaded.radiance.id == view->radiance.id || replace_radiance(view, shaded.radiance, error))
        return true;
    sco_error_prefix(error, "the radiance from add_passes");
    return false;
}
