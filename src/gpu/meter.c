#include "gpu/meter.h"

#include <stdlib.h>
#include <string.h>

#include "base/desc.h"
#include "gpu/compiler.h"
#include "gpu/transfers.h"
#include "gpu/transient.h"

bool sco_meter_init(sco_gpu *gpu, sco_error *error)
{
    gpu->meter = SCO_NEW(gpu->host, struct sco_meter);
    return gpu->meter || sco_fail_memory(error);
}

void sco_meter_finish(sco_gpu *gpu)
{
    if (gpu->meter)
        sco_array_free(gpu->host, &gpu->meter->passes);
    sco_free(gpu->host, gpu->meter);
}

void sco_gpu_set_measuring(sco_gpu *gpu, bool measure)
{
    gpu->measures = measure;
}

static void add(sco_series *series, uint64_t nanoseconds)
{
    series->values[series->count++ % SCO_STATS_HISTORY] = (float)((double)nanoseconds / 1e6);
}

uint64_t sco_meter_cpu_time(const sco_frame *frame)
{
    uint64_t waits = sco_timeline_waits(&frame->gpu->timeline) - frame->waits_before;
    uint64_t whole = sco_now() - frame->began;
    return whole - SCO_MIN(waits, whole);
}

uint64_t sco_meter_gpu_time(const sco_gpu *gpu)
{
    return gpu->meter->last_gpu_time;
}

void sco_meter_add_gpu_time(sco_gpu *gpu, uint64_t time)
{
    gpu->meter->last_gpu_time = time;
    add(&gpu->meter->gpu, time);
}

static sco_stats count_frame(const sco_frame *frame)
{
    const sco_graph *graph = &frame->graph;
    sco_traffic traffic = sco_frame_traffic(frame);
    sco_stats counts = {
        .barriers = (uint32_t)graph->barriers.count,
        .split_barriers = (uint32_t)graph->splits.count,
        .batches = (uint32_t)graph->batches.count,
        .draws = frame->draws,
        .dispatches = frame->dispatches,
        .late_pipelines = frame->stand_ins,
        .bytes_read = traffic.read,
        .bytes_written = traffic.written,
    };
    SCO_EACH (pass, &graph->passes) {
        counts.passes += pass->user && pass->is_live;
        counts.dropped_passes += !pass->is_live;
    }
    sco_transients_usage(frame, &counts.frame_image_bytes, &counts.frame_image_bytes_apart);
    return counts;
}

void sco_meter_add_frame(const sco_frame *frame)
{
    struct sco_meter *meter = frame->gpu->meter;
    const sco_timeline *timeline = &frame->gpu->timeline;
    uint64_t now = sco_now();
    if (meter->cpu.count) {
        add(&meter->intervals, now - meter->last_time);
        add(&meter->device_waits, timeline->waited - meter->last_device_wait);
        add(&meter->display_waits, timeline->waited_for_display - meter->last_display_wait);
    }
    add(&meter->cpu, sco_meter_cpu_time(frame));
    meter->last_time = now;
    meter->last_device_wait = timeline->waited;
    meter->last_display_wait = timeline->waited_for_display;
    meter->last_counts = count_frame(frame);
}

void sco_gpu_reset_stats(sco_gpu *gpu)
{
    struct sco_meter *meter = gpu->meter;
    meter->reset_time = sco_now();
    meter->intervals.count = meter->device_waits.count = meter->display_waits.count = 0;
    meter->cpu.count = meter->gpu.count = 0;
}

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static double mean_of(const sco_series *series)
{
    size_t count = SCO_MIN(series->count, SCO_STATS_HISTORY);
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += series->values[i];
    return count ? sum / (double)count : 0;
}

sco_times sco_series_summary(const sco_series *series)
{
    size_t count = SCO_MIN(series->count, SCO_STATS_HISTORY);
    if (!count)
        return (sco_times){0};
    float sorted[SCO_STATS_HISTORY];
    memcpy(sorted, series->values, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, compare_floats);
    return (sco_times){
        .min = sorted[0],
        .mean = mean_of(series),
        .median = ((double)sorted[(count - 1) / 2] + sorted[count / 2]) / 2,
        .p99 = sorted[sco_divide_up(count * 99, 100) - 1],
        .max = sorted[count - 1],
        .last = series->values[(series->count - 1) % SCO_STATS_HISTORY],
    };
}

sco_bottleneck sco_find_bottleneck(double interval, double device_wait, double display_wait)
{
    if (interval <= 0)
        return SCO_BOUND_UNKNOWN;
    if (device_wait + display_wait < interval / 10)
        return SCO_BOUND_CPU;
    return device_wait > display_wait ? SCO_BOUND_GPU : SCO_BOUND_DISPLAY;
}

static void collect(sco_gpu *gpu)
{
    sco_queries_collect(sco_transfers_frame(gpu));
    sco_queries_collect(gpu->frame);
}

bool sco_gpu_stats(sco_gpu *gpu, sco_stats *result, sco_error *error)
{
    collect(gpu);
    const struct sco_meter *meter = gpu->meter;
    sco_stats stats = meter->last_counts;
    stats.frames = meter->cpu.count;
    stats.frame = sco_series_summary(&meter->intervals);
    stats.cpu = sco_series_summary(&meter->cpu);
    stats.gpu = sco_series_summary(&meter->gpu);
    stats.bottleneck = sco_find_bottleneck(stats.frame.mean, mean_of(&meter->device_waits),
                                           mean_of(&meter->display_waits));
    stats.pipelines_compiled = gpu->compiler->finished;
    stats.pipelines_compiling = gpu->compiler->started - stats.pipelines_compiled;
    sco_memory_usage usage = sco_memory_measure(gpu);
    stats.memory_used = usage.used;
    stats.memory_reserved = usage.reserved;
    stats.memory_budget = sco_budget_total(gpu);
    return sco_desc_write(result, &stats, error);
}

void sco_gpu_pass_stats(sco_gpu *gpu, void (*visit)(void *user, const sco_pass_stats *pass),
                        void *user)
{
    collect(gpu);
    SCO_EACH (reading, &gpu->meter->passes) {
        reading->stats.label = reading->label;
        visit(user, &reading->stats);
    }
}

bool sco_occlusion_result(sco_gpu *gpu, uint32_t query, uint64_t *samples)
{
    collect(gpu);
    bool is_known = query < SCO_MAX_OCCLUSION_QUERIES && gpu->meter->has_occlusion[query];
    *samples = is_known ? gpu->meter->occlusion[query] : 0;
    return is_known;
}
