/* A set of shaders, shared by every pipeline that is made from the same SPIR-V. */
#pragma once

#include "gpu/layout.h"

enum {
    SCO_MAX_STAGES = 5
};

typedef struct sco_program {
    sco_garbage garbage;
    uint64_t key;
    uint32_t references;

    VkShaderStageFlags stages;
    uint32_t stage_count;
    struct sco_program_stage {
        VkShaderStageFlagBits stage;
        VkShaderModule module;
        uint32_t *code; /* a copy, for variants and for a rebuild */
        size_t code_size;
        char entry[64];
    } shaders[SCO_MAX_STAGES];

    sco_binding_info bindings[SCO_MAX_BINDINGS];
    uint32_t push_size;
    sco_ports inputs;
    sco_ports outputs;
    bool uses_table;
    const sco_layout_objects *layout;
    char label[SCO_LABEL_SIZE];

    sco_map variants; /* of sco_variant, under the compiler's lock */
} sco_program;

/* Finds or makes the descriptor's program, and takes a reference. `immutable` is as for
 * sco_pipeline_create_with. */
sco_program *sco_program_get(sco_gpu *gpu, const sco_pipeline_desc *desc,
                             const VkSampler *immutable, sco_error *error);
void sco_program_release(sco_gpu *gpu, sco_program *program);

/* Its modules and layout, from what it keeps. */
bool sco_program_make_objects(sco_gpu *gpu, sco_program *program, sco_error *error);
/* Its variants go too. */
void sco_program_drop(sco_gpu *gpu, sco_program *program);

static inline bool sco_program_is_compute(const sco_program *program)
{
    return program->stages == VK_SHADER_STAGE_COMPUTE_BIT;
}
