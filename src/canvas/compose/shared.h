/* What the composer's C and GLSL agree on. */
#ifndef SCO_COMPOSE_SHARED_H
#define SCO_COMPOSE_SHARED_H

#include "canvas/shaders/shared.h"

/* What a draw paints its boxes with. It takes the place of SCO_CONSTANT_FEATURES. */
#define SCO_PAINT_COLOR 0u
#define SCO_PAINT_NEAREST 1u /* an image */
#define SCO_PAINT_LINEAR 2u
#define SCO_PAINT_SHADOW 3u
#define SCO_PAINT_SHRINK 4u /* these two are the steps of a blur */
#define SCO_PAINT_BLUR 5u
#define SCO_PAINT_CLEAR 6u /* with no shader */
#define SCO_PAINT_KIND 7u
#define SCO_PAINT_RIM 8u     /* added to the first three, where corners and borders are */
#define SCO_PAINT_BACKED 16u /* or this, to lay them over a backdrop */

#define SCO_BINDING_BACKDROP 1

/* How far a Gaussian is followed, in standard deviations. */
#define SCO_GAUSSIAN_REACH 3.0f
#define SCO_MAX_BLUR_TAPS 9

/* Boxes are the least x and y, then the greatest, in the target. Colours are in the blend space. */
SCO_STRUCT(sco_layer_push)
{
    vec2 pixel;  /* its size in clip space. It is first in both structs */
    vec2 origin; /* with `axes`, from the target to texels */
    vec4 axes;
    vec4 crop;    /* the texel coordinates that may be sampled */
    vec4 content; /* the box that has the image, casts the shadow, or has the backdrop's cells */
    vec4 outline;
    vec4 color; /* multiplies the image */
    vec4 border_color;
    float radius;
    float border;
    float softness;
    float cells_per_pixel; /* of the backdrop */
};

SCO_STRUCT(sco_blur_push)
{
    vec2 pixel;
    vec2 origin; /* the source's texel at the target's origin */
    vec2 step;   /* from tap to tap */
    vec2 last;   /* the source's last texel */
    vec4 weights[SCO_MAX_BLUR_TAPS / 4 + 1];
    uint32_t taps; /* on each side of the middle; for shrinking, across a cell */
};

#endif
