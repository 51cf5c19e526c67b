/* The pipeline and its dynamic state, and the checks that all commands share. */
#include "gpu/commands.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/log.h"

void sco_commands_init(sco_commands *commands, sco_pass *pass, uint32_t slice,
                       sco_recorder *recorder, VkCommandBuffer buffer)
{
    sco_gpu *gpu = pass->frame->gpu;
    *commands = (sco_commands){
        .buffer = buffer,
        .vk = &gpu->vk,
        .ready_for = SCO_PASS_COPY,
        .push_stages = sco_push_stages(gpu, !pass->targets),
        .push_layout = gpu->compiler->empty_layouts[!pass->targets]->pipeline,
        .gpu = gpu,
        .pass = pass,
        .recorder = recorder,
        .slice = slice,
        .open_query = SCO_NONE,
    };
    if (!pass->targets)
        return;
    sco_rect area = pass->targets->area;
    sco_set_viewport(commands, (float)area.x, (float)area.y, (float)area.width, (float)area.height);
    sco_set_scissor(commands, area);
    sco_set_blend_constant(commands, (const float[4]){0});
}

void sco_commands_restart(sco_commands *commands)
{
    uint64_t calls = commands->calls;
    sco_traffic copied = commands->copied;
    uint32_t open_query = commands->open_query;
    sco_commands_init(commands, commands->pass, commands->slice, commands->recorder,
                      commands->buffer);
    commands->calls = calls;
    commands->copied = copied;
    commands->open_query = open_query;
}

bool sco_commands_fail(sco_commands *commands, sco_error *error)
{
    sco_pass_fail(commands->pass, error);
    return false;
}

bool sco_commands_expect(sco_commands *commands, sco_pass_type type, const char *function)
{
    static const char *const names[] = {
        [SCO_PASS_DRAW] = "a pass with targets",
        [SCO_PASS_COMPUTE] = "a compute pass",
        [SCO_PASS_COPY] = "a copy pass",
    };
    if (commands->pass->type == type)
        return true;
    sco_error error;
    sco_error_set(&error, SCO_ERROR_USAGE, "%s belongs in %s, and this is %s", function,
                  names[type], names[commands->pass->type]);
    return sco_commands_fail(commands, &error);
}

sco_resource *sco_commands_find_range(sco_commands *commands, sco_range *range, sco_error *error)
{
    sco_resource *buffer = sco_buffer_get(commands->gpu, range->buffer, error);
    if (!buffer || !sco_buffer_check_range(buffer, range->offset, SCO_OR(range->size, 1), error))
        return NULL;
    range->size = SCO_OR(range->size, buffer->size - range->offset);
    sco_resource_mark_used(buffer, commands->pass->frame->ticket);
    return buffer;
}

const sco_use *sco_commands_find_use(const sco_commands *commands, const sco_resource *resource,
                                     uint32_t levels, bool writes, sco_error *error)
{
    static const char *const lists[2][2] = {{"read_buffers", "write_buffers"}, {"reads", "writes"}};
    const sco_use *use = sco_pass_find_use(commands->pass, resource);
    if (use) {
        uint32_t readable = use->reads | (commands->pass->type == SCO_PASS_COPY ? 0 : use->writes);
        if (!(levels & ~(writes ? use->writes : readable)))
            return use;
    }
    sco_error_set(error, SCO_ERROR_USAGE, "it %s %s \"%s\" without declaring it in `%s`",
                  writes ? "writes" : "reads", resource->is_image ? "image" : "buffer",
                  resource->label, lists[resource->is_image][writes]);
    return NULL;
}

static bool check_read(sco_commands *commands, const sco_resource *buffer, uint64_t offset,
                       sco_buffer_usage usage, uint32_t alignment, sco_error *error)
{
    static const char *const words[][2] = {
        [SCO_BUFFER_VERTEX] = {"SCO_BUFFER_VERTEX", "read as vertices"},
        [SCO_BUFFER_INDEX] = {"SCO_BUFFER_INDEX", "read as indices"},
        [SCO_BUFFER_INDIRECT] = {"SCO_BUFFER_INDIRECT", "read as arguments"},
    };
    if (offset & (alignment - 1))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "offset %" PRIu64 " in buffer \"%s\" is not a multiple of %u", offset,
                        buffer->label, alignment);
    return sco_resource_require(buffer, usage, words[usage][0], words[usage][1], error) &&
           (!buffer->is_tracked || sco_commands_find_use(commands, buffer, 1, false, error));
}

