#include "raw_loop.h"

#include <stdlib.h>

#include "bench.h"

/* clang-format off */
#define FUNCTIONS(X) \
    X(vkAllocateCommandBuffers) X(vkAllocateDescriptorSets) X(vkAllocateMemory) \
    X(vkBeginCommandBuffer) X(vkBindBufferMemory) X(vkBindImageMemory) X(vkCmdBeginRendering) \
    X(vkCmdBindDescriptorSets) X(vkCmdBindIndexBuffer) X(vkCmdBindPipeline) \
    X(vkCmdBindVertexBuffers) X(vkCmdDrawIndexed) X(vkCmdEndRendering) X(vkCmdFillBuffer) \
    X(vkCmdPipelineBarrier2) X(vkCmdPushConstants) X(vkCreateBuffer) X(vkCreateCommandPool) \
    X(vkCreateDescriptorPool) X(vkCreateDescriptorSetLayout) X(vkCreateGraphicsPipelines) \
    X(vkCreateImage) X(vkCreateImageView) X(vkCreatePipelineLayout) X(vkCreateShaderModule) \
    X(vkDestroyBuffer) X(vkDestroyCommandPool) X(vkDestroyDescriptorPool) \
    X(vkDestroyDescriptorSetLayout) X(vkDestroyImage) X(vkDestroyImageView) X(vkDestroyPipeline) \
    X(vkDestroyPipelineLayout) X(vkDestroyShaderModule) X(vkEndCommandBuffer) X(vkFreeMemory) \
    X(vkGetBufferMemoryRequirements) X(vkGetImageMemoryRequirements) X(vkQueueSubmit) \
    X(vkQueueWaitIdle) X(vkResetCommandPool) X(vkUpdateDescriptorSets)
/* clang-format on */

struct raw_loop {
#define DECLARE(name) PFN_##name name;
    FUNCTIONS(DECLARE)
    VkDevice device;
    VkQueue queue;
    VkDeviceMemory memories[2];
    VkBuffer buffer; /* all zeros, as vertices, indices and uniforms alike */
    VkImage image;
    VkImageView view;
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool set_pool;
    VkDescriptorSet set;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    VkCommandPool pools[2]; /* they take turns, as for two frames in flight */
    VkCommandBuffer buffers[2];
    size_t frames;
    VkCommandBuffer commands;
};

#define CALL(name, ...) must(loop->name(__VA_ARGS__) == VK_SUCCESS, #name)

static const VkFormat target_format = VK_FORMAT_R8G8B8A8_UNORM;
static const VkRect2D area = {{0, 0}, {TARGET_SIDE, TARGET_SIDE}};
static const VkImageSubresourceRange whole = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

static VkDeviceMemory allocate(raw_loop *loop, const VkMemoryRequirements *needs)
{
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, needs->size,
                                 __builtin_ctz(needs->memoryTypeBits)};
    VkDeviceMemory memory;
    CALL(vkAllocateMemory, loop->device, &info, NULL, &memory);
    return memory;
}

static void create_resources(raw_loop *loop)
{
    VkBufferCreateInfo buffer = {
        VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = (size_t)OBJECTS * OBJECT_STRIDE,
        .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                 VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    CALL(vkCreateBuffer, loop->device, &buffer, NULL, &loop->buffer);
    VkMemoryRequirements needs;
    loop->vkGetBufferMemoryRequirements(loop->device, loop->buffer, &needs);
    loop->memories[0] = allocate(loop, &needs);
    CALL(vkBindBufferMemory, loop->device, loop->buffer, loop->memories[0], 0);

    VkImageCreateInfo image = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                               .imageType = VK_IMAGE_TYPE_2D,
                               .format = target_format,
                               .extent = {TARGET_SIDE, TARGET_SIDE, 1},
                               .mipLevels = 1,
                               .arrayLayers = 1,
                               .samples = 1,
                               .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    CALL(vkCreateImage, loop->device, &image, NULL, &loop->image);
    loop->vkGetImageMemoryRequirements(loop->device, loop->image, &needs);
    loop->memories[1] = allocate(loop, &needs);
    CALL(vkBindImageMemory, loop->device, loop->image, loop->memories[1], 0);
    VkImageViewCreateInfo view = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = loop->image,
                                  .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = target_format,
                                  .subresourceRange = whole};
    CALL(vkCreateImageView, loop->device, &view, NULL, &loop->view);
}

