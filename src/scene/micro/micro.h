/* Meshes whose triangles are smaller than pixels. A software device's rasteriser sets up each
 * triangle on one thread, keeps hundreds of bytes for it, and shades a block of pixels around it.
 * So compute shaders find the triangle at each sample instead, and only that one is shaded. */
#pragma once

#include "scene/micro/shared.h"
#include "scene/visibility/instances.h"

typedef struct sco_view sco_view;

/* They are made when a scene first needs them. */
typedef struct sco_micro_buffers {
    sco_buffer depths;
    sco_buffer owners;
    sco_buffer large; /* the arguments of a dispatch, and the triangles that it is for */
} sco_micro_buffers;

typedef struct sco_micro_draw {
    const sco_instance *instance;
    sco_rect area; /* the pixels that it may cover */
    sco_range vertices;
    sco_range indices;
    sco_micro_data data;
} sco_micro_draw;

typedef struct sco_micro_draws {
    sco_micro_draw *items; /* in the scene's scratch memory */
    size_t count;
    const bool *is_taken; /* for each of the scene's instances, or NULL for none */
} sco_micro_draws;

/* choose.c. The solid instances that are quicker to draw this way. */
bool sco_micro_choose(const sco_view *view, sco_micro_draws *draws, sco_error *error);

/* passes.c */

/* The first comes before the pass that the second shades them in. */
bool sco_micro_rasterise(sco_view *view, const sco_micro_draws *draws, sco_error *error);
bool sco_micro_append(sco_view *view, sco_pass *pass, const sco_micro_draws *draws,
                      sco_error *error);
/* Returns whether there were any. */
bool sco_micro_drop_buffers(sco_gpu *gpu, sco_micro_buffers *buffers);
