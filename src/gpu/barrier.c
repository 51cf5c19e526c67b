#include "gpu/barrier.h"

typedef struct scope {
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 access;
} scope;

#define STAGE(name) VK_PIPELINE_STAGE_2_##name##_BIT
#define ACCESS(name) VK_ACCESS_2_##name##_BIT
#define DEPTH_STAGES (STAGE(EARLY_FRAGMENT_TESTS) | STAGE(LATE_FRAGMENT_TESTS))
#define DRAW_STAGES (STAGE(VERTEX_SHADER) | STAGE(FRAGMENT_SHADER))

static const struct {
    sco_access bit;
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 reads;
    VkAccessFlags2 writes;
} meanings[] = {
    {SCO_ACCESS_INDIRECT, STAGE(DRAW_INDIRECT), ACCESS(INDIRECT_COMMAND_READ)},
    {SCO_ACCESS_VERTEX, STAGE(VERTEX_INPUT), ACCESS(VERTEX_ATTRIBUTE_READ) | ACCESS(INDEX_READ)},
    {SCO_ACCESS_DRAW_READ, DRAW_STAGES, ACCESS(SHADER_READ) | ACCESS(UNIFORM_READ)},
    {SCO_ACCESS_COMPUTE_READ, STAGE(COMPUTE_SHADER), ACCESS(SHADER_READ) | ACCESS(UNIFORM_READ)},
    {SCO_ACCESS_DEPTH_READ, DEPTH_STAGES, ACCESS(DEPTH_STENCIL_ATTACHMENT_READ)},
    {SCO_ACCESS_COPY_READ, STAGE(ALL_TRANSFER), ACCESS(TRANSFER_READ)},
    {SCO_ACCESS_HOST_READ, STAGE(HOST), ACCESS(HOST_READ)},
    {SCO_ACCESS_PRESENT, SCO_WINDOW_STAGES},
    {SCO_ACCESS_DRAW_WRITE, DRAW_STAGES, 0, ACCESS(SHADER_WRITE)},
    {SCO_ACCESS_COMPUTE_WRITE, STAGE(COMPUTE_SHADER), 0, ACCESS(SHADER_WRITE)},
    {SCO_ACCESS_COLOR_WRITE, STAGE(COLOR_ATTACHMENT_OUTPUT), ACCESS(COLOR_ATTACHMENT_READ),
     ACCESS(COLOR_ATTACHMENT_WRITE)},
    {SCO_ACCESS_DEPTH_WRITE, DEPTH_STAGES, ACCESS(DEPTH_STENCIL_ATTACHMENT_READ),
     ACCESS(DEPTH_STENCIL_ATTACHMENT_WRITE)},
    {SCO_ACCESS_COPY_WRITE, STAGE(ALL_TRANSFER), 0, ACCESS(TRANSFER_WRITE)},
    {SCO_ACCESS_SEMAPHORE, STAGE(ALL_COMMANDS)},
};

static const VkImageLayout layouts[] = {
    [SCO_LAYOUT_UNDEFINED] = VK_IMAGE_LAYOUT_UNDEFINED,
    [SCO_LAYOUT_GENERAL] = VK_IMAGE_LAYOUT_GENERAL,
    [SCO_LAYOUT_TARGET] = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
    [SCO_LAYOUT_COPY_SOURCE] = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
    [SCO_LAYOUT_COPY_TARGET] = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
    [SCO_LAYOUT_PRESENT] = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
};

static VkImageLayout layout_of(const sco_resource *image, sco_layout layout)
{
    return layout == SCO_LAYOUT_READ ? sco_format_read_layout(image->shape.format)
                                     : layouts[layout];
}

