/* Compiles programs into Vulkan pipelines, on the host's worker threads. */
#pragma once

#include "base/jobs.h"
#include "gpu/program.h"

/* All that is baked into a Vulkan pipeline besides its shaders and targets. Every field is made
 * of four-byte words, and is zero where it does not apply, so that the whole can be hashed. */
typedef struct sco_baked_state {
    uint32_t constant_count;
    uint32_t constants[SCO_MAX_CONSTANTS];
    uint32_t attribute_count;
    VkVertexInputAttributeDescription attributes[SCO_MAX_ATTRIBUTES];
    uint32_t buffer_count;
    VkVertexInputBindingDescription buffers[SCO_MAX_VERTEX_BUFFERS];
    VkPrimitiveTopology topology; /* the first of its class */
    uint32_t patch_size;
    VkBool32 alpha_to_coverage;
    VkBool32 depth_clamp;
    /* These two only without SCO_FEATURE_DYNAMIC_BLEND. */
    VkPolygonMode polygon_mode;
    VkPipelineColorBlendAttachmentState blend[SCO_MAX_COLOR_TARGETS];
} sco_baked_state;

/* One program, compiled for one baked state and one layout of targets. */
typedef struct sco_variant {
    sco_job job; /* `pipeline` and `result` may be read once it is done */
    VkPipeline pipeline;
    VkResult result;
    atomic_bool failure_was_logged;

    sco_gpu *gpu;
    const sco_program *program;
    sco_baked_state state;
    sco_target_layout targets;
    uint64_t targets_key; /* 0 for compute */
    bool has_statistics;
    char label[SCO_LABEL_SIZE];
} sco_variant;

struct sco_compiler {
    pthread_mutex_t lock; /* for the programs' variants, which slices look up */
    sco_map programs;
    sco_map layouts;
    const sco_layout_objects *empty_layouts[2]; /* for drawing, and for compute */
    VkPipelineCache cache;
    uint64_t loaded_cache_hash;
    atomic_uint started;
    atomic_uint finished;
};

bool sco_compiler_init(sco_gpu *gpu, sco_error *error);
/* After every program has been released. */
void sco_compiler_finish(sco_gpu *gpu);
void sco_compiler_drop(sco_gpu *gpu);
bool sco_compiler_remake(sco_gpu *gpu, sco_error *error);

/* Finds the variant, or starts compiling it. NULL when memory is short. Thread-safe. */
sco_variant *sco_variant_get(sco_gpu *gpu, sco_program *program, const sco_baked_state *state,
                             const sco_target_layout *targets, uint64_t targets_key,
                             const char *label);
void sco_variants_visit(sco_gpu *gpu, void (*visit)(sco_variant *variant, void *user), void *user);
/* Compiles again those that ran out of memory. Not while passes are recorded. */
void sco_variants_retry(sco_gpu *gpu);
void sco_variants_destroy(sco_gpu *gpu, sco_program *program);

/* The Vulkan calls, in variant.c. */
VkResult sco_variant_compile(const sco_variant *variant, VkPipeline *pipeline);

/* A layout of targets, as dynamic rendering wants it. */
typedef struct sco_rendering_formats {
    uint32_t color_count;
    VkFormat colors[SCO_MAX_COLOR_TARGETS];
    VkFormat depth;
    VkFormat stencil;
} sco_rendering_formats;
sco_rendering_formats sco_rendering_formats_of(const sco_gpu *gpu, const sco_target_layout *layout);
