/* Vectors of three doubles: cameras need the precision, for models far from the origin. */
#pragma once

#include <math.h>

typedef struct vector {
    double x;
    double y;
    double z;
} vector;

static inline double radians(double degrees)
{
    return degrees * (M_PI / 180);
}

static inline vector vector_load(const double from[3])
{
    return (vector){from[0], from[1], from[2]};
}

static inline void vector_store(vector v, double to[3])
{
    to[0] = v.x;
    to[1] = v.y;
    to[2] = v.z;
}

/* a + b * factor */
static inline vector vector_step(vector a, vector b, double factor)
{
    return (vector){a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor};
}

static inline vector vector_between(vector from, vector to)
{
    return vector_step(to, from, -1);
}

static inline double vector_dot(vector a, vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline double vector_length(vector v)
{
    return sqrt(vector_dot(v, v));
}

/* Zero stays zero. */
static inline vector vector_unit(vector v)
{
    double length = vector_length(v);
    return vector_step((vector){0}, v, length > 0 ? 1 / length : 0);
}
