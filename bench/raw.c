#include "raw.h"

#include <stdio.h>
#include <stdlib.h>

static const VkFormat target_format = VK_FORMAT_R8G8B8A8_UNORM;
static const VkImageSubresourceRange whole = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

void raw_check(VkResult result, const char *what)
{
    if (result >= VK_SUCCESS)
        return;
    fprintf(stderr, "%s failed with VkResult %d\n", what, result);
    exit(EXIT_FAILURE);
}

void raw_load(raw_device *raw, PFN_vkGetDeviceProcAddr find)
{
#define LOAD(name) raw->name = (PFN_##name)find(raw->device, #name);
    RAW_FUNCTIONS(LOAD)
}

static VkDeviceMemory allocate(const raw_device *raw, VkDeviceSize size, uint32_t types)
{
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, size,
                                 __builtin_ctz(types)};
    VkDeviceMemory memory;
    RAW_CALL(raw, vkAllocateMemory, raw->device, &info, NULL, &memory);
    return memory;
}

void raw_create_target(raw_device *raw, uint32_t side)
{
    raw->area = (VkRect2D){{0, 0}, {side, side}};
    VkImageCreateInfo image = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                               .imageType = VK_IMAGE_TYPE_2D,
                               .format = target_format,
                               .extent = {side, side, 1},
                               .mipLevels = 1,
                               .arrayLayers = 1,
                               .samples = 1,
                               .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                        VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    RAW_CALL(raw, vkCreateImage, raw->device, &image, NULL, &raw->image);
    VkMemoryRequirements needs;
    raw->vkGetImageMemoryRequirements(raw->device, raw->image, &needs);
    raw->image_memory = allocate(raw, needs.size, needs.memoryTypeBits);
    RAW_CALL(raw, vkBindImageMemory, raw->device, raw->image, raw->image_memory, 0);
    VkImageViewCreateInfo view = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = raw->image,
                                  .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = target_format,
                                  .subresourceRange = whole};
    RAW_CALL(raw, vkCreateImageView, raw->device, &view, NULL, &raw->view);
}

void raw_create_buffer(raw_device *raw, size_t size, VkBufferUsageFlags usage,
                       uint32_t memory_types)
{
    VkBufferCreateInfo buffer = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size,
                                 .usage = usage};
    RAW_CALL(raw, vkCreateBuffer, raw->device, &buffer, NULL, &raw->buffer);
    VkMemoryRequirements needs;
    raw->vkGetBufferMemoryRequirements(raw->device, raw->buffer, &needs);
    raw->buffer_memory = allocate(raw, needs.size, needs.memoryTypeBits & memory_types);
    RAW_CALL(raw, vkBindBufferMemory, raw->device, raw->buffer, raw->buffer_memory, 0);
}

static void create_layout(raw_device *raw, VkDescriptorSetLayout set_layout)
{
    uint32_t count = set_layout != VK_NULL_HANDLE;
    VkPipelineLayoutCreateInfo layout = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = count,
        .pSetLayouts = &set_layout, .pushConstantRangeCount = count,
        .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_VERTEX_BIT, 0, 16}};
    RAW_CALL(raw, vkCreatePipelineLayout, raw->device, &layout, NULL, &raw->layout);
}

static VkPipelineShaderStageCreateInfo
create_stage(const raw_device *raw, VkShaderStageFlagBits bit, const uint32_t *code, size_t size)
{
    VkPipelineShaderStageCreateInfo stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                             .stage = bit, .pName = "main"};
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = size,
                                     .pCode = code};
    RAW_CALL(raw, vkCreateShaderModule, raw->device, &info, NULL, &stage.module);
    return stage;
}

