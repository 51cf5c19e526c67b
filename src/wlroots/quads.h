/* wlroots' drawing calls, kept until they can go into one frame. */
#pragma once

#include "wlroots/texture.h"

typedef struct sco_wlr_quad {
    /* Takes the unit square to the target's pixels, as in sco_canvas_set_transform. */
    float matrix[6];
    sco_color color;          /* multiplies the texture */
    sco_wlr_picture picture;  /* default: white */
    sco_wlr_texture *texture; /* if set, it gives the picture and is held */
    sco_area crop;
    sco_filter filter;
    bool replaces; /* what is there, instead of blending with it */

    /* Set by sco_wlr_quads_add. */
    size_t first_rect;
    size_t rect_count;
    bool is_copy;
} sco_wlr_quad;

typedef struct sco_wlr_quads {
    sco_wlr_renderer *renderer;
    sco_wlr_picture target;
    SCO_ARRAY(sco_wlr_quad) list;
    SCO_ARRAY(sco_rect) rects; /* each quad is cut to some of these, which do not overlap */
    pixman_region32_t drawn;
    bool is_short_of_memory;
} sco_wlr_quads;

/* Makes the renderer's pipelines and samplers. */
bool sco_wlr_quads_prepare(sco_wlr_renderer *renderer, sco_error *error);

void sco_wlr_quads_init(sco_wlr_quads *quads, sco_wlr_renderer *renderer, sco_wlr_picture target);
/* After the frame that they were drawn in has been submitted. */
void sco_wlr_quads_finish(sco_wlr_quads *quads);

/* `clip` may be NULL. A failure goes to the frame. */
void sco_wlr_quads_add(sco_wlr_quads *quads, sco_wlr_quad quad, const pixman_region32_t *clip);
/* Adds the passes that draw them. */
void sco_wlr_quads_draw(const sco_wlr_quads *quads, sco_frame *frame);

static inline sco_rect sco_wlr_rect_of(pixman_box32_t box)
{
    return (sco_rect){box.x1, box.y1, box.x2 - box.x1, box.y2 - box.y1};
}
