/* Sorts triangles into a tree of boxes, by the surface area heuristic over a few bins. */
#include <float.h>

#include "base/util.h"
#include "scene/pack.h"
#include "scene/refine/refiner.h"

enum {
    BINS = 16,
    MOST_JOBS = 64,
};

typedef struct box {
    float min[3];
    float max[3];
} box;

/* A run of triangles, and where their subtree goes. */
typedef struct branch {
    sco_triangle *triangles;
    uint32_t count;
    uint32_t texel;
} branch;

typedef struct building {
    uint32_t (*texels)[4];
    branch jobs[MOST_JOBS];
    size_t job_count;
} building;

/* A row of bins along one axis. */
typedef struct binning {
    size_t axis;
    float start;
    float scale;
} binning;

static const box nothing = {{FLT_MAX, FLT_MAX, FLT_MAX}, {-FLT_MAX, -FLT_MAX, -FLT_MAX}};

static void grow(box *bounds, const box *other)
{
    for (size_t i = 0; i < 3; i++) {
        bounds->min[i] = SCO_MIN(bounds->min[i], other->min[i]);
        bounds->max[i] = SCO_MAX(bounds->max[i], other->max[i]);
    }
}

static box box_of(const sco_triangle *triangle)
{
    const float(*corners)[3] = triangle->corners;
    box bounds;
    for (size_t i = 0; i < 3; i++) {
        bounds.min[i] = SCO_MIN(SCO_MIN(corners[0][i], corners[1][i]), corners[2][i]);
        bounds.max[i] = SCO_MAX(SCO_MAX(corners[0][i], corners[1][i]), corners[2][i]);
    }
    return bounds;
}

static float area_of(const box *bounds)
{
    float x = bounds->max[0] - bounds->min[0];
    float y = bounds->max[1] - bounds->min[1];
    float z = bounds->max[2] - bounds->min[2];
    return x * y + y * z + z * x;
}

static float middle_of(const box *bounds, size_t axis)
{
    return (bounds->min[axis] + bounds->max[axis]) / 2;
}

static uint32_t bin_of(const binning *row, const box *bounds)
{
    return (uint32_t)sco_limit((middle_of(bounds, row->axis) - row->start) * row->scale, 0,
                               BINS - 1);
}

/* Gives the box around the triangles, and bins along the widest spread of their middles. */
static binning measure(branch part, box *bounds)
{
    box middles = nothing;
    *bounds = nothing;
    for (uint32_t i = 0; i < part.count; i++) {
        box own = box_of(&part.triangles[i]);
        grow(bounds, &own);
        for (size_t axis = 0; axis < 3; axis++)
            own.min[axis] = own.max[axis] = middle_of(&own, axis);
        grow(&middles, &own);
    }
    size_t axis = 0;
    for (size_t i = 1; i < 3; i++) {
        if (middles.max[i] - middles.min[i] > middles.max[axis] - middles.min[axis])
            axis = i;
    }
    return (binning){axis, middles.min[axis],
                     BINS / (middles.max[axis] - middles.min[axis] + 1e-3f)};
}

/* The first bin of the second half, or 0 if all are in one. */
static uint32_t cheapest_cut(branch part, const binning *row)
{
    box bins[BINS];
    uint32_t counts[BINS] = {0};
    for (size_t i = 0; i < BINS; i++)
        bins[i] = nothing;
    for (uint32_t i = 0; i < part.count; i++) {
        box own = box_of(&part.triangles[i]);
        uint32_t bin = bin_of(row, &own);
        grow(&bins[bin], &own);
        counts[bin]++;
    }
    box after[BINS + 1] = {[BINS] = nothing};
    for (size_t i = BINS; i-- > 0;) {
        after[i] = after[i + 1];
        grow(&after[i], &bins[i]);
    }

    box before = nothing;
    uint32_t best = 0;
    float least = FLT_MAX;
    for (uint32_t cut = 1, count = 0; cut < BINS; cut++) {
        grow(&before, &bins[cut - 1]);
        count += counts[cut - 1];
        if (!counts[cut] || !count)
            continue;
        float cost =
            area_of(&before) * (float)count + area_of(&after[cut]) * (float)(part.count - count);
        best = cost < least ? cut : best;
        least = SCO_MIN(cost, least);
    }
    return best;
}

/* Moves the first half to the front, and returns its size. */
static uint32_t divide(branch part, const binning *row)
{
    uint32_t cut = part.count > 2 ? cheapest_cut(part, row) : 0;
    if (!cut)
        return part.count / 2;
    uint32_t size = 0;
    for (uint32_t i = 0; i < part.count; i++) {
        sco_triangle triangle = part.triangles[i];
        box own = box_of(&triangle);
        if (bin_of(row, &own) < cut) {
            part.triangles[i] = part.triangles[size];
            part.triangles[size++] = triangle;
        }
    }
    return size;
}

/* Writes the branch's own texels, and gives its halves if it has any. */
static bool write_branch(uint32_t (*texels)[4], branch part, branch halves[2])
{
    box bounds;
    binning row = measure(part, &bounds);
    uint32_t *out = texels[part.texel];
    /* Rounded outwards, with some to spare for the rounding of a ray's test. */
    for (size_t i = 0; i < 3; i++)
        out[i] = (uint32_t)sco_limit(bounds.min[i] - 0.25f, 0, SCO_TREE_SIDE) |
                 (uint32_t)sco_limit(bounds.max[i] + 1.25f, 0, SCO_TREE_SIDE) << 16;
    out[3] = part.texel + (uint32_t)sco_tree_texels(part.count);

    if (part.count == 1) {
        out[3] |= SCO_LEAF;
        for (size_t i = 0; i < 3; i++) {
            memcpy(texels[part.texel + 1 + i], part.triangles->corners[i], 3 * sizeof(float));
            texels[part.texel + 1 + i][3] = part.triangles->look[i];
        }
        return false;
    }
    uint32_t size = divide(part, &row);
    halves[0] = (branch){part.triangles, size, part.texel + 1};
    halves[1] = (branch){part.triangles + size, part.count - size,
                         part.texel + 1 + (uint32_t)sco_tree_texels(size)};
    return true;
}

/* Taking the smaller half first keeps at most one waiting for each bit of the count. */
static void build_job(void *user, size_t index)
{
    const building *tree = user;
    branch waiting[33];
    waiting[0] = tree->jobs[index];
    for (size_t count = 1; count > 0;) {
        branch halves[2];
        if (!write_branch(tree->texels, waiting[--count], halves))
            continue;
        size_t larger = halves[0].count < halves[1].count ? 1 : 0;
        waiting[count++] = halves[larger];
        waiting[count++] = halves[1 - larger];
    }
}

void sco_build_tree(sco_host *host, sco_triangle *triangles, uint32_t count, uint32_t (*texels)[4])
{
    building tree = {texels, {{triangles, count}}, count > 0};
    /* The top is divided here, until there are jobs for every thread. */
    for (size_t i = 0; i < tree.job_count && tree.job_count < MOST_JOBS;) {
        branch halves[2];
        if (tree.jobs[i].count > count / 8 + 1024 && write_branch(texels, tree.jobs[i], halves)) {
            tree.jobs[i] = halves[0];
            tree.jobs[tree.job_count++] = halves[1];
        } else {
            i++;
        }
    }
    sco_parallel_for(host, tree.job_count, build_job, &tree);
}
