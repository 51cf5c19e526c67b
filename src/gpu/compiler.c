#include "gpu/compiler.h"

#include <stdio.h>

#include "base/hash.h"
#include "gpu/pipeline_cache.h"

bool sco_compiler_init(sco_gpu *gpu, sco_error *error)
{
    gpu->compiler = SCO_NEW(gpu->host, struct sco_compiler);
    if (!gpu->compiler)
        return sco_fail_memory(error);
    pthread_mutex_init(&gpu->compiler->lock, NULL);
    return sco_compiler_remake(gpu, error);
}

bool sco_compiler_remake(sco_gpu *gpu, sco_error *error)
{
    const sco_map *programs = &gpu->compiler->programs;
    for (size_t i = 0; i < programs->capacity; i++) {
        sco_program *program = programs->entries[i].value;
        if (program && !sco_program_make_objects(gpu, program, error))
            return false;
    }
    const sco_binding_info none[SCO_MAX_BINDINGS] = {0};
    for (int is_compute = 0; is_compute < 2; is_compute++) {
        gpu->compiler->empty_layouts[is_compute] =
            sco_layout_get(gpu, none, false, is_compute, error);
        if (!gpu->compiler->empty_layouts[is_compute])
            return false;
    }
    return sco_pipeline_cache_open(gpu, error);
}

void sco_compiler_drop(sco_gpu *gpu)
{
    const sco_map *programs = &gpu->compiler->programs;
    for (size_t i = 0; i < programs->capacity; i++) {
        if (programs->entries[i].value)
            sco_program_drop(gpu, programs->entries[i].value);
    }
    sco_pipeline_cache_close(gpu);
    sco_layouts_destroy_all(gpu);
}

void sco_compiler_finish(sco_gpu *gpu)
{
    if (!gpu->compiler)
        return;
    sco_compiler_drop(gpu);
    sco_map_finish(gpu->host, &gpu->compiler->programs);
    pthread_mutex_destroy(&gpu->compiler->lock);
    sco_free(gpu->host, gpu->compiler);
}

static void compile(void *user)
{
    sco_variant *variant = user;
    sco_gpu *gpu = variant->gpu;
    uint64_t start = sco_now();
    VkPipeline pipeline;
    variant->result = sco_variant_compile(variant, &pipeline);
    if (variant->result == VK_SUCCESS) {
        variant->pipeline = pipeline;
        sco_gpu_name(gpu, VK_OBJECT_TYPE_PIPELINE, (uint64_t)pipeline, variant->label);
    }
    char span[SCO_LABEL_SIZE + 16];
    snprintf(span, sizeof span, "compile %s", variant->label);
    sco_trace_span(gpu->host, span, start);
    gpu->compiler->finished++;
}

sco_variant *sco_variant_get(sco_gpu *gpu, sco_program *program, const sco_baked_state *state,
                             const sco_target_layout *targets, uint64_t targets_key,
                             const char *label)
{
    uint64_t key = sco_hash(state, sizeof *state, targets_key);
    pthread_mutex_lock(&gpu->compiler->lock);
    sco_variant *variant = sco_map_get(&program->variants, key);
    if (!variant) {
        variant = SCO_NEW(gpu->host, sco_variant);
        if (variant && sco_map_put(gpu->host, &program->variants, key, variant)) {
            variant->gpu = gpu;
            variant->program = program;
            variant->state = *state;
            variant->targets = targets ? *targets : (sco_target_layout){0};
            variant->targets_key = targets_key;
            variant->has_statistics =
                gpu->measures && sco_gpu_has(gpu, SCO_FEATURE_SHADER_STATISTICS);
            sco_label_copy(variant->label, label);
            gpu->compiler->started++;
            sco_job_start(gpu->host, &variant->job, compile, variant);
        } else {
            sco_free(gpu->host, variant);
            variant = NULL;
        }
    }
    pthread_mutex_unlock(&gpu->compiler->lock);
    return variant;
}

void sco_variants_destroy(sco_gpu *gpu, sco_program *program)
{
    for (size_t i = 0; i < program->variants.capacity; i++) {
        sco_variant *variant = program->variants.entries[i].value;
        if (!variant)
            continue;
        sco_job_cancel(gpu->host, &variant->job);
        if (!variant->pipeline && variant->result == VK_SUCCESS)
            gpu->compiler->started--; /* it never began */
        gpu->vk.vkDestroyPipeline(gpu->device, variant->pipeline, NULL);
        sco_free(gpu->host, variant);
    }
    sco_map_finish(gpu->host, &program->variants);
}

void sco_variants_visit(sco_gpu *gpu, void (*visit)(sco_variant *variant, void *user), void *user)
{
    const sco_map *programs = &gpu->compiler->programs;
    for (size_t i = 0; i < programs->capacity; i++) {
        const sco_program *program = programs->entries[i].value;
        for (size_t j = 0; program && j < program->variants.capacity; j++) {
            if (program->variants.entries[j].value)
                visit(program->variants.entries[j].value, user);
        }
    }
}

static void retry(sco_variant *variant, void *user)
{
    sco_gpu *gpu = user;
    if (!sco_job_is_done(&variant->job) || (variant->result != VK_ERROR_OUT_OF_HOST_MEMORY &&
                                            variant->result != VK_ERROR_OUT_OF_DEVICE_MEMORY))
        return;
    variant->result = VK_SUCCESS;
    gpu->compiler->started++;
    sco_job_start(gpu->host, &variant->job, compile, variant);
}

void sco_variants_retry(sco_gpu *gpu)
{
    sco_variants_visit(gpu, retry, gpu);
}

static void wait_for(sco_variant *variant, void *host)
{
    sco_job_wait(host, &variant->job);
}

void sco_pipeline_wait_all(sco_gpu *gpu)
{
    sco_variants_visit(gpu, wait_for, gpu->host);
}
