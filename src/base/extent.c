#include "base/extent.h"

#include <float.h>

#include "base/util.h"

enum {
    LEAST_SHARE = 1 << 17, /* of indices */
    MOST_SHARES = 32,
};

typedef struct measuring {
    sco_points points;
    uint64_t share_count;
    sco_extent found[MOST_SHARES];
} measuring;

static const sco_extent nothing = {
    UINT32_MAX, 0, {FLT_MAX, FLT_MAX, FLT_MAX}, {-FLT_MAX, -FLT_MAX, -FLT_MAX}, SCO_NO_FAULT};

static inline void include(sco_extent *all, uint32_t first, uint32_t last, const float min[3],
                           const float max[3])
{
    all->first = SCO_MIN(all->first, first);
    all->last = SCO_MAX(all->last, last);
    for (size_t axis = 0; axis < 3; axis++) {
        all->min[axis] = SCO_MIN(all->min[axis], min[axis]);
        all->max[axis] = SCO_MAX(all->max[axis], max[axis]);
    }
}

static inline bool is_finite(const float point[3])
{
    return point[0] * 0 + point[1] * 0 + point[2] * 0 == 0;
}

static void measure_share(void *user, size_t share)
{
    measuring *job = user;
    const sco_points points = job->points;
    uint32_t start = (uint32_t)(points.index_count * (uint64_t)share / job->share_count);
    uint32_t end = (uint32_t)(points.index_count * ((uint64_t)share + 1) / job->share_count);
    sco_extent found = nothing;
    for (uint32_t place = start; place < end; place++) {
        uint32_t index = points.indices ? points.indices[place] : place;
        const float *point = index < points.count ? points.positions + 3 * (size_t)index : NULL;
        if (!point || !is_finite(point)) {
            found.fault = place;
            break;
        }
        include(&found, index, index, point, point);
    }
    job->found[share] = found;
}

sco_extent sco_extent_of(sco_host *host, sco_points points)
{
    measuring job;
    job.points = points;
    job.share_count = SCO_MIN(sco_divide_up(points.index_count, LEAST_SHARE), MOST_SHARES);
    sco_parallel_for(host, job.share_count, measure_share, &job);
    sco_extent all = nothing;
    for (const sco_extent *one = job.found; one < job.found + job.share_count; one++) {
        include(&all, one->first, one->last, one->min, one->max);
        all.fault = SCO_MIN(all.fault, one->fault);
    }
    return all;
}
