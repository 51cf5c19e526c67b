#include "gpu/marks.h"

#include <string.h>

#include "gpu/frame.h"

enum {
    PASS_BYTES = 2 * sizeof(uint32_t),
    LEAST_BYTES = 4096,
};

static bool reserve_buffer(sco_gpu *gpu, sco_marks *marks, uint64_t size, sco_error *error)
{
    if (marks->buffer && marks->buffer->size >= size)
        return true;
    sco_resource_retire(gpu, marks->buffer);
    size = SCO_MAX(2 * size, LEAST_BYTES);
    marks->buffer = sco_buffer_storage(gpu, "pass marks", size, 0, SCO_MEMORY_UPLOAD, error);
    if (!marks->buffer)
        return false;
    memset(marks->buffer->memory.mapped, 0, size);
    return sco_memory_flush(gpu, &marks->buffer->memory, 0, size, error);
}

bool sco_marks_prepare(sco_frame *frame)
{
    sco_marks *marks = &frame->slot->marks;
    size_t count = frame->graph.passes.count;
    marks->passes.count = 0;
    marks->ticket = frame->ticket;
    if (!sco_array_reserve(frame->gpu->host, &marks->passes, count))
        return sco_frame_fail_memory(frame);
    sco_error error;
    if (reserve_buffer(frame->gpu, marks, count * PASS_BYTES, &error))
        return true;
    sco_frame_fail(frame, &error);
    return false;
}

static void write_mark(const sco_frame *frame, VkCommandBuffer buffer, bool is_end)
{
    const sco_gpu *gpu = frame->gpu;
    const sco_marks *marks = &frame->slot->marks;
    VkDeviceSize offset = (marks->passes.count - 1) * PASS_BYTES + is_end * sizeof(uint32_t);
    if (sco_gpu_has(gpu, SCO_FEATURE_BUFFER_MARKERS)) {
        gpu->vk.vkCmdWriteBufferMarkerAMD(buffer,
                                          is_end ? VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT
                                                 : VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                                          marks->buffer->buffer, offset, (uint32_t)marks->ticket);
        return;
    }
    /* Only fills wait at this barrier, so the next pass may still overlap this one. */
    VkMemoryBarrier2 after_all = {VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
                                  .srcStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                                  .dstStageMask = VK_PIPELINE_STAGE_2_CLEAR_BIT};
    if (is_end)
        gpu->vk.vkCmdPipelineBarrier2(buffer, &(VkDependencyInfo){VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                                                  .memoryBarrierCount = 1,
                                                                  .pMemoryBarriers = &after_all});
    gpu->vk.vkCmdFillBuffer(buffer, marks->buffer->buffer, offset, sizeof(uint32_t),
                            (uint32_t)marks->ticket);
}

/* Uploads on the transfer queue wait for no earlier frame, so validation takes their marks to race
 * with those that the slot had before. */
static bool is_marked(const sco_pass *pass)
{
    return pass->queue != SCO_QUEUE_TRANSFER;
}

void sco_marks_begin_pass(const sco_pass *pass, VkCommandBuffer buffer)
{
    if (!is_marked(pass))
        return;
    sco_marks *marks = &pass->frame->slot->marks;
    sco_label_copy(marks->passes.items[marks->passes.count++].label, pass->label);
    write_mark(pass->frame, buffer, false);
}

void sco_marks_end_pass(const sco_pass *pass, VkCommandBuffer buffer)
{
    if (is_marked(pass))
        write_mark(pass->frame, buffer, true);
}

void sco_marks_read(sco_gpu *gpu, const sco_marks *marks, char begun[SCO_LABEL_SIZE],
                    char finished[SCO_LABEL_SIZE])
{
    if (!marks->passes.count)
        return;
    /* After a loss nothing is promised of memory, so a failure here changes nothing. */
    sco_memory_invalidate(gpu, &marks->buffer->memory, 0, marks->passes.count * PASS_BYTES, NULL);
    const uint32_t *words = (const uint32_t *)marks->buffer->memory.mapped;
    for (size_t i = 0; i < 2 * marks->passes.count; i++) {
        if (words[i] == (uint32_t)marks->ticket)
            sco_label_copy(i % 2 ? finished : begun, marks->passes.items[i / 2].label);
    }
}

void sco_marks_finish(sco_gpu *gpu, sco_marks *marks)
{
    sco_resource_retire(gpu, marks->buffer);
    sco_array_free(gpu->host, &marks->passes);
}
