/* Joining the corners that facets have in common, which leaves about a sixth of them.
 *
 * Each batch of facets is joined by itself, so that batches run in parallel and their tables stay
 * in the cache. The few vertices that are thereby stored twice change nothing in the picture. */
#include <stdatomic.h>
#include <string.h>

#include "import/faces/corners.h"
#include "import/stl/stl.h"

enum {
    BATCH_FACETS = UINT16_MAX / 3,
    MAX_PROBES = 8, /* after which a corner stays apart, so that no file can make this slow */
};

typedef struct indexer {
    sco_host *host;
    sco_stl_facets facets;
    uint32_t *indices;
    size_t *batch_vertices; /* their number, and later the first of them */
    float *positions;
    float *colors;
    atomic_bool lacks_memory;
} indexer;

static sco_stl_facets batch_of(const indexer *job, size_t batch)
{
    sco_stl_facets facets = job->facets;
    facets.first += batch * BATCH_FACETS * facets.stride;
    facets.count = SCO_MIN(facets.count - batch * BATCH_FACETS, BATCH_FACETS);
    return facets;
}

static const char *corner_at(const sco_stl_facets *facets, uint32_t corner)
{
    return facets->first + corner / 3 * facets->stride + corner % 3 * SCO_STL_CORNER_SIZE;
}

static bool are_same(const sco_stl_facets *facets, uint32_t a, uint32_t b)
{
    return memcmp(corner_at(facets, a), corner_at(facets, b), SCO_STL_CORNER_SIZE) == 0 &&
           (!facets->is_colored ||
            sco_stl_facet_bits(facets, a / 3) == sco_stl_facet_bits(facets, b / 3));
}

static uint32_t hash_corner(const char *corner)
{
    uint64_t xy;
    uint32_t z;
    memcpy(&xy, corner, sizeof xy);
    memcpy(&z, corner + sizeof xy, sizeof z);
    uint64_t mixed = xy * 0x9e3779b97f4a7c15u;
    return (uint32_t)((mixed ^ mixed >> 32 ^ z) * 0xd6e8feb86659fd93u >> 40);
}

/* A slot holds a corner counted from 1, or 0. Returns the first corner that is like this one. */
static uint32_t find_first(const sco_stl_facets *facets, uint16_t *slots, uint32_t mask,
                           uint32_t corner)
{
    uint32_t hash = hash_corner(corner_at(facets, corner));
    for (uint32_t probe = 0; probe < MAX_PROBES; probe++) {
        uint16_t *slot = &slots[(hash + probe) & mask];
        if (!*slot) {
            *slot = (uint16_t)(corner + 1);
            break;
        }
        if (are_same(facets, corner, *slot - 1u))
            return *slot - 1u;
    }
    return corner;
}

static void number_corners(void *user, size_t batch)
{
    indexer *job = user;
    sco_stl_facets facets = batch_of(job, batch);
    uint32_t corner_count = 3 * (uint32_t)facets.count;
    uint32_t mask = UINT32_MAX >> __builtin_clz(2 * corner_count);
    uint16_t *slots = sco_calloc(job->host, (size_t)mask + 1, sizeof *slots);
    if (!slots) {
        job->lacks_memory = true;
        return;
    }
    uint32_t *indices = job->indices + 3 * batch * BATCH_FACETS;
    uint32_t count = 0;
    for (uint32_t corner = 0; corner < corner_count; corner++) {
        uint32_t first = find_first(&facets, slots, mask, corner);
        indices[corner] = first == corner ? count++ : indices[first];
    }
    job->batch_vertices[batch] = count;
    sco_free(job->host, slots);
}

static void gather_vertices(void *user, size_t batch)
{
    const indexer *job = user;
    sco_stl_facets facets = batch_of(job, batch);
    uint32_t *indices = job->indices + 3 * batch * BATCH_FACETS;
    size_t first = job->batch_vertices[batch];
    size_t next = first;
    for (uint32_t corner = 0; corner < 3 * facets.count; corner++) {
        indices[corner] += (uint32_t)first;
        if (indices[corner] != next)
            continue;
        memcpy(job->positions + 3 * next, corner_at(&facets, corner), SCO_STL_CORNER_SIZE);
        if (job->colors)
            job->colors[4 * next] = sco_stl_facet_bits(&facets, corner / 3);
        next++;
    }
}

bool sco_stl_index_facets(sco_loader *loader, sco_stl_facets facets, sco_model_primitive *primitive)
{
    size_t batch_count = sco_divide_up(facets.count, BATCH_FACETS);
    if (!sco_tally_check(loader, &(sco_tally){.of[SCO_MODEL_TRIANGLES] = 3 * facets.count}))
        return false;
    indexer job = {
        .host = loader->host,
        .facets = facets,
        .indices = sco_loader_raw_geometry(loader, facets.count, 3 * sizeof *job.indices),
        .batch_vertices = sco_loader_scratch(loader, batch_count, sizeof *job.batch_vertices),
    };
    if (loader->failed)
        return false;
    sco_parallel_for(loader->host, batch_count, number_corners, &job);
    if (job.lacks_memory)
        return sco_loader_fail_memory(loader);

    size_t count = 0;
    for (size_t i = 0; i < batch_count; i++) {
        size_t own = job.batch_vertices[i];
        job.batch_vertices[i] = count;
        count += own;
    }
    if (!sco_loader_charge(loader, SCO_LIMIT_VERTICES, count))
        return false;
    job.positions = sco_loader_raw_geometry(loader, count, 3 * sizeof(float));
    job.colors = facets.is_colored ? sco_loader_geometry(loader, count, 4 * sizeof(float)) : NULL;
    if (loader->failed)
        return false;
    sco_parallel_for(loader->host, batch_count, gather_vertices, &job);

    *primitive = (sco_model_primitive){
        .material = loader->materials,
        .vertex_count = (uint32_t)count,
        .positions = job.positions,
        .colors = job.colors,
        .index_count = (uint32_t)(3 * facets.count),
        .indices = job.indices,
    };
    return true;
}
