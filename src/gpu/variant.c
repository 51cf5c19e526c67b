/* Fills in Vulkan's pipeline structures. */
#include "base/memory.h"
#include "gpu/compiler.h"
#include "gpu/specialize.h"

/* Those of SCO_FEATURE_DYNAMIC_BLEND come last. */
static const VkDynamicState dynamic_states[] = {
    VK_DYNAMIC_STATE_VIEWPORT,
    VK_DYNAMIC_STATE_SCISSOR,
    VK_DYNAMIC_STATE_BLEND_CONSTANTS,
    VK_DYNAMIC_STATE_CULL_MODE,
    VK_DYNAMIC_STATE_FRONT_FACE,
    VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY,
    VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_COMPARE_OP,
    VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_BIAS,
    VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE,
    VK_DYNAMIC_STATE_STENCIL_OP,
    VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
    VK_DYNAMIC_STATE_STENCIL_WRITE_MASK,
    VK_DYNAMIC_STATE_STENCIL_REFERENCE,
    VK_DYNAMIC_STATE_POLYGON_MODE_EXT,
    VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT,
    VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT,
    VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT,
};

static uint32_t dynamic_state_count(const sco_gpu *gpu, uint32_t color_count)
{
    uint32_t all = SCO_COUNT(dynamic_states);
    if (!sco_gpu_has(gpu, SCO_FEATURE_DYNAMIC_BLEND))
        return all - 4;
    return color_count ? all : all - 3;
}

sco_rendering_formats sco_rendering_formats_of(const sco_gpu *gpu, const sco_target_layout *layout)
{
    sco_rendering_formats formats = {.depth = gpu->formats.vk[layout->depth]};
    formats.stencil = sco_format_has_stencil(layout->depth) ? formats.depth : VK_FORMAT_UNDEFINED;
    for (uint32_t i = 0; i < SCO_MAX_COLOR_TARGETS; i++) {
        formats.colors[i] = gpu->formats.vk[layout->colors[i]];
        formats.color_count = layout->colors[i] ? i + 1 : formats.color_count;
    }
    return formats;
}

static VkPipelineCreateFlags flags_for(const sco_variant *variant)
{
    return variant->has_statistics ? VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR : 0;
}

static VkResult compile_graphics(const sco_variant *variant,
                                 const VkPipelineShaderStageCreateInfo *stages,
                                 VkPipeline *pipeline)
{
    const sco_gpu *gpu = variant->gpu;
    const sco_baked_state *state = &variant->state;
    sco_rendering_formats formats = sco_rendering_formats_of(gpu, &variant->targets);
    VkPipelineRenderingCreateInfo rendering = {
        VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
        .colorAttachmentCount = formats.color_count, .pColorAttachmentFormats = formats.colors,
        .depthAttachmentFormat = formats.depth, .stencilAttachmentFormat = formats.stencil};
    VkPipelineVertexInputStateCreateInfo input = {
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = state->buffer_count,
        .pVertexBindingDescriptions = state->buffers,
        .vertexAttributeDescriptionCount = state->attribute_count,
        .pVertexAttributeDescriptions = state->attributes};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = state->topology};
    VkPipelineTessellationStateCreateInfo tessellation = {
        VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_STATE_CREATE_INFO,
        .patchControlPoints = state->patch_size};
    VkPipelineViewportStateCreateInfo viewport = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1,
        .scissorCount = 1};
    VkPipelineRasterizationStateCreateInfo raster = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .depthClampEnable = state->depth_clamp, .polygonMode = state->polygon_mode, .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo multisample = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = variant->targets.samples,
        .alphaToCoverageEnable = state->alpha_to_coverage};
    VkPipelineDepthStencilStateCreateInfo depth = {
        VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
    VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = formats.color_count, .pAttachments = state->blend};
    VkPipelineDynamicStateCreateInfo dynamic = {
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = dynamic_state_count(gpu, formats.color_count),
        .pDynamicStates = dynamic_states};

    VkGraphicsPipelineCreateInfo info = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &rendering,
        .flags = flags_for(variant),
        .stageCount = variant->program->stage_count,
        .pStages = stages,
        .pVertexInputState = &input,
        .pInputAssemblyState = &assembly,
        .pTessellationState = state->patch_size ? &tessellation : NULL,
        .pViewportState = &viewport,
        .pRasterizationState = &raster,
        .pMultisampleState = &multisample,
        .pDepthStencilState = &depth,
        .pColorBlendState = &blend,
        .pDynamicState = &dynamic,
        .layout = variant->program->layout->pipeline,
    };
    return gpu->vk.vkCreateGraphicsPipelines(gpu->device, gpu->compiler->cache, 1, &info, NULL,
                                             pipeline);
}

