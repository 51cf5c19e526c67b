#include "gpu/record.h"

#include "base/host.h"
#include "gpu/commands.h"

static void run_callback(sco_pass *pass, uint32_t slice, sco_recorder *recorder,
                         VkCommandBuffer buffer)
{
    uint64_t start = pass->frame->gpu->host->trace ? sco_now() : 0;
    sco_commands commands;
    sco_commands_init(&commands, pass, slice, recorder, buffer);
    sco_queries_begin_callback(&commands);
    pass->callbacks->record(&commands, pass->callbacks->user);
    bool is_last = slice + 1 >= pass->slices;
    for (const sco_callback *more = pass->callbacks->next; is_last && more; more = more->next) {
        sco_commands_restart(&commands);
        more->record(&commands, more->user);
    }
    sco_queries_end_callback(&commands);
    sco_trace_span(commands.gpu->host, pass->label, start);
}

typedef struct slice_task {
    sco_pass *pass;
    uint32_t slice;
} slice_task;

typedef struct slice_work {
    sco_frame *frame;
    slice_task *tasks;
    size_t count;
    atomic_size_t next;
    atomic_bool has_failed;
} slice_work;

static VkResult record_slice(const slice_task *task, sco_recorder *recorder)
{
    sco_pass *pass = task->pass;
    sco_gpu *gpu = pass->frame->gpu;
    sco_rendering_formats formats;
    VkCommandBufferInheritanceRenderingInfo rendering = {
        VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO};
    if (pass->targets) {
        formats = sco_rendering_formats_of(gpu, &pass->targets->layout);
        rendering.colorAttachmentCount = formats.color_count;
        rendering.pColorAttachmentFormats = formats.colors;
        rendering.depthAttachmentFormat = formats.depth;
        rendering.stencilAttachmentFormat = formats.stencil;
        rendering.rasterizationSamples = pass->targets->layout.samples;
    }
    VkCommandBufferInheritanceInfo inherited = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO,
                                                .pNext = pass->targets ? &rendering : NULL};
    VkCommandBuffer *buffer = &pass->slice_buffers[task->slice];
    VkResult result = sco_recorder_begin(gpu, recorder, pass->queue, &inherited, buffer);
    if (result != VK_SUCCESS)
        return result;
    run_callback(pass, task->slice, recorder, *buffer);
    return gpu->vk.vkEndCommandBuffer(*buffer);
}

static void work_with_recorder(void *user, size_t index)
{
    slice_work *work = user;
    sco_recorder *recorder = &work->frame->slot->recorders[index];
    for (size_t task = work->next++; task < work->count; task = work->next++) {
        if (!sco_frame_check(work->frame, record_slice(&work->tasks[task], recorder),
                             "record a slice"))
            work->has_failed = true;
    }
}

static uint32_t live_slices(const sco_graph_pass *entry)
{
    return entry->is_live && entry->user ? ((const sco_pass *)entry->user)->slices : 0;
}

bool sco_record_slices(sco_frame *frame)
{
    slice_work work = {.frame = frame};
    size_t total = 0;
    SCO_EACH (entry, &frame->graph.passes)
        total += live_slices(entry);
    if (!total)
        return true;
    work.tasks = sco_frame_alloc(frame, total, sizeof *work.tasks);
    VkCommandBuffer *buffers = sco_frame_alloc(frame, total, sizeof(VkCommandBuffer));
    if (!work.tasks || !buffers)
        return false;
    SCO_EACH (entry, &frame->graph.passes) {
        sco_pass *pass = entry->user;
        if (live_slices(entry))
            pass->slice_buffers = &buffers[work.count];
        for (uint32_t slice = 0; slice < live_slices(entry); slice++)
            work.tasks[work.count++] = (slice_task){pass, slice};
    }
    sco_host *host = frame->gpu->host;
    sco_parallel_for(host, SCO_MIN(total, host->jobs.threads), work_with_recorder, &work);
    return !work.has_failed;
}

static bool is_stored(const sco_pass *pass, const sco_view *view)
{
    const sco_graph *graph = &pass->frame->graph;
    const sco_graph_pass *entry = &graph->passes.items[pass->graph_index];
    for (uint32_t i = 0; i < entry->use_count; i++) {
        const sco_graph_use *use = &graph->uses.items[entry->first_use + i];
        if (use->resource == view->storage->graph_index && (use->levels >> view->range.mip & 1))
            return use->is_stored;
    }
    return true;
}

