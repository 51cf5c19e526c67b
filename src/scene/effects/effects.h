/* The passes that effects add to a view. Each function does nothing while its effect is off. */
#pragma once

#include "scene/view.h"

/* options.c. Refuses bad values, and turns off what the other options leave no place for. */
bool sco_effects_check(sco_draw_desc *desc, sco_error *error);
/* Grows the box that the clip planes fit around all that is drawn besides instances. */
void sco_effects_grow_bounds(const sco_view *view, sco_box *bounds);

/* occlusion.c. Draws the depth, and gives the view's lighting the occlusion that follows from it.
 */
bool sco_add_occlusion_passes(sco_view *view, sco_error *error);

/* user_passes.c. It may replace `radiance`, and its sample count. */
bool sco_add_user_passes(sco_view *view, sco_error *error);

/* bloom.c. Gives the scattered light of `radiance`, at half its size and not yet weighted. */
bool sco_add_bloom_passes(const sco_view *view, sco_image *glow, sco_error *error);

/* screen_pass.c */

/* A fragment shader that runs on every pixel of a target. */
typedef struct sco_screen_pass {
    const char *label;
    sco_spirv fragment;
    uint32_t constants[5];
    sco_image sources[2]; /* by binding, with the default sampler */
    /* The camera and the environment are bound too, and the sources from SCO_BINDING_MAPS on. */
    bool sees_sky;
    sco_image target;
    sco_rect area; /* if set, the shader runs only there, and the rest is cleared to `outside` */
    float outside[4];
    sco_blend_mode blend;
    const void *push;
    size_t push_size;
} sco_screen_pass;

bool sco_add_screen_pass(const sco_view *view, const sco_screen_pass *pass, sco_error *error);
/* An image of the view's size with one sample, which lasts for the frame. */
sco_image sco_screen_image(const sco_view *view, const char *label, sco_format format);
