/* A transform in the parts that animations change, and the values of keys between their times. */
#pragma once

#include <scoria/animation.h>

/* Scale, then rotate, then translate. */
typedef struct sco_parts {
    double translation[3];
    double rotation[4]; /* a quaternion, xyzw, of any length. Zero turns nothing */
    double scale[3];
} sco_parts;

void sco_parts_compose(const sco_parts *parts, double matrix[16]);
/* Shear is lost, and a mirror goes into the scale along X. */
sco_parts sco_parts_of(const double matrix[16]);

/* Where a time lies among a channel's keys: its value is the sum of these, each times its share. */
typedef struct sco_key_blend {
    const float *values[4];
    double shares[4];
    size_t count;
} sco_key_blend;

sco_key_blend sco_blend_keys(const sco_animation_channel *channel, double seconds);
double sco_blended_value(const sco_key_blend *blend, size_t component);