sco_resource *sco_commands_read_range(sco_commands *commands, sco_range *range,
                                      sco_buffer_usage usage, uint32_t alignment)
{
    sco_error error;
    sco_resource *buffer = sco_commands_find_range(commands, range, &error);
    if (buffer && check_read(commands, buffer, range->offset, usage, alignment, &error))
        return buffer;
    sco_commands_fail(commands, &error);
    return NULL;
}

uint32_t sco_slice_index(const sco_commands *commands)
{
    return commands->slice;
}

sco_rect sco_render_area(const sco_commands *commands)
{
    return commands->pass->targets ? commands->pass->targets->area : (sco_rect){0};
}

void *sco_stream(sco_commands *commands, size_t size, sco_range *range)
{
    return sco_stream_take(commands->pass->frame, &commands->recorder->stream, size, range);
}

static sco_variant *find_variant(sco_commands *commands, sco_pipeline_state *pipeline,
                                 sco_error *error)
{
    const sco_targets *targets = commands->pass->targets;
    uint64_t key = targets ? targets->layout_key : 0;
    sco_variant *last = atomic_load_explicit(&pipeline->last_variant, memory_order_acquire);
    if (last && last->targets_key == key)
        return last;
    const char *labels[SCO_MAX_COLOR_TARGETS] = {0};
    for (uint32_t i = 0; targets && i < targets->color_count; i++) {
        const sco_view *view = sco_view_get(commands->gpu, targets->colors[i].image, NULL);
        labels[i] = view ? view->storage->label : NULL;
    }
    return sco_pipeline_variant(commands->gpu, pipeline, targets ? &targets->layout : NULL, key,
                                labels, error);
}

/* Takes the first pipeline along the chain of fallbacks that is ready. Having none is no error
 * while one is still being compiled. */
static bool choose_pipeline(sco_commands *commands, sco_pipeline handle, sco_error *error)
{
    sco_frame *frame = commands->pass->frame;
    bool is_coming = false;
    while (true) {
        sco_pipeline_state *pipeline = sco_pipeline_get(commands->gpu, handle, error);
        sco_variant *variant = pipeline ? find_variant(commands, pipeline, error) : NULL;
        if (!variant)
            return false;
        if (!frame->is_interactive || pipeline->waits || !commands->pass->targets)
            sco_job_wait(commands->gpu->host, &variant->job);

        if (!sco_job_is_done(&variant->job)) {
            is_coming = true;
            frame->stand_ins++;
        } else if (variant->result == VK_SUCCESS) {
            commands->pipeline = pipeline;
            commands->variant = variant;
            commands->raster = pipeline->raster;
            return true;
        } else {
            sco_vk_explain(variant->result, "compile it", error);
            sco_error_prefix(error, "pipeline \"%s\"", pipeline->label);
            if (pipeline->fallback.id && !atomic_exchange(&variant->failure_was_logged, true))
                sco_log(commands->gpu->host, SCO_LOG_WARNING, "%s; its fallback stands in",
                        error->message);
        }
        if (!pipeline->fallback.id)
            return is_coming;
        handle = pipeline->fallback;
    }
}

void sco_set_pipeline(sco_commands *commands, sco_pipeline pipeline)
{
    if (commands->pass->type == SCO_PASS_COPY) {
        sco_commands_expect(commands, SCO_PASS_COMPUTE, __func__);
        return;
    }
    sco_commands_invalidate(commands);
    commands->pipeline = NULL;
    sco_error error;
    if (!choose_pipeline(commands, pipeline, &error))
        sco_commands_fail(commands, &error);
    commands->skips_draws = !commands->pipeline;
}

void sco_push(sco_commands *commands, const void *data, size_t size)
{
    if (!data || size - 1 >= SCO_MAX_PUSH_SIZE || size % 4 ||
        commands->pass->type == SCO_PASS_COPY) {
        sco_error error;
        sco_error_set(&error, SCO_ERROR_USAGE,
                      "sco_push was given %zu bytes; it takes a multiple of 4 up to %d, outside "
                      "copy passes",
                      data ? size : 0, SCO_MAX_PUSH_SIZE);
        sco_commands_fail(commands, &error);
        return;
    }
    commands->pushed_size = SCO_MAX(commands->pushed_size, (uint32_t)size);
    commands->vk->vkCmdPushConstants(commands->buffer, commands->push_layout, commands->push_stages,
                                     0, (uint32_t)size, data);
}

