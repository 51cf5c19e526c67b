/* The state of one call of a record callback.
 *
 * Setting state only notes it. The first draw afterwards checks it all and records what changed;
 * the draws that follow find `ready_for` set and go straight to the driver. */
#pragma once

#include <scoria/commands.h>

#include "gpu/frame.h"
#include "gpu/pipeline.h"

typedef struct sco_bound {
    const sco_resource *buffer; /* one of these two is set */
    const sco_view *view;
    uint64_t offset;
    uint64_t size;
    sco_sampler sampler;
} sco_bound;

/* The descriptors of set 0; bindings.c. The masks have a bit a binding. */
typedef struct sco_bindings {
    uint32_t changed_mask;      /* bound anew since the last check */
    const sco_program *checked; /* the program that the rest were checked against */
    const sco_layout_objects *recorded_layout;
    VkDescriptorSet recorded_set;
    sco_bound bound[SCO_MAX_BINDINGS];
    union sco_descriptor {
        VkDescriptorBufferInfo buffer;
        VkDescriptorImageInfo image;
    } recorded[SCO_MAX_BINDINGS];
} sco_bindings;

struct sco_commands {
    VkCommandBuffer buffer;
    const struct VolkDeviceTable *vk;
    sco_pass_type ready_for; /* SCO_PASS_COPY, which never draws or dispatches, while not ready */
    uint32_t pushed_size;
    VkShaderStageFlags push_stages;
    VkPipelineLayout push_layout;
    uint64_t calls;       /* draws, or dispatches */
    uint64_t index_count; /* in the bound index range */
    sco_traffic copied;

    sco_gpu *gpu;
    sco_pass *pass;
    sco_recorder *recorder;
    uint32_t slice;

    const sco_pipeline_state *pipeline; /* the fallback, when that stands in */
    const sco_variant *variant;
    bool skips_draws; /* the pipeline is not ready, or was refused */
    uint32_t vertex_buffers;
    uint32_t open_query; /* SCO_NONE if there is none */
    sco_raster raster;

    const sco_variant *recorded_variant; /* NULL until the first draw, which records everything */
    uint64_t recorded_blend_key;
    VkPrimitiveTopology recorded_topology;
    sco_raster recorded_raster;

    sco_bindings bindings;
};

void sco_commands_init(sco_commands *commands, sco_pass *pass, uint32_t slice,
                       sco_recorder *recorder, VkCommandBuffer buffer);

/* For the next callback of the same pass. */
void sco_commands_restart(sco_commands *commands);

/* Makes `error` the frame's, and returns false. */
bool sco_commands_fail(sco_commands *commands, sco_error *error);
/* Fails, naming `function`, unless the pass is of this type. */
bool sco_commands_expect(sco_commands *commands, sco_pass_type type, const char *function);

static inline void sco_commands_invalidate(sco_commands *commands)
{
    commands->ready_for = SCO_PASS_COPY;
}

/* Checks and records the state for a draw or a dispatch. False if it must be skipped. */
bool sco_commands_prepare(sco_commands *commands, sco_pass_type type, const char *function);
bool sco_bindings_record(sco_commands *commands, sco_error *error);

/* The buffer of a range that is inside it, with the range's size resolved. NULL on failure. */
sco_resource *sco_commands_find_range(sco_commands *commands, sco_range *range, sco_error *error);
/* The pass's use of a tracked resource. Fails, naming the list to add it to, unless the pass has
 * declared these levels. Outside copy passes, what is written may be read. */
const sco_use *sco_commands_find_use(const sco_commands *commands, const sco_resource *resource,
                                     uint32_t levels, bool writes, sco_error *error);
/* Both of the above, for a buffer that commands read with one usage. NULL after failing the frame.
 */
sco_resource *sco_commands_read_range(sco_commands *commands, sco_range *range,
                                      sco_buffer_usage usage, uint32_t alignment);
