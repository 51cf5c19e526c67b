/* The model that the tests of the command line share. */
#pragma once

/* Writes squares.gltf. Its squares run from -1 to 1 in X and Y unless said otherwise, face both
 * ways, and give off light: red (0.5, 0, 0) or green (0, 0.25, 0). Its scenes are
 *
 *   0 one      a red square at Z = 0, and the cameras "long" (perspective, at Z = 8, seeing 2 up
 *              and down there) and "flat" (orthographic, at X = 1, seeing 4 up and down)
 *   1 layers   a green square half as large at Z = 1, and then a red one at Z = 0
 *   2 floor    a red square at Y = 0, and a green one a quarter as large above its -Z edge
 *   3 far      a red square 1 cm across, 100 km from the origin along each axis
 *   4 nothing
 *   5 stripes  a square whose light is a texture of 64x64 with a white left half
 */
void write_squares(void);

/* Arguments that show the squares' own light and nothing else. */
#define SQUARES "squares.gltf --environment none --tonemap linear "
