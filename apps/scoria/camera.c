#include "camera.h"

#include <stdio.h>
#include <string.h>

#include "values.h"

static const double default_orbit[2] = {35, 70};

/* How much of the picture's width or height a fitted model takes. A shadow needs room too. */
static double filled_share(const cli_settings *settings)
{
    return settings->ground ? 0.72 : 0.92;
}

/* `eye` is in the view's space. */
static void place(sco_camera *camera, const view_space *space, vector eye, double size)
{
    vector at = vector_step(space->origin, space->axes[0], eye.x);
    at = vector_step(at, space->axes[1], eye.y);
    at = vector_step(at, space->axes[2], eye.z);
    vector_store(at, camera->eye);
    vector_store(vector_step(at, space->axes[2], -fmax(eye.z, size)), camera->target);
    vector_store(space->axes[1], camera->up);
}

/* Returns the half height, and moves the eye sideways unless it is to stay `centred`. */
static double fit_orthographic(const framing_subject *subject, const view_space *space,
                               double aspect, bool centred, vector *eye)
{
    double min[2], max[2];
    measure_outline(subject, space, min, max);
    eye->x = centred ? 0 : (min[0] + max[0]) / 2;
    eye->y = centred ? 0 : (min[1] + max[1]) / 2;
    double half_width = fmax(max[0] - eye->x, eye->x - min[0]);
    double half_height = fmax(max[1] - eye->y, eye->y - min[1]);
    return fmax(half_height, half_width / aspect);
}

/* `corner` and `opposite` are those of the subject's box. */
static sco_camera orbit_camera(const cli_settings *settings, const framing_subject *subject,
                               vector corner, vector opposite)
{
    vector diagonal = vector_between(corner, opposite);
    vector middle = vector_step(corner, diagonal, 0.5);
    double size = vector_length(diagonal) > 0 ? vector_length(diagonal) : 1;
    /* Keeps the view from closing up on a point, or on a line that is seen end on. */
    double least = size / 1000;

    bool has_target = settings->target.count;
    view_space space = orbit_space(has_target ? vector_load(settings->target.values) : middle,
                                   settings->orbit.count ? settings->orbit.values : default_orbit);
    sco_camera camera = {.fov_y = radians(settings->fov > 0 ? settings->fov : DEFAULT_FOV)};
    double slope = tan(camera.fov_y / 2);
    double aspect = (double)settings->size.width / settings->size.height;

    vector eye = {0};
    if (settings->orbit.count == 3) {
        eye.z = settings->orbit.values[2];
        /* As much as the perspective view shows at the target. */
        if (settings->orthographic)
            camera.half_height = eye.z > 0 ? eye.z * slope : least;
    } else if (settings->orthographic) {
        camera.half_height =
            fmax(fit_orthographic(subject, &space, aspect, has_target, &eye), least) /
            filled_share(settings);
        eye.z = vector_dot(vector_between(space.origin, middle), space.axes[2]) + size;
    } else {
        double filled = filled_share(settings);
        double slopes[2] = {slope * filled * aspect, slope * filled};
        eye = fit_perspective(subject, &space, slopes, has_target);
        eye.z += least;
    }
    place(&camera, &space, eye, size);
    return camera;
}

sco_camera frame_moving(const cli_settings *settings, const framing_subject *subject, double box[6])
{
    framing_subject unturned = *subject;
    unturned.turns = false;
    double min[2][2], max[2][2];
    measure_outline(&unturned, &(view_space){.axes = {{1, 0, 0}, {0, 1, 0}}}, min[0], max[0]);
    measure_outline(&unturned, &(view_space){.axes = {{0, 0, 1}}}, min[1], max[1]);
    vector corner = {min[0][0], min[0][1], min[1][0]};
    vector opposite = {max[0][0], max[0][1], max[1][0]};
    vector_store(corner, box);
    vector_store(opposite, box + 3);
    return orbit_camera(settings, subject, corner, opposite);
}

const sco_model_camera *find_camera(const sco_model *model, const char *name)
{
    for (uint32_t i = 0; i < model->camera_count; i++) {
        if (strcmp(model->cameras[i].name, name) == 0)
            return &model->cameras[i];
    }
    unsigned long index;
    const char *end = read_whole_number(name, &index);
    return end && !*end && index < model->camera_count ? &model->cameras[index] : NULL;
}

sco_camera model_camera(const sco_model_camera *source, double fov, const cli_settings *picture)
{
    double growth = (double)source->aspect * picture->size.height / picture->size.width;
    sco_camera camera = {.fov_y = source->fov_y};
    if (fov > 0)
        camera.fov_y = radians(fov);
    else if (source->orthographic)
        camera.half_height = source->half_height * fmax(growth, 1);
    else if (growth > 1)
        camera.fov_y = 2 * atan(tan(camera.fov_y / 2) * growth);

    const double *world = source->node->world;
    view_space space = {.origin = vector_load(&world[12])};
    for (int axis = 0; axis < 3; axis++)
        space.axes[axis] = vector_unit(vector_load(&world[4 * axis]));
    place(&camera, &space, (vector){0}, 1);
    return camera;
}

bool choose_camera(const cli_settings *settings, const sco_model *model, sco_camera *camera,
                   sco_error *error)
{
    if (!settings->camera) {
        framing_subject subject = subject_at_rest(model);
        *camera = orbit_camera(settings, &subject, vector_load(model->bounds_min),
                               vector_load(model->bounds_max));
        return true;
    }
    const sco_model_camera *source = find_camera(model, settings->camera);
    if (source) {
        *camera = model_camera(source, settings->fov, settings);
        return true;
    }
    error->code = SCO_ERROR_USAGE;
    snprintf(error->message, sizeof error->message, "%s: has no camera '%s'%s",
             settings->model ? settings->model : "the built-in scene", settings->camera,
             model->camera_count ? "; 'scoria info' lists those it has" : ", nor any other");
    return false;
}
