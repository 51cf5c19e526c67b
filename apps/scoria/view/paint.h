/* The look that all panels share. Sizes are in points. */
#pragma once

#include "view/viewer.h"

#define COLOR_PANEL 0x121317e8u
#define COLOR_SHEET 0x15161affu
#define COLOR_EDGE 0xffffff1cu
#define COLOR_WELL 0xffffff12u
#define COLOR_TEXT 0xe8e9ecffu
#define COLOR_FAINT 0x969ba6ffu
#define COLOR_ACCENT 0xff8a3dffu
#define COLOR_ERROR 0xff5c5cffu

#define MARGIN 12.0f
#define PADDING 12.0f
#define TEXT_SIZE 13.0f
#define SMALL_SIZE 11.0f

typedef struct painter {
    const view_stage *stage;
    float width;
    float height;
} painter;

/* Counts as people read them, such as "950" or "1.25 M". */
typedef struct short_text {
    char text[32];
} short_text;
short_text count_text(uint64_t count);

static inline void paint_box(const painter *paint, sco_area box, float radius, uint32_t color)
{
    sco_canvas_rect(paint->stage->canvas,
                    SCO_SHAPE_DESC(.box = box, .radius = radius, .color = sco_rgba(color)));
}

static inline void paint_panel(const painter *paint, sco_area box, uint32_t color)
{
    sco_canvas_rect(paint->stage->canvas,
                    SCO_SHAPE_DESC(.box = box, .radius = 8, .color = sco_rgba(color), .border = 1,
                                   .border_color = sco_rgba(COLOR_EDGE)));
}

static inline sco_area paint_text(const painter *paint, sco_text_desc *desc, uint32_t color)
{
    desc->color = sco_rgba(color);
    return paint->stage->has_fonts ? sco_canvas_text(paint->stage->canvas, desc) : (sco_area){0};
}

/* In whole points, so that the edges of what is built around it are sharp. */
static inline sco_area measure_text(const painter *paint, const sco_text_desc *desc)
{
    sco_area box =
        paint->stage->has_fonts ? sco_canvas_measure(paint->stage->canvas, desc) : (sco_area){0};
    return (sco_area){0, 0, ceilf(box.width), ceilf(box.height)};
}

void paint_panels(const painter *paint, const viewer *view);
/* Returns its height, which is 0 if it does not show. */
float paint_timeline(const painter *paint, const viewer *view);
void paint_overlay(const painter *paint, const viewer *view);
