/* The state of one load. A format's reader fills in the model's nodes, meshes and materials, and
 * says where its images are; the steps in load.c do the rest for every format.
 *
 * The first failure sticks and later ones are dropped, so a reader may do a run of harmless steps
 * and look at `failed` once. */
#pragma once

#include <math.h>

#include <scoria/import.h>

#include "base/arena.h"
#include "base/error.h"
#include "base/memory.h"
#include "import/budget.h"
#include "import/files.h"

enum {
    SCO_MOST_SKIN_JOINTS = UINT16_MAX + 1
};

/* How much of a file one job reads. The fuzzer's files are small, but must have seams too. */
#ifdef SCO_FUZZING
#define SCO_JOB_SIZE(usual, fuzzed) (fuzzed)
#else
#define SCO_JOB_SIZE(usual, fuzzed) (usual)
#endif

/* An encoded picture: the bytes, or else the name of a file. Neither: there is none. */
typedef struct sco_picture_source {
    sco_bytes bytes;
    const char *file;
} sco_picture_source;

/* Older formats keep in two pictures what a material wants in one. */
typedef enum sco_image_merge {
    SCO_MERGE_NONE,
    SCO_MERGE_COLOR_OPACITY,
    SCO_MERGE_ROUGHNESS_METALNESS,
    SCO_MERGE_ONLY_NORMALS, /* one picture, left out unless it is a normal map */
} sco_image_merge;

typedef struct sco_image_source {
    sco_picture_source pictures[2];
    sco_image_merge merge;
} sco_image_source;

typedef struct sco_loader {
    sco_host *host;
    sco_model_load_desc options;
    sco_budget budget;
    sco_files files;
    sco_arena scratch; /* lasts for the load */

    sco_model *model;
    sco_arena *arena; /* lasts as long as the model */

    /* The model's own arrays, still writable. */
    sco_model_node *nodes;
    sco_model_material *materials;
    sco_model_image *images;
    const char **warnings;

    sco_image_source *image_sources; /* one for each image */
    const sco_model_node *root;      /* converts axes and units; NULL if they need none */

    bool failed;
    sco_error error;
} sco_loader;

void sco_loader_set_error(sco_loader *loader, sco_error_code code, const char *format, ...)
    SCO_PRINTF(3);
/* Yields false, like sco_fail. */
#define sco_loader_fail(...) (sco_loader_set_error(__VA_ARGS__), sco_false())

static inline bool sco_loader_fail_memory(sco_loader *loader)
{
    return sco_loader_fail(loader, SCO_ERROR_HOST_MEMORY, "out of memory");
}

/* How much counts as done after each step. Decoding the images is the rest. */
#define SCO_PROGRESS_READ 0.1f
#define SCO_PROGRESS_PARSED 0.4f

static inline bool sco_loader_fail_cancelled(sco_loader *loader)
{
    return sco_loader_fail(loader, SCO_ERROR_CANCELLED, "the load was cancelled");
}

/* Tells the caller, and fails the load if it wants no more. */
static inline bool sco_loader_progress(sco_loader *loader, float done)
{
    const sco_model_load_desc *options = &loader->options;
    return !options->progress || options->progress(options->user, done) ||
           sco_loader_fail_cancelled(loader);
}

void sco_loader_warn(sco_loader *loader, const char *format, ...) SCO_PRINTF(2);

static inline bool sco_all_finite(const float *values, size_t count)
{
    bool finite = true;
    for (size_t i = 0; i < count; i++)
        finite &= isfinite(values[i]) != 0;
    return finite;
}

/* As sco_budget_check and sco_budget_charge, but they fail the load. A reader checks a count that
 * its file claims before it allocates for it, and its depth as it descends. It charges the vertices
 * of each primitive, and what it unpacks into memory other than the geometry's below. Nodes and
 * triangles are checked for it. */
bool sco_loader_check(sco_loader *loader, sco_limit limit, uint64_t amount);
bool sco_loader_charge(sco_loader *loader, sco_limit limit, uint64_t amount);

/* Zeroed memory: for the model, for this load only, and the same two for vertices, indices, keys
 * and whatever else is unpacked, which count as decoded bytes. Each fails the load when it returns
 * NULL. */
void *sco_loader_keep(sco_loader *loader, size_t count, size_t size);
void *sco_loader_scratch(sco_loader *loader, size_t count, size_t size);
void *sco_loader_geometry(sco_loader *loader, size_t count, size_t size);
void *sco_loader_scratch_geometry(sco_loader *loader, size_t count, size_t size);
/* For geometry that the reader fills whole. It is not zeroed, so its pages come only as it does. */
void *sco_loader_raw_geometry(sco_loader *loader, size_t count, size_t size);
/* A printable copy for the model. Never NULL. */
const char *sco_loader_name(sco_loader *loader, const char *name);

/* Each makes room for `count` items. Materials start as the default one; images are counted in
 * the model by the reader, as it fills them in. */
bool sco_loader_reserve_materials(sco_loader *loader, uint32_t count);
bool sco_loader_reserve_images(sco_loader *loader, size_t count);

/* Finds a name, or else an index in decimal. If none is wanted, `chosen` stays as it is. */
bool sco_loader_choose(sco_loader *loader, const char *kind, const char *wanted,
                       const char *const *names, uint32_t count, uint32_t *chosen);
/* Records the scenes' names, and picks the one that the options ask for, or else `preferred`. */
bool sco_loader_choose_scene(sco_loader *loader, const char *const *names, uint32_t count,
                             uint32_t preferred);
