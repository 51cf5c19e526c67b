/* The coarsest cascade holds the whole scene, wherever the camera is. Each finer one holds a sphere
 * a quarter as wide, just ahead of the eye. Their sizes are fixed and they move by whole texels, so
 * a shadow's edge never crawls. */
#include "scene/lights/lenses.h"

#include <string.h>

#include "base/util.h"
#include "scene/matrix.h"
#include "scene/view.h"

enum {
    BORDER = 4,  /* texels for the filter and the normal offset */
    STRIDE = 32, /* texels that a cascade moves by, so that small steps keep its map */
    CASCADE_RATIO = 4,
};

/* Keeps casters clear of the clip planes, even when they are biased. */
static const double depth_slack = 1.0625;

bool sco_needs_cube(const sco_light_desc *desc)
{
    return desc->type == SCO_LIGHT_POINT ||
           (desc->type == SCO_LIGHT_SPOT && desc->outer_cone > 1.1f);
}

static void face_along(sco_lens *lens, const double forward[3])
{
    const double *up = fabs(forward[1]) < 0.99 ? (double[]){0, 1, 0} : (double[]){0, 0, 1};
    memcpy(lens->axes[2], forward, sizeof lens->axes[2]);
    sco_cross(forward, up, lens->axes[0]);
    sco_normalize(lens->axes[0]);
    sco_cross(forward, lens->axes[0], lens->axes[1]);
}

static double with_border(double half_size, uint32_t size, uint32_t border)
{
    return half_size * size / (size - 2 * border);
}

static uint32_t aim_local(const sco_view *view, const sco_placed_light *light, uint32_t size,
                          sco_shadow_lens *lenses)
{
    const sco_light_desc *desc = &light->light->desc;
    bool is_cube = sco_needs_cube(desc);
    double slope = with_border(is_cube ? 1 : fmax(tanf(desc->outer_cone), 1e-3), size, BORDER);
    /* Not the range that exposure gave it, which would redraw the maps when that changes. */
    double depth = sco_farthest_in(&view->scene->instances.bounds, light->position);
    depth = fmax(fmin(depth, SCO_OR(desc->range, depth)), 1e-30) * depth_slack;
    sco_lens lens = {.depth = depth, .has_perspective = true, .half_size = {slope, slope}};
    memcpy(lens.eye, light->position, sizeof lens.eye);

    uint32_t count = is_cube ? SCO_CUBE_FACES : 1;
    for (uint32_t face = 0; face < count; face++) {
        double axis[3] = {0};
        axis[face / 2] = face % 2 ? -1 : 1;
        face_along(&lens, is_cube ? axis : light->direction);
        lenses[face] = (sco_shadow_lens){lens, face};
    }
    return count;
}

/* The casters' box, along a lens's axes. */
typedef struct turned_box {
    double middle[3];
    double half_size[3];
} turned_box;

static turned_box turn_box(const sco_box *box, const sco_lens *lens)
{
    turned_box turned = {0};
    for (size_t axis = 0; axis < 3; axis++) {
        for (size_t i = 0; i < 3; i++) {
            turned.middle[axis] += lens->axes[axis][i] * (box->min[i] + box->max[i]) / 2;
            turned.half_size[axis] += fabs(lens->axes[axis][i]) * (box->max[i] - box->min[i]) / 2;
        }
    }
    return turned;
}

/* Covers `radius` around a point across the light, and all of the casters' depth. */
static void fit_cascade(sco_lens *lens, const turned_box *casters, const double point[2],
                        double radius, uint32_t size)
{
    double half_size = with_border(radius, size, BORDER + STRIDE / 2);
    double step = 2 * half_size / size * STRIDE;
    double half_depth = (casters->half_size[2] + step) * depth_slack;
    double place[3] = {round(point[0] / step) * step, round(point[1] / step) * step,
                       casters->middle[2] - half_depth};
    for (size_t i = 0; i < 3; i++)
        lens->eye[i] =
            lens->axes[0][i] * place[0] + lens->axes[1][i] * place[1] + lens->axes[2][i] * place[2];
    lens->depth = 2 * half_depth;
    lens->half_size[0] = lens->half_size[1] = half_size;
}

/* Sets the sphere's centre. False if the view has no use for it. */
static bool place_sphere(const sco_view *view, sco_shadow_lens *cascade)
{
    const sco_box *bounds = &view->bounds;
    double core = cascade->radius * SCO_CASCADE_CORE;
    double ahead = core;
    if (view->data.orthographic) {
        /* Detail is the same at every depth, so it has to fill the picture to be of use. */
        if (view->desc.camera.half_height * hypot((double)view->width / view->height, 1) > core)
            return false;
        ahead = 0;
        for (size_t i = 0; i < 3; i++)
            ahead += ((bounds->min[i] + bounds->max[i]) / 2 - view->eye[i]) * view->forward[i];
    }
    double gap[3];
    for (size_t i = 0; i < 3; i++) {
        double center = cascade->center[i] = view->eye[i] + view->forward[i] * ahead;
        gap[i] = center - SCO_CLAMP(center, bounds->min[i], bounds->max[i]);
    }
    return sqrt(sco_dot(gap, gap)) < cascade->radius;
}

static uint32_t aim_cascades(const sco_view *view, const sco_placed_light *light, uint32_t size,
                             sco_shadow_lens *lenses)
{
    sco_lens lens = {0};
    face_along(&lens, light->direction);
    turned_box casters = turn_box(&view->scene->instances.bounds, &lens);
    /* In steps, so that a moving caster seldom changes the size of the texels. */
    double widest = fmax(fmax(casters.half_size[0], casters.half_size[1]), 1e-30);
    double whole = exp2(ceil(4 * log2(widest)) / 4);

    uint32_t count = 0;
    for (uint32_t number = SCO_MAX_CASCADES - 1; number > 0; number--) {
        sco_shadow_lens cascade = {lens, number, .radius = whole / pow(CASCADE_RATIO, number)};
        if (!place_sphere(view, &cascade))
            continue;
        double point[2] = {sco_dot(cascade.center, lens.axes[0]),
                           sco_dot(cascade.center, lens.axes[1])};
        fit_cascade(&cascade.lens, &casters, point, cascade.radius, size);
        lenses[count++] = cascade;
    }
    fit_cascade(&lens, &casters, casters.middle, whole, size);
    lenses[count] = (sco_shadow_lens){lens};
    return count + 1;
}

uint32_t sco_aim_shadows(const sco_view *view, const sco_placed_light *light, uint32_t size,
                         sco_shadow_lens lenses[SCO_CUBE_FACES])
{
    if (light->light->desc.type == SCO_LIGHT_DIRECTIONAL)
        return aim_cascades(view, light, size, lenses);
    return aim_local(view, light, size, lenses);
}
