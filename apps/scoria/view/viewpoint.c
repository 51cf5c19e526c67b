#include "camera.h"
#include "view/viewer.h"

/* Beyond what `scoria render` leaves around a model, as room for the panels. */
static const double fit_margin = 1.15;

static vector middle_of(const sco_model *model)
{
    vector corner = vector_load(model->bounds_min);
    return vector_step(corner, vector_between(corner, vector_load(model->bounds_max)), 0.5);
}

static double size_of(const sco_model *model)
{
    double size = vector_length(
        vector_between(vector_load(model->bounds_min), vector_load(model->bounds_max)));
    return size > 0 ? size : 1;
}

/* Only a camera's name can be refused. */
static sco_camera camera_for(cli_settings settings, const sco_model *model)
{
    sco_camera camera;
    settings.camera = NULL;
    choose_camera(&settings, model, &camera, NULL);
    return camera;
}

static void place_rig(viewer *view, const cli_settings *settings)
{
    const sco_model *model = shown_model(view);
    sco_camera camera = camera_for(*settings, model);
    vector pivot = settings->target.count ? vector_load(settings->target.values) : middle_of(model);
    view->rig = rig_from_camera(&camera, pivot, size_of(model));
    if (settings->orbit.count < 3)
        view->rig.radius *= fit_margin;
    view->file_camera = NULL;
    view->is_fitted = settings->orbit.count < 3 && !settings->target.count;
    redraw(view);
}

void viewpoint_reset(viewer *view, bool is_first_model)
{
    const sco_model *model = shown_model(view);
    if (!model)
        return;
    /* A target and a radius are meant for one model, and may miss the next altogether. */
    cli_settings settings = view->look;
    if (!is_first_model) {
        settings.target.count = 0;
        settings.orbit.count = settings.orbit.count ? 2 : 0;
    }
    place_rig(view, &settings);

    const sco_model_camera *camera = settings.camera ? find_camera(model, settings.camera) : NULL;
    if (camera)
        viewpoint_use_camera(view, camera - model->cameras);
    else if (settings.camera)
        show_toast(view, "The model has no camera '%s'", settings.camera);
}

void viewpoint_fit(viewer *view)
{
    if (!view->model)
        return;
    cli_settings settings = viewpoint_settings(view);
    settings.target.count = 0;
    settings.orbit.count = 2;
    place_rig(view, &settings);
}

void viewpoint_use_camera(viewer *view, size_t index)
{
    const sco_model *model = shown_model(view);
    view->file_camera = model && index < model->camera_count ? &model->cameras[index] : NULL;
    if (model)
        view->rig.model_size = size_of(model);
    if (view->file_camera) {
        /* So that a drag goes on from there. */
        sco_camera camera = viewpoint_camera(view);
        view->rig = rig_from_camera(&camera, middle_of(model), size_of(model));
        view->is_fitted = false;
    }
    redraw(view);
}

static sco_node camera_node(const viewer *view)
{
    return view->stage.model.nodes[view->file_camera->node - shown_model(view)->nodes];
}

bool viewpoint_follow(viewer *view, sco_error *error)
{
    if (!view->file_camera)
        return true;
    sco_model_node node = {0};
    if (!sco_node_world(view->stage.scene, camera_node(view), node.world, error))
        return false;
    sco_model_camera moved = *view->file_camera;
    moved.node = &node;
    sco_camera camera = model_camera(&moved, view->asked->fov, &view->look);
    view->rig = rig_from_camera(&camera, middle_of(shown_model(view)), view->rig.model_size);
    return true;
}

cli_settings viewpoint_settings(const viewer *view)
{
    const camera_rig *rig = &view->rig;
    cli_settings settings = view->look;
    settings.target = (number_list){3, {rig->target.x, rig->target.y, rig->target.z}};
    settings.orbit = (number_list){3, {rig->theta, rig->phi, rig->radius}};
    settings.fov = rig->fov;
    settings.orthographic = rig->orthographic;
    return settings;
}

sco_camera viewpoint_camera(const viewer *view)
{
    if (!view->file_camera)
        return camera_for(viewpoint_settings(view), shown_model(view));
    sco_camera camera = model_camera(view->file_camera, view->asked->fov, &view->look);
    if (view->play.clip_count)
        camera.node = camera_node(view);
    return camera;
}
