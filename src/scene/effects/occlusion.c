/* Ambient occlusion: one pass searches the depth for horizons, in directions that differ over each
 * 3x3 block of pixels, and another averages those blocks. */
#include "scene/effects/effects.h"
#include "scene/matrix.h"

#include "occlusion_blur.frag.h"
#include "occlusion_blur_samples.frag.h"
#include "occlusion_search.frag.h"
#include "occlusion_search_samples.frag.h"

static double radius_of(const sco_view *view)
{
    if (view->desc.occlusion_radius > 0)
        return view->desc.occlusion_radius;
    const sco_box *box = &view->stage;
    double size[3];
    for (size_t i = 0; i < 3; i++)
        size[i] = box->max[i] - box->min[i];
    return sqrt(sco_dot(size, size)) / 10;
}

static sco_occlusion_data describe(const sco_view *view)
{
    const vec4 *to_clip = view->data.eye_to_clip;
    const double down[] = {to_clip[0][1], to_clip[1][1], to_clip[2][1]};
    return (sco_occlusion_data){
        .middle = {(float)view->width / 2, (float)view->height / 2},
        .pixel_size = (float)(2 / sqrt(sco_dot(down, down)) / view->height),
        .depth_scale = to_clip[3][2],
        .radius = (float)fmin(radius_of(view) * view->data.eye_scale, 1e6),
    };
}

bool sco_add_occlusion_passes(sco_view *view, sco_error *error)
{
    const sco_scene *scene = view->scene;
    if (!view->desc.ambient_occlusion || !scene->environment.image.id ||
        !scene->instances.solid_instances)
        return true;
    if (!view->has_depth && !sco_add_depth_prepass(view, error))
        return false;

    static const sco_spirv searches[] = {SCO_SPIRV(occlusion_search_frag),
                                         SCO_SPIRV(occlusion_search_samples_frag)};
    static const sco_spirv blurs[] = {SCO_SPIRV(occlusion_blur_frag),
                                      SCO_SPIRV(occlusion_blur_samples_frag)};
    sco_occlusion_data data = describe(view);
    sco_screen_pass search = {
        .label = "scene occlusion",
        .fragment = searches[view->desc.samples > 1],
        .constants = {view->data.orthographic},
        .sources = {view->depth},
        .target = sco_screen_image(view, "rough occlusion", SCO_FORMAT_R8),
        .push = &data,
        .push_size = sizeof data,
    };
    sco_screen_pass blur = search;
    blur.label = "scene occlusion blur";
    blur.fragment = blurs[view->desc.samples > 1];
    blur.sources[1] = search.target;
    blur.target = sco_screen_image(view, "occlusion", SCO_FORMAT_RG16F);

    view->lighting.occlusion = blur.target;
    view->lighting.features |= SCO_LIGHTING_OCCLUSION;
    return sco_add_screen_pass(view, &search, error) && sco_add_screen_pass(view, &blur, error);
}
