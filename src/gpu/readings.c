/* Reads a finished frame's queries, and puts GPU times on the CPU's clock. */
#include "base/host.h"
#include "base/trace.h"
#include "gpu/meter.h"

static bool read_queries(const sco_gpu *gpu, const sco_query_pool *pool, uint32_t first,
                         uint32_t count, uint32_t values_each, uint64_t *values)
{
    size_t stride = values_each * sizeof *values;
    return gpu->vk.vkGetQueryPoolResults(gpu->device, pool->handle, first, count, count * stride,
                                         values, stride, VK_QUERY_RESULT_64_BIT) == VK_SUCCESS;
}

/* Nanoseconds from one tick to another, either way round a counter that may wrap. */
static int64_t elapsed(const sco_gpu *gpu, sco_queue queue, uint64_t from, uint64_t to)
{
    uint32_t unused_bits = 64 - gpu->adapter.timestamp_bits[queue];
    int64_t ticks = (int64_t)((to - from) << unused_bits) >> unused_bits;
    return (int64_t)((double)ticks * gpu->adapter.properties.limits.timestampPeriod);
}

/* A moment on both clocks. */
typedef struct clock_pair {
    uint64_t tick;
    uint64_t time;
} clock_pair;

static clock_pair pair_clocks(sco_gpu *gpu, const sco_queries *queries, uint64_t first_tick)
{
    const VkCalibratedTimestampInfoEXT clocks[] = {
        {VK_STRUCTURE_TYPE_CALIBRATED_TIMESTAMP_INFO_EXT, NULL, VK_TIME_DOMAIN_DEVICE_EXT},
        {VK_STRUCTURE_TYPE_CALIBRATED_TIMESTAMP_INFO_EXT, NULL, VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT},
    };
    uint64_t now[2];
    uint64_t deviation;
    if (sco_gpu_has(gpu, SCO_FEATURE_CALIBRATED_CLOCK) &&
        gpu->vk.vkGetCalibratedTimestampsEXT(gpu->device, 2, clocks, now, &deviation) == VK_SUCCESS)
        return (clock_pair){now[0], now[1]};

    /* All that is certain is that a frame starts after its submit. The frame that waited least
     * gives the best guess, which is carried forward. */
    struct sco_meter *meter = gpu->meter;
    uint64_t carried =
        meter->paired_time
            ? meter->paired_time + elapsed(gpu, SCO_QUEUE_GRAPHICS, meter->paired_tick, first_tick)
            : 0;
    meter->paired_tick = first_tick;
    meter->paired_time = SCO_CLAMP(carried, queries->submitted, sco_now());
    return (clock_pair){meter->paired_tick, meter->paired_time};
}

static void read_pass(sco_gpu *gpu, const sco_queries *queries, clock_pair pair,
                      sco_pass_reading *reading)
{
    static const char *const tracks[] = {"GPU graphics", "GPU compute", "GPU transfer"};
    sco_pass_stats *stats = &reading->stats;
    stats->async = reading->queue != SCO_QUEUE_GRAPHICS;
    uint64_t ticks[2];
    if (reading->timestamp != SCO_NONE &&
        read_queries(gpu, &queries->timestamps, reading->timestamp, 2, 1, ticks)) {
        int64_t duration = SCO_MAX(elapsed(gpu, reading->queue, ticks[0], ticks[1]), 0);
        uint64_t start = pair.time + elapsed(gpu, reading->queue, pair.tick, ticks[0]);
        stats->gpu_ms = (double)duration / 1e6;
        sco_trace_track_span(gpu->host, tracks[reading->queue], reading->label, start,
                             start + duration);
    }
    for (uint32_t i = 0; i < reading->statistic_count; i++) {
        uint64_t counts[4];
        if (!read_queries(gpu, &queries->statistics, reading->first_statistic + i, 1, 4, counts))
            continue;
        stats->vertices += counts[0];
        stats->primitives += counts[1];
        stats->fragments += counts[2];
        stats->invocations += counts[3];
    }
}

static void read_occlusion(sco_gpu *gpu, const sco_queries *queries)
{
    for (uint32_t word = 0; queries->occlusion.used && word < SCO_COUNT(queries->occlusion_used);
         word++) {
        SCO_EACH_BIT (bit, queries->occlusion_used[word]) {
            uint32_t query = word * 32 + bit;
            gpu->meter->has_occlusion[query] |=
                read_queries(gpu, &queries->occlusion, query, 1, 1, &gpu->meter->occlusion[query]);
        }
    }
}

static void read_slot(sco_frame *frame, sco_queries *queries)
{
    sco_gpu *gpu = frame->gpu;
    queries->is_unread = false;
    clock_pair pair = {0};
    uint64_t ticks[2];
    if (queries->timestamps.used && read_queries(gpu, &queries->timestamps, 0, 2, 1, ticks)) {
        if (gpu->host->trace)
            pair = pair_clocks(gpu, queries, ticks[0]);
        if (!frame->is_transfers && queries->submitted >= gpu->meter->reset_time)
            sco_meter_add_gpu_time(
                gpu, SCO_MAX(elapsed(gpu, SCO_QUEUE_GRAPHICS, ticks[0], ticks[1]), 0));
    }
    SCO_EACH (reading, &queries->passes)
        read_pass(gpu, queries, pair, reading);
    read_occlusion(gpu, queries);

    if (queries->has_passes && !frame->is_transfers) {
        sco_pass_readings spare = gpu->meter->passes;
        gpu->meter->passes = queries->passes;
        queries->passes = spare;
    }
}

void sco_queries_collect(sco_frame *frame)
{
    _Static_assert(SCO_FRAMES_IN_FLIGHT == 2, "the slots are put in order by one comparison");
    size_t oldest = frame->slots[1].ticket < frame->slots[0].ticket;
    for (size_t i = 0; i < SCO_FRAMES_IN_FLIGHT; i++) {
        sco_slot *slot = &frame->slots[(oldest + i) % SCO_FRAMES_IN_FLIGHT];
        if (slot->queries.is_unread && sco_gpu_is_done(frame->gpu, slot->ticket))
            read_slot(frame, &slot->queries);
    }
}
