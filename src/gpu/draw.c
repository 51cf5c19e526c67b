/* Draws and dispatches, and what must hold before each. */
#include <inttypes.h>

#include "gpu/commands.h"

static bool check_depth_target(const sco_commands *commands, sco_error *error)
{
    const sco_raster *raster = &commands->raster;
    const sco_targets *targets = commands->pass->targets;
    const char *pipeline = commands->pipeline->label;
    bool has_stencil = raster->stencil.front.compare;
    if (!raster->depth.compare && !raster->depth.write && !has_stencil)
        return true;
    if (!targets->layout.depth)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "pipeline \"%s\" uses depth or stencil, and there is no depth target",
                        pipeline);

    const sco_stencil_face *front = &raster->stencil.front;
    const sco_stencil_face *back = &raster->stencil.back;
    bool writes_stencil = has_stencil && (front->pass || front->fail || front->depth_fail ||
                                          back->pass || back->fail || back->depth_fail);
    const char *problem = NULL;
    if (has_stencil && !sco_format_has_stencil(targets->layout.depth))
        problem = "has no stencil for it to use";
    else if ((raster->depth.write || writes_stencil) && targets->depth.read_only)
        problem = "is read-only, and it would write there";
    return !problem ||
           sco_fail(error, SCO_ERROR_USAGE, "pipeline \"%s\" does not fit target \"%s\", which %s",
                    pipeline,
                    sco_view_get(commands->gpu, targets->depth.image, NULL)->storage->label,
                    problem);
}

static bool check_draw(const sco_commands *commands, sco_error *error)
{
    const sco_pipeline_state *pipeline = commands->pipeline;
    uint32_t unbound = pipeline->vertex_buffers & ~commands->vertex_buffers;
    if (unbound)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "pipeline \"%s\" reads vertex buffer %d, and none is bound there",
                        pipeline->label, __builtin_ctz(unbound));
    if (!sco_raster_check(&commands->raster, error))
        return false;
    if (!pipeline->baked.patch_size &&
        sco_topology_class(commands->raster.topology) != pipeline->baked.topology)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "pipeline \"%s\" cannot change between triangles, lines and points",
                        pipeline->label);
    return check_depth_target(commands, error);
}

static void record_draw_state(sco_commands *commands, bool is_first)
{
    const struct VolkDeviceTable *vk = commands->vk;
    const sco_pipeline_state *pipeline = commands->pipeline;
    VkPrimitiveTopology topology = pipeline->baked.patch_size
                                       ? VK_PRIMITIVE_TOPOLOGY_PATCH_LIST
                                       : sco_vulkan_topology(commands->raster.topology);
    if (is_first || topology != commands->recorded_topology)
        vk->vkCmdSetPrimitiveTopology(commands->buffer, topology);
    sco_raster_record(vk, commands->buffer, &commands->raster,
                      is_first ? NULL : &commands->recorded_raster);
    if (sco_gpu_has(commands->gpu, SCO_FEATURE_DYNAMIC_BLEND) &&
        (is_first || pipeline->blend_key != commands->recorded_blend_key)) {
        vk->vkCmdSetPolygonModeEXT(commands->buffer, pipeline->polygon_mode);
        sco_blend_record(vk, commands->buffer, pipeline->blend,
                         commands->pass->targets->color_count);
    }
    commands->recorded_topology = topology;
    commands->recorded_raster = commands->raster;
    commands->recorded_blend_key = pipeline->blend_key;
}

static bool prepare(sco_commands *commands, const char *function, sco_error *error)
{
    const sco_pipeline_state *pipeline = commands->pipeline;
    bool draws = commands->pass->type == SCO_PASS_DRAW;
    if (!pipeline)
        return sco_fail(error, SCO_ERROR_USAGE, "%s came before sco_set_pipeline", function);
    if (commands->pushed_size < pipeline->program->push_size)
        return sco_fail(
            error, SCO_ERROR_USAGE,
            "pipeline \"%s\" has more push constants than the %u bytes that were pushed",
            pipeline->label, commands->pushed_size);
    if (draws && !check_draw(commands, error))
        return false;

    bool is_first = !commands->recorded_variant;
    if (commands->variant != commands->recorded_variant) {
        commands->vk->vkCmdBindPipeline(commands->buffer,
                                        draws ? VK_PIPELINE_BIND_POINT_GRAPHICS
                                              : VK_PIPELINE_BIND_POINT_COMPUTE,
                                        commands->variant->pipeline);
        commands->recorded_variant = commands->variant;
    }
    if (draws)
        record_draw_state(commands, is_first);
    return sco_bindings_record(commands, error);
}