static void create_bindings(raw_loop *loop)
{
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
    VkDescriptorSetLayoutCreateInfo set_layout = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1,
        .pBindings = &(VkDescriptorSetLayoutBinding){0, type, 1, VK_SHADER_STAGE_VERTEX_BIT}};
    CALL(vkCreateDescriptorSetLayout, loop->device, &set_layout, NULL, &loop->set_layout);
    VkDescriptorPoolCreateInfo pool = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1,
                                       .poolSizeCount = 1,
                                       .pPoolSizes = &(VkDescriptorPoolSize){type, 1}};
    CALL(vkCreateDescriptorPool, loop->device, &pool, NULL, &loop->set_pool);
    VkDescriptorSetAllocateInfo set = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                       loop->set_pool, 1, &loop->set_layout};
    CALL(vkAllocateDescriptorSets, loop->device, &set, &loop->set);
    VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, .dstSet = loop->set,
                                  .descriptorCount = 1, .descriptorType = type,
                                  .pBufferInfo = &(VkDescriptorBufferInfo){loop->buffer, 0, 16}};
    loop->vkUpdateDescriptorSets(loop->device, 1, &write, 0, NULL);
    VkPipelineLayoutCreateInfo layout = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1,
        .pSetLayouts = &loop->set_layout, .pushConstantRangeCount = 1,
        .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_VERTEX_BIT, 0, 16}};
    CALL(vkCreatePipelineLayout, loop->device, &layout, NULL, &loop->layout);
}

static VkPipelineShaderStageCreateInfo create_stage(raw_loop *loop, VkShaderStageFlagBits bit,
                                                    sco_spirv spirv)
{
    VkPipelineShaderStageCreateInfo stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                             .stage = bit, .pName = "main"};
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                     .codeSize = spirv.size, .pCode = spirv.code};
    CALL(vkCreateShaderModule, loop->device, &info, NULL, &stage.module);
    return stage;
}

static void create_pipeline(raw_loop *loop, sco_spirv vertex, sco_spirv fragment)
{
    VkPipelineShaderStageCreateInfo stages[] = {
        create_stage(loop, VK_SHADER_STAGE_VERTEX_BIT, vertex),
        create_stage(loop, VK_SHADER_STAGE_FRAGMENT_BIT, fragment)};
    VkPipelineRenderingCreateInfo rendering = {VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                               .colorAttachmentCount = 1,
                                               .pColorAttachmentFormats = &target_format};
    VkPipelineVertexInputStateCreateInfo input = {
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        NULL,
        0,
        1,
        &(VkVertexInputBindingDescription){0, 8},
        1,
        &(VkVertexInputAttributeDescription){0, 0, VK_FORMAT_R32G32_SFLOAT}};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    VkPipelineViewportStateCreateInfo viewport = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, NULL, 0,    1,
        &(VkViewport){0, 0, TARGET_SIDE, TARGET_SIDE, 0, 1},   1,    &area};
    VkPipelineRasterizationStateCreateInfo raster = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo samples = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = 1};
    VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 15}};
    VkGraphicsPipelineCreateInfo info = {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                         &rendering,
                                         0,
                                         2,
                                         stages,
                                         &input,
                                         &assembly,
                                         NULL,
                                         &viewport,
                                         &raster,
                                         &samples,
                                         NULL,
                                         &blend,
                                         NULL,
                                         loop->layout};
    CALL(vkCreateGraphicsPipelines, loop->device, VK_NULL_HANDLE, 1, &info, NULL, &loop->pipeline);
    for (size_t i = 0; i < 2; i++)
        loop->vkDestroyShaderModule(loop->device, stages[i].module, NULL);
}

raw_loop *raw_loop_create(sco_gpu *gpu, sco_spirv vertex, sco_spirv fragment)
{
    const sco_vulkan_handles *handles = sco_vulkan_device(gpu);
    raw_loop *loop = calloc(1, sizeof *loop);
    if (!loop)
        abort();
    loop->device = handles->device;
    loop->queue = handles->queue;
    PFN_vkGetDeviceProcAddr find = (PFN_vkGetDeviceProcAddr)handles->get_instance_proc_addr(
        handles->instance, "vkGetDeviceProcAddr");
#define LOAD(name) loop->name = (PFN_##name)find(loop->device, #name);
    FUNCTIONS(LOAD)

    create_resources(loop);
    create_bindings(loop);
    create_pipeline(loop, vertex, fragment);
    VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, NULL,
                                    VK_COMMAND_POOL_CREATE_TRANSIENT_BIT, handles->queue_family};
    for (size_t i = 0; i < 2; i++) {
        CALL(vkCreateCommandPool, loop->device, &pool, NULL, &loop->pools[i]);
        VkCommandBufferAllocateInfo commands = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                .commandPool = loop->pools[i],
                                                .commandBufferCount = 1};
        CALL(vkAllocateCommandBuffers, loop->device, &commands, &loop->buffers[i]);
    }
    return loop;
}

