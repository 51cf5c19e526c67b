/* A ring of mapped memory that data passes through on its way to the device. */
#pragma once

#include "gpu/buffer.h"

/* Zeroed is empty. Positions count bytes for ever; the offset is the remainder by the size. */
typedef struct sco_staging {
    sco_resource *buffer;
    uint64_t head;      /* the next free byte */
    uint64_t submitted; /* bytes before this have gone to the device */
    uint64_t tail;      /* and bytes before this it has finished with */
    struct sco_staging_mark {
        uint64_t end;
        uint64_t ticket;
    } marks[8]; /* the submits between `tail` and `submitted`, oldest first */
    uint32_t mark_count;
} sco_staging;

/* The most that is taken at once, and how much is gathered before it is submitted: a quarter of the
 * ring, so that the device copies one part while the CPU fills the next. */
uint64_t sco_staging_piece(const sco_gpu *gpu);
void sco_staging_finish(sco_gpu *gpu, sco_staging *staging);

/* Whether enough has been taken that it must be submitted before more is. */
bool sco_staging_is_due(const sco_gpu *gpu, const sco_staging *staging);
/* Room for at most a piece. It waits for the oldest submits only, if it must. */
unsigned char *sco_staging_take(sco_gpu *gpu, sco_staging *staging, uint64_t size,
                                uint64_t alignment, uint64_t *offset, sco_error *error);
/* Notes that the latest ticket covers all that was taken. */
void sco_staging_mark(sco_gpu *gpu, sco_staging *staging);
