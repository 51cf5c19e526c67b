/* One drawing of a scene, and the passes that make it. */
#pragma once

#include "scene/lighting.h"
#include "scene/mesh_pass.h"

#define SCO_RADIANCE_FORMAT SCO_FORMAT_RGBA16F
#define SCO_DEPTH_FORMAT SCO_FORMAT_D32F

typedef struct sco_grid {
    double middle[3];
    double spacing;
    double height;
    uint32_t reach; /* cells from the middle to an edge */
} sco_grid;

struct sco_view {
    sco_scene *scene;
    sco_frame *frame;
    sco_draw_desc desc; /* checked, and with every default resolved */
    uint32_t width;
    uint32_t height;
    sco_format format; /* the target's */

    sco_box stage; /* the descriptor's, or its default */
    double eye[3];
    double forward[3];
    sco_view_data data;
    sco_lookout lookout;
    sco_lighting lighting;
    sco_grid grid; /* if it is drawn */
    sco_ground ground;
    sco_box bounds; /* of all that is drawn */

    /* The tone mapper that surfaces apply as they are shaded. With SCO_TONE_NONE that is left to
     * the resolve pass, and only then does `radiance` hold what its name says. */
    sco_tone_mapper sample_curve;
    sco_image radiance; /* exposed and premultiplied, with the view's samples */
    sco_image depth;    /* likewise sampled; none without the depth test */
    bool has_depth;     /* passes so far have drawn that of all solid instances */

    sco_selection solids[2]; /* the early and the late phase's, or all in the first */
    size_t solid_parts;      /* 0 until they are chosen */
};

static inline bool sco_samples_are_mapped(const sco_view *view)
{
    return view->sample_curve != SCO_TONE_NONE;
}

static inline sco_format sco_sample_format(const sco_view *view)
{
    return sco_samples_are_mapped(view) ? SCO_FORMAT_RGBA8 : SCO_RADIANCE_FORMAT;
}

/* draw.c. An image for this frame, of the view's size and samples. */
sco_image sco_view_image(const sco_view *view, const char *label, sco_format format);

/* camera.c. Sets `eye`, `forward` and the camera's part of `data`, to fit the box. */
bool sco_view_aim(sco_view *view, const sco_box *bounds, sco_error *error);
/* Pixels that hold all that shows of a box in the world; at least one. */
sco_rect sco_view_area(const sco_view *view, const sco_box *box);

/* grid.c. The first also grows the box around the grid. */
sco_grid sco_grid_under(sco_box *bounds);
sco_grid_data sco_grid_describe(const sco_grid *grid, const sco_view *view);
void sco_grid_record(sco_commands *commands, const sco_grid_data *grid);

/* solids.c. Draws `depth` alone. */
bool sco_add_depth_prepass(sco_view *view, sco_error *error);

/* backdrop.c */
bool sco_backdrop_append(sco_view *view, sco_pass *pass, sco_error *error);

/* forward.c. The first shades the scene into `radiance`; the others are its parts. */
bool sco_add_forward_passes(sco_view *view, sco_error *error);
sco_mesh_style sco_forward_style(const sco_view *view);
/* The backdrop, blended instances and particles, for a pass into `radiance` and `depth`. */
bool sco_see_through_append(sco_view *view, sco_pass *pass, sco_error *error);

/* deferred.c. In place of the forward passes. */
enum {
    SCO_MOST_DEFERRED_SAMPLES = 8
};
bool sco_add_deferred_passes(sco_view *view, sco_error *error);

/* resolve.c. Turns `radiance` into the target's pixels. */
bool sco_add_resolve_pass(const sco_view *view, sco_error *error);
