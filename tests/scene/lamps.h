/* Short ways to place lights, and to compare what they do. */
#pragma once

#include "scene/stage.h"

#include <scoria/light.h>

/* At a point, with -Z along a direction. Only the light may use it, as it has no other axes. */
#define AIMED(x, y, z, dx, dy, dz) \
    ((const double[]){0, 0, 0, 0, 0, 0, 0, 0, -(dx), -(dy), -(dz), 0, x, y, z, 1})

#define lamp(transform, ...) make_lamp((sco_node){0}, transform, SCO_LIGHT_DESC(__VA_ARGS__))
sco_node make_lamp(sco_node parent, const double *transform, const sco_light_desc *desc);

/* The world's X or -Y at the centre of a pixel of the default view. */
double place_of(int pixel);

/* The radiance of glTF's default material, seen head-on, under one lux from this angle. */
double white_metal(double cosine);

/* How many passes the last frame had. */
uint32_t passes_run(void);

typedef struct snapshot {
    float pixels[SIZE][SIZE][4];
} snapshot;
#define take(...) (*(const snapshot *)draw_light(__VA_ARGS__))
