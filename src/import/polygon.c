/* Ear clipping, with no tolerance that would depend on the model's size. */
#include "import/polygon.h"

#include <math.h>
#include <stddef.h>

#include "base/util.h"

/* A polygon that crosses itself may have no ear. After so many vain rounds it becomes a fan. */
enum {
    MAX_STALLS = 16
};

/* Finding ears takes quadratic time or worse. These bound the corners that are looked at, and are
 * enough for an outline of about ten thousand. */
enum {
    STEPS_PER_CORNER = 8192,
    MAX_STEPS = 1 << 27,
};

static double turn(const double a[2], const double b[2], const double c[2])
{
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/* Looks along the axis nearest to the normal, from the side where the corners run anticlockwise. */
static void flatten(const float *positions, const uint32_t *corners, uint32_t count,
                    sco_polygon_corner *work)
{
    const float *first = positions + 3 * (size_t)corners[0];
    double normal[3] = {0};
    for (uint32_t i = 1; i + 1 < count; i++) {
        const float *a = positions + 3 * (size_t)corners[i];
        const float *b = positions + 3 * (size_t)corners[i + 1];
        for (int axis = 0; axis < 3; axis++) {
            int u = (axis + 1) % 3;
            int v = (axis + 2) % 3;
            normal[axis] += turn((double[]){first[u], first[v]}, (double[]){a[u], a[v]},
                                 (double[]){b[u], b[v]});
        }
    }
    int axis = fabs(normal[1]) > fabs(normal[0]);
    if (fabs(normal[2]) > fabs(normal[axis]))
        axis = 2;
    for (uint32_t i = 0; i < count; i++) {
        const float *at = positions + 3 * (size_t)corners[i];
        work[i] = (sco_polygon_corner){
            .at = {at[(axis + 1) % 3], copysign(1, normal[axis]) * at[(axis + 2) % 3]},
            .previous = (i ? i : count) - 1,
            .next = (i + 1) % count,
        };
    }
}

static double turn_at(const sco_polygon_corner *work, uint32_t i)
{
    return turn(work[work[i].previous].at, work[i].at, work[work[i].next].at);
}

static bool is_same(const double a[2], const double b[2])
{
    return a[0] == b[0] && a[1] == b[1];
}

static bool is_ear(const sco_polygon_corner *work, uint32_t tip, int64_t *steps)
{
    --*steps;
    const double *a = work[work[tip].previous].at;
    const double *b = work[tip].at;
    const double *c = work[work[tip].next].at;
    if (is_same(a, b) || is_same(b, c) || is_same(a, c))
        return true;
    if (turn(a, b, c) <= 0)
        return false;
    for (uint32_t i = work[work[tip].next].next; i != work[tip].previous; i = work[i].next) {
        const double *p = work[i].at;
        --*steps;
        if (turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0 && !is_same(p, a) &&
            !is_same(p, b) && !is_same(p, c))
            return false;
    }
    return true;
}

bool sco_triangulate_places(const float *positions, const uint32_t *corners, uint32_t count,
                            sco_polygon_corner *work, uint32_t *triangles)
{
    flatten(positions, corners, count, work);
    bool is_convex = true;
    for (uint32_t i = 0; i < count; i++)
        is_convex &= turn_at(work, i) > 0;

    uint32_t tip = 1;
    uint32_t stalls = 0;
    int64_t steps = SCO_MIN((int64_t)STEPS_PER_CORNER * count, MAX_STEPS);
    for (uint32_t left = count; left >= 3; left--) {
        if (!is_convex && left > 3 && stalls < MAX_STALLS) {
            uint32_t tries = 0;
            for (; tries < left && steps > 0 && !is_ear(work, tip, &steps); tries++)
                tip = work[tip].next;
            stalls += tries == left;
        }
        const sco_polygon_corner *ear = &work[tip];
        *triangles++ = ear->previous;
        *triangles++ = tip;
        *triangles++ = ear->next;
        work[ear->previous].next = ear->next;
        work[ear->next].previous = ear->previous;
        tip = ear->next;
    }
    return steps > 0;
}

bool sco_triangulate(const float *positions, const uint32_t *corners, uint32_t count,
                     sco_polygon_corner *work, uint32_t *triangles)
{
    bool is_exact = sco_triangulate_places(positions, corners, count, work, triangles);
    for (size_t i = 0; i < 3 * (size_t)(count - 2); i++)
        triangles[i] = corners[triangles[i]];
    return is_exact;
}