static VkResult compile_compute(const sco_variant *variant,
                                const VkPipelineShaderStageCreateInfo *stage, VkPipeline *pipeline)
{
    const sco_gpu *gpu = variant->gpu;
    VkComputePipelineCreateInfo info = {VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                        .flags = flags_for(variant), .stage = *stage,
                                        .layout = variant->program->layout->pipeline};
    return gpu->vk.vkCreateComputePipelines(gpu->device, gpu->compiler->cache, 1, &info, NULL,
                                            pipeline);
}

static bool may_test_early(const sco_variant *variant)
{
    for (size_t i = 0; i < SCO_MAX_BINDINGS; i++) {
        const sco_binding_info *binding = &variant->program->bindings[i];
        if (binding->is_written || binding->kind == SCO_BINDING_STORAGE_IMAGE)
            return false;
    }
    return variant->targets.depth && !variant->state.alpha_to_coverage;
}

/* Replaces `module` with one for this variant alone, if that differs. */
static VkResult specialize(const sco_variant *variant, const struct sco_program_stage *shader,
                           VkShaderModule *module)
{
    sco_gpu *gpu = variant->gpu;
    sco_specialization how = {variant->state.constants, variant->state.constant_count,
                              shader->stage == VK_SHADER_STAGE_FRAGMENT_BIT &&
                                  may_test_early(variant)};
    size_t size;
    uint32_t *code =
        sco_specialize(gpu->host, (sco_spirv){shader->code, shader->code_size}, &how, &size);
    if (!code)
        return VK_SUCCESS;
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = size,
                                     .pCode = code};
    VkShaderModule made;
    VkResult result = gpu->vk.vkCreateShaderModule(gpu->device, &info, NULL, &made);
    sco_free(gpu->host, code);
    if (result == VK_SUCCESS)
        *module = made;
    return result;
}

VkResult sco_variant_compile(const sco_variant *variant, VkPipeline *pipeline)
{
    const sco_gpu *gpu = variant->gpu;
    const sco_program *program = variant->program;
    uint32_t count = variant->state.constant_count;
    VkSpecializationMapEntry entries[SCO_MAX_CONSTANTS];
    for (uint32_t i = 0; i < count; i++)
        entries[i] = (VkSpecializationMapEntry){i, i * 4, 4};
    VkSpecializationInfo constants = {count, entries, (size_t)count * 4, variant->state.constants};

    VkPipelineShaderStageCreateInfo stages[SCO_MAX_STAGES] = {0};
    for (uint32_t i = 0; i < program->stage_count; i++) {
        stages[i] = (VkPipelineShaderStageCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = program->shaders[i].stage,
            .module = program->shaders[i].module,
            .pName = program->shaders[i].entry,
            .pSpecializationInfo = count ? &constants : NULL,
        };
    }
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < program->stage_count; i++)
        result = specialize(variant, &program->shaders[i], &stages[i].module);
    if (result == VK_SUCCESS)
        result = sco_program_is_compute(program) ? compile_compute(variant, stages, pipeline)
                                                 : compile_graphics(variant, stages, pipeline);
    for (uint32_t i = 0; i < program->stage_count; i++) {
        if (stages[i].module != program->shaders[i].module)
            gpu->vk.vkDestroyShaderModule(gpu->device, stages[i].module, NULL);
    }
    return result;
}
