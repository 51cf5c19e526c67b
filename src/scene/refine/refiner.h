/* The parts of a refiner, and its place in a view. */
#pragma once

#include <scoria/refine.h>

#include "scene/refine/shared.h"
#include "scene/view.h"

/* As rays see it: one colour and finish for all of it. */
typedef struct sco_triangle {
    float corners[3][3];
    /* 0: the square roots of the base colour, and the opacity. 1: the emission, as RGB9E5.
     * 2: roughness and metalness. */
    uint32_t look[3];
} sco_triangle;

typedef struct sco_tree_space {
    double origin[3];
    double scale; /* from metres */
} sco_tree_space;

/* triangles.c. Reads back all that the scene draws, in tree space; there is room for
 * `instances.triangles`. */
bool sco_gather_triangles(sco_scene *scene, const sco_tree_space *space, sco_triangle *triangles,
                          sco_error *error);

/* tree.c */

static inline uint64_t sco_tree_texels(uint64_t triangles)
{
    return triangles ? 5 * triangles - 1 : 0;
}
/* Fills in that many texels, and reorders the triangles. */
void sco_build_tree(sco_host *host, sco_triangle *triangles, uint32_t count, uint32_t (*texels)[4]);

/* probes.c. Gives the view's lighting its probes, and the results of their paths. */
bool sco_add_tracing_passes(sco_view *view, sco_image tree, const sco_tracing_data *data,
                            sco_error *error);

/* refiner.c */

/* Has a camera for a picture of this size look through the step's point of each pixel. */
void sco_shift_camera(sco_view_data *camera, uint32_t step, uint32_t width, uint32_t height);
/* In place of the forward passes. They leave the mean of all steps so far as `radiance`. */
bool sco_add_refining_passes(sco_view *view, sco_error *error);
