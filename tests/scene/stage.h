/* A scene for each test, and short ways to fill it and look at it. */
#pragma once

#include "support/device.h"

#include <scoria/scene.h>

#include <math.h>

enum {
    SIZE = 32, /* of the picture */
    MIDDLE = SIZE / 2,
};

extern sco_scene *scene;

/* A test with an empty, dark scene. */
#define scene_test(test) cmocka_unit_test_setup_teardown(test, open_scene, close_scene)
int open_scene(void **state);
int close_scene(void **state);

/* Lights the scene with this radiance from each unit direction. */
typedef void sky_function(const double direction[3], float radiance[3]);
void light_with(sky_function *sky);
sky_function white_sky;
/* (1 + direction) / 2, so that a mirror's colour tells where it looks. */
sky_function compass_sky;

/* A square from -1 to 1 that faces +Z, with (0, 0) of its UVs at the top left. `desc` gives the
 * other streams, whose vertices run from the bottom left, anticlockwise. */
#define square(...) make_square(SCO_MESH_DESC(__VA_ARGS__))
sco_mesh make_square(sco_mesh_desc *desc);
#define material(...) make_material(SCO_MATERIAL_DESC(__VA_ARGS__))
sco_material make_material(const sco_material_desc *desc);
/* In the dark, it shows exactly this colour. */
#define glow(...) material(.emissive = {__VA_ARGS__})
sco_texture make_texture(uint32_t width, uint32_t height, const void *pixels, bool linear);

/* `transform` may be NULL. */
sco_node place(sco_mesh mesh, sco_material material, const double *transform);
#define SCALED(sx, sy, sz, x, y, z) \
    ((const double[]){sx, 0, 0, 0, 0, sy, 0, 0, 0, 0, sz, 0, x, y, z, 1})
#define MOVED(x, y, z) SCALED(1, 1, 1, x, y, z)

/* Draws into a new image, whose pixels last until the next call. With no camera, the view is
 * orthographic, from +Z, and just holds the square. */
const void *draw_as(sco_format format, sco_draw_desc *desc);
/* Scene-referred light, for light_at. */
#define draw_light(...) \
    draw_as(SCO_FORMAT_RGBA32F, SCO_DRAW_DESC(.tone_mapper = SCO_TONE_NONE, __VA_ARGS__))
/* sRGB bytes, for bytes_at. */
#define draw_bytes(...) draw_as(SCO_FORMAT_RGBA8, SCO_DRAW_DESC(__VA_ARGS__))

/* Pixels of the last picture. */
const float *light_at(int x, int y);
const uint8_t *bytes_at(int x, int y);

#define assert_light(pixel, r, g, b, a, tolerance) \
    check_light(pixel, (const double[]){r, g, b, a}, tolerance, __FILE__, __LINE__)
void check_light(const float *pixel, const double expected[4], double tolerance, const char *file,
                 int line);

/* The sRGB curve, between light and codes from 0 to 255. */
double light_of(double code);
int code_of(double light);
