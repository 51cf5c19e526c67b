/* The sky, the grid and the ground, which show where solid surfaces leave room. Behind samples
 * whose tones are mapped, the sky is left to the resolve pass. */
#include "scene/view.h"

#include "fullscreen.vert.h"
#include "grid.frag.h"
#include "grid.vert.h"
#include "sky.frag.h"

typedef struct backdrop {
    sco_view_data camera;
    sco_lighting lighting;
    sco_depth depth;
    sco_pipeline sky; /* either may be none */
    sco_pipeline grid;
    sco_grid_data grid_data;
} backdrop;

static void record(sco_commands *commands, void *user)
{
    const backdrop *parts = user;
    sco_bind_data(commands, SCO_BINDING_VIEW, &parts->camera, sizeof parts->camera);
    if (parts->sky.id) {
        sco_lighting_bind(commands, &parts->lighting);
        sco_set_pipeline(commands, parts->sky);
        sco_set_depth(commands, parts->depth);
        sco_draw(commands, 3, 1, 0, 0);
    }
    if (parts->grid.id) {
        sco_set_pipeline(commands, parts->grid);
        sco_set_depth(commands, parts->depth);
        sco_grid_record(commands, &parts->grid_data);
    }
}

bool sco_backdrop_append(sco_view *view, sco_pass *pass, sco_error *error)
{
    backdrop parts = {view->data,
                      view->lighting,
                      {view->depth.id ? SCO_COMPARE_GREATER_EQUAL : SCO_COMPARE_NONE}};
    if (view->desc.background == SCO_BACKGROUND_ENVIRONMENT && !sco_samples_are_mapped(view)) {
        parts.sky = sco_scene_pipeline(
            view->scene,
            SCO_PIPELINE_DESC(.label = "sky", .vertex = SCO_SPIRV(fullscreen_vert),
                              .fragment = SCO_SPIRV(sky_frag), .wait = view->desc.refiner),
            error);
        if (!parts.sky.id)
            return false;
    }
    if (view->desc.grid) {
        parts.grid_data = sco_grid_describe(&view->grid, view);
        parts.grid = sco_scene_pipeline(
            view->scene,
            SCO_PIPELINE_DESC(.label = "grid", .vertex = SCO_SPIRV(grid_vert),
                              .fragment = SCO_SPIRV(grid_frag), .topology = SCO_LINES,
                              .blend = {{SCO_BLEND_PREMULTIPLIED}}),
            error);
        if (!parts.grid.id)
            return false;
    }
    if (parts.sky.id || parts.grid.id)
        sco_pass_append(pass, record, &parts, sizeof parts);
    return sco_ground_append(view, pass, error);
}
