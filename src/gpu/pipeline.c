#include "gpu/pipeline.h"

#include <string.h>

#include "base/desc.h"
#include "base/hash.h"
#include "base/log.h"

static const char *const number_names[] = {"floats", "unsigned integers", "signed integers"};

static bool check_attribute(const sco_gpu *gpu, const sco_attribute *attribute, uint32_t location,
                            sco_number_kind wanted, sco_error *error)
{
    const char *format = sco_format_name(attribute->format);
    if (!attribute->format)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the vertex shader reads location %u, which has no attribute", location);
    if (!(sco_format_abilities(gpu, attribute->format) & SCO_CAN_BE_VERTEX))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "attribute %u: the device cannot read vertices as %s", location, format);
    if (sco_format_info_of(attribute->format)->kind != wanted)
        return sco_fail(error, SCO_ERROR_USAGE, "attribute %u is %s, but the shader reads %s",
                        location, format, number_names[wanted]);
    if (attribute->buffer >= SCO_MAX_VERTEX_BUFFERS ||
        attribute->offset > gpu->adapter.properties.limits.maxVertexInputAttributeOffset)
        return sco_fail(error, SCO_ERROR_USAGE, "attribute %u: its buffer or offset is too high",
                        location);
    return true;
}

static uint32_t packed_stride(const sco_pipeline_desc *desc, uint32_t buffer)
{
    uint32_t stride = 0;
    for (size_t i = 0; i < SCO_MAX_ATTRIBUTES; i++) {
        const sco_attribute *attribute = &desc->attributes[i];
        if (attribute->format && attribute->buffer == buffer)
            stride = SCO_MAX(stride, attribute->offset +
                                         sco_format_info_of(attribute->format)->block_bytes);
    }
    return stride;
}

/* Only the attributes that the shader reads, so that others do not make a new variant. */
static bool read_vertex_input(const sco_gpu *gpu, const sco_pipeline_desc *desc,
                              sco_pipeline_state *state, sco_error *error)
{
    sco_baked_state *baked = &state->baked;
    const sco_ports *inputs = &state->program->inputs;
    SCO_EACH_BIT (location, inputs->mask) {
        const sco_attribute *attribute = &desc->attributes[location];
        if (!check_attribute(gpu, attribute, location, inputs->numbers[location], error))
            return false;
        baked->attributes[baked->attribute_count++] = (VkVertexInputAttributeDescription){
            location, attribute->buffer, gpu->formats.vk[attribute->format], attribute->offset};
        state->vertex_buffers |= 1u << attribute->buffer;
    }
    SCO_EACH_BIT (index, state->vertex_buffers) {
        const sco_vertex_buffer *buffer = &desc->vertex_buffers[index];
        uint32_t stride = SCO_OR(buffer->stride, packed_stride(desc, index));
        if (stride > gpu->adapter.properties.limits.maxVertexInputBindingStride)
            return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                            "a vertex stride of %u is over the device's limit", stride);
        baked->buffers[baked->buffer_count++] = (VkVertexInputBindingDescription){
            index, stride,
            buffer->per_instance ? VK_VERTEX_INPUT_RATE_INSTANCE : VK_VERTEX_INPUT_RATE_VERTEX};
    }
    return true;
}

static bool read_blending(const sco_gpu *gpu, const sco_pipeline_desc *desc,
                          sco_pipeline_state *state, sco_error *error)
{
    SCO_EACH_BIT (target, state->program->outputs.mask) {
        if (!sco_blend_translate(&desc->blend[target], &state->blend[target], error))
            return false;
    }
    state->polygon_mode = desc->wireframe ? VK_POLYGON_MODE_LINE : VK_POLYGON_MODE_FILL;
    state->blend_key = sco_hash(state->blend, sizeof state->blend, state->polygon_mode);
    if (!sco_gpu_has(gpu, SCO_FEATURE_DYNAMIC_BLEND)) {
        state->baked.polygon_mode = state->polygon_mode;
        memcpy(state->baked.blend, state->blend, sizeof state->blend);
    }
    return true;
}

