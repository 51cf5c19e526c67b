/* PLY: tables, called elements, whose columns a header describes. */
#pragma once

#include "base/array.h"
#include "import/faces/corners.h"
#include "import/text/scanner.h"

typedef enum sco_ply_type {
    SCO_PLY_INT8,
    SCO_PLY_UINT8,
    SCO_PLY_INT16,
    SCO_PLY_UINT16,
    SCO_PLY_INT32,
    SCO_PLY_UINT32,
    SCO_PLY_INT64,
    SCO_PLY_UINT64,
    SCO_PLY_FLOAT32,
    SCO_PLY_FLOAT64,
} sco_ply_type;

/* What a property means. Those of one vector follow one another. */
typedef enum sco_ply_role {
    SCO_PLY_X,
    SCO_PLY_NORMAL_X = SCO_PLY_X + 3,
    SCO_PLY_RED = SCO_PLY_NORMAL_X + 3,
    SCO_PLY_U = SCO_PLY_RED + 4,
    SCO_PLY_UNUSED = SCO_PLY_U + 2,
    SCO_PLY_CORNERS, /* this and the next are lists */
    SCO_PLY_CORNER_UVS,
} sco_ply_role;

typedef struct sco_ply_property {
    sco_ply_role role;
    sco_ply_type type;
    bool is_list;
    sco_ply_type count_type;
} sco_ply_property;

typedef enum sco_ply_kind {
    SCO_PLY_OTHER,
    SCO_PLY_VERTICES, /* at most one element */
    SCO_PLY_FACES,    /* at most one element is this or the next */
    SCO_PLY_STRIPS,
} sco_ply_kind;

typedef struct sco_ply_element {
    sco_ply_kind kind;
    size_t count;
    size_t first_property;
    size_t property_count;
    uint32_t roles; /* a bit for each */
    bool has_lists;
    size_t stride;     /* of a binary row, if it has no lists */
    float least_white; /* as its colours' type implies */
} sco_ply_element;

typedef enum sco_ply_encoding {
    SCO_PLY_TEXT,
    SCO_PLY_LITTLE_ENDIAN,
    SCO_PLY_BIG_ENDIAN,
} sco_ply_encoding;

/* A place in the body. */
typedef struct sco_ply_cursor {
    sco_ply_encoding encoding;
    sco_scanner scanner; /* for text */
    const char *at;      /* for binary data */
    const char *end;
    bool is_cut_off;
} sco_ply_cursor;

enum {
    SCO_PLY_BARE_ROW_SIZE = 1 + 3 * sizeof(uint32_t)
};

/* Rows that one thread reads. */
typedef struct sco_ply_batch {
    const sco_ply_element *element;
    sco_ply_cursor cursor;
    size_t first_row;
    size_t row_count;

    sco_tally indices; /* their number, and later where they go */
    size_t most_corners;
    /* As in most scans, each row is a byte that is 3 and as many 32-bit indices, in this machine's
     * order. */
    bool has_bare_triangles;
    bool lacks_memory;
    bool has_intricate_face;
    bool has_bad_index;
    size_t bad_row;
    double bad_index;
} sco_ply_batch;

typedef SCO_ARRAY(sco_ply_batch) sco_ply_batches;

typedef struct sco_ply {
    sco_loader *loader;
    sco_ply_cursor body; /* its scanner collects all faults */
    SCO_ARRAY(sco_ply_element) elements;
    SCO_ARRAY(sco_ply_property) properties;
    const char *texture; /* or NULL */

    sco_ply_batches vertex_batches;
    sco_ply_batches face_batches;
    bool has_corner_uvs;
    double origin[3];
} sco_ply;

static inline bool sco_ply_has(const sco_ply_element *element, int first_role, int count)
{
    uint32_t wanted = ((1u << count) - 1) << first_role;
    return (element->roles & wanted) == wanted;
}

static inline size_t sco_ply_type_size(sco_ply_type type)
{
    static const uint8_t sizes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    return sizes[type];
}

/* header.c. Leaves `body` at the first row. */
bool sco_ply_read_header(sco_ply *ply, sco_bytes bytes);

/* rows.c. Finds the batches, and so proves that the file has the rows that it announces. */
bool sco_ply_find_batches(sco_ply *ply);

/* faces.c. Sets the primitives of the faces, whose vertices are those of `vertices`. */
bool sco_ply_read_faces(sco_ply *ply, const sco_model_primitive *vertices,
                        sco_model_primitive primitives[SCO_TOPOLOGIES], uint32_t *count);
