#include "gpu/layout.h"

#include "base/hash.h"
#include "gpu/compiler.h"
#include "gpu/table.h"

/* What every device allows. */
enum {
    MOST_DYNAMIC_UNIFORMS = 8
};

/* A sampler that converts video may take a descriptor for each plane. */
enum {
    MOST_PLANES = 3
};

static void destroy_layout(sco_gpu *gpu, sco_layout_objects *layout)
{
    gpu->vk.vkDestroyPipelineLayout(gpu->device, layout->pipeline, NULL);
    gpu->vk.vkDestroyDescriptorSetLayout(gpu->device, layout->set, NULL);
    sco_free(gpu->host, layout);
}

static VkResult create_set_layout(sco_gpu *gpu, const sco_binding_info *bindings,
                                  sco_layout_objects *layout)
{
    static const VkDescriptorType types[] = {
        [SCO_BINDING_UNIFORM] = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
        [SCO_BINDING_STORAGE] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
        [SCO_BINDING_SAMPLED] = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        [SCO_BINDING_STORAGE_IMAGE] = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
    };
    bool pushes = sco_gpu_has(gpu, SCO_FEATURE_PUSH_DESCRIPTORS);
    VkDescriptorSetLayoutBinding entries[SCO_MAX_BINDINGS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < SCO_MAX_BINDINGS; i++) {
        if (!bindings[i].kind)
            continue;
        layout->mask |= 1u << i;
        layout->types[i] = types[bindings[i].kind];
        if (bindings[i].kind == SCO_BINDING_UNIFORM && !pushes &&
            __builtin_popcount(layout->dynamic_mask) < MOST_DYNAMIC_UNIFORMS) {
            layout->dynamic_mask |= 1u << i;
            layout->types[i] = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
        }
        const VkSampler *immutable = bindings[i].immutable;
        layout->descriptors += immutable ? MOST_PLANES : 1;
        entries[count++] =
            (VkDescriptorSetLayoutBinding){i, layout->types[i], 1, bindings[i].stages, immutable};
    }
    VkDescriptorSetLayoutCreateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .flags = pushes && count ? VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR : 0,
        .bindingCount = count,
        .pBindings = entries,
    };
    VkDescriptorSetLayout set;
    VkResult result = gpu->vk.vkCreateDescriptorSetLayout(gpu->device, &info, NULL, &set);
    layout->set = result == VK_SUCCESS ? set : VK_NULL_HANDLE;
    return result;
}

static bool create_objects(sco_gpu *gpu, const sco_binding_info *bindings,
                           sco_layout_objects *layout, sco_error *error)
{
    VkDescriptorSetLayout table = layout->uses_table ? sco_table_layout(gpu, error) : NULL;
    if ((layout->uses_table && !table) ||
        !sco_vk_check(create_set_layout(gpu, bindings, layout), "create its bindings", error))
        return false;
    VkPipelineLayoutCreateInfo info = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = table ? 2 : 1,
        .pSetLayouts = (VkDescriptorSetLayout[]){layout->set, table},
        .pushConstantRangeCount = 1,
        .pPushConstantRanges =
            &(VkPushConstantRange){sco_push_stages(gpu, layout->is_compute), 0, SCO_MAX_PUSH_SIZE},
    };
    VkPipelineLayout pipeline;
    if (!sco_vk_check(gpu->vk.vkCreatePipelineLayout(gpu->device, &info, NULL, &pipeline),
                      "create its layout", error))
        return false;
    layout->pipeline = pipeline;
    return true;
}

static bool check_limits(const sco_gpu *gpu, const sco_binding_info *bindings, sco_error *error)
{
    const VkPhysicalDeviceLimits *limits = &gpu->adapter.properties.limits;
    const struct {
        uint32_t most;
        const char *name;
    } kinds[] = {
        [SCO_BINDING_NONE] = {UINT32_MAX},
        [SCO_BINDING_UNIFORM] = {limits->maxPerStageDescriptorUniformBuffers, "uniform buffers"},
        [SCO_BINDING_STORAGE] = {limits->maxPerStageDescriptorStorageBuffers, "storage buffers"},
        [SCO_BINDING_SAMPLED] = {limits->maxPerStageDescriptorSamplers, "sampled images"},
        [SCO_BINDING_STORAGE_IMAGE] = {limits->maxPerStageDescriptorStorageImages,
                                       "storage images"},
    };
    SCO_EACH_BIT (stage, sco_all_stages(gpu)) {
        uint32_t counts[SCO_COUNT(kinds)] = {0};
        for (size_t i = 0; i < SCO_MAX_BINDINGS; i++) {
            sco_binding_kind kind = bindings[i].kind;
            if ((bindings[i].stages >> stage & 1) && ++counts[kind] > kinds[kind].most)
                return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                                "a shader has more %s than the device's limit of %u",
                                kinds[kind].name, kinds[kind].most);
        }
    }
    return true;
}

const sco_layout_objects *sco_layout_get(sco_gpu *gpu,
                                         const sco_binding_info bindings[SCO_MAX_BINDINGS],
                                         bool uses_table, bool is_compute, sco_error *error)
{
    uint64_t signature[SCO_MAX_BINDINGS][2];
    for (size_t i = 0; i < SCO_MAX_BINDINGS; i++) {
        signature[i][0] = bindings[i].stages << 8 | bindings[i].kind;
        signature[i][1] = (uintptr_t)bindings[i].immutable;
    }
    uint64_t key = sco_hash(signature, sizeof signature, uses_table + 2u * is_compute);
    sco_layout_objects *layout = sco_map_get(&gpu->compiler->layouts, key);
    if (layout || !check_limits(gpu, bindings, error))
        return layout;

    layout = SCO_NEW(gpu->host, sco_layout_objects);
    if (!layout) {
        sco_fail_memory(error);
        return NULL;
    }
    layout->uses_table = uses_table;
    layout->is_compute = is_compute;
    if (create_objects(gpu, bindings, layout, error) &&
        (sco_map_put(gpu->host, &gpu->compiler->layouts, key, layout) || sco_fail_memory(error)))
        return layout;
    destroy_layout(gpu, layout);
    return NULL;
}

void sco_layouts_destroy_all(sco_gpu *gpu)
{
    sco_map *layouts = &gpu->compiler->layouts;
    for (size_t i = 0; i < layouts->capacity; i++) {
        if (layouts->entries[i].value)
            destroy_layout(gpu, layouts->entries[i].value);
    }
    sco_map_finish(gpu->host, layouts);
}