void raw_loop_destroy(raw_loop *loop)
{
    for (size_t i = 0; i < 2; i++)
        loop->vkDestroyCommandPool(loop->device, loop->pools[i], NULL);
    loop->vkDestroyPipeline(loop->device, loop->pipeline, NULL);
    loop->vkDestroyPipelineLayout(loop->device, loop->layout, NULL);
    loop->vkDestroyDescriptorPool(loop->device, loop->set_pool, NULL);
    loop->vkDestroyDescriptorSetLayout(loop->device, loop->set_layout, NULL);
    loop->vkDestroyImageView(loop->device, loop->view, NULL);
    loop->vkDestroyImage(loop->device, loop->image, NULL);
    loop->vkDestroyBuffer(loop->device, loop->buffer, NULL);
    for (size_t i = 0; i < 2; i++)
        loop->vkFreeMemory(loop->device, loop->memories[i], NULL);
    free(loop);
}

static void begin_pass(const raw_loop *loop)
{
    loop->vkCmdFillBuffer(loop->commands, loop->buffer, 0, VK_WHOLE_SIZE, 0);
    const VkPipelineStageFlags2 all = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
    const VkAccessFlags2 any = VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT;
    VkDependencyInfo barrier = {
        VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .memoryBarrierCount = 1,
        .pMemoryBarriers =
            &(VkMemoryBarrier2){VK_STRUCTURE_TYPE_MEMORY_BARRIER_2, NULL, all, any, all, any},
        .imageMemoryBarrierCount = 1,
        .pImageMemoryBarriers =
            &(VkImageMemoryBarrier2){VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2, NULL, all, any, all,
                                     any, .newLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                                     .image = loop->image, .subresourceRange = whole}};
    loop->vkCmdPipelineBarrier2(loop->commands, &barrier);
    VkRenderingAttachmentInfo color = {VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO, NULL,
                                       loop->view, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                                       .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR};
    VkRenderingInfo rendering = {VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea = area,
                                 .layerCount = 1, .colorAttachmentCount = 1,
                                 .pColorAttachments = &color};
    loop->vkCmdBeginRendering(loop->commands, &rendering);
}

static void record_draws(const raw_loop *loop, bool rebinds)
{
    VkCommandBuffer commands = loop->commands;
    loop->vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, loop->pipeline);
    loop->vkCmdBindIndexBuffer(commands, loop->buffer, 0, VK_INDEX_TYPE_UINT16);
    for (uint32_t i = 0; i < DRAWS; i++) {
        if (rebinds || i == 0) {
            uint32_t offset = i % OBJECTS * OBJECT_STRIDE;
            loop->vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, loop->layout,
                                          0, 1, &loop->set, 1, &offset);
            loop->vkCmdBindVertexBuffers(commands, 0, 1, &loop->buffer, &(VkDeviceSize){offset});
        }
        const float place[4] = {(float)i / DRAWS};
        loop->vkCmdPushConstants(commands, loop->layout, VK_SHADER_STAGE_VERTEX_BIT, 0,
                                 sizeof place, place);
        loop->vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
    }
}

double raw_loop_run(raw_loop *loop, bool rebinds)
{
    size_t turn = loop->frames++ % 2;
    loop->commands = loop->buffers[turn];
    CALL(vkResetCommandPool, loop->device, loop->pools[turn], 0);
    uint64_t start = sco_now();
    VkCommandBufferBeginInfo begin = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, NULL,
                                      VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    CALL(vkBeginCommandBuffer, loop->commands, &begin);
    begin_pass(loop);
    record_draws(loop, rebinds);
    loop->vkCmdEndRendering(loop->commands);
    CALL(vkEndCommandBuffer, loop->commands);
    VkSubmitInfo submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                           .pCommandBuffers = &loop->commands};
    CALL(vkQueueSubmit, loop->queue, 1, &submit, VK_NULL_HANDLE);
    double taken = milliseconds_since(start);
    CALL(vkQueueWaitIdle, loop->queue);
    return taken;
}
