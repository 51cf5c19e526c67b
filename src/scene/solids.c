/* The view's solid instances, which are chosen once and may be drawn by several passes. */
#include "base/error.h"
#include "scene/view.h"

static sco_pass *add_pass(sco_view *view, const sco_pass_desc *desc, const sco_mesh_style *style,
                          size_t first, size_t end, sco_error *error)
{
    sco_pass *pass = sco_frame_add_pass(view->frame, desc);
    if (!pass)
        sco_fail_memory(error);
    for (size_t i = first; pass && i < end; i++) {
        if (!sco_meshes_append(view, pass, style, &view->solids[i], error))
            return NULL;
    }
    return pass;
}

static sco_pass *add_two_phases(sco_view *view, const sco_pass_desc *desc,
                                const sco_mesh_style *style, sco_error *error)
{
    sco_pass_desc early = *desc;
    sco_pass_desc late = *desc;
    early.depth.resolve = (sco_image){0};
    late.depth.load = SCO_LOAD_KEEP;
    late.record = NULL;
    for (size_t i = 0; i < SCO_MAX_COLOR_TARGETS; i++) {
        early.colors[i].resolve = (sco_image){0};
        late.colors[i].load = SCO_LOAD_KEEP;
    }

    if (!sco_select_on_gpu(view, &view->lookout, SCO_CULL_EARLY, (sco_image){0}, &view->solids[0],
                           error) ||
        !add_pass(view, &early, style, 0, 1, error))
        return NULL;
    sco_image pyramid = sco_add_depth_pyramid(view, desc->depth.image, error);
    if (!pyramid.id ||
        !sco_select_on_gpu(view, &view->lookout, SCO_CULL_LATE, pyramid, &view->solids[1], error))
        return NULL;
    view->solid_parts = 2;
    return add_pass(view, &late, style, 1, 2, error);
}

sco_pass *sco_add_solid_passes(sco_view *view, const sco_pass_desc *desc,
                               const sco_mesh_style *style, sco_error *error)
{
    if (!view->solid_parts) {
        if (sco_culls_on_gpu(view) && !(view->desc.without & SCO_WITHOUT_OCCLUSION))
            return add_two_phases(view, desc, style, error);
        if (!sco_select_solids(view, &view->lookout, &view->solids[0], error))
            return NULL;
        view->solid_parts = 1;
    }
    return add_pass(view, desc, style, 0, view->solid_parts, error);
}

bool sco_add_depth_prepass(sco_view *view, sco_error *error)
{
    sco_mesh_style style = {
        .label = "mesh depth",
        .camera = &view->data,
        .targets = {.depth = SCO_DEPTH_FORMAT, .samples = view->desc.samples},
        .depth = {SCO_COMPARE_GREATER_EQUAL, .write = true},
        .wireframe = view->desc.wireframe,
    };
    view->has_depth = sco_add_solid_passes(
        view, SCO_PASS_DESC(.label = "scene depth", .depth = {view->depth}), &style, error);
    return view->has_depth;
}
