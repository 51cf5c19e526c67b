#include "gpu/staging.h"

#include <string.h>

enum {
    LARGEST_PIECE = 4 << 20,
    LARGEST_TEXEL = 16,
};

uint64_t sco_staging_piece(const sco_gpu *gpu)
{
    uint64_t longest_row = (uint64_t)gpu->adapter.info.max_image_size * LARGEST_TEXEL;
    return SCO_MAX(SCO_MIN(gpu->budget.block_size / 4, LARGEST_PIECE), longest_row);
}

void sco_staging_finish(sco_gpu *gpu, sco_staging *staging)
{
    sco_resource_retire(gpu, staging->buffer);
}

bool sco_staging_is_due(const sco_gpu *gpu, const sco_staging *staging)
{
    return staging->head - staging->submitted >= sco_staging_piece(gpu);
}

static void drop_oldest_mark(sco_staging *staging)
{
    staging->tail = staging->marks[0].end;
    memmove(staging->marks, staging->marks + 1, --staging->mark_count * sizeof staging->marks[0]);
}

static void reclaim(sco_gpu *gpu, sco_staging *staging)
{
    while (staging->mark_count && sco_gpu_is_done(gpu, staging->marks[0].ticket))
        drop_oldest_mark(staging);
    /* An empty ring starts over, so that light use touches few pages. */
    if (staging->tail == staging->head)
        staging->head = staging->submitted = staging->tail = 0;
}

unsigned char *sco_staging_take(sco_gpu *gpu, sco_staging *staging, uint64_t size,
                                uint64_t alignment, uint64_t *offset, sco_error *error)
{
    uint64_t ring = 4 * sco_staging_piece(gpu);
    if (!staging->buffer)
        staging->buffer = sco_buffer_storage(gpu, "staging", ring, 0, SCO_MEMORY_UPLOAD, error);
    if (!staging->buffer)
        return NULL;
    reclaim(gpu, staging);

    uint64_t lap = staging->head / ring * ring;
    *offset = sco_align_up(staging->head - lap, alignment);
    if (*offset + size > ring) {
        lap += ring;
        *offset = 0;
    }
    /* Under three pieces are ever unsubmitted, so there is always a mark to wait for. */
    uint64_t end = lap + *offset + size;
    while (end - staging->tail > ring) {
        if (!sco_gpu_wait(gpu, staging->marks[0].ticket, error))
            return NULL;
        drop_oldest_mark(staging);
    }
    staging->head = end;
    return staging->buffer->memory.mapped + *offset;
}

void sco_staging_mark(sco_gpu *gpu, sco_staging *staging)
{
    if (staging->submitted == staging->head)
        return;
    /* With no mark free, the newest grows to cover this submit too. */
    if (staging->mark_count < SCO_COUNT(staging->marks))
        staging->mark_count++;
    staging->marks[staging->mark_count - 1] =
        (struct sco_staging_mark){staging->head, sco_gpu_ticket(gpu)};
    staging->submitted = staging->head;
    sco_resource_mark_used(staging->buffer, sco_gpu_ticket(gpu));
}
