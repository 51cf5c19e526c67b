#include "import/weld.h"

#include <string.h>

#include "base/hash.h"

static const void *item(const sco_weld_stream *stream, uint32_t vertex)
{
    return (const char *)stream->data + vertex * stream->size;
}

static uint64_t hash_vertex(const sco_weld_stream *streams, size_t count, uint32_t vertex)
{
    uint64_t hash = 0;
    for (const sco_weld_stream *stream = streams; stream < streams + count; stream++) {
        if (stream->data)
            hash = sco_hash(item(stream, vertex), stream->size, hash);
    }
    return hash;
}

static bool are_same(const sco_weld_stream *streams, size_t count, uint32_t a, uint32_t b)
{
    for (const sco_weld_stream *stream = streams; stream < streams + count; stream++) {
        if (stream->data && memcmp(item(stream, a), item(stream, b), stream->size) != 0)
            return false;
    }
    return true;
}

bool sco_weld_vertices(sco_loader *loader, const sco_weld_stream *streams, size_t stream_count,
                       uint32_t vertex_count, sco_weld *weld)
{
    *weld = (sco_weld){
        .sources = sco_loader_scratch(loader, vertex_count, sizeof(uint32_t)),
        .places = sco_loader_scratch(loader, vertex_count, sizeof(uint32_t)),
    };
    if (loader->failed)
        return false;
    if (!stream_count) {
        for (; weld->count < vertex_count; weld->count++)
            weld->sources[weld->count] = weld->places[weld->count] = weld->count;
        return true;
    }

    /* Open addressing, at most half full. A slot holds a place counted from 1, or 0. */
    size_t capacity = 2 * (size_t)vertex_count;
    uint32_t *slots = sco_calloc(loader->host, capacity, sizeof *slots);
    if (!slots)
        return sco_loader_fail_memory(loader);
    for (uint32_t vertex = 0; vertex < vertex_count; vertex++) {
        size_t at = hash_vertex(streams, stream_count, vertex) % capacity;
        while (slots[at] && !are_same(streams, stream_count, vertex, weld->sources[slots[at] - 1]))
            at = (at + 1) % capacity;
        if (!slots[at]) {
            weld->sources[weld->count++] = vertex;
            slots[at] = weld->count;
        }
        weld->places[vertex] = slots[at] - 1;
    }
    sco_free(loader->host, slots);
    return true;
}

void *sco_weld_gather(sco_loader *loader, const sco_weld *weld, sco_weld_stream stream)
{
    char *items = stream.data ? sco_loader_geometry(loader, weld->count, stream.size) : NULL;
    for (uint32_t i = 0; items && i < weld->count; i++)
        memcpy(items + i * stream.size, item(&stream, weld->sources[i]), stream.size);
    return items;
}
