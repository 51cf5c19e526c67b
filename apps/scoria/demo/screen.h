/* A small screen on the plinth, whose material shows a canvas. */
#pragma once

#include <scoria/canvas.h>

#include "demo.h"
#include "mesh.h"

typedef struct demo_screen {
    sco_canvas *canvas;
    sco_image image;
    sco_font font; /* null on a machine with no fonts */
    demo_mesh parts[2];
} demo_screen;

/* Close it either way. */
bool screen_open(demo_screen *screen, const demo_extras_desc *desc, sco_error *error);
void screen_close(demo_screen *screen, sco_gpu *gpu);
void screen_draw(const demo_screen *screen, sco_frame *frame, double seconds);
