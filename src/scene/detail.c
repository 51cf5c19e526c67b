/* Levels of detail, by meshoptimizer's simplifier. They share the first level's vertices. */
#include <meshoptimizer.h>

#include "base/memory.h"
#include "scene/assets.h"

enum {
    FEWEST_INDICES = 3 * 32,
    SHRINK = 4, /* each level aims for this many times fewer triangles than the last */
};

bool sco_make_detail_levels(sco_host *host, const sco_mesh_desc *desc, uint32_t first_vertex,
                            uint32_t vertex_count, sco_scene_mesh *mesh, uint32_t **indices)
{
    /* The simplifier needs room for all of its input. Each level that is kept has at most half. */
    uint32_t count = mesh->levels[0].index_count;
    uint32_t *original = sco_calloc(host, count, sizeof *original);
    uint32_t *coarser = sco_calloc(host, count + count / 4 + 1, sizeof *coarser);
    if (!original || !coarser) {
        sco_free(host, original);
        sco_free(host, coarser);
        return false;
    }
    for (uint32_t i = 0; i < count; i++)
        original[i] = (desc->indices ? desc->indices[i] : i) - first_vertex;

    const float *positions = desc->positions + (size_t)first_vertex * 3;
    const size_t stride = 3 * sizeof(float);
    float extent = meshopt_simplifyScale(positions, vertex_count, stride);
    const uint32_t *source = original;
    uint32_t *next = coarser;
    for (; mesh->level_count < SCO_MAX_DETAIL_LEVELS; mesh->level_count++) {
        const sco_detail_level *last = &mesh->levels[mesh->level_count - 1];
        if (last->index_count < FEWEST_INDICES)
            break;
        /* Borders stay, so that no gap opens towards the other parts of a model. */
        float error = 0;
        size_t kept =
            meshopt_simplify(next, source, last->index_count, positions, vertex_count, stride,
                             last->index_count / SHRINK, 1, meshopt_SimplifyLockBorder, &error);
        if (kept == 0 || kept > last->index_count / 2)
            break;
        mesh->levels[mesh->level_count] = (sco_detail_level){
            last->first_index + last->index_count, (uint32_t)kept, last->error + error * extent};
        source = next;
        next += kept;
    }
    sco_free(host, original);
    *indices = coarser;
    return true;
}
