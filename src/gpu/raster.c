#include "gpu/raster.h"

#include <math.h>
#include <string.h>

#include "gpu/sampler.h"

static bool is_valid_face(const sco_stencil_face *face)
{
    return (unsigned)face->compare <= SCO_COMPARE_ALWAYS &&
           (unsigned)(face->pass | face->fail | face->depth_fail) <= SCO_STENCIL_DECREMENT_WRAP;
}

bool sco_raster_check(const sco_raster *raster, sco_error *error)
{
    if ((unsigned)raster->topology > SCO_POINTS || (unsigned)raster->cull > SCO_CULL_FRONT)
        return sco_fail(error, SCO_ERROR_USAGE, "the topology or the culling is out of range");
    if ((unsigned)raster->depth.compare > SCO_COMPARE_ALWAYS || !isfinite(raster->depth.bias) ||
        !isfinite(raster->depth.bias_slope))
        return sco_fail(error, SCO_ERROR_USAGE, "the depth comparison or bias is out of range");
    return (is_valid_face(&raster->stencil.front) && is_valid_face(&raster->stencil.back)) ||
           sco_fail(error, SCO_ERROR_USAGE, "a stencil comparison or operation is out of range");
}

VkPrimitiveTopology sco_vulkan_topology(sco_topology topology)
{
    static const VkPrimitiveTopology topologies[] = {
        [SCO_TRIANGLES] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
        [SCO_TRIANGLE_STRIP] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
        [SCO_LINES] = VK_PRIMITIVE_TOPOLOGY_LINE_LIST,
        [SCO_LINE_STRIP] = VK_PRIMITIVE_TOPOLOGY_LINE_STRIP,
        [SCO_POINTS] = VK_PRIMITIVE_TOPOLOGY_POINT_LIST,
    };
    return topologies[topology];
}

VkPrimitiveTopology sco_topology_class(sco_topology topology)
{
    bool is_strip = topology == SCO_TRIANGLE_STRIP || topology == SCO_LINE_STRIP;
    return sco_vulkan_topology(is_strip ? topology - 1 : topology);
}

static void record_depth(const struct VolkDeviceTable *vk, VkCommandBuffer buffer,
                         const sco_depth *depth, const sco_depth *old)
{
    if (!old || old->compare != depth->compare || old->write != depth->write) {
        /* Vulkan writes depth only while it tests it. */
        vk->vkCmdSetDepthTestEnable(buffer, depth->compare || depth->write);
        vk->vkCmdSetDepthCompareOp(buffer, sco_vulkan_compare(depth->compare));
        vk->vkCmdSetDepthWriteEnable(buffer, depth->write);
    }
    if (!old || old->bias != depth->bias || old->bias_slope != depth->bias_slope) {
        vk->vkCmdSetDepthBiasEnable(buffer, depth->bias != 0 || depth->bias_slope != 0);
        vk->vkCmdSetDepthBias(buffer, depth->bias, 0, depth->bias_slope);
    }
}

static void record_face(const struct VolkDeviceTable *vk, VkCommandBuffer buffer,
                        VkStencilFaceFlags side, const sco_stencil_face *face)
{
    /* sco_stencil_op has Vulkan's values. */
    vk->vkCmdSetStencilOp(buffer, side, (VkStencilOp)face->fail, (VkStencilOp)face->pass,
                          (VkStencilOp)face->depth_fail, sco_vulkan_compare(face->compare));
}

static void record_stencil(const struct VolkDeviceTable *vk, VkCommandBuffer buffer,
                           const sco_stencil *stencil, const sco_stencil *old)
{
    const VkStencilFaceFlags both = VK_STENCIL_FACE_FRONT_AND_BACK;
    if (!old || memcmp(&old->front, &stencil->front, sizeof old->front) != 0 ||
        memcmp(&old->back, &stencil->back, sizeof old->back) != 0) {
        vk->vkCmdSetStencilTestEnable(buffer, stencil->front.compare != SCO_COMPARE_NONE);
        record_face(vk, buffer, VK_STENCIL_FACE_FRONT_BIT, &stencil->front);
        record_face(vk, buffer, VK_STENCIL_FACE_BACK_BIT,
                    stencil->back.compare ? &stencil->back : &stencil->front);
    }
    if (!old || old->read_mask != stencil->read_mask || old->write_mask != stencil->write_mask) {
        vk->vkCmdSetStencilCompareMask(buffer, both, SCO_OR(stencil->read_mask, 0xff));
        vk->vkCmdSetStencilWriteMask(buffer, both, SCO_OR(stencil->write_mask, 0xff));
    }
    if (!old || old->reference != stencil->reference)
        vk->vkCmdSetStencilReference(buffer, both, stencil->reference);
}