void sco_set_viewport(sco_commands *commands, float x, float y, float width, float height)
{
    if (!sco_commands_expect(commands, SCO_PASS_DRAW, __func__))
        return;
    const VkPhysicalDeviceLimits *limits = &commands->gpu->adapter.properties.limits;
    const float *bounds = limits->viewportBoundsRange;
    if (width > 0 && width <= (float)limits->maxViewportDimensions[0] &&
        fabsf(height) <= (float)limits->maxViewportDimensions[1] &&
        fminf(x, fminf(y, y + height)) >= bounds[0] && x + width <= bounds[1] && y <= bounds[1] &&
        y + height <= bounds[1]) {
        commands->vk->vkCmdSetViewport(commands->buffer, 0, 1,
                                       &(VkViewport){x, y, width, height, 0, 1});
        return;
    }
    sco_error error;
    sco_error_set(&error, SCO_ERROR_USAGE, "a viewport of %gx%g at %g,%g is empty or too large",
                  width, height, x, y);
    sco_commands_fail(commands, &error);
}

static VkRect2D clip_to_area(const sco_commands *commands, sco_rect rect)
{
    sco_rect area = commands->pass->targets->area;
    int32_t left = SCO_CLAMP(rect.x, area.x, area.x + area.width);
    int32_t top = SCO_CLAMP(rect.y, area.y, area.y + area.height);
    int64_t right = SCO_CLAMP((int64_t)rect.x + rect.width, left, area.x + area.width);
    int64_t bottom = SCO_CLAMP((int64_t)rect.y + rect.height, top, area.y + area.height);
    return (VkRect2D){{left, top}, {(uint32_t)(right - left), (uint32_t)(bottom - top)}};
}

void sco_set_scissor(sco_commands *commands, sco_rect rect)
{
    if (!sco_commands_expect(commands, SCO_PASS_DRAW, __func__))
        return;
    VkRect2D clipped = clip_to_area(commands, rect);
    commands->vk->vkCmdSetScissor(commands->buffer, 0, 1, &clipped);
}

void sco_clear_rect(sco_commands *commands, uint32_t target, sco_rect rect, const float color[4])
{
    if (!sco_commands_expect(commands, SCO_PASS_DRAW, __func__))
        return;
    const sco_format *formats = commands->pass->targets->layout.colors;
    if (target >= SCO_MAX_COLOR_TARGETS || !formats[target]) {
        sco_error error;
        sco_error_set(&error, SCO_ERROR_USAGE, "there is no colour target %u to clear", target);
        sco_commands_fail(commands, &error);
        return;
    }
    VkClearAttachment what = {VK_IMAGE_ASPECT_COLOR_BIT,
                              target,
                              {.color = sco_format_clear_value(formats[target], color)}};
    VkClearRect where = {clip_to_area(commands, rect), .layerCount = 1};
    if (where.rect.extent.width && where.rect.extent.height)
        commands->vk->vkCmdClearAttachments(commands->buffer, 1, &what, 1, &where);
    commands->copied.written += (uint64_t)where.rect.extent.width * where.rect.extent.height *
                                commands->pass->targets->layout.samples *
                                sco_format_info_of(formats[target])->block_bytes;
}

void sco_set_blend_constant(sco_commands *commands, const float color[4])
{
    if (sco_commands_expect(commands, SCO_PASS_DRAW, __func__))
        commands->vk->vkCmdSetBlendConstants(commands->buffer, color);
}

void sco_set_cull(sco_commands *commands, sco_cull cull, bool clockwise)
{
    commands->raster.cull = cull;
    commands->raster.clockwise = clockwise;
    sco_commands_invalidate(commands);
}

void sco_set_depth(sco_commands *commands, sco_depth depth)
{
    commands->raster.depth = depth;
    sco_commands_invalidate(commands);
}

void sco_set_stencil(sco_commands *commands, sco_stencil stencil)
{
    commands->raster.stencil = stencil;
    sco_commands_invalidate(commands);
}

void sco_set_topology(sco_commands *commands, sco_topology topology)
{
    commands->raster.topology = topology;
    sco_commands_invalidate(commands);
}
