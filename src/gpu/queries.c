/* Recording queries. readings.c reads them. */
#include "gpu/queries.h"

#include "gpu/commands.h"

static void reset_pool(sco_gpu *gpu, sco_query_pool *pool)
{
    if (pool->used)
        gpu->vk.vkResetQueryPool(gpu->device, pool->handle, 0, pool->used);
    pool->used = 0;
}

void sco_queries_reset(sco_gpu *gpu, sco_queries *queries)
{
    for (size_t i = 0; queries->occlusion.used && i < SCO_COUNT(queries->occlusion_used); i++)
        queries->occlusion_used[i] = 0;
    reset_pool(gpu, &queries->timestamps);
    reset_pool(gpu, &queries->statistics);
    reset_pool(gpu, &queries->occlusion);
    queries->passes.count = 0;
    queries->is_unread = false;
}

void sco_queries_finish(sco_gpu *gpu, sco_queries *queries)
{
    gpu->vk.vkDestroyQueryPool(gpu->device, queries->timestamps.handle, NULL);
    gpu->vk.vkDestroyQueryPool(gpu->device, queries->statistics.handle, NULL);
    gpu->vk.vkDestroyQueryPool(gpu->device, queries->occlusion.handle, NULL);
    sco_array_free(gpu->host, &queries->passes);
}

/* Makes the first `count` queries ready. No frame in flight uses the pool. */
static VkResult reserve(sco_gpu *gpu, sco_query_pool *pool, VkQueryType type, uint32_t count)
{
    if (count > pool->capacity) {
        VkQueryPoolCreateInfo info = {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, .queryType = type,
                                      .queryCount = (uint32_t)sco_align_up(count, 64)};
        if (type == VK_QUERY_TYPE_PIPELINE_STATISTICS)
            info.pipelineStatistics = VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_VERTICES_BIT |
                                      VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_PRIMITIVES_BIT |
                                      VK_QUERY_PIPELINE_STATISTIC_FRAGMENT_SHADER_INVOCATIONS_BIT |
                                      VK_QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT;
        VkQueryPool handle;
        VkResult result = gpu->vk.vkCreateQueryPool(gpu->device, &info, NULL, &handle);
        if (result != VK_SUCCESS)
            return result;
        gpu->vk.vkDestroyQueryPool(gpu->device, pool->handle, NULL);
        gpu->vk.vkResetQueryPool(gpu->device, handle, 0, info.queryCount);
        *pool = (sco_query_pool){handle, info.queryCount};
    }
    pool->used = count;
    return VK_SUCCESS;
}

static sco_pass_reading plan_reading(const sco_gpu *gpu, const sco_pass *pass, uint32_t *timestamps,
                                     uint32_t *statistics)
{
    sco_pass_reading reading = {
        .queue = pass->queue, .timestamp = SCO_NONE, .first_statistic = *statistics};
    sco_label_copy(reading.label, pass->label);
    if (*timestamps && gpu->adapter.timestamp_bits[pass->queue]) {
        reading.timestamp = *timestamps;
        *timestamps += 2;
    }
    if (sco_gpu_has(gpu, SCO_FEATURE_PIPELINE_STATISTICS) && pass->callbacks &&
        pass->queue == SCO_QUEUE_GRAPHICS && pass->type != SCO_PASS_COPY)
        reading.statistic_count = SCO_OR(pass->slices, 1);
    *statistics += reading.statistic_count;
    return reading;
}

bool sco_queries_prepare(sco_frame *frame)
{
    sco_gpu *gpu = frame->gpu;
    sco_queries *queries = &frame->slot->queries;
    bool is_timed =
        (gpu->measures || frame->is_interactive) && sco_gpu_has(gpu, SCO_FEATURE_TIMESTAMPS);
    uint32_t timestamps = is_timed ? 2 : 0;
    uint32_t statistics = 0;
    queries->has_passes = gpu->measures;
    if (gpu->measures && !sco_array_reserve(gpu->host, &queries->passes, frame->graph.passes.count))
        return sco_frame_fail_memory(frame);
    SCO_EACH (entry, &frame->graph.passes) {
        sco_pass *pass = entry->user;
        if (!gpu->measures || !pass || !entry->is_live)
            continue;
        pass->reading = &queries->passes.items[queries->passes.count++];
        *pass->reading = plan_reading(gpu, pass, &timestamps, &statistics);
    }
    VkResult result = reserve(gpu, &queries->timestamps, VK_QUERY_TYPE_TIMESTAMP, timestamps);
    if (result == VK_SUCCESS)
        result = reserve(gpu, &queries->statistics, VK_QUERY_TYPE_PIPELINE_STATISTICS, statistics);
    return sco_frame_check(frame, result, "create queries");
}

