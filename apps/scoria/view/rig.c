#include "view/rig.h"

#include "framing.h"

/* The radius stays within this factor of the model's size. */
static const double zoom_range = 1e4;

static double degrees(double angle)
{
    return angle * (180 / M_PI);
}

static view_space space_of(const camera_rig *rig)
{
    return orbit_space(rig->target, (double[]){rig->theta, rig->phi});
}

camera_rig rig_from_camera(const sco_camera *camera, vector middle, double model_size)
{
    vector eye = vector_load(camera->eye);
    vector back = vector_unit(vector_between(vector_load(camera->target), eye));
    double level = hypot(back.x, back.z);
    /* Straight above or below, only the up axis tells which way it is turned. */
    vector heading =
        level > 1e-9 ? back : vector_step((vector){0}, vector_load(camera->up), -back.y);
    camera_rig rig = {
        .theta = degrees(atan2(heading.x, heading.z)),
        .phi = degrees(atan2(level, back.y)),
        .fov = degrees(camera->fov_y > 0 ? camera->fov_y : M_PI / 4),
        .radius = vector_dot(vector_between(middle, eye), back),
        .orthographic = camera->half_height > 0,
        .model_size = model_size,
    };
    if (rig.radius < model_size / zoom_range)
        rig.radius = model_size / 2;
    rig.target = vector_step(eye, back, -rig.radius);
    if (rig.orthographic)
        rig.radius = camera->half_height / tan(radians(rig.fov) / 2);
    return rig;
}

vector rig_eye(const camera_rig *rig)
{
    return vector_step(rig->target, space_of(rig).axes[2], rig->radius);
}

void rig_orbit(camera_rig *rig, double theta, double phi)
{
    rig->theta = remainder(rig->theta + theta, 360);
    rig->phi = fmin(fmax(rig->phi + phi, 0), 180);
}

void rig_look(camera_rig *rig, double theta, double phi)
{
    vector eye = rig_eye(rig);
    rig_orbit(rig, theta, phi);
    rig->target = vector_step(eye, space_of(rig).axes[2], -rig->radius);
}

void rig_pan(camera_rig *rig, double right, double up)
{
    view_space space = space_of(rig);
    double half_height = rig->radius * tan(radians(rig->fov) / 2);
    rig->target = vector_step(rig->target, space.axes[0], -right * half_height);
    rig->target = vector_step(rig->target, space.axes[1], -up * half_height);
}

void rig_zoom(camera_rig *rig, double factor, double right, double up)
{
    /* A radius that was asked for may lie outside the range, and must not jump into it. */
    double least = fmin(rig->model_size / zoom_range, rig->radius);
    double most = fmax(rig->model_size * zoom_range, rig->radius);
    double radius = fmin(fmax(rig->radius * factor, least), most);
    rig_pan(rig, -right, -up);
    rig->radius = radius > 0 ? radius : rig->model_size / zoom_range;
    rig_pan(rig, right, up);
}

void rig_fly(camera_rig *rig, double right, double up, double ahead)
{
    view_space space = space_of(rig);
    rig->target = vector_step(rig->target, space.axes[0], right);
    rig->target = vector_step(rig->target, space.axes[2], -ahead);
    rig->target.y += up;
}

/* Adding 0 turns -0 into 0. */
static double round_to(double value, double parts)
{
    return round(value * parts) / parts + 0.0;
}

void rig_round(camera_rig *rig)
{
    double slope = tan(radians(rig->fov) / 2);
    double half_height = (rig->radius > 0 ? rig->radius : rig->model_size / zoom_range) * slope;
    double parts = pow(10, 4 - floor(log10(half_height)));
    rig->target = (vector){round_to(rig->target.x, parts), round_to(rig->target.y, parts),
                           round_to(rig->target.z, parts)};
    rig->radius = round_to(rig->radius, parts);

    parts = pow(10, 4 - floor(log10(rig->fov)));
    rig->theta = round_to(rig->theta, parts);
    rig->phi = round_to(rig->phi, parts);
    rig->fov = round_to(rig->fov, parts);
}
