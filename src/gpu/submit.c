/* Follows the plan: a command buffer for each batch, and one submit for each run of batches on a
 * queue. With one queue, that is one of each. */
#include "gpu/barrier.h"
#include "gpu/record.h"
#include "gpu/transient.h"
#include "gpu/window.h"

typedef struct batch_submit {
    VkCommandBufferSubmitInfo commands;
    VkSemaphoreSubmitInfo waits[SCO_QUEUE_COUNT];
    VkSemaphoreSubmitInfo signal;
} batch_submit;

static void dump_plan(sco_frame *frame)
{
    sco_text text = {.host = frame->gpu->host};
    sco_graph_print_dot(&frame->graph, &text);
    sco_error error;
    if (!sco_text_save(&text, frame->dump_path, &error))
        sco_frame_fail(frame, &error);
    sco_text_finish(&text);
}

static bool plan(sco_frame *frame)
{
    sco_frame_build_graph(frame);
    if (!sco_graph_cull(&frame->graph))
        return sco_frame_fail_memory(frame);
    if (!sco_transients_measure(frame))
        return false;
    if (!sco_graph_plan(&frame->graph))
        return sco_frame_fail_memory(frame);
    if (frame->dump_path)
        dump_plan(frame);

    frame->ticket = sco_gpu_ticket(frame->gpu);
    SCO_EACH (batch, &frame->graph.batches)
        frame->ticket += batch->queue == SCO_QUEUE_GRAPHICS;
    return sco_transients_realize(frame) && sco_barriers_reserve(frame) &&
           sco_queries_prepare(frame) && sco_marks_prepare(frame);
}

static size_t first_graphics_batch(const sco_graph *graph)
{
    size_t index = 0;
    while (graph->batches.items[index].queue != SCO_QUEUE_GRAPHICS)
        index++;
    return index;
}

static bool record_batch(sco_frame *frame, const sco_batch *batch, VkCommandBuffer *buffer)
{
    sco_gpu *gpu = frame->gpu;
    const sco_graph *graph = &frame->graph;
    if (!sco_frame_check(
            frame, sco_recorder_begin(gpu, &frame->slot->recorders[0], batch->queue, NULL, buffer),
            "begin a command buffer"))
        return false;
    if (batch == &graph->batches.items[first_graphics_batch(graph)])
        sco_queries_mark_frame(frame, *buffer, 0);
    for (uint32_t i = batch->first_step; i != SCO_NONE; i = graph->steps.items[i].next) {
        const sco_step *step = &graph->steps.items[i];
        sco_barriers_before(frame, *buffer, step);
        if (step->pass != SCO_NONE && graph->passes.items[step->pass].user)
            sco_record_pass(graph->passes.items[step->pass].user, *buffer);
        sco_barriers_after(frame, *buffer, step);
    }
    if (batch == &graph->batches.items[graph->batches.count - 1])
        sco_queries_mark_frame(frame, *buffer, 1);
    return sco_frame_check(frame, gpu->vk.vkEndCommandBuffer(*buffer), "end a command buffer");
}

static bool record(sco_frame *frame, batch_submit *submits)
{
    frame->gpu->is_recording = true;
    bool recorded = sco_record_slices(frame);
    for (size_t i = 0; recorded && i < frame->graph.batches.count; i++) {
        submits[i].commands.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO;
        recorded =
            record_batch(frame, &frame->graph.batches.items[i], &submits[i].commands.commandBuffer);
    }
    frame->gpu->is_recording = false;
    return recorded && sco_streams_flush(frame);
}

