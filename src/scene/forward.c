/* Forward shading: solid surfaces, the backdrop where they left room, then blended ones from the
 * back, all in one pass unless there is glass. */
#include "scene/layers/layers.h"

#include "debug.frag.h"
#include "forward.frag.h"
#include "forward_bindless.frag.h"
#include "forward_traced.frag.h"
#include "layered.frag.h"
#include "layered_bindless.frag.h"
#include "layered_traced.frag.h"

_Static_assert(SCO_SHOW_UVS == SCO_DEBUG_UVS && SCO_SHOW_BASE_COLOR == SCO_DEBUG_BASE_COLOR &&
                   SCO_SHOW_ROUGHNESS == SCO_DEBUG_ROUGHNESS &&
                   SCO_SHOW_MIP_LEVEL == SCO_DEBUG_MIP_LEVEL,
               "the shader takes a sco_debug_view as it is");

sco_mesh_style sco_forward_style(const sco_view *view)
{
    sco_mesh_style style = {
        .label = "mesh",
        .camera = &view->data,
        .targets = {{sco_sample_format(view)}, .samples = view->desc.samples},
        .wireframe = view->desc.wireframe,
    };
    if (view->depth.id) {
        style.targets.depth = SCO_DEPTH_FORMAT;
        style.depth = (sco_depth){SCO_COMPARE_GREATER_EQUAL, .write = !view->has_depth};
    }
    if (view->desc.debug_view) {
        style.fragment = (sco_spirv)SCO_SPIRV(debug_frag);
        style.option = view->desc.debug_view;
        style.added_features = SCO_HAS_UV0;
    } else if (view->desc.refiner) {
        style.fragment = (sco_spirv)SCO_SPIRV(forward_traced_frag);
        style.layered_fragment = (sco_spirv)SCO_SPIRV(layered_traced_frag);
        style.is_lit = true;
    } else {
        style.fragment = (sco_spirv)SCO_SPIRV(forward_frag);
        style.bindless_fragment = (sco_spirv)SCO_SPIRV(forward_bindless_frag);
        style.layered_fragment = (sco_spirv)SCO_SPIRV(layered_frag);
        style.layered_bindless_fragment = (sco_spirv)SCO_SPIRV(layered_bindless_frag);
        style.is_lit = true;
    }
    return style;
}

/* Takes the draws from the first of glass on out of a selection, and returns them. */
static sco_selection split_at_glass(sco_selection *selection)
{
    sco_selection rest = *selection;
    while (rest.count && !(rest.draws->batch->features & SCO_HAS_TRANSMISSION)) {
        rest.draws++;
        rest.count--;
    }
    selection->count -= rest.count;
    return rest;
}

bool sco_see_through_append(sco_view *view, sco_pass *pass, sco_error *error)
{
    sco_mesh_style style = sco_forward_style(view);
    sco_selection farther;
    if (!sco_backdrop_append(view, pass, error) || !sco_select_in_order(view, &farther, error))
        return false;
    sco_selection rest = split_at_glass(&farther);
    if (!sco_meshes_append(view, pass, &style, &farther, error))
        return false;
    if (rest.count) {
        style.depth.write = view->depth.id;
        pass = sco_add_glass_passes(view, error);
        if (!pass || !sco_meshes_append(view, pass, &style, &rest, error))
            return false;
    }
    return sco_particles_append(view, pass, error);
}

static bool wants_prepass(const sco_view *view)
{
    if (!view->depth.id || view->has_depth)
        return false;
    return view->desc.depth_prepass == SCO_ON ||
           (view->desc.depth_prepass == SCO_AUTO && view->lighting.is_heavy);
}

bool sco_add_forward_passes(sco_view *view, sco_error *error)
{
    if (wants_prepass(view) && !sco_add_depth_prepass(view, error))
        return false;
    sco_micro_draws micro;
    if (!sco_micro_choose(view, &micro, error) || !sco_micro_rasterise(view, &micro, error))
        return false;
    view->lookout.left_out = micro.is_taken;
    sco_mesh_style style = sco_forward_style(view);
    const sco_pass_desc *desc =
        SCO_PASS_DESC(.label = "scene forward", .colors = {{view->radiance}},
                      .depth = {view->depth, .read_only = view->has_depth});
    sco_pass *pass = view->depth.id ? sco_add_solid_passes(view, desc, &style, error)
                                    : sco_frame_add_pass(view->frame, desc);
    return (pass || !view->depth.id) && sco_micro_append(view, pass, &micro, error) &&
           sco_see_through_append(view, pass, error);
}
