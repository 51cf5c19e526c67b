/* Fits a model's vertices, not just its box, into a view. */
#pragma once

#include <scoria/model.h>

#include "vector.h"

/* A view's space: X runs right, Y up and Z back towards the eye. */
typedef struct view_space {
    vector origin;
    vector axes[3];
} view_space;

/* For THETA and PHI in degrees. The up axis is the way in which PHI shrinks, so it is as well
 * defined straight above or below the target as anywhere. */
static inline view_space orbit_space(vector target, const double angles[2])
{
    double theta = radians(angles[0]);
    double phi = radians(angles[1]);
    vector right = {cos(theta), 0, -sin(theta)};
    vector up = {-cos(phi) * sin(theta), sin(phi), -cos(phi) * cos(theta)};
    vector back = {sin(phi) * sin(theta), cos(phi), sin(phi) * cos(theta)};
    return (view_space){target, {right, up, back}};
}

/* What must fit: a model in each of some poses. */
typedef struct framing_subject {
    const sco_model *model;
    const sco_model_node *nodes; /* as for posed_vertex */
    size_t pose_count;
    void (*take_pose)(void *user, size_t pose); /* changes `nodes`; may be NULL */
    void *user;
    bool turns; /* seen from all around the vertical through the view space's origin */
} framing_subject;

static inline framing_subject subject_at_rest(const sco_model *model)
{
    return (framing_subject){.model = model, .nodes = model->nodes, .pose_count = 1};
}

/* The nearest eye, in the view's space, that sees all of the model. `slopes` are the tangents of
 * half the horizontal and half the vertical field of view. With `centred`, the eye stays on Z. */
vector fit_perspective(const framing_subject *subject, const view_space *space,
                       const double slopes[2], bool centred);

/* The rectangle that the model covers when seen along Z without perspective. */
void measure_outline(const framing_subject *subject, const view_space *space, double min[2],
                     double max[2]);
