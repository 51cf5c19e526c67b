/* Older formats' materials. */
#pragma once

#include <math.h>

/* A Blinn-Phong exponent n matches a microfacet slope of sqrt(2 / (n + 2)), and roughness is the
 * root of the slope. */
static inline float sco_roughness_from_phong(float exponent)
{
    return sqrtf(sqrtf(2 / (fmaxf(exponent, 0) + 2)));
}
