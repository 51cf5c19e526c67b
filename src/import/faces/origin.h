/* Floats are too coarse for a model far from the origin, such as a survey. So its vertices are
 * stored relative to the first, and its root node moves them back. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Zeroed is ready. */
typedef struct sco_origin_search {
    size_t count;
    double first[3];
    double reach;
} sco_origin_search;

/* False once it has seen enough. */
static inline bool sco_origin_consider(sco_origin_search *search, const double position[3])
{
    enum {
        SAMPLES = 4096
    };
    if (!search->count)
        memcpy(search->first, position, sizeof search->first);
    for (int axis = 0; axis < 3; axis++)
        search->reach = fmax(search->reach, fabs(position[axis] - search->first[axis]));
    return ++search->count < SAMPLES;
}

/* Sets `origin` if the model is far away. */
static inline void sco_origin_choose(const sco_origin_search *search, double origin[3])
{
    const double *first = search->first;
    double distance = fabs(first[0]) + fabs(first[1]) + fabs(first[2]);
    if (isfinite(distance) && search->reach > 0 && distance > 256 * search->reach)
        memcpy(origin, first, sizeof search->first);
}
