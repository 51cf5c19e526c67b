/* Raw Vulkan handles, for what the library does not wrap. */
#include "gpu/commands.h"

const sco_vulkan_handles *sco_vulkan_device(const sco_gpu *gpu)
{
    return &gpu->handles;
}

VkCommandBuffer sco_vulkan_commands(sco_commands *commands)
{
    /* Nothing that was recorded can be relied on afterwards. */
    sco_commands_invalidate(commands);
    commands->pipeline = NULL;
    commands->skips_draws = false;
    commands->recorded_variant = NULL;
    commands->pushed_size = 0;
    commands->vertex_buffers = 0;
    commands->index_count = 0;
    commands->bindings.checked = NULL;
    commands->bindings.recorded_layout = NULL;
    return commands->buffer;
}

VkBuffer sco_vulkan_buffer(sco_commands *commands, sco_buffer handle)
{
    sco_error error;
    const sco_resource *buffer = sco_commands_find_range(commands, &(sco_range){handle}, &error);
    if (buffer && (!buffer->is_tracked || sco_pass_find_use(commands->pass, buffer) ||
                   sco_commands_find_use(commands, buffer, 1, false, &error)))
        return buffer->buffer;
    sco_commands_fail(commands, &error);
    return VK_NULL_HANDLE;
}

VkImageView sco_vulkan_image_view(sco_commands *commands, sco_image image)
{
    sco_error error;
    const sco_view *view = sco_view_get(commands->gpu, image, &error);
    if (view && (!view->storage->is_tracked ||
                 sco_commands_find_use(commands, view->storage, view->levels, false, &error)))
        return view->objects->shader;
    sco_commands_fail(commands, &error);
    return VK_NULL_HANDLE;
}
