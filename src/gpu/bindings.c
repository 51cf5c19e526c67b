/* Checks what is bound against what the shaders declare, and records the descriptors: pushed
 * where the device can, else written to a fresh set. */
#include <inttypes.h>
#include <string.h>

#include "gpu/commands.h"
#include "gpu/sampler.h"
#include "gpu/table.h"

/* A binding that failed is left empty, so that no draw goes on with what was there before. */
static void bind(sco_commands *commands, uint32_t binding, sco_bound bound, sco_error *error)
{
    sco_bindings *bindings = &commands->bindings;
    sco_commands_invalidate(commands);
    if (binding >= SCO_MAX_BINDINGS) {
        sco_error_set(error, SCO_ERROR_USAGE, "there is no binding %u; the last is %d", binding,
                      SCO_MAX_BINDINGS - 1);
        sco_commands_fail(commands, error);
        return;
    }
    bindings->bound[binding] = bound;
    bindings->changed_mask |= 1u << binding;
    if (!bound.buffer && !bound.view) {
        sco_error_prefix(error, "binding %u", binding);
        sco_commands_fail(commands, error);
    }
}

void sco_bind_buffer(sco_commands *commands, uint32_t binding, sco_range range)
{
    sco_error error;
    const sco_resource *buffer = sco_commands_find_range(commands, &range, &error);
    bind(commands, binding,
         (sco_bound){.buffer = buffer, .offset = range.offset, .size = range.size}, &error);
}

void sco_bind_data(sco_commands *commands, uint32_t binding, const void *data, size_t size)
{
    sco_range range;
    void *memory = sco_stream(commands, size, &range);
    if (memory && size)
        memcpy(memory, data, size);
    sco_bind_buffer(commands, binding, range);
}

void sco_bind_image(sco_commands *commands, uint32_t binding, sco_image image, sco_sampler sampler)
{
    sco_error error;
    const sco_view *view = sco_view_get(commands->gpu, image, &error);
    bind(commands, binding, (sco_bound){.view = view, .sampler = sampler}, &error);
}

static bool describe_buffer(const sco_commands *commands, const sco_binding_info *wanted,
                            const sco_bound *bound, VkDescriptorBufferInfo *info, sco_error *error)
{
    const sco_adapter *adapter = &commands->gpu->adapter;
    const sco_resource *buffer = bound->buffer;
    bool is_uniform = wanted->kind == SCO_BINDING_UNIFORM;
    bool has_usage;
    if (is_uniform)
        has_usage = sco_resource_require(buffer, SCO_BUFFER_UNIFORM, "SCO_BUFFER_UNIFORM",
                                         "a uniform buffer", error);
    else if (wanted->is_written)
        has_usage = sco_resource_require(buffer, SCO_BUFFER_WRITABLE, "SCO_BUFFER_WRITABLE",
                                         "a storage buffer that is not `readonly`", error);
    else
        has_usage = sco_resource_require(buffer, SCO_BUFFER_STORAGE, "SCO_BUFFER_STORAGE",
                                         "a storage buffer", error);
    if (!has_usage || (buffer->is_tracked &&
                       !sco_commands_find_use(commands, buffer, 1, wanted->is_written, error)))
        return false;
    if (bound->offset & (adapter->info.buffer_alignment - 1))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "offset %" PRIu64 " in buffer \"%s\" is not a multiple of the device's "
                        "buffer_alignment, %u",
                        bound->offset, buffer->label, adapter->info.buffer_alignment);

    /* No more than the shader can see, so that moving through a buffer changes only the offset. */
    uint64_t size = bound->size;
    if (is_uniform)
        size = SCO_MIN(size, SCO_MIN(SCO_OR(wanted->size, UINT32_MAX),
                                     adapter->properties.limits.maxUniformBufferRange));
    else if (size > adapter->info.max_storage_range)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "%" PRIu64 " bytes of buffer \"%s\" are more than the device can bind",
                        size, buffer->label);
    *info = (VkDescriptorBufferInfo){buffer->buffer, bound->offset, size};
    return true;
}

