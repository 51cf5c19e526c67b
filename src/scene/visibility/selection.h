/* The instances that one camera sees, gathered by batch and level of detail. */
#pragma once

#include "scene/scene.h"

typedef struct sco_view sco_view;

/* A camera to choose for: the view's own, or a light's. */
typedef struct sco_lookout {
    const sco_view_data *data; /* only the eye, its scale and the matrix count */
    /* Half the picture's height, over the error that may show, both in pixels. 0 takes the finest
     * level of detail. */
    float detail;
    const bool *left_out; /* if set, for each instance whether the CPU is to pass it over */
} sco_lookout;

/* An error in eye space may be clip w over this; 0 takes the finest level. */
float sco_lookout_detail(const sco_lookout *lookout);

typedef struct sco_selected_draw {
    const sco_batch *batch;
    /* Unused when the selection has `arguments`. */
    uint32_t level;
    uint32_t first;
    uint32_t count;
} sco_selected_draw;

typedef struct sco_selection {
    sco_range instances; /* sco_instance_data, for the vertex shader */
    /* If the GPU chose: SCO_MAX_DETAIL_LEVELS indirect draws for each batch number. */
    sco_buffer arguments;
    sco_selected_draw *draws; /* in the scene's scratch memory */
    size_t count;
} sco_selection;

/* The solid instances in the lookout's frustum. If the GPU chooses, the result is good only for
 * passes that are added before the next selection of solids. */
bool sco_select_solids(sco_view *view, const sco_lookout *lookout, sco_selection *selection,
                       sco_error *error);

/* cpu_culling.c */

bool sco_select_on_cpu(sco_view *view, const sco_lookout *lookout, sco_selection *selection,
                       sco_error *error);
/* The blended instances, one a draw, from the back. With no depth test: all instances, by age. */
bool sco_select_in_order(sco_view *view, sco_selection *selection, sco_error *error);

/* gpu_culling.c */

bool sco_culls_on_gpu(const sco_view *view);
/* `phase` is one of SCO_CULL_. `pyramid` is for the late phase. */
bool sco_select_on_gpu(sco_view *view, const sco_lookout *lookout, uint32_t phase,
                       sco_image pyramid, sco_selection *selection, sco_error *error);

/* pyramid.c. Each texel holds the farthest depth under it; the first level's cover
 * SCO_PYRAMID_BLOCK pixels a side. */
sco_image sco_add_depth_pyramid(sco_view *view, sco_image depth, sco_error *error);
