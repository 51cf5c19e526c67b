#include "gpu/stream.h"

#include "gpu/frame.h"

enum {
    PIECE_SIZE = 32 << 10,
    FIRST_CHUNK_SIZE = 256 << 10,
    MOST_DOUBLINGS = 6,
    CHUNK_PATIENCE = 60, /* turns of its slot that a chunk stays without being used */
};

struct sco_stream_chunk {
    sco_buffer handle;
    sco_resource *storage;
    uint64_t used;
    uint32_t idle_turns;
};

void sco_streams_reset(sco_gpu *gpu, sco_streams *streams)
{
    size_t kept = 0;
    SCO_EACH (chunk, &streams->chunks) {
        chunk->idle_turns = chunk->used ? 0 : chunk->idle_turns + 1;
        chunk->used = 0;
        if (chunk->idle_turns > CHUNK_PATIENCE)
            sco_buffer_remove(gpu, chunk->handle);
        else
            streams->chunks.items[kept++] = *chunk;
    }
    streams->chunks.count = kept;
}

void sco_streams_finish(sco_gpu *gpu, sco_streams *streams)
{
    SCO_EACH (chunk, &streams->chunks)
        sco_buffer_remove(gpu, chunk->handle);
    sco_array_free(gpu->host, &streams->chunks);
}

bool sco_streams_flush(sco_frame *frame)
{
    sco_error error;
    SCO_EACH (chunk, &frame->slot->streams.chunks) {
        if (!sco_memory_flush(frame->gpu, &chunk->storage->memory, 0, chunk->used, &error)) {
            sco_frame_fail(frame, &error);
            return false;
        }
    }
    return true;
}

static struct sco_stream_chunk *find_chunk(sco_gpu *gpu, sco_streams *streams, uint64_t size,
                                           sco_error *error)
{
    SCO_EACH (chunk, &streams->chunks) {
        if (chunk->storage->size - chunk->used >= size)
            return chunk;
    }
    size_t count = streams->chunks.count;
    if (!sco_array_reserve(gpu->host, &streams->chunks, count + 1)) {
        sco_fail_memory(error);
        return NULL;
    }
    /* With some slack, so that a stream which grows a little does not make a chunk each frame. */
    uint64_t usual = (uint64_t)FIRST_CHUNK_SIZE << SCO_MIN(count, MOST_DOUBLINGS);
    size = SCO_MAX(size + size / 4, SCO_MIN(usual, gpu->budget.block_size));
    sco_resource *storage =
        sco_buffer_storage(gpu, "stream", size, SCO_BUFFER_UNTRACKED, SCO_MEMORY_UPLOAD, error);
    sco_buffer handle = sco_buffer_adopt(gpu, storage, error);
    if (!handle.id)
        return NULL;
    storage->origin = SCO_ORIGIN_FRAME;
    streams->chunks.items[streams->chunks.count++] = (struct sco_stream_chunk){handle, storage};
    return &streams->chunks.items[count];
}

static bool refill(sco_frame *frame, sco_stream_cursor *cursor, uint64_t size)
{
    sco_error error;
    pthread_mutex_lock(&frame->lock);
    struct sco_stream_chunk *chunk = find_chunk(frame->gpu, &frame->slot->streams, size, &error);
    if (chunk) {
        *cursor = (sco_stream_cursor){{chunk->handle, chunk->used, size},
                                      chunk->storage->memory.mapped + chunk->used};
        chunk->used += size;
    }
    pthread_mutex_unlock(&frame->lock);
    if (!chunk)
        sco_frame_fail(frame, &error);
    return chunk != NULL;
}

void *sco_stream_take(sco_frame *frame, sco_stream_cursor *cursor, size_t size, sco_range *range)
{
    *range = (sco_range){0};
    /* Clamped so that it cannot overflow; the device refuses such a size anyway. */
    uint64_t padded = sco_align_up(SCO_CLAMP((uint64_t)size, 1, UINT64_MAX / 4),
                                   frame->gpu->adapter.info.buffer_alignment);
    if (cursor->rest.size < padded && !refill(frame, cursor, SCO_MAX(padded, PIECE_SIZE)))
        return NULL;
    void *memory = cursor->next;
    *range = (sco_range){cursor->rest.buffer, cursor->rest.offset, SCO_OR(size, padded)};
    cursor->next += padded;
    cursor->rest.offset += padded;
    cursor->rest.size -= padded;
    return memory;
}

void *sco_frame_stream(sco_frame *frame, size_t size, sco_range *range)
{
    *range = (sco_range){0};
    if (!sco_frame_check_open(frame, __func__) || !frame->has_slot)
        return NULL;
    return sco_stream_take(frame, &frame->slot->recorders[0].stream, size, range);
}