static bool check_image_type(const sco_binding_info *wanted, const sco_view *view, sco_error *error)
{
    static const char *const types[] = {"", "2D", "2D array", "cube", "cube array", "3D"};
    const sco_resource *image = view->storage;
    bool is_multisampled = image->shape.samples > 1;
    if (view->range.type != wanted->type || is_multisampled != wanted->is_multisampled)
        return sco_fail(error, SCO_ERROR_USAGE, "image \"%s\" is %s%s, but the shader wants %s%s",
                        image->label, is_multisampled ? "multisampled " : "",
                        types[view->range.type], wanted->is_multisampled ? "multisampled " : "",
                        types[wanted->type]);
    if (sco_format_info_of(view->range.format)->kind != wanted->number)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "image \"%s\" is %s, and the shader wants another kind of number",
                        image->label, sco_format_name(view->range.format));

    if (wanted->kind == SCO_BINDING_STORAGE_IMAGE &&
        (view->range.mips > 1 || !(view->abilities & SCO_CAN_STORE) || sco_view_is_swizzled(view)))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "image \"%s\" needs a view of one level, with no swizzle and a format that "
                        "can be stored to",
                        image->label);
    return true;
}

static bool describe_image(const sco_commands *commands, const sco_binding_info *wanted,
                           const sco_bound *bound, VkDescriptorImageInfo *info, sco_error *error)
{
    const sco_view *view = bound->view;
    const sco_resource *image = view->storage;
    bool writes = wanted->kind == SCO_BINDING_STORAGE_IMAGE;
    uint32_t written = 0;
    if (image->is_tracked) {
        const sco_use *use = sco_commands_find_use(commands, image, view->levels, writes, error);
        if (!use)
            return false;
        written = use->writes & view->levels;
    }
    if (!(writes ? sco_resource_require(image, SCO_IMAGE_STORAGE, "SCO_IMAGE_STORAGE",
                                        "a storage image", error)
                 : sco_resource_require(image, SCO_IMAGE_SAMPLED, "SCO_IMAGE_SAMPLED", "sampled",
                                        error)) ||
        !check_image_type(wanted, view, error))
        return false;
    if (written && written != view->levels)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the pass writes some levels of image \"%s\"; sample a view of the others",
                        image->label);

    info->imageView = view->objects->shader;
    info->imageLayout =
        written ? VK_IMAGE_LAYOUT_GENERAL : sco_format_read_layout(view->range.format);
    info->sampler = writes ? NULL : sco_sampler_for(commands->gpu, bound->sampler, view, error);
    return writes || info->sampler;
}

static bool describe(const sco_commands *commands, uint32_t binding, union sco_descriptor *result,
                     sco_error *error)
{
    const sco_binding_info *wanted = &commands->pipeline->program->bindings[binding];
    const sco_bound *bound = &commands->bindings.bound[binding];
    bool wants_buffer = wanted->kind == SCO_BINDING_UNIFORM || wanted->kind == SCO_BINDING_STORAGE;
    if (wants_buffer && bound->buffer)
        return describe_buffer(commands, wanted, bound, &result->buffer, error);
    if (!wants_buffer && bound->view)
        return describe_image(commands, wanted, bound, &result->image, error);
    return sco_fail(error, SCO_ERROR_USAGE, "the shader wants %s, and none is bound",
                    wants_buffer ? "a buffer" : "an image");
}

static VkPipelineBindPoint bind_point(const sco_commands *commands)
{
    return commands->pass->targets ? VK_PIPELINE_BIND_POINT_GRAPHICS
                                   : VK_PIPELINE_BIND_POINT_COMPUTE;
}

static uint32_t make_writes(const sco_layout_objects *layout, uint32_t mask,
                            const union sco_descriptor *descriptors, VkDescriptorSet set,
                            VkWriteDescriptorSet *writes)
{
    uint32_t count = 0;
    SCO_EACH_BIT (binding, mask) {
        writes[count++] = (VkWriteDescriptorSet){
            VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = set,
            .dstBinding = binding,
            .descriptorCount = 1,
            .descriptorType = layout->types[binding],
            .pImageInfo = &descriptors[binding].image,
            .pBufferInfo = &descriptors[binding].buffer,
        };
    }
    return count;
}

