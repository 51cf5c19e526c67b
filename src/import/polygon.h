/* Cutting polygons into triangles. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct sco_polygon_corner {
    double at[2];
    uint32_t previous;
    uint32_t next;
} sco_polygon_corner;

/* Writes `count` - 2 triangles with the polygon's winding. It may be concave, and may reach a hole
 * along a doubled edge. `corners` index `positions`, of three floats each. `work` has room for
 * `count`, which is at least 3. False if it is so intricate that a part had to become a fan. */
bool sco_triangulate(const float *positions, const uint32_t *corners, uint32_t count,
                     sco_polygon_corner *work, uint32_t *triangles);
/* The same, but the triangles hold places in `corners`. */
bool sco_triangulate_places(const float *positions, const uint32_t *corners, uint32_t count,
                            sco_polygon_corner *work, uint32_t *triangles);
