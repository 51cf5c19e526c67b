/* From a camera to the matrix of eye space, with reversed depth and planes that fit the scene. */
#include <string.h>

#include "base/error.h"
#include "scene/matrix.h"
#include "scene/view.h"

typedef struct camera_axes {
    double right[3];
    double down[3];
    double forward[3];
} camera_axes;

static bool find_axes(const sco_camera *camera, double eye[3], camera_axes *axes, sco_error *error)
{
    const double *matrix = camera->transform;
    double up[3];
    for (size_t i = 0; i < 3; i++) {
        eye[i] = matrix ? matrix[12 + i] : camera->eye[i];
        axes->forward[i] = matrix ? -matrix[8 + i] : camera->target[i] - camera->eye[i];
        up[i] = matrix ? matrix[4 + i] : camera->up[i];
    }
    if (!sco_all_finite(eye, 3) || !sco_all_finite(axes->forward, 3) || !sco_all_finite(up, 3))
        return sco_fail(error, SCO_ERROR_USAGE, "the camera's place or direction is not finite");
    if (!sco_normalize(axes->forward))
        return sco_fail(error, SCO_ERROR_USAGE, "the camera has no direction: %s",
                        matrix ? "its transform has no Z axis" : "its eye is at its target");

    sco_find_right(axes->forward, up, axes->right);
    sco_cross(axes->forward, axes->right, axes->down);
    return true;
}

static bool check_lens(const sco_camera *camera, sco_error *error)
{
    if (!(camera->fov_y >= 0 && camera->fov_y < M_PI))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the camera's fov_y is %g, but must be between 0 and pi", camera->fov_y);
    if (!(camera->half_height >= 0 && isfinite(camera->half_height)))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the camera's half_height is %g, but must be finite and not negative",
                        camera->half_height);
    return true;
}

static bool has_place(const sco_camera *camera)
{
    bool has = camera->transform != NULL;
    for (size_t i = 0; i < 3; i++)
        has |= camera->eye[i] != 0 || camera->target[i] != 0;
    return has;
}

/* Backs away until the ball around the box fits a view that widens by `slope` to either side. */
static void stand_before(sco_camera *camera, const sco_box *box, double slope)
{
    static const double to_eye[3] = {0.48, 0.36, 0.8}; /* of unit length */
    double half[3];
    for (size_t i = 0; i < 3; i++)
        half[i] = (box->max[i] - box->min[i]) / 2;
    double radius = sqrt(sco_dot(half, half));
    double distance = SCO_OR(radius, 1) / sin(atan(slope));
    for (size_t i = 0; i < 3; i++) {
        camera->target[i] = box->min[i] + half[i];
        camera->eye[i] = camera->target[i] + distance * to_eye[i];
    }
}

/* Finds the far plane's distance, and the near plane's as a part of that. */
static double fit_planes(const sco_view *view, const sco_box *bounds, double *near)
{
    double middle = 0;
    double reach = 0;
    for (size_t i = 0; i < 3; i++) {
        middle += ((bounds->min[i] + bounds->max[i]) / 2 - view->eye[i]) * view->forward[i];
        reach += (bounds->max[i] - bounds->min[i]) / 2 * fabs(view->forward[i]);
    }
    double far = fmax((middle + reach) * 1.01, 1e-30);
    *near = fmax((middle - reach) * 0.99 / far, 1e-7);
    return far;
}

static void set_row(mat4 matrix, size_t row, const double axis[3], double scale, double offset)
{
    for (size_t column = 0; column < 3; column++)
        matrix[column][row] = (float)(axis[column] * scale);
    matrix[3][row] = (float)offset;
}

bool sco_view_aim(sco_view *view, const sco_box *bounds, sco_error *error)
{
    sco_camera *camera = &view->desc.camera;
    if (!check_lens(camera, error))
        return false;
    double aspect = (double)view->width / view->height;
    double slope = tan(SCO_OR(camera->fov_y, M_PI / 4) / 2);
    if (!has_place(camera))
        stand_before(camera, &view->stage, slope * fmin(aspect, 1));
    camera_axes axes;
    if (!find_axes(camera, view->eye, &axes, error))
        return false;
    memcpy(view->forward, axes.forward, sizeof view->forward);

    double near;
    double far = fit_planes(view, bounds, &near);
    sco_view_data *data = &view->data;
    data->orthographic = camera->half_height > 0;
    data->eye_scale = (float)(1 / far);

    double zoom = data->orthographic ? far / camera->half_height : 1 / slope;
    set_row(data->eye_to_clip, 0, axes.right, zoom / aspect, 0);
    set_row(data->eye_to_clip, 1, axes.down, zoom, 0);
    if (data->orthographic) {
        set_row(data->eye_to_clip, 2, axes.forward, -1 / (1 - near), 1 / (1 - near));
        set_row(data->eye_to_clip, 3, axes.forward, 0, 1);
    } else {
        /* Depth is near / distance, whose relative precision in a float is the same everywhere. */
        set_row(data->eye_to_clip, 2, axes.forward, 0, near);
        set_row(data->eye_to_clip, 3, axes.forward, 1, 0);
    }

    for (size_t i = 0; i < 3; i++) {
        sco_split(view->eye[i], &data->eye_high[i], &data->eye_low[i]);
        data->forward[i] = (float)axes.forward[i];
        data->right[i] = (float)(axes.right[i] * slope * aspect);
        data->down[i] = (float)(axes.down[i] * slope);
    }
    return true;
}

sco_rect sco_view_area(const sco_view *view, const sco_box *box)
{
    const double size[2] = {view->width, view->height};
    double least[2] = {INFINITY, INFINITY};
    double most[2] = {-INFINITY, -INFINITY};
    for (size_t corner = 0; corner < 8; corner++) {
        double point[4] = {[3] = 1};
        for (size_t i = 0; i < 3; i++)
            point[i] =
                ((corner >> i & 1 ? box->max : box->min)[i] - view->eye[i]) * view->data.eye_scale;
        double clip[4] = {0};
        for (size_t i = 0; i < 16; i++)
            clip[i % 4] += view->data.eye_to_clip[i / 4][i % 4] * point[i / 4];
        /* So near the eye, the shaders' rounding could move a vertex by more than the margin. */
        if (!(clip[3] > 0.01))
            return (sco_rect){0, 0, (int32_t)view->width, (int32_t)view->height};
        for (size_t i = 0; i < 2; i++) {
            double pixel = (clip[i] / clip[3] + 1) / 2 * size[i];
            least[i] = fmin(least[i], pixel);
            most[i] = fmax(most[i], pixel);
        }
    }
    const double margin = 2; /* for that, and for the width of lines and points */
    int32_t first[2];
    int32_t end[2];
    for (size_t i = 0; i < 2; i++) {
        first[i] = (int32_t)fmin(fmax(least[i] - margin, 0), size[i] - 1);
        end[i] = (int32_t)fmin(fmax(ceil(most[i] + margin), first[i] + 1), size[i]);
    }
    return (sco_rect){first[0], first[1], end[0] - first[0], end[1] - first[1]};
}
