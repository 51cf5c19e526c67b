/* The steps from a panorama to the atlas that shaders/shared.h describes. */
#pragma once

#include <scoria/environment.h>

#include "scene/shaders/shared.h"

struct sco_environment {
    sco_host *host;
    bool owns_host;
    uint32_t sharp_size; /* of level 0 */
    uint32_t width;
    uint32_t height;
    uint32_t *texels; /* RGB9E5 */
};

/* panorama.c: an equirectangular picture. */

/* Fills in level 0. */
void sco_panorama_resample(const sco_picture *panorama, sco_environment *environment);
/* The mean radiance over a cell of a grid that is `rows` high and twice as wide. Every pixel
 * counts by the area that it has in the cell, so that a sun keeps its energy. */
void sco_panorama_mean(const sco_picture *panorama, uint32_t column, uint32_t row, uint32_t rows,
                       float radiance[3]);
/* The unit direction at a place that runs from 0 to 1 across the picture and down it. */
void sco_panorama_direction(float u, float v, float direction[3]);

/* prefilter.c. Fills in the other levels and the irradiance. False when memory is short. */
bool sco_prefilter(const sco_picture *panorama, sco_environment *environment);

/* studio.c. The caller frees the pixels, which are NULL when memory is short. */
sco_picture sco_studio_paint(sco_host *host);
/* Changes when the studio's lights do. */
uint64_t sco_studio_hash(uint64_t seed);
