/* One drawing of a scene, and the passes that make it. */
#pragma once

#include "scene/scene.h"

#define SCO_RADIANCE_FORMAT SCO_FORMAT_RGBA16F
#define SCO_DEPTH_FORMAT SCO_FORMAT_D32F

typedef struct sco_view {
    sco_scene *scene;
    sco_frame *frame;
    sco_draw_desc desc; /* checked, and with every default resolved */
    uint32_t width;
    uint32_t height;
    sco_format format; /* the target's */

    double eye[3];
    double forward[3];
    sco_view_data data;

    sco_image radiance; /* exposed and premultiplied, with the view's samples */
} sco_view;

/* camera.c. Sets `eye`, `forward` and the camera's part of `data`, to fit the box. */
bool sco_view_aim(sco_view *view, const sco_box *bounds, sco_error *error);

/* forward.c. Shades the scene into `radiance`. */
bool sco_add_forward_pass(const sco_view *view, sco_error *error);

/* resolve.c. Turns `radiance` into the target's pixels. */
bool sco_add_resolve_pass(const sco_view *view, sco_error *error);
