#include "gpu/program.h"

#include <string.h>

#include "base/hash.h"
#include "gpu/compiler.h"

typedef struct shader_source {
    sco_spirv spirv;
    VkShaderStageFlagBits stage;
    const char *name;
} shader_source;

void sco_program_drop(sco_gpu *gpu, sco_program *program)
{
    sco_variants_destroy(gpu, program);
    for (uint32_t i = 0; i < program->stage_count; i++) {
        gpu->vk.vkDestroyShaderModule(gpu->device, program->shaders[i].module, NULL);
        program->shaders[i].module = VK_NULL_HANDLE;
    }
    program->layout = NULL;
}

static void destroy(sco_gpu *gpu, void *object)
{
    sco_program *program = object;
    sco_program_drop(gpu, program);
    for (uint32_t i = 0; i < program->stage_count; i++)
        sco_free(gpu->host, program->shaders[i].code);
    sco_free(gpu->host, program);
}

bool sco_program_make_objects(sco_gpu *gpu, sco_program *program, sco_error *error)
{
    for (uint32_t i = 0; i < program->stage_count; i++) {
        struct sco_program_stage *shader = &program->shaders[i];
        VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                         .codeSize = shader->code_size, .pCode = shader->code};
        VkShaderModule module;
        if (!sco_vk_check(gpu->vk.vkCreateShaderModule(gpu->device, &info, NULL, &module),
                          "load a shader", error))
            return false;
        shader->module = module;
        sco_gpu_name(gpu, VK_OBJECT_TYPE_SHADER_MODULE, (uint64_t)module, program->label);
    }
    program->layout = sco_layout_get(gpu, program->bindings, program->uses_table,
                                     sco_program_is_compute(program), error);
    return program->layout;
}

static bool check_stages(const sco_gpu *gpu, const sco_pipeline_desc *desc, sco_error *error)
{
    bool tessellates = desc->tessellation_control.code || desc->tessellation_evaluation.code;
    bool draws = desc->vertex.code || desc->fragment.code || desc->geometry.code || tessellates;
    if (desc->compute.code ? draws : !desc->vertex.code)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "it needs either a compute shader alone, or a vertex shader");
    if (!desc->tessellation_control.code != !desc->tessellation_evaluation.code)
        return sco_fail(error, SCO_ERROR_USAGE, "the two tessellation shaders go together");
    return (!tessellates ||
            sco_gpu_require(gpu, SCO_FEATURE_TESSELLATION, "tessellating", error)) &&
           (!desc->geometry.code ||
            sco_gpu_require(gpu, SCO_FEATURE_GEOMETRY_SHADERS, "a geometry shader", error));
}

static bool add_shader(sco_gpu *gpu, sco_program *program, const shader_source *source,
                       sco_error *error)
{
    sco_reflection seen;
    if (!sco_reflect(gpu->host, source->spirv, &seen, error))
        return false;
    if (seen.stage != source->stage)
        return sco_fail(error, SCO_ERROR_USAGE, "it was compiled for another stage");
    for (uint32_t i = 0; i < SCO_MAX_BINDINGS; i++) {
        if (!sco_binding_merge(&program->bindings[i], &seen.bindings[i], i, error))
            return false;
    }
    program->uses_table |= seen.uses_table;
    program->push_size = SCO_MAX(program->push_size, seen.push_size);
    if (seen.inputs.mask)
        program->inputs = seen.inputs;
    if (seen.outputs.mask)
        program->outputs = seen.outputs;

    struct sco_program_stage *shader = &program->shaders[program->stage_count];
    shader->code = sco_alloc(gpu->host, source->spirv.size);
    if (!shader->code)
        return sco_fail_memory(error);
    memcpy(shader->code, source->spirv.code, source->spirv.size);
    shader->code_size = source->spirv.size;
    shader->stage = seen.stage;
    memcpy(shader->entry, seen.entry, sizeof shader->entry);
    program->stages |= seen.stage;
    program->stage_count++;
    return true;
}

static bool build(sco_gpu *gpu, sco_program *program, const shader_source *sources, size_t count,
                  const VkSampler *immutable, const char *label, sco_error *error)
{
    sco_label_copy(program->label, label);
    for (size_t i = 0; i < count; i++) {
        if (sources[i].spirv.code && !add_shader(gpu, program, &sources[i], error)) {
            sco_error_prefix(error, "the %s shader", sources[i].name);
            return false;
        }
    }
    program->bindings[0].immutable = immutable;
    return sco_program_make_objects(gpu, program, error) &&
           (sco_map_put(gpu->host, &gpu->compiler->programs, program->key, program) ||
            sco_fail_memory(error));
}

sco_program *sco_program_get(sco_gpu *gpu, const sco_pipeline_desc *desc,
                             const VkSampler *immutable, sco_error *error)
{
    if (!check_stages(gpu, desc, error))
        return NULL;
    const shader_source sources[] = {
        {desc->compute, VK_SHADER_STAGE_COMPUTE_BIT, "compute"},
        {desc->vertex, VK_SHADER_STAGE_VERTEX_BIT, "vertex"},
        {desc->tessellation_control, VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT, "control"},
        {desc->tessellation_evaluation, VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, "evaluation"},
        {desc->geometry, VK_SHADER_STAGE_GEOMETRY_BIT, "geometry"},
        {desc->fragment, VK_SHADER_STAGE_FRAGMENT_BIT, "fragment"},
    };
    uint64_t key = (uintptr_t)immutable;
    for (size_t i = 0; i < SCO_COUNT(sources); i++) {
        if (sources[i].spirv.code)
            key = sco_hash(sources[i].spirv.code, sources[i].spirv.size, key + i);
    }

    sco_program *program = sco_map_get(&gpu->compiler->programs, key);
    if (!program) {
        program = SCO_NEW(gpu->host, sco_program);
        if (!program) {
            sco_fail_memory(error);
            return NULL;
        }
        program->key = key;
        if (!build(gpu, program, sources, SCO_COUNT(sources), immutable, desc->label, error)) {
            destroy(gpu, program);
            return NULL;
        }
    }
    program->references++;
    return program;
}

void sco_program_release(sco_gpu *gpu, sco_program *program)
{
    if (--program->references)
        return;
    sco_map_remove(&gpu->compiler->programs, program->key);
    sco_garbage_add(gpu, &program->garbage, destroy);
}