static bool read_graphics(const sco_gpu *gpu, const sco_pipeline_desc *desc,
                          sco_pipeline_state *state, sco_error *error)
{
    state->raster =
        (sco_raster){desc->topology, desc->cull, desc->clockwise, desc->depth, desc->stencil};
    if (!sco_raster_check(&state->raster, error) ||
        (desc->wireframe && !sco_gpu_require(gpu, SCO_FEATURE_WIREFRAME, "wireframe", error)) ||
        (desc->depth_clamp && !sco_gpu_require(gpu, SCO_FEATURE_DEPTH_CLAMP, "clamping", error)))
        return false;

    sco_baked_state *baked = &state->baked;
    baked->topology = sco_topology_class(desc->topology);
    baked->alpha_to_coverage = desc->alpha_to_coverage;
    baked->depth_clamp = desc->depth_clamp;
    if (desc->tessellation_control.code) {
        baked->topology = VK_PRIMITIVE_TOPOLOGY_PATCH_LIST;
        baked->patch_size = SCO_OR(desc->patch_size, 3);
        if (baked->patch_size > gpu->adapter.properties.limits.maxTessellationPatchSize)
            return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                            "patches of %u vertices are over the device's limit",
                            baked->patch_size);
    }
    return read_vertex_input(gpu, desc, state, error) && read_blending(gpu, desc, state, error);
}

static bool read_desc(const sco_gpu *gpu, const sco_pipeline_desc *desc, sco_pipeline_state *state,
                      sco_error *error)
{
    if (desc->constant_count > SCO_MAX_CONSTANTS)
        return sco_fail(error, SCO_ERROR_USAGE, "it has %u constants, and %d is the most",
                        desc->constant_count, SCO_MAX_CONSTANTS);
    state->baked.constant_count = desc->constant_count;
    memcpy(state->baked.constants, desc->constants, desc->constant_count * sizeof(uint32_t));
    state->waits = desc->wait;
    state->fallback = desc->fallback;
    sco_label_copy(state->label, desc->label);

    bool is_compute = sco_program_is_compute(state->program);
    if (desc->fallback.id) {
        const sco_pipeline_state *fallback = sco_pipeline_get(gpu, desc->fallback, error);
        if (!fallback)
            return false;
        if (sco_program_is_compute(fallback->program) != is_compute)
            return sco_fail(error, SCO_ERROR_USAGE, "its fallback \"%s\" is of the other kind",
                            fallback->label);
    }
    return is_compute || read_graphics(gpu, desc, state, error);
}

static void remove_pipeline(sco_gpu *gpu, sco_pipeline pipeline)
{
    sco_program *program = sco_pipeline_get(gpu, pipeline, NULL)->program;
    if (program)
        sco_program_release(gpu, program);
    sco_pool_remove(&gpu->pipelines, pipeline.id);
}

sco_pipeline sco_pipeline_create(sco_gpu *gpu, const sco_pipeline_desc *desc, sco_error *error)
{
    if (!sco_gpu_check_not_recording(gpu, __func__, error))
        return (sco_pipeline){0};
    return sco_pipeline_create_with(gpu, desc, NULL, error);
}

sco_pipeline sco_pipeline_create_with(sco_gpu *gpu, const sco_pipeline_desc *given,
                                      const VkSampler *immutable, sco_error *error)
{
    sco_pipeline pipeline = {0};
    sco_pipeline_desc desc;
    if (!sco_desc_read(&desc, given, error) || !sco_loss_check(gpu, error))
        return pipeline;
    sco_pipeline_state *state = sco_pool_add(&gpu->pipelines, &pipeline.id);
    if (!state) {
        sco_fail_memory(error);
        return pipeline;
    }
    state->program = sco_program_get(gpu, &desc, immutable, error);
    if (state->program && read_desc(gpu, &desc, state, error))
        return pipeline;
    remove_pipeline(gpu, pipeline);
    sco_error_prefix(error, "pipeline \"%s\"", SCO_OR(desc.label, "unnamed"));
    return (sco_pipeline){0};
}

void sco_pipeline_destroy(sco_gpu *gpu, sco_pipeline pipeline)
{
    sco_error error;
    if (!pipeline.id)
        return;
    if (sco_gpu_check_not_recording(gpu, __func__, &error) &&
        sco_pipeline_get(gpu, pipeline, &error))
        remove_pipeline(gpu, pipeline);
    else
        sco_log(gpu->host, SCO_LOG_ERROR, "cannot destroy a pipeline: %s", error.message);
}

void sco_pipelines_destroy_all(sco_gpu *gpu)
{
    for (sco_pipeline pipeline = {0}; sco_pool_next(&gpu->pipelines, &pipeline.id);)
        remove_pipeline(gpu, pipeline);
}

