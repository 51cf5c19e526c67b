/* Finding the vertices that are the same in every stream. */
#pragma once

#include "import/loader.h"

typedef struct sco_weld_stream {
    const void *data; /* NULL: the stream is ignored */
    size_t size;      /* of one vertex's item, with no gap between items */
} sco_weld_stream;

/* In the loader's scratch memory. */
typedef struct sco_weld {
    uint32_t count;    /* of different vertices */
    uint32_t *sources; /* for each of those, the first vertex that is it */
    uint32_t *places;  /* for each vertex, its place among those */
} sco_weld;

/* With no streams, every vertex stays apart. */
bool sco_weld_vertices(sco_loader *loader, const sco_weld_stream *streams, size_t stream_count,
                       uint32_t vertex_count, sco_weld *weld);
/* A stream's items for the welded vertices, in the model's memory. NULL if it has no data. */
void *sco_weld_gather(sco_loader *loader, const sco_weld *weld, sco_weld_stream stream);