bool sco_commands_prepare(sco_commands *commands, sco_pass_type type, const char *function)
{
    if (!sco_commands_expect(commands, type, function) || commands->skips_draws)
        return false;
    sco_error error;
    if (!prepare(commands, function, &error))
        return sco_commands_fail(commands, &error);
    commands->ready_for = type;
    return true;
}

static inline bool is_ready(sco_commands *commands, sco_pass_type type, const char *function)
{
    if (__builtin_expect(commands->ready_for != type, 0) &&
        !sco_commands_prepare(commands, type, function))
        return false;
    commands->calls++;
    return true;
}

void sco_bind_vertices(sco_commands *commands, uint32_t buffer_index, sco_range range)
{
    if (!sco_commands_expect(commands, SCO_PASS_DRAW, __func__))
        return;
    if (buffer_index >= SCO_MAX_VERTEX_BUFFERS) {
        sco_error error;
        sco_error_set(&error, SCO_ERROR_USAGE, "there is no vertex buffer %u; the last is %d",
                      buffer_index, SCO_MAX_VERTEX_BUFFERS - 1);
        sco_commands_fail(commands, &error);
        return;
    }
    const sco_resource *buffer = sco_commands_read_range(commands, &range, SCO_BUFFER_VERTEX, 1);
    if (buffer) {
        commands->vk->vkCmdBindVertexBuffers(commands->buffer, buffer_index, 1, &buffer->buffer,
                                             &range.offset);
        commands->vertex_buffers |= 1u << buffer_index;
    } else {
        commands->vertex_buffers &= ~(1u << buffer_index);
        sco_commands_invalidate(commands);
    }
}

void sco_bind_indices(sco_commands *commands, sco_range range, uint32_t index_size)
{
    commands->index_count = 0;
    if (!sco_commands_expect(commands, SCO_PASS_DRAW, __func__))
        return;
    if (index_size != 2 && index_size != 4) {
        sco_error error;
        sco_error_set(&error, SCO_ERROR_USAGE, "indices have 2 or 4 bytes, not %u", index_size);
        sco_commands_fail(commands, &error);
        return;
    }
    const sco_resource *buffer =
        sco_commands_read_range(commands, &range, SCO_BUFFER_INDEX, index_size);
    if (!buffer)
        return;
    commands->vk->vkCmdBindIndexBuffer(commands->buffer, buffer->buffer, range.offset,
                                       index_size == 2 ? VK_INDEX_TYPE_UINT16
                                                       : VK_INDEX_TYPE_UINT32);
    commands->index_count = range.size >> (index_size / 2);
}

void sco_draw(sco_commands *commands, uint32_t vertex_count, uint32_t instance_count,
              uint32_t first_vertex, uint32_t first_instance)
{
    if (is_ready(commands, SCO_PASS_DRAW, __func__))
        commands->vk->vkCmdDraw(commands->buffer, vertex_count, instance_count, first_vertex,
                                first_instance);
}

static __attribute__((cold, noinline)) bool fail_indices(sco_commands *commands, uint64_t needed)
{
    sco_error error;
    sco_error_set(&error, SCO_ERROR_USAGE,
                  "a draw needs %" PRIu64 " indices, and %" PRIu64 " are bound", needed,
                  commands->index_count);
    return sco_commands_fail(commands, &error);
}

static inline bool has_indices(sco_commands *commands, uint64_t needed)
{
    return needed <= commands->index_count || fail_indices(commands, needed);
}

void sco_draw_indexed(sco_commands *commands, uint32_t index_count, uint32_t instance_count,
                      uint32_t first_index, int32_t vertex_offset, uint32_t first_instance)
{
    if (index_count && is_ready(commands, SCO_PASS_DRAW, __func__) &&
        has_indices(commands, (uint64_t)first_index + index_count))
        commands->vk->vkCmdDrawIndexed(commands->buffer, index_count, instance_count, first_index,
                                       vertex_offset, first_instance);
}

