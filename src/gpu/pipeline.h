/* What a pipeline handle holds: a checked description, in the form that recording wants. */
#pragma once

#include "gpu/compiler.h"
#include "gpu/raster.h"

typedef struct sco_pipeline_state {
    sco_program *program;
    _Atomic(sco_variant *) last_variant; /* spares the lookup while the targets stay the same */
    sco_raster raster;
    uint32_t vertex_buffers; /* a bit for each that it reads */
    bool waits;
    sco_pipeline fallback;

    uint64_t blend_key; /* covers the next two */
    VkPolygonMode polygon_mode;
    VkPipelineColorBlendAttachmentState blend[SCO_MAX_COLOR_TARGETS];

    sco_baked_state baked;
    char label[SCO_LABEL_SIZE];
} sco_pipeline_state;

static inline sco_pipeline_state *sco_pipeline_get(const sco_gpu *gpu, sco_pipeline pipeline,
                                                   sco_error *error)
{
    sco_pipeline_state *state = sco_pool_get(&gpu->pipelines, pipeline.id);
    if (!state)
        sco_fail_stale(error, "pipeline", pipeline.id);
    return state;
}

/* With a sampler built into binding 0, unless it is NULL. That must live as long as the gpu. */
sco_pipeline sco_pipeline_create_with(sco_gpu *gpu, const sco_pipeline_desc *desc,
                                      const VkSampler *immutable, sco_error *error);
void sco_pipelines_destroy_all(sco_gpu *gpu);
/* They are compiled again as they are used, after sco_compiler_remake. */
void sco_pipelines_drop(sco_gpu *gpu);

/* The variant for these targets, which are NULL for compute; it may still be compiling. Fails if
 * the pipeline does not fit them. `target_labels` names the colour targets, or is NULL. */
sco_variant *sco_pipeline_variant(sco_gpu *gpu, sco_pipeline_state *pipeline,
                                  const sco_target_layout *targets, uint64_t targets_key,
                                  const char *const *target_labels, sco_error *error);
