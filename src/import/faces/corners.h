/* Faces whose corners choose a position, a normal and so on separately, as lists of vertices. */
#pragma once

#include "base/array.h"
#include "import/loader.h"
#include "import/polygon.h"

enum {
    SCO_TOPOLOGIES = SCO_MODEL_POINTS + 1
};

/* For each topology a number of indices, or a place among them. */
typedef struct sco_tally {
    size_t of[SCO_TOPOLOGIES];
} sco_tally;

/* A face of one corner is a point, and one of two a line. */
static inline sco_model_topology sco_face_topology(size_t corners)
{
    return corners >= 3 ? SCO_MODEL_TRIANGLES : corners == 2 ? SCO_MODEL_LINES : SCO_MODEL_POINTS;
}

static inline size_t sco_face_index_count(size_t corners)
{
    return corners > 3 ? 3 * (corners - 2) : corners;
}

static inline size_t sco_tally_sum(const sco_tally *tally)
{
    return tally->of[SCO_MODEL_TRIANGLES] + tally->of[SCO_MODEL_LINES] +
           tally->of[SCO_MODEL_POINTS];
}

static inline void sco_tally_add(sco_tally *sum, const sco_tally *more)
{
    for (int i = 0; i < SCO_TOPOLOGIES; i++)
        sum->of[i] += more->of[i];
}

/* Where each topology starts, if they follow one another from `first`. */
static inline sco_tally sco_tally_starts(const sco_tally *counts, size_t first)
{
    return (sco_tally){{first, first + counts->of[0], first + counts->of[0] + counts->of[1]}};
}

/* Fails the load if that many indices are past a limit. */
bool sco_tally_check(sco_loader *loader, const sco_tally *counts);

/* Appends a copy of `vertices` for each topology that has indices. Those of `vertices` hold them
 * all, one topology after another. Returns the number of copies. */
uint32_t sco_split_topologies(const sco_model_primitive *vertices, const sco_tally *counts,
                              sco_model_primitive *primitives);

/* One thread's room for cutting faces into triangles. */
typedef struct sco_face_cutter {
    sco_polygon_corner *work;
    uint32_t *order; /* for each index of the face, the corner that gives it */
    uint32_t
        *corners; /* the caller's: first a position for each corner, then as much for any use */
    bool has_given_up; /* on some face, which it cut as a fan */
} sco_face_cutter;

/* `corners` gets `lists` times `most_corners` items. False when memory is short. */
bool sco_face_cutter_init(sco_face_cutter *cutter, sco_host *host, size_t most_corners,
                          size_t lists);
void sco_face_cutter_finish(sco_face_cutter *cutter, sco_host *host);

/* Sets `order` for a face of `count` corners. */
static inline void sco_cut_face(sco_face_cutter *cutter, const float *positions, size_t count)
{
    for (uint32_t i = 0; i < 3; i++)
        cutter->order[i] = i;
    if (count > 3 && !sco_triangulate_places(positions, cutter->corners, (uint32_t)count,
                                             cutter->work, cutter->order))
        cutter->has_given_up = true;
}

void sco_warn_of_intricate_face(sco_loader *loader);

typedef enum sco_corner_stream {
    SCO_CORNER_POSITIONS,
    SCO_CORNER_UVS,
    SCO_CORNER_NORMALS,
    SCO_CORNER_COLORS,
    SCO_CORNER_STREAMS,
} sco_corner_stream;

#define SCO_NO_CHOICE UINT32_MAX

/* Zeroed with the first four members set is ready. */
typedef struct sco_corners {
    sco_loader *loader;
    size_t position_count;
    const float *values[SCO_CORNER_STREAMS]; /* or NULL */
    /* For each corner its item of `values`, or SCO_NO_CHOICE. NULL: the item is its position's. */
    uint32_t *choices[SCO_CORNER_STREAMS];

    uint32_t *newest; /* for each position its latest vertex, counted from 1 over all calls */
    uint32_t made;    /* by earlier calls */
    SCO_ARRAY(struct sco_corner_vertex) vertices;
} sco_corners;

/* Makes vertices for `count` corners from `first`, in the order of their first use, and turns the
 * corners' choices of position into the primitive's indices. A stream is left out if none of the
 * corners has it; normals are left out unless all have. */
bool sco_corners_gather(sco_corners *corners, size_t first, size_t count,
                        sco_model_primitive *primitive);
void sco_corners_finish(sco_corners *corners);