static void mark(const sco_frame *frame, VkCommandBuffer buffer, uint32_t query)
{
    /* At the start too it waits for all before it, so that no time is counted twice. */
    frame->gpu->vk.vkCmdWriteTimestamp2(buffer, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                                        frame->slot->queries.timestamps.handle, query);
}

void sco_queries_mark_frame(const sco_frame *frame, VkCommandBuffer buffer, uint32_t edge)
{
    if (frame->slot->queries.timestamps.used)
        mark(frame, buffer, edge);
}

void sco_queries_mark_pass(const sco_pass *pass, VkCommandBuffer buffer, uint32_t edge)
{
    if (pass->reading && pass->reading->timestamp != SCO_NONE)
        mark(pass->frame, buffer, pass->reading->timestamp + edge);
}

void sco_queries_begin_callback(sco_commands *commands)
{
    const sco_pass *pass = commands->pass;
    if (pass->reading && pass->reading->statistic_count)
        commands->vk->vkCmdBeginQuery(commands->buffer,
                                      pass->frame->slot->queries.statistics.handle,
                                      pass->reading->first_statistic + commands->slice, 0);
}

static void fail(sco_commands *commands, const char *problem)
{
    sco_error error;
    sco_error_set(&error, SCO_ERROR_USAGE, "an occlusion query %s", problem);
    sco_commands_fail(commands, &error);
}

void sco_queries_end_callback(sco_commands *commands)
{
    sco_pass *pass = commands->pass;
    sco_frame *frame = pass->frame;
    if (commands->open_query != SCO_NONE) {
        fail(commands, "was begun and not ended");
        sco_occlusion_end(commands);
    }
    if (pass->reading && pass->reading->statistic_count)
        commands->vk->vkCmdEndQuery(commands->buffer, frame->slot->queries.statistics.handle,
                                    pass->reading->first_statistic + commands->slice);

    bool draws = pass->type == SCO_PASS_DRAW;
    pthread_mutex_lock(&frame->lock);
    *(draws ? &frame->draws : &frame->dispatches) += commands->calls;
    pass->has_run_shaders |= commands->calls > 0;
    sco_traffic_add(&pass->copied, commands->copied);
    if (pass->reading)
        *(draws ? &pass->reading->stats.draws : &pass->reading->stats.dispatches) +=
            commands->calls;
    pthread_mutex_unlock(&frame->lock);
}

void sco_occlusion_begin(sco_commands *commands, uint32_t query)
{
    if (!sco_commands_expect(commands, SCO_PASS_DRAW, __func__))
        return;
    if (query >= SCO_MAX_OCCLUSION_QUERIES || commands->open_query != SCO_NONE) {
        fail(commands, "has too high a number, or was begun inside another");
        return;
    }
    sco_gpu *gpu = commands->gpu;
    sco_frame *frame = commands->pass->frame;
    sco_queries *queries = &frame->slot->queries;
    pthread_mutex_lock(&frame->lock);
    VkResult result =
        reserve(gpu, &queries->occlusion, VK_QUERY_TYPE_OCCLUSION, SCO_MAX_OCCLUSION_QUERIES);
    pthread_mutex_unlock(&frame->lock);
    if (!sco_frame_check(frame, result, "create queries"))
        return;

    uint32_t bit = 1u << query % 32;
    if (atomic_fetch_or(&queries->occlusion_used[query / 32], bit) & bit) {
        fail(commands, "was used twice in one frame");
        return;
    }
    bool is_precise = gpu->adapter.supported.core.features.occlusionQueryPrecise;
    commands->vk->vkCmdBeginQuery(commands->buffer, queries->occlusion.handle, query,
                                  is_precise ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
    commands->open_query = query;
}

void sco_occlusion_end(sco_commands *commands)
{
    if (commands->open_query == SCO_NONE) {
        fail(commands, "was ended and not begun");
        return;
    }
    commands->vk->vkCmdEndQuery(commands->buffer,
                                commands->pass->frame->slot->queries.occlusion.handle,
                                commands->open_query);
    commands->open_query = SCO_NONE;
}
