/* An open device, and the parts that hang off it. */
#pragma once

#include "base/map.h"
#include "base/pool.h"
#include "gpu/adapter.h"
#include "gpu/budget.h"
#include "gpu/format.h"
#include "gpu/garbage.h"
#include "gpu/loss.h"
#include "gpu/pulse.h"
#include "gpu/timeline.h"

#include <scoria/vulkan.h>

struct sco_gpu {
    sco_host *host;
    bool owns_host;
    sco_profile profile;
    bool measures;
    bool is_recording; /* passes' callbacks are running */
    bool is_rebuilding;
    bool is_abandoned; /* see sco_loss_abandon_device */
    sco_loss_state loss;
    sco_pulse pulse;

    sco_instance instance;
    sco_adapter adapter;
    VkDevice device;
    struct VolkDeviceTable vk;
    sco_vulkan_handles handles;
    sco_format_table formats;
    sco_timeline timeline;
    sco_garbage_queue garbage;
    sco_budget budget;

    sco_pool buffers;   /* of sco_resource pointers */
    sco_pool images;    /* of sco_view */
    sco_pool pipelines; /* of sco_pipeline_state */

    struct sco_allocator *allocator;
    uint64_t huge_page_bytes; /* beside the allocator's; see huge_pages.h */
    struct sco_samplers *samplers;
    struct sco_compiler *compiler;
    struct sco_transfers *transfers;
    struct sco_meter *meter;
    struct sco_table *table; /* these two are NULL until they are first used */
    struct sco_completions *completions;
    struct sco_video_sampler *video_samplers; /* a list */
    sco_pipeline nv12_pipeline;               /* made by the first import of NV12 */
    sco_window *windows;
    sco_frame *frame;
};

static inline bool sco_gpu_has(const sco_gpu *gpu, sco_feature feature)
{
    return gpu->adapter.info.features & feature;
}

/* Fails with "WHAT needs the feature ..." unless the device has it. */
bool sco_gpu_require(const sco_gpu *gpu, sco_feature feature, const char *what, sco_error *error);
/* Fails inside a record callback, where `function` would pull the frame from under itself. */
bool sco_gpu_check_not_recording(const sco_gpu *gpu, const char *function, sco_error *error);
/* The error for a handle of this kind that was not found. */
bool sco_fail_stale(sco_error *error, const char *kind, uint64_t id);

/* Names an object for debuggers and validation messages. */
void sco_gpu_name(const sco_gpu *gpu, VkObjectType type, uint64_t handle, const char *label);
/* The shader stages that the device has, for drawing. */
VkShaderStageFlags sco_gpu_draw_stages(const sco_gpu *gpu);

enum {
    SCO_LABEL_SIZE = 64
};
/* Keeps a label, cut to fit. */
void sco_label_copy(char to[SCO_LABEL_SIZE], const char *label);