void raw_create_pipeline(raw_device *raw, const raw_pipeline_desc *desc)
{
    create_layout(raw, desc->set_layout);
    float side = (float)raw->area.extent.width;
    VkPipelineShaderStageCreateInfo stages[] = {
        create_stage(raw, VK_SHADER_STAGE_VERTEX_BIT, desc->vertex, desc->vertex_size),
        create_stage(raw, VK_SHADER_STAGE_FRAGMENT_BIT, desc->fragment, desc->fragment_size)};
    VkPipelineRenderingCreateInfo rendering = {VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                               .colorAttachmentCount = 1,
                                               .pColorAttachmentFormats = &target_format};
    VkPipelineVertexInputStateCreateInfo input = {
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = desc->has_corners,
        .pVertexBindingDescriptions = &(VkVertexInputBindingDescription){0, 8},
        .vertexAttributeDescriptionCount = desc->has_corners,
        .pVertexAttributeDescriptions =
            &(VkVertexInputAttributeDescription){0, 0, VK_FORMAT_R32G32_SFLOAT}};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    VkPipelineViewportStateCreateInfo viewport = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        NULL,
        0,
        1,
        &(VkViewport){0, 0, side, side, 0, 1},
        1,
        &raw->area};
    VkPipelineRasterizationStateCreateInfo raster = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo samples = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = 1};
    VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 15}};
    VkGraphicsPipelineCreateInfo info = {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                         &rendering,
                                         .stageCount = 2,
                                         .pStages = stages,
                                         .pVertexInputState = &input,
                                         .pInputAssemblyState = &assembly,
                                         .pViewportState = &viewport,
                                         .pRasterizationState = &raster,
                                         .pMultisampleState = &samples,
                                         .pColorBlendState = &blend,
                                         .layout = raw->layout};
    RAW_CALL(raw, vkCreateGraphicsPipelines, raw->device, VK_NULL_HANDLE, 1, &info, NULL,
             &raw->pipeline);
    for (size_t i = 0; i < 2; i++)
        raw->vkDestroyShaderModule(raw->device, stages[i].module, NULL);
}

void raw_finish(const raw_device *raw)
{
    raw->vkDestroyPipeline(raw->device, raw->pipeline, NULL);
    raw->vkDestroyPipelineLayout(raw->device, raw->layout, NULL);
    raw->vkDestroyBuffer(raw->device, raw->buffer, NULL);
    raw->vkFreeMemory(raw->device, raw->buffer_memory, NULL);
    raw->vkDestroyImageView(raw->device, raw->view, NULL);
    raw->vkDestroyImage(raw->device, raw->image, NULL);
    raw->vkFreeMemory(raw->device, raw->image_memory, NULL);
}

VkCommandBuffer raw_create_commands(const raw_device *raw, uint32_t family, VkCommandPool *pool)
{
    VkCommandPoolCreateInfo pool_info = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, NULL,
                                         VK_COMMAND_POOL_CREATE_TRANSIENT_BIT, family};
    RAW_CALL(raw, vkCreateCommandPool, raw->device, &pool_info, NULL, pool);
    VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandPool = *pool, .commandBufferCount = 1};
    VkCommandBuffer commands;
    RAW_CALL(raw, vkAllocateCommandBuffers, raw->device, &info, &commands);
    return commands;
}

void raw_begin(const raw_device *raw, VkCommandBuffer commands)
{
    VkCommandBufferBeginInfo begin = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, NULL,
                                      VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    RAW_CALL(raw, vkBeginCommandBuffer, commands, &begin);
}

void raw_barrier(const raw_device *raw, VkCommandBuffer commands, VkImageLayout from,
                 VkImageLayout to)
{
    const VkPipelineStageFlags2 all = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
    const VkAccessFlags2 any = VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT;
    VkMemoryBarrier2 memory = {VK_STRUCTURE_TYPE_MEMORY_BARRIER_2, NULL, all, any,
                               all | VK_PIPELINE_STAGE_2_HOST_BIT, any};
    VkImageMemoryBarrier2 image = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                                   NULL,
                                   all,
                                   any,
                                   all,
                                   any,
                                   from,
                                   to,
                                   .image = raw->image,
                                   .subresourceRange = whole};
    VkDependencyInfo barrier = {VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .memoryBarrierCount = 1,
                                .pMemoryBarriers = &memory, .imageMemoryBarrierCount = 1,
                                .pImageMemoryBarriers = &image};
    raw->vkCmdPipelineBarrier2(commands, &barrier);
}

void raw_begin_pass(const raw_device *raw, VkCommandBuffer commands)
{
    raw_barrier(raw, commands, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL);
    VkRenderingAttachmentInfo color = {VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO, NULL, raw->view,
                                       VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                                       .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR};
    VkRenderingInfo rendering = {VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea = raw->area,
                                 .layerCount = 1, .colorAttachmentCount = 1,
                                 .pColorAttachments = &color};
    raw->vkCmdBeginRendering(commands, &rendering);
    raw->vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, raw->pipeline);
}

void raw_submit(const raw_device *raw, VkCommandBuffer commands)
{
    RAW_CALL(raw, vkEndCommandBuffer, commands);
    VkSubmitInfo submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                           .pCommandBuffers = &commands};
    RAW_CALL(raw, vkQueueSubmit, raw->queue, 1, &submit, VK_NULL_HANDLE);
}