static void push_descriptors(sco_commands *commands, const sco_layout_objects *layout,
                             uint32_t mask)
{
    VkWriteDescriptorSet writes[SCO_MAX_BINDINGS];
    uint32_t count = make_writes(layout, mask, commands->bindings.recorded, NULL, writes);
    commands->vk->vkCmdPushDescriptorSetKHR(commands->buffer, bind_point(commands),
                                            layout->pipeline, 0, count, writes);
}

/* `needs_set` is false when nothing but dynamic offsets changed. */
static bool bind_set(sco_commands *commands, const sco_layout_objects *layout, bool needs_set,
                     sco_error *error)
{
    sco_bindings *bindings = &commands->bindings;
    sco_gpu *gpu = commands->gpu;
    if (needs_set) {
        if (!sco_vk_check(sco_descriptor_pools_take(gpu, &commands->recorder->descriptors,
                                                    layout->set, layout->descriptors,
                                                    &bindings->recorded_set),
                          "allocate descriptors", error))
            return false;
        VkWriteDescriptorSet writes[SCO_MAX_BINDINGS];
        uint32_t count =
            make_writes(layout, layout->mask, bindings->recorded, bindings->recorded_set, writes);
        gpu->vk.vkUpdateDescriptorSets(gpu->device, count, writes, 0, NULL);
    }
    uint32_t offsets[SCO_MAX_BINDINGS];
    uint32_t count = 0;
    SCO_EACH_BIT (binding, layout->dynamic_mask)
        offsets[count++] = (uint32_t)bindings->bound[binding].offset;
    gpu->vk.vkCmdBindDescriptorSets(commands->buffer, bind_point(commands), layout->pipeline, 0, 1,
                                    &bindings->recorded_set, count, offsets);
    return true;
}

static bool is_same(const union sco_descriptor *a, const union sco_descriptor *b, bool is_image)
{
    if (is_image)
        return a->image.imageView == b->image.imageView && a->image.sampler == b->image.sampler &&
               a->image.imageLayout == b->image.imageLayout;
    return a->buffer.buffer == b->buffer.buffer && a->buffer.offset == b->buffer.offset &&
           a->buffer.range == b->buffer.range;
}

static bool record(sco_commands *commands, sco_error *error)
{
    sco_bindings *bindings = &commands->bindings;
    const sco_program *program = commands->pipeline->program;
    const sco_layout_objects *layout = program->layout;
    bool is_new_layout = layout != bindings->recorded_layout;
    uint32_t differing = is_new_layout ? layout->mask : 0;

    SCO_EACH_BIT (binding, layout->mask & (program == bindings->checked ? bindings->changed_mask
                                                                        : UINT32_MAX)) {
        union sco_descriptor descriptor;
        if (!describe(commands, binding, &descriptor, error)) {
            sco_error_prefix(error, "pipeline \"%s\", binding %u", commands->pipeline->label,
                             binding);
            return false;
        }
        if (layout->dynamic_mask >> binding & 1)
            descriptor.buffer.offset = 0;
        if (!is_same(&descriptor, &bindings->recorded[binding], bindings->bound[binding].view))
            differing |= 1u << binding;
        bindings->recorded[binding] = descriptor;
    }

    if (sco_gpu_has(commands->gpu, SCO_FEATURE_PUSH_DESCRIPTORS)) {
        if (differing)
            push_descriptors(commands, layout, differing);
    } else if ((differing || (bindings->changed_mask & layout->dynamic_mask)) &&
               !bind_set(commands, layout, differing, error)) {
        return false;
    }
    if (is_new_layout && layout->uses_table) {
        VkDescriptorSet table = sco_table_set(commands->pass->frame);
        commands->vk->vkCmdBindDescriptorSets(commands->buffer, bind_point(commands),
                                              layout->pipeline, 1, 1, &table, 0, NULL);
    }
    return true;
}

bool sco_bindings_record(sco_commands *commands, sco_error *error)
{
    sco_bindings *bindings = &commands->bindings;
    const sco_program *program = commands->pipeline->program;
    if (program == bindings->checked && !bindings->changed_mask)
        return true;
    /* After a failure, what was noted as recorded may not have been. */
    bool recorded = record(commands, error);
    bindings->checked = recorded ? program : NULL;
    bindings->recorded_layout = recorded ? program->layout : NULL;
    bindings->changed_mask = 0;
    return recorded;
}
