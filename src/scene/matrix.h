/* Vectors and affine matrices in double precision, which cglm lacks. Matrices are by columns. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* clang-format off */
#define SCO_IDENTITY {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}
/* clang-format on */

static inline bool sco_all_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i]))
            return false;
    }
    return true;
}

static inline double sco_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void sco_cross(const double a[3], const double b[3], double result[3])
{
    result[0] = a[1] * b[2] - a[2] * b[1];
    result[1] = a[2] * b[0] - a[0] * b[2];
    result[2] = a[0] * b[1] - a[1] * b[0];
}

/* False, with the vector unchanged, if it has no direction. */
static inline bool sco_normalize(double vector[3])
{
    double length = sqrt(sco_dot(vector, vector));
    if (!isnormal(length))
        return false;
    for (int i = 0; i < 3; i++)
        vector[i] /= length;
    return true;
}

/* The unit vector to the right of a unit `forward`. False if `up` runs along that. */
static inline bool sco_try_right(const double forward[3], const double up[3], double right[3])
{
    sco_cross(forward, up, right);
    return sco_dot(right, right) > 1e-24 * sco_dot(up, up) && sco_normalize(right);
}

/* The same, falling back on +Y. From straight above or below, it is as if one had come from +Z. */
static inline void sco_find_right(const double forward[3], const double up[3], double right[3])
{
    if (!sco_try_right(forward, up, right) && !sco_try_right(forward, (double[]){0, 1, 0}, right))
        sco_try_right(forward, (double[]){0, 0, forward[1]}, right);
}

/* `w` is 1 for a point, and 0 for a direction. */
static inline void sco_transform(const double matrix[16], const double vector[3], double w,
                                 double result[3])
{
    for (int i = 0; i < 3; i++)
        result[i] = matrix[i] * vector[0] + matrix[4 + i] * vector[1] + matrix[8 + i] * vector[2] +
                    matrix[12 + i] * w;
}

/* The last row of each is taken to be 0 0 0 1. */
static inline void sco_multiply(const double a[16], const double b[16], double result[16])
{
    for (size_t column = 0; column < 4; column++) {
        result[4 * column + 3] = column == 3;
        sco_transform(a, b + 4 * column, column == 3, result + 4 * column);
    }
}

static inline double sco_determinant(const double matrix[16])
{
    double cross[3];
    sco_cross(matrix, matrix + 4, cross);
    return sco_dot(cross, matrix + 8);
}

/* Two floats whose sum keeps most of a double's precision. */
static inline void sco_split(double value, float *high, float *low)
{
    /* Without `volatile`, GCC 12's vectoriser drops the rounding and makes `low` 0. */
    volatile float rounded = (float)value;
    *high = rounded;
    *low = (float)(value - rounded);
}