/* Before a barrier only writes need flushing; reads need only to have happened. */
static scope scope_of(const sco_gpu *gpu, uint32_t accesses, bool is_before)
{
    scope result = {0};
    for (size_t i = 0; i < SCO_COUNT(meanings); i++) {
        if (!(accesses & meanings[i].bit))
            continue;
        result.stages |= meanings[i].stages;
        result.access |= meanings[i].writes | (is_before ? 0 : meanings[i].reads);
    }
    if (is_before)
        result.stages &= ~STAGE(HOST);
    if ((result.stages & STAGE(VERTEX_SHADER)) && sco_gpu_has(gpu, SCO_FEATURE_TESSELLATION))
        result.stages |= STAGE(TESSELLATION_CONTROL_SHADER) | STAGE(TESSELLATION_EVALUATION_SHADER);
    if ((result.stages & STAGE(VERTEX_SHADER)) && sco_gpu_has(gpu, SCO_FEATURE_GEOMETRY_SHADERS))
        result.stages |= STAGE(GEOMETRY_SHADER);
    return result;
}

/* One Vulkan barrier for each run of neighbouring levels. */
static void add_image_barriers(sco_frame *frame, const sco_resource *image, uint32_t levels,
                               VkImageMemoryBarrier2 barrier)
{
    while (levels) {
        uint32_t first = (uint32_t)__builtin_ctz(levels);
        uint32_t count = (uint32_t)__builtin_ctz(~(levels >> first));
        barrier.subresourceRange = (VkImageSubresourceRange){
            sco_format_info_of(image->shape.format)->aspects, first, count, 0, image->shape.layers};
        frame->image_barriers.items[frame->image_barriers.count++] = barrier;
        levels &= ~sco_level_mask(first, count);
    }
}

static uint32_t family_of(const sco_gpu *gpu, sco_queue queue)
{
    return queue == SCO_QUEUE_FOREIGN ? VK_QUEUE_FAMILY_FOREIGN_EXT : gpu->adapter.families[queue];
}

static void add_barrier(sco_frame *frame, const sco_barrier *barrier, VkMemoryBarrier2 *global)
{
    const sco_gpu *gpu = frame->gpu;
    const sco_resource *resource = frame->graph.resources.items[barrier->resource].user;
    scope before = scope_of(gpu, barrier->before, true);
    scope after = scope_of(gpu, barrier->after, false);
    bool moves = barrier->from != barrier->to;
    uint32_t from = moves ? family_of(gpu, barrier->from) : VK_QUEUE_FAMILY_IGNORED;
    uint32_t to = moves ? family_of(gpu, barrier->to) : VK_QUEUE_FAMILY_IGNORED;

    if (resource->is_image) {
        add_image_barriers(
            frame, resource, barrier->levels,
            (VkImageMemoryBarrier2){
                VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2, NULL, before.stages, before.access,
                after.stages, after.access, layout_of(resource, barrier->old_layout),
                layout_of(resource, barrier->new_layout), from, to, resource->image});
    } else if (moves) {
        frame->buffer_barriers.items[frame->buffer_barriers.count++] =
            (VkBufferMemoryBarrier2){VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
                                     NULL,
                                     before.stages,
                                     before.access,
                                     after.stages,
                                     after.access,
                                     from,
                                     to,
                                     resource->buffer,
                                     0,
                                     VK_WHOLE_SIZE};
    }
    /* Hardware has no barriers for single buffers, so they share one. And what a transient takes
     * over was written through another image, which only a global barrier covers. */
    bool takes_over_memory =
        resource->origin == SCO_ORIGIN_FRAME && barrier->old_layout == SCO_LAYOUT_UNDEFINED;
    if ((!resource->is_image && !moves) || takes_over_memory) {
        global->srcStageMask |= before.stages;
        global->srcAccessMask |= before.access;
        global->dstStageMask |= after.stages;
        global->dstAccessMask |= after.access;
    }
}

