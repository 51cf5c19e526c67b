/* 2D drawing. A canvas is a list of shapes, which is drawn into any image or over any pass.
 *
 *     sco_canvas_clear(canvas);
 *     sco_canvas_rect(canvas, SCO_SHAPE_DESC(.box = {8, 8, 200, 40}, .radius = 6,
 *                                            .color = sco_rgba(0x202428e0)));
 *     sco_canvas_text(canvas, SCO_TEXT_DESC(.text = "Hello", .x = 20, .y = 18,
 *                                           .color = sco_rgba(0xffffffff)));
 *     sco_canvas_draw(canvas, frame, SCO_CANVAS_DRAW_DESC(.target = image, .load = SCO_LOAD_KEEP));
 *
 * Coordinates are the target's pixels, from its top left corner, unless a transform says otherwise.
 * Edges are anti-aliased by the area that they cover. Later shapes lie over earlier ones, and all
 * are drawn together until the image that they show changes.
 *
 * Errors are sticky, as a frame's are: a wrong shape is left out, and the first error goes to each
 * frame that the canvas is drawn in, until it is cleared.
 *
 * Thread safety: as the canvas's gpu. */
#ifndef SCORIA_CANVAS_H
#define SCORIA_CANVAS_H

#include <scoria/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_canvas sco_canvas;

/* sRGB values from 0 to 1, multiplied by alpha. */
typedef struct sco_color {
    float r;
    float g;
    float b;
    float a;
} sco_color;

/* From 0xRRGGBBAA, whose alpha is straight. */
static inline sco_color sco_rgba(uint32_t hex)
{
    float alpha = (float)(hex & 255) / 255;
    float scale = alpha / 255;
    sco_color color = {(float)(hex >> 24) * scale, (float)(hex >> 16 & 255) * scale,
                       (float)(hex >> 8 & 255) * scale, alpha};
    return color;
}

typedef struct sco_point {
    float x;
    float y;
} sco_point;

/* One with no width or height shows nothing. */
typedef struct sco_area {
    float x;
    float y;
    float width;
    float height;
} sco_area;

/* The gpu must outlive it. */
SCO_API sco_canvas *sco_canvas_create(sco_gpu *gpu, sco_error *error);
/* Not between sco_canvas_draw and that frame's submit. */
SCO_API void sco_canvas_destroy(sco_canvas *canvas);
/* Forgets the shapes, clips, transform and error. Fonts stay. */
SCO_API void sco_canvas_clear(sco_canvas *canvas);

/* From the coordinates of later shapes and clips to the target's: x' = m[0] x + m[2] y + m[4], and
 * y' = m[1] x + m[3] y + m[5]. NULL is no transform. Text is drawn sharp at any scale. */
SCO_API void sco_canvas_set_transform(sco_canvas *canvas, const float matrix[6]);

/* Until the pop, shapes show only inside this box, and inside the clips pushed before it. */
SCO_API void sco_canvas_push_clip(sco_canvas *canvas, sco_area box, float radius);
SCO_API void sco_canvas_pop_clip(sco_canvas *canvas);

typedef enum sco_gradient {
    SCO_GRADIENT_NONE,
    SCO_GRADIENT_LINEAR, /* along the line from `start` to `end` */
    SCO_GRADIENT_RADIAL, /* from `start` out to the circle through `end` */
} sco_gradient;

typedef struct sco_shape_desc {
    uint32_t struct_size;
    sco_area box;
    float radius;   /* of the corners; at most half the shorter side, which makes a circle */
    float radii[4]; /* if any is set, in its place: clockwise from the top left */
    sco_color color;

    sco_gradient gradient; /* from `color` to `end_color`, mixed as the canvas blends */
    sco_color end_color;
    sco_point start;
    sco_point end;

    float border; /* its width. It lies inside the box, in place of the fill */
    sco_color border_color;
} sco_shape_desc;
#define SCO_SHAPE_DESC(...) SCO_DESC(sco_shape_desc, __VA_ARGS__)

SCO_API void sco_canvas_rect(sco_canvas *canvas, const sco_shape_desc *desc);

typedef struct sco_line_desc {
    uint32_t struct_size;
    sco_point from;
    sco_point to;
    float width; /* default 1 */
    sco_color color;
    bool round; /* its ends are half circles around the points, instead of square at them */
} sco_line_desc;
#define SCO_LINE_DESC(...) SCO_DESC(sco_line_desc, __VA_ARGS__)

SCO_API void sco_canvas_line(sco_canvas *canvas, const sco_line_desc *desc);

/* Mirrored from left to right if FLIPPED, and then turned counter-clockwise. The values are those
 * of Wayland's wl_output_transform. */
typedef enum sco_orientation {
    SCO_UPRIGHT,
    SCO_TURNED_90,
    SCO_TURNED_180,
    SCO_TURNED_270,
    SCO_FLIPPED,
    SCO_FLIPPED_90,
    SCO_FLIPPED_180,
    SCO_FLIPPED_270,
} sco_orientation;

typedef enum sco_image_alpha {
    SCO_IMAGE_PREMULTIPLIED,
    SCO_IMAGE_STRAIGHT, /* as in a PNG file. Scaling it may show the colour of clear texels */
    SCO_IMAGE_OPAQUE,   /* its alpha is ignored */
} sco_image_alpha;

