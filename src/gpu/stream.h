/* Mapped memory for data that lasts one frame. Each slot has its own chunks, so the slots taking
 * turns make a ring that grows to what the frames need. */
#pragma once

#include "gpu/buffer.h"

/* Zeroed is empty. */
typedef struct sco_streams {
    SCO_ARRAY(struct sco_stream_chunk) chunks;
} sco_streams;

/* A piece of a chunk that one thread hands out without locking. */
typedef struct sco_stream_cursor {
    sco_range rest;
    unsigned char *next;
} sco_stream_cursor;

void sco_streams_reset(sco_gpu *gpu, sco_streams *streams);
void sco_streams_finish(sco_gpu *gpu, sco_streams *streams);
/* Makes what was written visible to the device. */
bool sco_streams_flush(sco_frame *frame);

/* NULL on failure, which is the frame's error. */
void *sco_stream_take(sco_frame *frame, sco_stream_cursor *cursor, size_t size, sco_range *range);
