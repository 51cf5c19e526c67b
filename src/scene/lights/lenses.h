/* Where each kind of light looks to draw its shadows. */
#pragma once

#include "scene/lights/lights.h"

enum {
    SCO_MAX_CASCADES = 4,
    SCO_CUBE_FACES = 6,
};

typedef struct sco_shadow_lens {
    sco_lens lens;
    uint32_t number; /* among all that the light may have */
    /* The sphere that a cascade serves. With no radius, the map serves every point. */
    double center[3];
    double radius;
} sco_shadow_lens;

/* Point lights do, and spots too wide for one map. */
bool sco_needs_cube(const sco_light_desc *desc);

/* For maps `size` texels a side. Returns how many there are, in the order that shaders expect. */
uint32_t sco_aim_shadows(const sco_view *view, const sco_placed_light *light, uint32_t size,
                         sco_shadow_lens lenses[SCO_CUBE_FACES]);