/* A float format holds linear light, and any other holds sRGB values. */
typedef struct sco_stamp_desc {
    uint32_t struct_size;
    sco_image image; /* 2D; earlier passes of the frame may draw into it */
    sco_area crop;   /* in texels; nothing outside it bleeds in. Default: all */
    sco_area box;    /* where it goes. Default size: the crop's, once it is turned */
    sco_orientation orientation;
    sco_filter filter; /* LINEAR also uses mips, if there are any */
    sco_image_alpha alpha;
    bool srgb_floats;   /* a float image holds sRGB values too, as Wayland's do */
    float transparency; /* one minus the opacity */
    float radius;       /* of the corners */
} sco_stamp_desc;
#define SCO_STAMP_DESC(...) SCO_DESC(sco_stamp_desc, __VA_ARGS__)

SCO_API void sco_canvas_image(sco_canvas *canvas, const sco_stamp_desc *desc);

/* A font whose id is 0 is the system's sans-serif. */
typedef struct sco_font {
    uint64_t id;
} sco_font;

/* Characters that the font lacks come from the system's others. */
typedef struct sco_font_desc {
    uint32_t struct_size;
    const char *name; /* a fontconfig pattern, such as "monospace:bold"; the closest is taken */
    const char *path; /* or a font file */
} sco_font_desc;
#define SCO_FONT_DESC(...) SCO_DESC(sco_font_desc, __VA_ARGS__)

/* Equal descriptors give the same font, which lives as long as the canvas. */
SCO_API sco_font sco_font_get(sco_canvas *canvas, const sco_font_desc *desc, sco_error *error);

typedef enum sco_text_align {
    SCO_ALIGN_LEFT,
    SCO_ALIGN_CENTER,
    SCO_ALIGN_RIGHT,
} sco_text_align;

typedef struct sco_text_desc {
    uint32_t struct_size;
    /* UTF-8 in any script and direction; bad bytes show as U+FFFD. '\n' starts a new line. */
    const char *text;
    size_t length; /* in bytes. Default: up to a zero byte */
    sco_font font;
    float size; /* of an em. Default 16 */
    float x;    /* of each line's left edge, middle or right edge, as `align` says */
    float y;    /* of the first line's top */
    sco_text_align align;
    float wrap;      /* if set, lines break to stay this wide: at a space where there is one */
    sco_color color; /* as for a shape: with none, nothing shows */
} sco_text_desc;
#define SCO_TEXT_DESC(...) SCO_DESC(sco_text_desc, __VA_ARGS__)

/* Returns the box of its lines, as sco_canvas_measure does. */
SCO_API sco_area sco_canvas_text(sco_canvas *canvas, const sco_text_desc *desc);
/* Adds nothing. All zero on an error, which is the canvas's. */
SCO_API sco_area sco_canvas_measure(sco_canvas *canvas, const sco_text_desc *desc);

/* It has the layout of Dear ImGui's ImDrawVert, and Nuklear can be told to write it. */
typedef struct sco_canvas_vertex {
    float x;
    float y;
    float u; /* from 0 to 1 */
    float v;
    uint8_t color[4]; /* sRGB red, green and blue, and alpha */
} sco_canvas_vertex;

/* Triangles are not anti-aliased. Each pixel is the vertices' colour times the texture's. */
typedef struct sco_triangles_desc {
    uint32_t struct_size;
    const sco_canvas_vertex *vertices;
    uint32_t vertex_count;
    const void *indices; /* default: each vertex in turn */
    uint32_t index_count;
    uint32_t index_size; /* 2 or 4 bytes. Default 2 */
    sco_image image;     /* default: white */
    sco_filter filter;
    /* Of the vertices and the texture alike. Dear ImGui and Nuklear want STRAIGHT. */
    sco_image_alpha alpha;
    const sco_area *scissor; /* a clip for these alone. Default: none */
} sco_triangles_desc;
#define SCO_TRIANGLES_DESC(...) SCO_DESC(sco_triangles_desc, __VA_ARGS__)

SCO_API void sco_canvas_triangles(sco_canvas *canvas, const sco_triangles_desc *desc);

/* Give either `target` or `pass`. */
typedef struct sco_canvas_draw_desc {
    uint32_t struct_size;

    /* It holds linear light if its format is a float one, and else sRGB values. Its alpha is
     * premultiplied. */
    sco_image target;
    sco_load load;
    sco_color clear;
    /* Blends in linear light, as a float target always does, and not in sRGB values as desktops
     * do. The first is free with an _SRGB format and the second with a plain one. The other way
     * round takes `srgb_views`, or else SCO_IMAGE_COPY and two copies of the target. */
    bool linear_light;

    /* Draws at the end of this pass instead, into its first colour target, and blends as is free
     * with that target's format. */
    sco_pass *pass;
} sco_canvas_draw_desc;
#define SCO_CANVAS_DRAW_DESC(...) SCO_DESC(sco_canvas_draw_desc, __VA_ARGS__)

/* The frame gets a copy of the shapes, so the canvas may be cleared or added to at once. */
SCO_API void sco_canvas_draw(sco_canvas *canvas, sco_frame *frame,
                             const sco_canvas_draw_desc *desc);

#ifdef __cplusplus
}
#endif

#endif