static VkRenderingAttachmentInfo attachment_for(const sco_pass *pass, sco_image image,
                                                sco_load load, sco_image resolve)
{
    static const VkAttachmentLoadOp loads[] = {
        [SCO_LOAD_CLEAR] = VK_ATTACHMENT_LOAD_OP_CLEAR,
        [SCO_LOAD_KEEP] = VK_ATTACHMENT_LOAD_OP_LOAD,
        [SCO_LOAD_DISCARD] = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
    };
    VkRenderingAttachmentInfo info = {VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO};
    const sco_view *view = sco_view_get(pass->frame->gpu, image, NULL);
    if (!view)
        return info;
    info.imageView = view->objects->target;
    info.imageLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL;
    info.loadOp = loads[load];
    info.storeOp =
        is_stored(pass, view) ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE;
    if (resolve.id) {
        bool averages = !sco_format_has_depth(view->range.format) &&
                        sco_format_info_of(view->range.format)->kind == SCO_NUMBER_FLOAT;
        info.resolveMode = averages ? VK_RESOLVE_MODE_AVERAGE_BIT : VK_RESOLVE_MODE_SAMPLE_ZERO_BIT;
        info.resolveImageView = sco_view_get(pass->frame->gpu, resolve, NULL)->objects->target;
        info.resolveImageLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL;
    }
    return info;
}

static void begin_rendering(const sco_pass *pass, VkCommandBuffer buffer)
{
    const sco_targets *targets = pass->targets;
    VkRenderingAttachmentInfo colors[SCO_MAX_COLOR_TARGETS];
    for (uint32_t i = 0; i < targets->color_count; i++) {
        const sco_color_target *target = &targets->colors[i];
        colors[i] = attachment_for(pass, target->image, target->load, target->resolve);
        colors[i].clearValue.color =
            sco_format_clear_value(targets->layout.colors[i], target->clear);
    }
    const sco_depth_target *target = &targets->depth;
    VkRenderingAttachmentInfo depth =
        attachment_for(pass, target->image, target->load, target->resolve);
    depth.clearValue.depthStencil =
        (VkClearDepthStencilValue){target->clear, target->clear_stencil};
    if (target->read_only) {
        depth.imageLayout = sco_format_read_layout(targets->layout.depth);
        depth.loadOp = VK_ATTACHMENT_LOAD_OP_LOAD;
        depth.storeOp = VK_ATTACHMENT_STORE_OP_NONE;
    }
    VkRenderingInfo info = {
        VK_STRUCTURE_TYPE_RENDERING_INFO,
        .flags = pass->slices ? VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT : 0,
        .renderArea = sco_vulkan_rect(targets->area),
        .layerCount = 1,
        .colorAttachmentCount = targets->color_count,
        .pColorAttachments = colors,
        .pDepthAttachment = targets->layout.depth ? &depth : NULL,
        .pStencilAttachment = sco_format_has_stencil(targets->layout.depth) ? &depth : NULL,
    };
    pass->frame->gpu->vk.vkCmdBeginRendering(buffer, &info);
}

void sco_record_pass(sco_pass *pass, VkCommandBuffer buffer)
{
    const sco_gpu *gpu = pass->frame->gpu;
    if (gpu->instance.has_labels) {
        char name[SCO_LABEL_SIZE];
        sco_label_copy(name, pass->label);
        VkDebugUtilsLabelEXT label = {VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = name};
        gpu->instance.vkCmdBeginDebugUtilsLabelEXT(buffer, &label);
    }
    sco_marks_begin_pass(pass, buffer);
    sco_queries_mark_pass(pass, buffer, 0);
    if (pass->targets)
        begin_rendering(pass, buffer);
    if (pass->slices)
        gpu->vk.vkCmdExecuteCommands(buffer, pass->slices, pass->slice_buffers);
    else if (pass->callbacks)
        run_callback(pass, 0, &pass->frame->slot->recorders[0], buffer);
    if (pass->targets)
        gpu->vk.vkCmdEndRendering(buffer);
    sco_queries_mark_pass(pass, buffer, 1);
    sco_marks_end_pass(pass, buffer);
    if (gpu->instance.has_labels)
        gpu->instance.vkCmdEndDebugUtilsLabelEXT(buffer);
}