void sco_raster_record(const struct VolkDeviceTable *vk, VkCommandBuffer buffer,
                       const sco_raster *wanted, const sco_raster *old)
{
    static const VkCullModeFlags culls[] = {VK_CULL_MODE_NONE, VK_CULL_MODE_BACK_BIT,
                                            VK_CULL_MODE_FRONT_BIT};
    if (!old || old->cull != wanted->cull)
        vk->vkCmdSetCullMode(buffer, culls[wanted->cull]);
    if (!old || old->clockwise != wanted->clockwise)
        vk->vkCmdSetFrontFace(buffer, wanted->clockwise ? VK_FRONT_FACE_CLOCKWISE
                                                        : VK_FRONT_FACE_COUNTER_CLOCKWISE);
    record_depth(vk, buffer, &wanted->depth, old ? &old->depth : NULL);
    record_stencil(vk, buffer, &wanted->stencil, old ? &old->stencil : NULL);
}

static bool is_valid_equation(const sco_blend_equation *equation)
{
    return (unsigned)equation->source <= SCO_FACTOR_ONE_MINUS_CONSTANT &&
           (unsigned)equation->target <= SCO_FACTOR_ONE_MINUS_CONSTANT &&
           (unsigned)equation->op <= SCO_OP_MAX;
}

bool sco_blend_translate(const sco_blend *blend, VkPipelineColorBlendAttachmentState *state,
                         sco_error *error)
{
    static const sco_blend_equation presets[][2] = {
        [SCO_BLEND_PREMULTIPLIED] = {{SCO_FACTOR_ONE, SCO_FACTOR_ONE_MINUS_SOURCE_ALPHA},
                                     {SCO_FACTOR_ONE, SCO_FACTOR_ONE_MINUS_SOURCE_ALPHA}},
        [SCO_BLEND_ALPHA] = {{SCO_FACTOR_SOURCE_ALPHA, SCO_FACTOR_ONE_MINUS_SOURCE_ALPHA},
                             {SCO_FACTOR_ONE, SCO_FACTOR_ONE_MINUS_SOURCE_ALPHA}},
        [SCO_BLEND_ADD] = {{SCO_FACTOR_ONE, SCO_FACTOR_ONE}, {SCO_FACTOR_ONE, SCO_FACTOR_ONE}},
        [SCO_BLEND_MULTIPLY] = {{SCO_FACTOR_TARGET}, {SCO_FACTOR_TARGET_ALPHA}},
    };
    if ((unsigned)blend->mode > SCO_BLEND_CUSTOM || !is_valid_equation(&blend->color) ||
        !is_valid_equation(&blend->alpha))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "a blend mode, factor or operation is out of range");
    bool is_custom = blend->mode == SCO_BLEND_CUSTOM;
    sco_blend_equation color = is_custom ? blend->color : presets[blend->mode][0];
    sco_blend_equation alpha = is_custom ? blend->alpha : presets[blend->mode][1];
    /* The factors, operations and channels have Vulkan's values. */
    *state = (VkPipelineColorBlendAttachmentState){
        .blendEnable = blend->mode != SCO_BLEND_OFF,
        .srcColorBlendFactor = (VkBlendFactor)color.source,
        .dstColorBlendFactor = (VkBlendFactor)color.target,
        .colorBlendOp = (VkBlendOp)color.op,
        .srcAlphaBlendFactor = (VkBlendFactor)alpha.source,
        .dstAlphaBlendFactor = (VkBlendFactor)alpha.target,
        .alphaBlendOp = (VkBlendOp)alpha.op,
        .colorWriteMask = SCO_CHANNEL_ALL & ~blend->masked,
    };
    return true;
}

void sco_blend_record(const struct VolkDeviceTable *vk, VkCommandBuffer buffer,
                      const VkPipelineColorBlendAttachmentState *states, uint32_t count)
{
    if (!count)
        return;
    VkBool32 enables[SCO_MAX_COLOR_TARGETS];
    VkColorBlendEquationEXT equations[SCO_MAX_COLOR_TARGETS];
    VkColorComponentFlags masks[SCO_MAX_COLOR_TARGETS];
    for (uint32_t i = 0; i < count; i++) {
        const VkPipelineColorBlendAttachmentState *state = &states[i];
        enables[i] = state->blendEnable;
        masks[i] = state->colorWriteMask;
        equations[i] = (VkColorBlendEquationEXT){
            state->srcColorBlendFactor, state->dstColorBlendFactor, state->colorBlendOp,
            state->srcAlphaBlendFactor, state->dstAlphaBlendFactor, state->alphaBlendOp};
    }
    vk->vkCmdSetColorBlendEnableEXT(buffer, 0, count, enables);
    vk->vkCmdSetColorBlendEquationEXT(buffer, 0, count, equations);
    vk->vkCmdSetColorWriteMaskEXT(buffer, 0, count, masks);
}