static VkSemaphoreSubmitInfo timeline_point(const sco_gpu *gpu, sco_queue queue, uint64_t value)
{
    return (VkSemaphoreSubmitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                   .semaphore = gpu->timeline.semaphores[queue], .value = value,
                                   .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
}

/* Numbers the batches on their queues' timelines, and sets what each waits for. */
static void link_batches(const sco_frame *frame, batch_submit *submits, VkSubmitInfo2 *infos)
{
    const sco_gpu *gpu = frame->gpu;
    uint64_t counts[SCO_QUEUE_COUNT] = {0};
    for (size_t i = 0; i < frame->graph.batches.count; i++) {
        const sco_batch *batch = &frame->graph.batches.items[i];
        batch_submit *submit = &submits[i];
        uint32_t wait_count = 0;
        for (sco_queue other = 0; other < SCO_QUEUE_COUNT; other++) {
            if (batch->waits[other] != SCO_NONE)
                submit->waits[wait_count++] = submits[batch->waits[other]].signal;
        }
        /* Another queue starts after the last frame's end, as the plan knows neither of that
         * frame's transients nor of the uploads. Uploads go there only into new resources. */
        if (batch->queue != SCO_QUEUE_GRAPHICS && !counts[batch->queue] && !frame->is_transfers &&
            batch->waits[SCO_QUEUE_GRAPHICS] == SCO_NONE)
            submit->waits[wait_count++] =
                timeline_point(gpu, SCO_QUEUE_GRAPHICS, sco_gpu_ticket(gpu));

        uint64_t value = gpu->timeline.submitted[batch->queue] + ++counts[batch->queue];
        submit->signal = timeline_point(gpu, batch->queue, value);
        infos[i] = (VkSubmitInfo2){
            VK_STRUCTURE_TYPE_SUBMIT_INFO_2,          .waitSemaphoreInfoCount = wait_count,
            .pWaitSemaphoreInfos = submit->waits,     .commandBufferInfoCount = 1,
            .pCommandBufferInfos = &submit->commands, .signalSemaphoreInfoCount = 1,
            .pSignalSemaphoreInfos = &submit->signal,
        };
    }
}

/* The graphics queue waits for the windows' images at its start, and says at its end that they
 * are drawn. */
static bool link_windows(sco_frame *frame, VkSubmitInfo2 *infos)
{
    uint32_t count = frame->is_transfers ? 0 : sco_windows_lent(frame->gpu);
    if (!count)
        return true;
    VkSubmitInfo2 *first = &infos[first_graphics_batch(&frame->graph)];
    VkSubmitInfo2 *last = &infos[frame->graph.batches.count - 1];
    VkSemaphoreSubmitInfo *waits = sco_frame_alloc(frame, count + SCO_QUEUE_COUNT, sizeof *waits);
    VkSemaphoreSubmitInfo *signals = sco_frame_alloc(frame, count + 1, sizeof *signals);
    if (!waits || !signals)
        return false;
    sco_windows_semaphores(frame->gpu, waits, signals);
    for (uint32_t i = 0; i < first->waitSemaphoreInfoCount; i++)
        waits[count + i] = first->pWaitSemaphoreInfos[i];
    signals[count] = last->pSignalSemaphoreInfos[0];
    first->pWaitSemaphoreInfos = waits;
    first->waitSemaphoreInfoCount += count;
    last->pSignalSemaphoreInfos = signals;
    last->signalSemaphoreInfoCount += count;
    return true;
}

static bool send(sco_frame *frame, const VkSubmitInfo2 *infos)
{
    sco_timeline *timeline = &frame->gpu->timeline;
    const sco_batch *batches = frame->graph.batches.items;
    for (uint32_t first = 0, end = 0; first < frame->graph.batches.count; first = end) {
        sco_queue queue = batches[first].queue;
        while (end < frame->graph.batches.count && batches[end].queue == queue)
            end++;
        VkResult result = frame->gpu->loss.is_lost
                              ? VK_ERROR_DEVICE_LOST
                              : frame->gpu->vk.vkQueueSubmit2(timeline->queues[queue], end - first,
                                                              &infos[first], VK_NULL_HANDLE);
        if (!sco_frame_check(frame, sco_loss_note(frame->gpu, result), "submit the frame")) {
            /* After half a frame, nobody knows what state its resources are in. */
            if (first > 0)
                sco_loss_declare(frame->gpu, "took only part of a frame");
            return false;
        }
        timeline->submitted[queue] += end - first;
    }
    return true;
}

bool sco_frame_execute(sco_frame *frame)
{
    if (!plan(frame))
        return false;
    batch_submit *submits = sco_frame_alloc(frame, frame->graph.batches.count, sizeof *submits);
    VkSubmitInfo2 *infos = sco_frame_alloc(frame, frame->graph.batches.count, sizeof *infos);
    if (!submits || !infos || !record(frame, submits))
        return false;
    link_batches(frame, submits, infos);
    if (!link_windows(frame, infos) ||
        !sco_sync_link(frame, &infos[first_graphics_batch(&frame->graph)],
                       &infos[frame->graph.batches.count - 1]))
        return false;
    frame->slot->queries.submitted = sco_now();
    if (!send(frame, infos))
        return false;

    frame->slot->ticket = frame->ticket;
    frame->slot->queries.is_unread = true;
    sco_graph_commit(&frame->graph);
    SCO_EACH (entry, &frame->graph.resources)
        sco_resource_mark_used(entry->user, frame->ticket);
    sco_sync_publish(frame);
    return true;
}
