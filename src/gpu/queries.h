/* A frame's GPU queries. They are read only once its ticket is done, so reading never stalls. */
#pragma once

#include <scoria/stats.h>

#include "gpu/gpu.h"

typedef struct sco_query_pool {
    VkQueryPool handle;
    uint32_t capacity;
    uint32_t used;
} sco_query_pool;

typedef struct sco_pass_reading {
    sco_pass_stats stats;
    char label[SCO_LABEL_SIZE];
    sco_queue queue;
    uint32_t timestamp;       /* the first of two; SCO_NONE if its queue has none */
    uint32_t first_statistic; /* one for each call of its callback */
    uint32_t statistic_count;
} sco_pass_reading;

typedef SCO_ARRAY(sco_pass_reading) sco_pass_readings;

/* Part of a slot. Zeroed is empty. */
typedef struct sco_queries {
    bool is_unread;            /* its frame was submitted */
    bool has_passes;           /* they were measured */
    uint64_t submitted;        /* when, on the CPU's clock */
    sco_query_pool timestamps; /* the first two enclose the frame */
    sco_query_pool statistics;
    sco_query_pool occlusion;
    _Atomic uint32_t occlusion_used[SCO_MAX_OCCLUSION_QUERIES / 32];
    sco_pass_readings passes;
} sco_queries;

void sco_queries_reset(sco_gpu *gpu, sco_queries *queries);
void sco_queries_finish(sco_gpu *gpu, sco_queries *queries);

/* Once the frame is planned: gives its live passes their queries. */
bool sco_queries_prepare(sco_frame *frame);
/* `edge` is 0 at the start and 1 at the end. */
void sco_queries_mark_frame(const sco_frame *frame, VkCommandBuffer buffer, uint32_t edge);
void sco_queries_mark_pass(const sco_pass *pass, VkCommandBuffer buffer, uint32_t edge);
void sco_queries_begin_callback(sco_commands *commands);
void sco_queries_end_callback(sco_commands *commands);

/* Hands the results of the frame's finished slots to the meter and the trace, oldest first. */
void sco_queries_collect(sco_frame *frame);
