/* Wavefront OBJ, and its material libraries.
 *
 * The text is parted into chunks, which three parallel passes go over: one counts, so that each
 * chunk knows where its results go; one reads the vertices; and one reads the faces, which need
 * the positions to be cut into triangles. */
#pragma once

#include "base/array.h"
#include "import/faces/corners.h"
#include "import/text/scanner.h"

/* The lists that v, vt and vn add to are the first of the corners' streams. */
enum {
    SCO_OBJ_LISTS = SCO_CORNER_NORMALS + 1
};

typedef enum sco_obj_statement {
    SCO_OBJ_POSITION = SCO_CORNER_POSITIONS,
    SCO_OBJ_UV = SCO_CORNER_UVS,
    SCO_OBJ_NORMAL = SCO_CORNER_NORMALS,
    SCO_OBJ_FACE,
    SCO_OBJ_LINE,
    SCO_OBJ_POINTS,
    SCO_OBJ_OTHER,
} sco_obj_statement;

/* A chunk's faces up to the next change of name or material. */
typedef struct sco_obj_run {
    const char *start;
    const char *name;     /* the text after g or o. NULL: as before */
    const char *material; /* the same, after usemtl */
    bool starts_object;
    sco_tally indices; /* their number, and later where they go */
    size_t group;
} sco_obj_run;

typedef struct sco_obj_chunk {
    sco_scanner scanner;
    size_t counts[SCO_OBJ_LISTS];
    size_t firsts[SCO_OBJ_LISTS];
    SCO_ARRAY(sco_obj_run) runs;
    SCO_ARRAY(const char *) libraries; /* the text after each mtllib */
    size_t most_corners;
    bool has_colors;
    bool has_intricate_face;
    bool has_names;  /* which are read after the vertices */
    bool had_faults; /* in an earlier pass; their messages quote the text */
    bool lacks_memory;
} sco_obj_chunk;

typedef struct sco_obj {
    sco_loader *loader;
    sco_scanner scanner; /* of the whole file; it collects all faults */
    sco_obj_chunk *chunks;
    sco_scan_gap *gaps; /* beside `chunks` */
    size_t chunk_count;
    double origin[3];

    size_t counts[SCO_OBJ_LISTS];
    float *values[SCO_CORNER_STREAMS]; /* NULL where the file has none */
    uint32_t *choices[SCO_OBJ_LISTS];  /* as in sco_corners */
} sco_obj;

static inline sco_obj_statement sco_obj_statement_of(const sco_scanner *scanner)
{
    const char lower_case = 0x20;
    int first = scanner->word[0] | lower_case;
    if (scanner->length == 1) {
        return first == 'v'   ? SCO_OBJ_POSITION
               : first == 'f' ? SCO_OBJ_FACE
               : first == 'l' ? SCO_OBJ_LINE
               : first == 'p' ? SCO_OBJ_POINTS
                              : SCO_OBJ_OTHER;
    }
    int second = scanner->length == 2 && first == 'v' ? scanner->word[1] | lower_case : 0;
    return second == 't' ? SCO_OBJ_UV : second == 'n' ? SCO_OBJ_NORMAL : SCO_OBJ_OTHER;
}

/* Of f, l or p with this many corners. */
static inline sco_model_topology sco_obj_topology(sco_obj_statement statement, size_t corners)
{
    size_t most = statement == SCO_OBJ_FACE ? 3 : statement == SCO_OBJ_LINE ? 2 : 1;
    return sco_face_topology(SCO_MIN(corners, most));
}

static inline size_t sco_obj_index_count(sco_model_topology topology, size_t corners)
{
    if (topology == SCO_MODEL_TRIANGLES)
        return sco_face_index_count(corners);
    return topology == SCO_MODEL_LINES ? 2 * (corners - 1) : corners;
}

/* The passes. Each is a body for sco_parallel_for, over the chunks of an sco_obj. */
void sco_obj_survey(void *user, size_t index);
void sco_obj_read_vertices(void *user, size_t index);
void sco_obj_read_faces(void *user, size_t index);

/* After a chunk's last pass. The text is larger than the model, and need not be whole beside it. */
static inline void sco_obj_discard_chunk(const sco_obj *obj, size_t index)
{
    const sco_obj_chunk *chunk = &obj->chunks[index];
    if (!chunk->had_faults && !chunk->scanner.doubts && !chunk->scanner.failure.what)
        obj->gaps[index] = sco_scan_discard(&chunk->scanner);
}

/* vertices.c. Needs the survey. */
void sco_obj_find_origin(sco_obj *obj);
