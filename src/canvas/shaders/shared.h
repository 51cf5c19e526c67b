/* What the canvas's C and GLSL agree on. */
#ifndef SCO_CANVAS_SHARED_H
#define SCO_CANVAS_SHARED_H

#include "base/shader_types.h"

/* What an item needs of the shader. A batch's shader has what any of its items need. */
#define SCO_ITEM_DECORATED 1u /* corners, a border or a gradient */
#define SCO_ITEM_GLYPH 2u
#define SCO_ITEM_IMAGE 4u
#define SCO_ITEM_CLIPPED 8u /* by more than an upright rectangle */
#define SCO_ITEM_FEATURES 15u
/* These only vary an item. */
#define SCO_ITEM_LINEAR_GRADIENT 16u
#define SCO_ITEM_RADIAL_GRADIENT 32u

/* What sampling an image gives. */
#define SCO_TEXELS_SRGB 0    /* sRGB values, as they are stored */
#define SCO_TEXELS_DECODED 1 /* sRGB values that the format has turned into light */
#define SCO_TEXELS_LIGHT 2

/* sco_image_alpha. */
#define SCO_TEXELS_PREMULTIPLIED 0
#define SCO_TEXELS_STRAIGHT 1
#define SCO_TEXELS_OPAQUE 2

#define SCO_CONSTANT_FEATURES 0
#define SCO_CONSTANT_LINEAR_LIGHT 1
#define SCO_CONSTANT_ENCODING 2
#define SCO_CONSTANT_ALPHA 3

#define SCO_BINDING_IMAGE 0
#define SCO_BINDING_GLYPHS 1
#define SCO_BINDING_CLIPS 2

/* Every shape, image and glyph is a box in a frame of its own. It is one instance of a quad. */
SCO_STRUCT(sco_canvas_item)
{
    vec4 axes;   /* the frame's x and y, in the target */
    vec4 origin; /* xy: the frame's, in the target. z: the border's width. w: mips to hold back */
    vec4 box;    /* least x and y, then greatest; as are `clip` and `crop` */
    vec4 clip;   /* in the target */
    vec4 radii;
    vec4 paint; /* a gradient's start and end, or the scale and offset from the frame to texels */
    vec4 crop;  /* the texel coordinates that may be sampled */
    /* Colours have 16 bits a channel. */
    uvec4 colors; /* the first, and the gradient's last */
    uvec4 rest;   /* the border's colour, SCO_ITEM_ bits, and the shaped clip */
};

/* A clip that is rounded or turned. They are numbered from 1, and 0 is none. */
SCO_STRUCT(sco_shaped_clip)
{
    vec4 inverse; /* the axes' */
    vec4 box;
    vec2 origin;
    float radius;
    uint32_t parent;
};

SCO_STRUCT(sco_canvas_push)
{
    vec4 clip;  /* this and `shaped_clip` are for triangles */
    vec2 pixel; /* its size in clip space */
    uint32_t shaped_clip;
};

#endif
