/* Notes the resources that barriers and copies name, to check their ownership at the submit. What
 * a shader or a render pass touches is seen only through its barriers. */
#include <stdlib.h>

#include "layer/layer.h"

/* It lasts as long as the process, and serves the next command buffer with the same handle. */
typedef struct commands_record {
    const void *handle;
    ownership_event *events;
    size_t count;
    size_t capacity;
} commands_record;

static registry command_buffers;

static void note(VkCommandBuffer buffer, ownership_event event)
{
    commands_record *record = registry_find(&command_buffers, buffer);
    if (record->count == record->capacity) {
        record->capacity = record->capacity * 2 + 16;
        ownership_event *events = realloc(record->events, record->capacity * sizeof event);
        if (!events)
            abort();
        record->events = events;
    }
    record->events[record->count++] = event;
}

static void note_use(VkCommandBuffer buffer, const void *resource, uint32_t level)
{
    note(buffer, (ownership_event){resource, level, 1});
}

/* It may be that the old contents are not wanted, and then no transfer is due. */
static void note_buffer_write(VkCommandBuffer buffer, VkBuffer target)
{
    note(buffer, (ownership_event){target, 0, 1, .discards = true});
}

static void note_barriers(VkCommandBuffer buffer, const VkDependencyInfo *info)
{
    for (uint32_t i = 0; i < info->bufferMemoryBarrierCount; i++) {
        const VkBufferMemoryBarrier2 *barrier = &info->pBufferMemoryBarriers[i];
        note(buffer, (ownership_event){barrier->buffer, 0, 1, false, barrier->srcQueueFamilyIndex,
                                       barrier->dstQueueFamilyIndex});
    }
    for (uint32_t i = 0; i < info->imageMemoryBarrierCount; i++) {
        const VkImageMemoryBarrier2 *barrier = &info->pImageMemoryBarriers[i];
        note(buffer, (ownership_event){barrier->image, barrier->subresourceRange.baseMipLevel,
                                       barrier->subresourceRange.levelCount,
                                       barrier->oldLayout == VK_IMAGE_LAYOUT_UNDEFINED,
                                       barrier->srcQueueFamilyIndex, barrier->dstQueueFamilyIndex,
                                       barrier->oldLayout, barrier->newLayout});
    }
}

void replay_commands(VkCommandBuffer buffer, layer_family family)
{
    const commands_record *record = registry_find(&command_buffers, buffer);
    for (size_t i = 0; i < record->count; i++)
        follow_ownership(&record->events[i], family);
}

HOOK(VkResult, BeginCommandBuffer, VkCommandBuffer buffer, const VkCommandBufferBeginInfo *info)
{
    commands_record *record = registry_find(&command_buffers, buffer);
    if (!record)
        record = registry_add(&command_buffers, buffer, sizeof *record);
    record->count = 0;
    return real_BeginCommandBuffer(buffer, info);
}

HOOK(void, CmdPipelineBarrier2, VkCommandBuffer buffer, const VkDependencyInfo *info)
{
    note_barriers(buffer, info);
    real_CmdPipelineBarrier2(buffer, info);
}

HOOK(void, CmdWaitEvents2, VkCommandBuffer buffer, uint32_t count, const VkEvent *events,
     const VkDependencyInfo *infos)
{
    for (uint32_t i = 0; i < count; i++)
        note_barriers(buffer, &infos[i]);
    real_CmdWaitEvents2(buffer, count, events, infos);
}

HOOK(void, CmdFillBuffer, VkCommandBuffer buffer, VkBuffer to, VkDeviceSize offset,
     VkDeviceSize size, uint32_t value)
{
    note_buffer_write(buffer, to);
    if (size != sizeof value || !is_mark_dropped())
        real_CmdFillBuffer(buffer, to, offset, size, value);
}

static void CmdWriteBufferMarkerAMD(VkCommandBuffer buffer, VkPipelineStageFlagBits stage,
                                    VkBuffer to, VkDeviceSize offset, uint32_t value)
{
    CmdFillBuffer(buffer, to, offset, sizeof value, value);
}

HOOK(void, CmdCopyBuffer, VkCommandBuffer buffer, VkBuffer from, VkBuffer to, uint32_t count,
     const VkBufferCopy *regions)
{
    note_use(buffer, from, 0);
    note_buffer_write(buffer, to);
    real_CmdCopyBuffer(buffer, from, to, count, regions);
}

HOOK(void, CmdCopyBufferToImage, VkCommandBuffer buffer, VkBuffer from, VkImage to,
     VkImageLayout layout, uint32_t count, const VkBufferImageCopy *regions)
{
    note_use(buffer, from, 0);
    for (uint32_t i = 0; i < count; i++)
        note_use(buffer, to, regions[i].imageSubresource.mipLevel);
    real_CmdCopyBufferToImage(buffer, from, to, layout, count, regions);
}

HOOK(void, CmdCopyImageToBuffer, VkCommandBuffer buffer, VkImage from, VkImageLayout layout,
     VkBuffer to, uint32_t count, const VkBufferImageCopy *regions)
{
    for (uint32_t i = 0; i < count; i++)
        note_use(buffer, from, regions[i].imageSubresource.mipLevel);
    note_buffer_write(buffer, to);
    real_CmdCopyImageToBuffer(buffer, from, layout, to, count, regions);
}

HOOK(void, CmdCopyImage, VkCommandBuffer buffer, VkImage from, VkImageLayout from_layout,
     VkImage to, VkImageLayout to_layout, uint32_t count, const VkImageCopy *regions)
{
    for (uint32_t i = 0; i < count; i++) {
        note_use(buffer, from, regions[i].srcSubresource.mipLevel);
        note_use(buffer, to, regions[i].dstSubresource.mipLevel);
    }
    real_CmdCopyImage(buffer, from, from_layout, to, to_layout, count, regions);
}

const layer_hook command_hooks[] = {
    WRAPS(BeginCommandBuffer),     WRAPS(CmdPipelineBarrier2),
    WRAPS(CmdWaitEvents2),         WRAPS(CmdFillBuffer),
    WRAPS(CmdCopyBuffer),          WRAPS(CmdCopyBufferToImage),
    WRAPS(CmdCopyImageToBuffer),   WRAPS(CmdCopyImage),
    ADDS(CmdWriteBufferMarkerAMD), {0},
};
