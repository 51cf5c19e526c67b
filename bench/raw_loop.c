#include "raw_loop.h"

#include <stdlib.h>

#include "bench.h"
#include "raw.h"

struct raw_loop {
    raw_device raw; /* its buffer is all zeros, as vertices, indices and uniforms alike */
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool set_pool;
    VkDescriptorSet set;
    VkCommandPool pools[2]; /* they take turns, as for two frames in flight */
    VkCommandBuffer buffers[2];
    size_t frames;
};

static void create_bindings(raw_loop *loop)
{
    const raw_device *raw = &loop->raw;
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
    VkDescriptorSetLayoutCreateInfo set_layout = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1,
        .pBindings = &(VkDescriptorSetLayoutBinding){0, type, 1, VK_SHADER_STAGE_VERTEX_BIT}};
    RAW_CALL(raw, vkCreateDescriptorSetLayout, raw->device, &set_layout, NULL, &loop->set_layout);
    VkDescriptorPoolCreateInfo pool = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1,
                                       .poolSizeCount = 1,
                                       .pPoolSizes = &(VkDescriptorPoolSize){type, 1}};
    RAW_CALL(raw, vkCreateDescriptorPool, raw->device, &pool, NULL, &loop->set_pool);
    VkDescriptorSetAllocateInfo set = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                       loop->set_pool, 1, &loop->set_layout};
    RAW_CALL(raw, vkAllocateDescriptorSets, raw->device, &set, &loop->set);
    VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, .dstSet = loop->set,
                                  .descriptorCount = 1, .descriptorType = type,
                                  .pBufferInfo = &(VkDescriptorBufferInfo){raw->buffer, 0, 16}};
    raw->vkUpdateDescriptorSets(raw->device, 1, &write, 0, NULL);
}

raw_loop *raw_loop_create(sco_gpu *gpu, sco_spirv vertex, sco_spirv fragment)
{
    const sco_vulkan_handles *handles = sco_vulkan_device(gpu);
    raw_loop *loop = calloc(1, sizeof *loop);
    if (!loop)
        abort();
    raw_device *raw = &loop->raw;
    raw->device = handles->device;
    raw->queue = handles->queue;
    raw_load(raw, (PFN_vkGetDeviceProcAddr)handles->get_instance_proc_addr(handles->instance,
                                                                           "vkGetDeviceProcAddr"));
    raw_create_target(raw, TARGET_SIDE);
    raw_create_buffer(raw, (size_t)OBJECTS * OBJECT_STRIDE,
                      VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                          VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                      UINT32_MAX);
    create_bindings(loop);
    raw_create_pipeline(raw,
                        &(raw_pipeline_desc){vertex.code, vertex.size, fragment.code, fragment.size,
                                             .has_corners = true, .set_layout = loop->set_layout});
    for (size_t i = 0; i < 2; i++)
        loop->buffers[i] = raw_create_commands(raw, handles->queue_family, &loop->pools[i]);
    return loop;
}

void raw_loop_destroy(raw_loop *loop)
{
    const raw_device *raw = &loop->raw;
    for (size_t i = 0; i < 2; i++)
        raw->vkDestroyCommandPool(raw->device, loop->pools[i], NULL);
    raw_finish(raw);
    raw->vkDestroyDescriptorPool(raw->device, loop->set_pool, NULL);
    raw->vkDestroyDescriptorSetLayout(raw->device, loop->set_layout, NULL);
    free(loop);
}

static void record_draws(const raw_loop *loop, VkCommandBuffer commands, bool rebinds)
{
    const raw_device *raw = &loop->raw;
    raw->vkCmdBindIndexBuffer(commands, raw->buffer, 0, VK_INDEX_TYPE_UINT16);
    for (uint32_t i = 0; i < DRAWS; i++) {
        if (rebinds || i == 0) {
            uint32_t offset = i % OBJECTS * OBJECT_STRIDE;
            raw->vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, raw->layout, 0,
                                         1, &loop->set, 1, &offset);
            raw->vkCmdBindVertexBuffers(commands, 0, 1, &raw->buffer, &(VkDeviceSize){offset});
        }
        const float place[4] = {(float)i / DRAWS};
        raw->vkCmdPushConstants(commands, raw->layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof place,
                                place);
        raw->vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
    }
}

double raw_loop_run(raw_loop *loop, bool rebinds)
{
    const raw_device *raw = &loop->raw;
    size_t turn = loop->frames++ % 2;
    VkCommandBuffer commands = loop->buffers[turn];
    RAW_CALL(raw, vkResetCommandPool, raw->device, loop->pools[turn], 0);
    uint64_t start = sco_now();
    raw_begin(raw, commands);
    raw->vkCmdFillBuffer(commands, raw->buffer, 0, VK_WHOLE_SIZE, 0);
    raw_begin_pass(raw, commands);
    record_draws(loop, commands, rebinds);
    raw->vkCmdEndRendering(commands);
    raw_submit(raw, commands);
    double taken = milliseconds_since(start);
    RAW_CALL(raw, vkQueueWaitIdle, raw->queue);
    return taken;
}
