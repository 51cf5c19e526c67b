/* Convolves a panorama with GGX lobes and with the cosine.
 *
 * Sampling at random leaves noise around small bright lights. Instead, the panorama becomes a
 * quadtree of patches, and each tile of the output sums all of the sphere: small patches where its
 * lobes change quickly, and large ones elsewhere. */
#include "scene/environment/environment.h"

#include <cglm/vec3.h>

#include "base/memory.h"
#include "base/util.h"
#include "scene/pack.h"

enum {
    ROOT_ROWS = 16,
    LEAST_DEPTH = 2,
    MOST_DEPTH = 5, /* where a patch is half as wide as the narrowest lobe */
    TILE_SIZE = 8,
    TILE_TEXELS = TILE_SIZE * TILE_SIZE,
};

/* Has the loader choose wider vectors where the processor has them. The results are the same. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_VECTORS
#endif

/* A patch is split if it is wider than this part of the angle over which the lobe changes. */
static const float tolerance = 0.55f;

typedef struct patch {
    vec3 direction; /* of the centre of its light, so that a sun stays in its place */
    float solid_angle;
    vec3 flux;
} patch;

typedef struct patch_tree {
    const sco_picture *panorama;
    uint32_t depth;                /* of the leaves */
    patch *levels[MOST_DEPTH + 1]; /* grids that are ROOT_ROWS << n high, and twice as wide */
} patch_tree;

/* Arrays by component, so that the compiler makes vector code of the loops over them. */
typedef struct tile {
    float x[TILE_TEXELS];
    float y[TILE_TEXELS];
    float z[TILE_TEXELS];
    float red[TILE_TEXELS];
    float green[TILE_TEXELS];
    float blue[TILE_TEXELS];
    float weight[TILE_TEXELS];
    vec3 center;
    float radius;
    float alpha; /* GGX's, or 0 for the cosine */
} tile;

typedef struct level_job {
    const patch_tree *tree;
    uint32_t *texels; /* the level's top left one */
    uint32_t pitch;
    uint32_t size;
    float alpha;
} level_job;

static patch *patch_at(const patch_tree *tree, uint32_t depth, uint32_t column, uint32_t row)
{
    return &tree->levels[depth][(size_t)row * (2u * ROOT_ROWS << depth) + column];
}

static void fill_leaves(void *user, size_t index)
{
    const patch_tree *tree = user;
    uint32_t row = (uint32_t)index;
    uint32_t rows = ROOT_ROWS << tree->depth;
    double step = M_PI / rows;
    float solid_angle = (float)(step * (cos(row * step) - cos((row + 1) * step)));
    for (uint32_t column = 0; column < 2 * rows; column++) {
        patch *leaf = patch_at(tree, tree->depth, column, row);
        sco_panorama_direction(((float)column + 0.5f) / (float)(2 * rows),
                               ((float)row + 0.5f) / (float)rows, leaf->direction);
        sco_panorama_mean(tree->panorama, column, row, rows, leaf->flux);
        glm_vec3_scale(leaf->flux, solid_angle, leaf->flux);
        leaf->solid_angle = solid_angle;
    }
}

static patch merge_children(const patch_tree *tree, uint32_t depth, uint32_t column, uint32_t row)
{
    patch parent = {0};
    for (uint32_t i = 0; i < 4; i++) {
        patch *child = patch_at(tree, depth + 1, 2 * column + i % 2, 2 * row + i / 2);
        /* The small term gives a black patch a direction too. */
        float light = glm_vec3_hadd(child->flux) + 1e-8f * child->solid_angle;
        glm_vec3_muladds(child->direction, light, parent.direction);
        glm_vec3_add(parent.flux, child->flux, parent.flux);
        parent.solid_angle += child->solid_angle;
    }
    glm_vec3_divs(parent.direction, glm_vec3_norm(parent.direction), parent.direction);
    return parent;
}

static bool build_tree(sco_host *host, patch_tree *tree)
{
    tree->depth = LEAST_DEPTH;
    while (tree->depth < MOST_DEPTH && (uint32_t)ROOT_ROWS << tree->depth < tree->panorama->height)
        tree->depth++;
    for (uint32_t depth = 0; depth <= tree->depth; depth++) {
        size_t rows = (size_t)ROOT_ROWS << depth;
        tree->levels[depth] = sco_alloc(host, 2 * rows * rows * sizeof(patch));
        if (!tree->levels[depth])
            return false;
    }

    sco_parallel_for(host, (size_t)ROOT_ROWS << tree->depth, fill_leaves, tree);
    for (uint32_t depth = tree->depth; depth-- > 0;) {
        uint32_t rows = ROOT_ROWS << depth;
        for (uint32_t row = 0; row < rows; row++) {
            for (uint32_t column = 0; column < 2 * rows; column++)
                *patch_at(tree, depth, column, row) = merge_children(tree, depth, column, row);
        }
    }
    return true;
}

