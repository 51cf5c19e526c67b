/* Seeing inside. Nothing here waits for the GPU: figures that come from it are those of the latest
 * frame that it has finished. For a timeline of CPU and GPU together, see sco_trace_write. */
#ifndef SCORIA_STATS_H
#define SCORIA_STATS_H

#include <scoria/commands.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Switches the measuring of passes on or off, as sco_gpu_desc's `measure` does at the start. */
SCO_API void sco_gpu_set_measuring(sco_gpu *gpu, bool measure);

enum {
    SCO_STATS_HISTORY = 1024
};

/* Milliseconds, over the last SCO_STATS_HISTORY frames. All zero if there were none. */
typedef struct sco_times {
    double min;
    double mean;
    double median;
    double p99;
    double max;
    double last;
} sco_times;

/* What holds the frame rate back. */
typedef enum sco_bottleneck {
    SCO_BOUND_UNKNOWN, /* too few frames */
    SCO_BOUND_CPU,     /* the CPU hardly waits */
    SCO_BOUND_GPU,     /* it waits for the device */
    SCO_BOUND_DISPLAY, /* it waits for a window's refresh */
} sco_bottleneck;

typedef struct sco_stats {
    uint32_t struct_size;

    uint64_t frames;
    sco_times frame; /* from one submit to the next */
    sco_times cpu;   /* from begin to the end of the submit, less the waits */
    sco_times gpu;   /* needs measuring to be on, or a window */
    sco_bottleneck bottleneck;

    /* Of the last frame that was submitted. */
    uint32_t passes;
    uint32_t dropped_passes;
    uint32_t barriers;
    uint32_t split_barriers;
    uint32_t batches; /* runs of passes on one queue; 1 unless a pass was async */
    uint64_t draws;   /* calls; an indirect one counts once */
    uint64_t dispatches;
    /* Times that it did without a pipeline which was still compiling. A program that draws only
     * when something changed should draw again while this is not 0. */
    uint32_t late_pipelines;
    uint64_t frame_image_bytes;       /* the memory of its own images */
    uint64_t frame_image_bytes_apart; /* and what they would take without sharing */

    uint32_t pipelines_compiled;
    uint32_t pipelines_compiling;

    uint64_t memory_used;     /* bytes of device memory in buffers and images */
    uint64_t memory_reserved; /* in the blocks that those are cut from */
    uint64_t memory_budget;   /* sco_gpu_desc's, or the driver's (else 80%) if that is less */

    /* An estimate of the last frame's memory traffic. It counts its copies, and once for each pass
     * the targets and tracked resources that the pass names. It leaves out untracked resources,
     * such as meshes and textures, and also uploads, overdraw, caches and compression. */
    uint64_t bytes_read;
    uint64_t bytes_written;
} sco_stats;

/* Fills in `stats`, whose struct_size is set. */
SCO_API bool sco_gpu_stats(sco_gpu *gpu, sco_stats *stats, sco_error *error);
/* Forgets the frames so far, as after warming up or standing idle. */
SCO_API void sco_gpu_reset_stats(sco_gpu *gpu);

/* Owned by the library, which may append fields. Valid during the callback. */
typedef struct sco_pass_stats {
    const char *label;
    bool async;    /* it ran on a queue of its own */
    double gpu_ms; /* needs SCO_FEATURE_TIMESTAMPS */
    uint64_t draws;
    uint64_t dispatches;
    /* These need SCO_FEATURE_PIPELINE_STATISTICS, and a pass that is not async. */
    uint64_t vertices;
    uint64_t primitives;
    uint64_t fragments;   /* runs of the fragment shader */
    uint64_t invocations; /* runs of the compute shader */
} sco_pass_stats;

/* Visits the passes of the latest finished frame that was measured, in order. */
SCO_API void sco_gpu_pass_stats(sco_gpu *gpu, void (*visit)(void *user, const sco_pass_stats *pass),
                                void *user);

/* One figure that the driver gives about compiled code, such as its use of registers. Owned as
 * sco_pass_stats is. */
typedef struct sco_shader_stat {
    const char *pipeline; /* the label */
    const char *shader;   /* the driver's names for the code and the figure */
    const char *name;
    double value;
} sco_shader_stat;

/* Visits those of each pipeline that was compiled while measuring was on. Without
 * SCO_FEATURE_SHADER_STATISTICS there are none. */
SCO_API void sco_gpu_shader_stats(sco_gpu *gpu,
                                  void (*visit)(void *user, const sco_shader_stat *stat),
                                  void *user);

/* The count from the latest finished frame that used the query. False if none has finished yet. */
SCO_API bool sco_occlusion_result(sco_gpu *gpu, uint32_t query, uint64_t *samples);

#ifdef __cplusplus
}
#endif

#endif