void sco_pipelines_drop(sco_gpu *gpu)
{
    sco_pipeline_state *state;
    for (uint64_t id = 0; (state = sco_pool_next(&gpu->pipelines, &id));)
        state->last_variant = NULL;
    sco_compiler_drop(gpu);
}

static bool check_output(const sco_gpu *gpu, const sco_pipeline_state *pipeline, uint32_t index,
                         sco_format format, const char *label, sco_error *error)
{
    /* Alpha to coverage reads the first output, whether or not it has a target. */
    if (!format)
        return (index == 0 && pipeline->baked.alpha_to_coverage) ||
               sco_fail(error, SCO_ERROR_USAGE,
                        "pipeline \"%s\" writes colour %u, and there is no such target",
                        pipeline->label, index);
    sco_number_kind written = pipeline->program->outputs.numbers[index];
    if (sco_format_info_of(format)->kind != written)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "pipeline \"%s\" writes %s to target \"%s\", which is %s", pipeline->label,
                        number_names[written], label, sco_format_name(format));
    if (pipeline->blend[index].blendEnable && !(sco_format_abilities(gpu, format) & SCO_CAN_BLEND))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "pipeline \"%s\" blends into target \"%s\", and the device cannot blend %s",
                        pipeline->label, label, sco_format_name(format));
    return true;
}

sco_variant *sco_pipeline_variant(sco_gpu *gpu, sco_pipeline_state *pipeline,
                                  const sco_target_layout *targets, uint64_t targets_key,
                                  const char *const *target_labels, sco_error *error)
{
    if (sco_program_is_compute(pipeline->program) != !targets) {
        sco_error_set(error, SCO_ERROR_USAGE,
                      targets
                          ? "pipeline \"%s\" is for compute, which a pass with targets cannot do"
                          : "pipeline \"%s\" draws, and there are no targets",
                      pipeline->label);
        return NULL;
    }
    SCO_EACH_BIT (index, targets ? pipeline->program->outputs.mask : 0) {
        if (!check_output(gpu, pipeline, index, targets->colors[index],
                          target_labels ? target_labels[index] : "warm-up", error))
            return NULL;
    }
    sco_variant *variant = sco_variant_get(gpu, pipeline->program, &pipeline->baked, targets,
                                           targets_key, pipeline->label);
    if (variant)
        atomic_store_explicit(&pipeline->last_variant, variant, memory_order_release);
    else
        sco_fail_memory(error);
    return variant;
}

static bool check_layout(const sco_gpu *gpu, const sco_target_layout *layout, sco_error *error)
{
    for (size_t i = 0; i <= SCO_MAX_COLOR_TARGETS; i++) {
        bool is_depth = i == SCO_MAX_COLOR_TARGETS;
        sco_format format = is_depth ? layout->depth : layout->colors[i];
        if (format && (!(sco_format_abilities(gpu, format) & SCO_CAN_TARGET) ||
                       sco_format_has_depth(format) != is_depth))
            return sco_fail(error, SCO_ERROR_USAGE, "a %s target cannot be %s",
                            is_depth ? "depth" : "colour", sco_format_name(format));
    }
    return (!(layout->samples & (layout->samples - 1)) &&
            (layout->samples & gpu->adapter.info.sample_counts)) ||
           sco_fail(error, SCO_ERROR_UNSUPPORTED, "the device does not have %u samples",
                    layout->samples);
}

bool sco_pipeline_warm_up(sco_gpu *gpu, const sco_pipeline *pipelines, size_t count,
                          const sco_target_layout *targets, sco_error *error)
{
    sco_target_layout layout = targets ? *targets : (sco_target_layout){0};
    layout.samples = SCO_OR(layout.samples, 1);
    if (!sco_loss_check(gpu, error) || !check_layout(gpu, &layout, error))
        return false;
    uint64_t key = sco_hash(&layout, sizeof layout, 0);
    for (size_t i = 0; i < count; i++) {
        sco_pipeline_state *pipeline = sco_pipeline_get(gpu, pipelines[i], error);
        if (!pipeline)
            return false;
        bool draws = targets && !sco_program_is_compute(pipeline->program);
        if (!sco_pipeline_variant(gpu, pipeline, draws ? &layout : NULL, draws ? key : 0, NULL,
                                  error))
            return false;
    }
    return true;
}
