/* A canvas and a small RGBA8 target, fresh for each test. */
#pragma once

#include "support/device.h"

#include <scoria/canvas.h>

enum {
    SIDE = 64
};

extern sco_canvas *canvas;
extern sco_image target;

int open_easel(void **state);
int close_easel(void **state);
int clear_easel(void **state);
#define canvas_test(test) cmocka_unit_test_setup_teardown(test, clear_easel, check_device)

#define WHITE sco_rgba(0xffffffff)
#define rect(...) sco_canvas_rect(canvas, SCO_SHAPE_DESC(__VA_ARGS__))
#define line(...) sco_canvas_line(canvas, SCO_LINE_DESC(__VA_ARGS__))
#define stamp(...) sco_canvas_image(canvas, SCO_STAMP_DESC(__VA_ARGS__))
#define text(...) sco_canvas_text(canvas, white_by_default(SCO_TEXT_DESC(__VA_ARGS__)))
static inline sco_text_desc *white_by_default(sco_text_desc *desc)
{
    if (desc->color.a == 0)
        desc->color = WHITE;
    return desc;
}
#define triangles(...) sco_canvas_triangles(canvas, SCO_TRIANGLES_DESC(__VA_ARGS__))

/* Draws the canvas, by default into `target`, and reads the result for the next functions. Clears
 * the canvas. */
#define show(...) show_with(SCO_CANVAS_DRAW_DESC(__VA_ARGS__))
void show_with(sco_canvas_draw_desc *desc);
/* The same, but it must fail with these words; what was right still shows. */
void show_failure(sco_error_code code, const char *words);

const uint8_t *at(int x, int y);
/* The sum of alpha over a part of the picture, in pixels. */
double ink(int left, int top, int right, int bottom);
uint64_t last_draws(void);

sco_image make_picture(sco_format format, uint32_t width, uint32_t height, const void *texels);
double encode(double light);
double decode(double value);