/* NULL after failing the frame. */
static VkBuffer find_arguments(sco_commands *commands, sco_range range, uint64_t size)
{
    const sco_resource *buffer = sco_commands_read_range(commands, &range, SCO_BUFFER_INDIRECT, 4);
    if (!buffer || range.size >= size)
        return buffer ? buffer->buffer : VK_NULL_HANDLE;
    sco_error error;
    sco_error_set(&error, SCO_ERROR_USAGE,
                  "the arguments take %" PRIu64
                  " bytes, and the range of buffer \"%s\" has %" PRIu64,
                  size, buffer->label, range.size);
    sco_commands_fail(commands, &error);
    return VK_NULL_HANDLE;
}

static void draw_indirect(sco_commands *commands, sco_range arguments, uint32_t count,
                          const sco_range *counter, uint32_t stride, PFN_vkCmdDrawIndirect draw,
                          PFN_vkCmdDrawIndirectCount draw_counted)
{
    VkBuffer buffer = find_arguments(commands, arguments, (uint64_t)count * stride);
    if (!buffer)
        return;
    if (!counter) {
        /* The limit is 1 on a device that cannot make several draws at once. */
        uint32_t most = commands->gpu->adapter.properties.limits.maxDrawIndirectCount;
        for (uint64_t done = 0; done < count; done += most)
            draw(commands->buffer, buffer, arguments.offset + done * stride,
                 (uint32_t)SCO_MIN(count - done, most), stride);
        return;
    }
    sco_error error;
    if (!sco_gpu_require(commands->gpu, SCO_FEATURE_INDIRECT_COUNT, "a draw counter", &error)) {
        sco_commands_fail(commands, &error);
        return;
    }
    VkBuffer counter_buffer = find_arguments(commands, *counter, sizeof(uint32_t));
    if (counter_buffer)
        draw_counted(commands->buffer, buffer, arguments.offset, counter_buffer, counter->offset,
                     count, stride);
}

void sco_draw_indirect(sco_commands *commands, sco_range arguments, uint32_t count,
                       const sco_range *counter)
{
    if (count && is_ready(commands, SCO_PASS_DRAW, __func__))
        draw_indirect(commands, arguments, count, counter, sizeof(sco_draw_arguments),
                      commands->vk->vkCmdDrawIndirect, commands->vk->vkCmdDrawIndirectCount);
}

void sco_draw_indexed_indirect(sco_commands *commands, sco_range arguments, uint32_t count,
                               const sco_range *counter)
{
    if (count && is_ready(commands, SCO_PASS_DRAW, __func__) && has_indices(commands, 1))
        draw_indirect(commands, arguments, count, counter, sizeof(sco_indexed_arguments),
                      commands->vk->vkCmdDrawIndexedIndirect,
                      commands->vk->vkCmdDrawIndexedIndirectCount);
}

void sco_dispatch(sco_commands *commands, uint32_t x, uint32_t y, uint32_t z)
{
    if (!is_ready(commands, SCO_PASS_COMPUTE, __func__))
        return;
    const uint32_t *most = commands->gpu->adapter.properties.limits.maxComputeWorkGroupCount;
    if (x <= most[0] && y <= most[1] && z <= most[2]) {
        commands->vk->vkCmdDispatch(commands->buffer, x, y, z);
        return;
    }
    sco_error error;
    sco_error_set(&error, SCO_ERROR_UNSUPPORTED,
                  "%ux%ux%u work groups are over the device's limit of %ux%ux%u", x, y, z, most[0],
                  most[1], most[2]);
    sco_commands_fail(commands, &error);
}

void sco_dispatch_indirect(sco_commands *commands, sco_range arguments)
{
    if (!is_ready(commands, SCO_PASS_COMPUTE, __func__))
        return;
    VkBuffer buffer = find_arguments(commands, arguments, sizeof(VkDispatchIndirectCommand));
    if (buffer)
        commands->vk->vkCmdDispatchIndirect(commands->buffer, buffer, arguments.offset);
}
