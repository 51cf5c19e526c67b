/* What a caller may ask of the effects. */
#include "base/error.h"
#include "scene/effects/effects.h"
#include "scene/matrix.h"

static bool check_extra_bounds(const double *box, sco_error *error)
{
    for (size_t i = 0; box && i < 3; i++) {
        if (!(box[i] >= -1e30 && box[i] <= box[3 + i] && box[3 + i] <= 1e30))
            return sco_fail(error, SCO_ERROR_USAGE,
                            "the extra bounds must be within 1e30, with the least corner first");
    }
    return true;
}

bool sco_effects_check(sco_draw_desc *desc, sco_error *error)
{
    if (!(desc->bloom >= 0 && desc->bloom <= 1))
        return sco_fail(error, SCO_ERROR_USAGE, "the bloom is %g, but must be from 0 to 1",
                        desc->bloom);
    if (!(desc->occlusion_radius >= 0 && isfinite(desc->occlusion_radius)))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the occlusion radius is %g, but must be finite and not negative",
                        desc->occlusion_radius);
    if (desc->debug_view)
        desc->bloom = 0;
    if (desc->debug_view || desc->no_depth_test || desc->wireframe)
        desc->ambient_occlusion = false;
    return check_extra_bounds(desc->extra_bounds, error);
}

void sco_effects_grow_bounds(const sco_view *view, sco_box *bounds)
{
    const double *extra = view->desc.extra_bounds;
    sco_box others = SCO_NO_BOX;
    if (extra)
        others = (sco_box){{extra[0], extra[1], extra[2]}, {extra[3], extra[4], extra[5]}};
    sco_particles_grow_bounds(view->scene, &others);
    if (others.min[0] > others.max[0])
        return;
    if (view->scene->instances.all.count || view->desc.grid)
        sco_box_join(&others, bounds);
    *bounds = others;
}
