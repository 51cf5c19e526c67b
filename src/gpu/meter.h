/* The history behind stats.h. */
#pragma once

#include "gpu/frame.h"

/* The last SCO_STATS_HISTORY values, in milliseconds. */
typedef struct sco_series {
    float values[SCO_STATS_HISTORY];
    uint64_t count;
} sco_series;

struct sco_meter {
    uint64_t reset_time;
    sco_series intervals;
    sco_series device_waits; /* within each interval */
    sco_series display_waits;
    sco_series cpu;
    sco_series gpu;
    uint64_t last_gpu_time;

    /* At the end of the last submit. */
    uint64_t last_time;
    uint64_t last_device_wait;
    uint64_t last_display_wait;
    sco_stats last_counts;

    sco_pass_readings passes;
    uint64_t paired_tick; /* see pair_clocks */
    uint64_t paired_time;
    uint64_t occlusion[SCO_MAX_OCCLUSION_QUERIES];
    bool has_occlusion[SCO_MAX_OCCLUSION_QUERIES];
};

bool sco_meter_init(sco_gpu *gpu, sco_error *error);
void sco_meter_finish(sco_gpu *gpu);

/* Before a frame that was submitted closes. */
void sco_meter_add_frame(const sco_frame *frame);
void sco_meter_add_gpu_time(sco_gpu *gpu, uint64_t time);

/* Nanoseconds: what the open frame has cost the CPU so far, and the latest finished one the GPU. */
uint64_t sco_meter_cpu_time(const sco_frame *frame);
uint64_t sco_meter_gpu_time(const sco_gpu *gpu);

sco_times sco_series_summary(const sco_series *series);
/* From the means of the intervals, and of the waits within them. */
sco_bottleneck sco_find_bottleneck(double interval, double device_wait, double display_wait);