/* The BRDF times the cosine, up to a factor, for a surface seen along its normal. */
static inline float ggx_weight(float cosine, float alpha_squared)
{
    float spread = (1 - cosine) + alpha_squared * (1 + cosine);
    float shadowing = cosine + sqrtf(cosine * cosine * (1 - alpha_squared) + alpha_squared);
    return cosine / (spread * spread * shadowing);
}

WIDE_VECTORS static void add_patch(tile *sums, const patch *source)
{
    patch light = *source; /* a copy, which the sums cannot alias */
    float alpha_squared = sums->alpha * sums->alpha;
    for (int i = 0; i < TILE_TEXELS; i++) {
        float cosine = sums->x[i] * light.direction[0] + sums->y[i] * light.direction[1] +
                       sums->z[i] * light.direction[2];
        cosine = (cosine + fabsf(cosine)) / 2;
        float weight = alpha_squared > 0 ? ggx_weight(cosine, alpha_squared) : cosine;
        sums->red[i] += weight * light.flux[0];
        sums->green[i] += weight * light.flux[1];
        sums->blue[i] += weight * light.flux[2];
        sums->weight[i] += weight * light.solid_angle;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than MOST_DEPTH */
static void gather(const patch_tree *tree, tile *sums, uint32_t depth, uint32_t column,
                   uint32_t row)
{
    patch *light = patch_at(tree, depth, column, row);
    float width = (float)M_PI / (float)(ROOT_ROWS << depth);
    float gap = glm_vec3_distance(light->direction, sums->center) - sums->radius;
    if (gap - width > (float)M_SQRT2)
        return; /* below every texel's horizon */

    float lobe_width = sums->alpha > 0 ? 1.3f * sums->alpha : 1;
    if (depth == tree->depth || width <= tolerance * SCO_MAX(gap, lobe_width)) {
        add_patch(sums, light);
        return;
    }
    for (uint32_t i = 0; i < 4; i++)
        gather(tree, sums, depth + 1, 2 * column + i % 2, 2 * row + i / 2);
}

static void aim_tile(tile *sums, uint32_t left, uint32_t top, uint32_t size)
{
    sco_texel_direction(left + TILE_SIZE / 2, top + TILE_SIZE / 2, size, sums->center);
    for (uint32_t i = 0; i < TILE_TEXELS; i++) {
        vec3 direction;
        sco_texel_direction(left + i % TILE_SIZE, top + i / TILE_SIZE, size, direction);
        sums->x[i] = direction[0];
        sums->y[i] = direction[1];
        sums->z[i] = direction[2];
        sums->radius = fmaxf(sums->radius, glm_vec3_distance(direction, sums->center));
    }
}

static void filter_tile(void *user, size_t index)
{
    const level_job *job = user;
    uint32_t left = (uint32_t)index % (job->size / TILE_SIZE) * TILE_SIZE;
    uint32_t top = (uint32_t)index / (job->size / TILE_SIZE) * TILE_SIZE;
    tile sums = {.alpha = job->alpha};
    aim_tile(&sums, left, top, job->size);

    for (uint32_t row = 0; row < ROOT_ROWS; row++) {
        for (uint32_t column = 0; column < 2 * ROOT_ROWS; column++)
            gather(job->tree, &sums, 0, column, row);
    }

    for (uint32_t i = 0; i < TILE_TEXELS; i++) {
        vec3 mean = {sums.red[i], sums.green[i], sums.blue[i]};
        glm_vec3_divs(mean, sums.weight[i], mean);
        job->texels[(top + i / TILE_SIZE) * job->pitch + left + i % TILE_SIZE] =
            sco_pack_rgb9e5(mean);
    }
}

static void filter_levels(const patch_tree *tree, sco_environment *environment)
{
    level_job job = {tree, environment->texels, environment->width, SCO_ENV_FIRST_SIZE};
    for (int level = 1; level <= SCO_ENV_IRRADIANCE; level++) {
        float roughness = (float)level / SCO_ENV_ROUGHEST;
        job.alpha = level == SCO_ENV_IRRADIANCE ? 0 : roughness * roughness;
        size_t tiles = job.size / TILE_SIZE;
        sco_parallel_for(environment->host, tiles * tiles, filter_tile, &job);
        job.texels += job.size;
        job.size = SCO_MAX(job.size / 2, SCO_ENV_LEAST_SIZE);
    }
}

bool sco_prefilter(const sco_picture *panorama, sco_environment *environment)
{
    patch_tree tree = {.panorama = panorama};
    bool ok = build_tree(environment->host, &tree);
    if (ok)
        filter_levels(&tree, environment);
    for (size_t i = 0; i < SCO_COUNT(tree.levels); i++)
        sco_free(environment->host, tree.levels[i]);
    return ok;
}