/* The result points into the frame's scratch arrays, and at `global`. */
static VkDependencyInfo translate(sco_frame *frame, uint32_t list, VkMemoryBarrier2 *global)
{
    *global = (VkMemoryBarrier2){VK_STRUCTURE_TYPE_MEMORY_BARRIER_2};
    frame->image_barriers.count = 0;
    frame->buffer_barriers.count = 0;
    for (uint32_t i = list; i != SCO_NONE; i = frame->graph.barriers.items[i].next)
        add_barrier(frame, &frame->graph.barriers.items[i], global);
    return (VkDependencyInfo){
        VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
        .memoryBarrierCount = global->dstStageMask != 0,
        .pMemoryBarriers = global,
        .bufferMemoryBarrierCount = (uint32_t)frame->buffer_barriers.count,
        .pBufferMemoryBarriers = frame->buffer_barriers.items,
        .imageMemoryBarrierCount = (uint32_t)frame->image_barriers.count,
        .pImageMemoryBarriers = frame->image_barriers.items,
    };
}

bool sco_barriers_reserve(sco_frame *frame)
{
    /* No list names a level twice. */
    size_t most = frame->graph.cells.count;
    sco_gpu *gpu = frame->gpu;
    if (!sco_array_reserve(gpu->host, &frame->image_barriers, most) ||
        !sco_array_reserve(gpu->host, &frame->buffer_barriers, most))
        return sco_frame_fail_memory(frame);
    return sco_frame_check(frame,
                           sco_slot_reserve_events(gpu, frame->slot, frame->graph.splits.count),
                           "create an event");
}

/* A barrier that moves ownership may not name the host. True if one did, and so needs a second. */
static bool leave_out_host(sco_frame *frame)
{
    bool found = false;
    SCO_EACH (barrier, &frame->buffer_barriers) {
        if (!(barrier->dstStageMask & STAGE(HOST)))
            continue;
        barrier->dstStageMask = STAGE(ALL_COMMANDS);
        barrier->dstAccessMask = ACCESS(MEMORY_READ);
        found = true;
    }
    return found;
}

static void record_list(sco_frame *frame, VkCommandBuffer buffer, uint32_t list)
{
    if (list == SCO_NONE)
        return;
    VkMemoryBarrier2 global;
    VkDependencyInfo info = translate(frame, list, &global);
    bool owes_host = leave_out_host(frame);
    frame->gpu->vk.vkCmdPipelineBarrier2(buffer, &info);
    if (!owes_host)
        return;
    global =
        (VkMemoryBarrier2){VK_STRUCTURE_TYPE_MEMORY_BARRIER_2, .srcStageMask = STAGE(ALL_COMMANDS),
                           .dstStageMask = STAGE(HOST), .dstAccessMask = ACCESS(HOST_READ)};
    info = (VkDependencyInfo){VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .memoryBarrierCount = 1,
                              .pMemoryBarriers = &global};
    frame->gpu->vk.vkCmdPipelineBarrier2(buffer, &info);
}

void sco_barriers_before(sco_frame *frame, VkCommandBuffer buffer, const sco_step *step)
{
    const sco_split *splits = frame->graph.splits.items;
    for (uint32_t i = step->ending_splits; i != SCO_NONE; i = splits[i].next_end) {
        VkMemoryBarrier2 global;
        VkDependencyInfo info = translate(frame, splits[i].barriers, &global);
        VkEvent event = frame->slot->events.items[i];
        frame->gpu->vk.vkCmdWaitEvents2(buffer, 1, &event, &info);
        /* Not from the host: validation would miss that, and judge the next use by this one. */
        frame->gpu->vk.vkCmdResetEvent2(buffer, event, STAGE(ALL_COMMANDS));
    }
    record_list(frame, buffer, step->barriers);
}

void sco_barriers_after(sco_frame *frame, VkCommandBuffer buffer, const sco_step *step)
{
    const sco_split *splits = frame->graph.splits.items;
    for (uint32_t i = step->starting_splits; i != SCO_NONE; i = splits[i].next_start) {
        VkMemoryBarrier2 global;
        VkDependencyInfo info = translate(frame, splits[i].barriers, &global);
        frame->gpu->vk.vkCmdSetEvent2(buffer, frame->slot->events.items[i], &info);
    }
    record_list(frame, buffer, step->releases);
}
