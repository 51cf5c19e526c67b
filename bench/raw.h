/* Hand-written Vulkan that the peers share. It calls the driver through a table of its own, uses
 * nothing of Scoria's, and ends the program when a call fails. */
#pragma once

#include <stdbool.h>

#include <vulkan/vulkan_core.h>

/* clang-format off */
#define RAW_FUNCTIONS(X) \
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

#define RAW_CALL(raw, name, ...) raw_check((raw)->name(__VA_ARGS__), #name)
void raw_check(VkResult result, const char *what);

/* A device with one square RGBA8 target, one buffer and one pipeline. */
typedef struct raw_device {
#define RAW_DECLARE(name) PFN_##name name;
    RAW_FUNCTIONS(RAW_DECLARE)
    VkDevice device;
    VkQueue queue;
    VkRect2D area;
    VkImage image;
    VkImageView view;
    VkDeviceMemory image_memory;
    VkBuffer buffer;
    VkDeviceMemory buffer_memory;
    VkPipelineLayout layout;
    VkPipeline pipeline;
} raw_device;

/* Fills in the functions of a `raw` that has its device. */
void raw_load(raw_device *raw, PFN_vkGetDeviceProcAddr find);
void raw_create_target(raw_device *raw, uint32_t side);
/* `memory_types` has a bit for each that will do. */
void raw_create_buffer(raw_device *raw, size_t size, VkBufferUsageFlags usage,
                       uint32_t memory_types);

typedef struct raw_pipeline_desc {
    const uint32_t *vertex;
    size_t vertex_size;
    const uint32_t *fragment;
    size_t fragment_size;
    bool has_corners;                 /* a vertex buffer of two floats each */
    VkDescriptorSetLayout set_layout; /* if set, there are also 16 bytes of push constants */
} raw_pipeline_desc;
void raw_create_pipeline(raw_device *raw, const raw_pipeline_desc *desc);

/* Destroys what the three functions above made. */
void raw_finish(const raw_device *raw);

VkCommandBuffer raw_create_commands(const raw_device *raw, uint32_t family, VkCommandPool *pool);
void raw_begin(const raw_device *raw, VkCommandBuffer commands);
/* Orders all work and the host's reads, and changes the target's layout. */
void raw_barrier(const raw_device *raw, VkCommandBuffer commands, VkImageLayout from,
                 VkImageLayout to);
/* Clears the target and binds the pipeline. */
void raw_begin_pass(const raw_device *raw, VkCommandBuffer commands);
void raw_submit(const raw_device *raw, VkCommandBuffer commands);
