#include "gpu/sampler.h"

#include <math.h>

#include "base/desc.h"
#include "base/hash.h"

typedef struct sampler_state {
    sco_sampler handle;
    VkSampler object;
    VkSamplerCreateInfo info;
    bool filters; /* it blends texels, which not every format allows */
    bool compares;
} sampler_state;

struct sco_samplers {
    sco_pool pool;
    sco_map by_hash;
    sco_sampler trilinear; /* the default */
    sco_sampler nearest;   /* the default for formats that cannot be filtered */
};

bool sco_samplers_init(sco_gpu *gpu, sco_error *error)
{
    gpu->samplers = SCO_NEW(gpu->host, struct sco_samplers);
    if (!gpu->samplers)
        return sco_fail_memory(error);
    sco_pool_init(&gpu->samplers->pool, gpu->host, sizeof(sampler_state));
    gpu->samplers->trilinear = sco_sampler_get(gpu, NULL, error);
    gpu->samplers->nearest = sco_sampler_get(gpu,
                                             SCO_SAMPLER_DESC(.min_filter = SCO_FILTER_NEAREST,
                                                              .mag_filter = SCO_FILTER_NEAREST,
                                                              .mip_filter = SCO_FILTER_NEAREST),
                                             error);
    return gpu->samplers->trilinear.id && gpu->samplers->nearest.id;
}

static VkSampler create_object(sco_gpu *gpu, const VkSamplerCreateInfo *info, sco_error *error)
{
    VkSampler object;
    bool is_made = sco_loss_check(gpu, error) &&
                   sco_vk_check(gpu->vk.vkCreateSampler(gpu->device, info, NULL, &object),
                                "create a sampler", error);
    return is_made ? object : VK_NULL_HANDLE;
}

void sco_samplers_drop(sco_gpu *gpu)
{
    sampler_state *state;
    for (uint64_t id = 0; (state = sco_pool_next(&gpu->samplers->pool, &id));) {
        gpu->vk.vkDestroySampler(gpu->device, state->object, NULL);
        state->object = VK_NULL_HANDLE;
    }
}

bool sco_samplers_remake(sco_gpu *gpu, sco_error *error)
{
    sampler_state *state;
    for (uint64_t id = 0; (state = sco_pool_next(&gpu->samplers->pool, &id));) {
        state->object = create_object(gpu, &state->info, error);
        if (!state->object)
            return false;
    }
    return true;
}

void sco_samplers_finish(sco_gpu *gpu)
{
    struct sco_samplers *samplers = gpu->samplers;
    if (!samplers)
        return;
    sco_samplers_drop(gpu);
    sco_pool_finish(&samplers->pool);
    sco_map_finish(gpu->host, &samplers->by_hash);
    sco_free(gpu->host, samplers);
}

static bool check(const sco_sampler_desc *desc, sco_error *error)
{
    unsigned filters = desc->min_filter | desc->mag_filter | desc->mip_filter;
    unsigned wraps = desc->wrap_u | desc->wrap_v | desc->wrap_w;
    return (filters <= SCO_FILTER_NEAREST && wraps <= SCO_WRAP_BORDER &&
            (unsigned)desc->compare <= SCO_COMPARE_ALWAYS && isfinite(desc->anisotropy) &&
            isfinite(desc->lod_bias)) ||
           sco_fail(error, SCO_ERROR_USAGE,
                    "a sampler's filter, wrap, comparison, anisotropy or bias is out of range");
}

static VkSamplerCreateInfo translate(const sco_gpu *gpu, const sco_sampler_desc *desc)
{
    static const VkFilter filters[] = {VK_FILTER_LINEAR, VK_FILTER_NEAREST};
    static const VkSamplerAddressMode wraps[] = {
        VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE, VK_SAMPLER_ADDRESS_MODE_REPEAT,
        VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER};
    float anisotropy = SCO_CLAMP(desc->anisotropy, 1, gpu->adapter.info.max_anisotropy);
    float most_bias = gpu->adapter.properties.limits.maxSamplerLodBias;
    bool blends_mips = desc->mip_filter == SCO_FILTER_LINEAR && !desc->no_mips;
    return (VkSamplerCreateInfo){
        VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = filters[desc->mag_filter],
        .minFilter = filters[desc->min_filter],
        .mipmapMode = blends_mips ? VK_SAMPLER_MIPMAP_MODE_LINEAR : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .addressModeU = wraps[desc->wrap_u],
        .addressModeV = wraps[desc->wrap_v],
        .addressModeW = wraps[desc->wrap_w],
        .mipLodBias = SCO_CLAMP(desc->lod_bias, -most_bias, most_bias),
        .anisotropyEnable = anisotropy > 1,
        .maxAnisotropy = anisotropy,
        .compareEnable = desc->compare != SCO_COMPARE_NONE,
        .compareOp = sco_vulkan_compare(desc->compare),
        /* Not 0, which would have the magnifying filter used everywhere. */
        .maxLod = desc->no_mips ? 0.25f : VK_LOD_CLAMP_NONE,
    };
}

static sampler_state *add_sampler(sco_gpu *gpu, const VkSamplerCreateInfo *info, uint64_t key,
                                  sco_error *error)
{
    VkSampler object = create_object(gpu, info, error);
    if (!object)
        return NULL;
    sco_sampler handle = {0};
    sampler_state *state = sco_pool_add(&gpu->samplers->pool, &handle.id);
    if (!state || !sco_map_put(gpu->host, &gpu->samplers->by_hash, key, state)) {
        sco_pool_remove(&gpu->samplers->pool, handle.id);
        gpu->vk.vkDestroySampler(gpu->device, object, NULL);
        sco_fail_memory(error);
        return NULL;
    }
    bool filters = info->magFilter == VK_FILTER_LINEAR || info->minFilter == VK_FILTER_LINEAR ||
                   info->mipmapMode == VK_SAMPLER_MIPMAP_MODE_LINEAR;
    *state = (sampler_state){handle, object, *info, filters, info->compareEnable};
    return state;
}

sco_sampler sco_sampler_get(sco_gpu *gpu, const sco_sampler_desc *given, sco_error *error)
{
    sco_sampler_desc desc;
    if (!sco_gpu_check_not_recording(gpu, __func__, error) || !sco_desc_read(&desc, given, error) ||
        !check(&desc, error))
        return (sco_sampler){0};
    VkSamplerCreateInfo info = translate(gpu, &desc);
    /* From `flags` on, the fields are all four bytes wide, with no padding between. */
    const size_t start = offsetof(VkSamplerCreateInfo, flags);
    uint64_t key = sco_hash((const char *)&info + start, sizeof info - start, 0);
    const sampler_state *state = sco_map_get(&gpu->samplers->by_hash, key);
    if (!state)
        state = add_sampler(gpu, &info, key, error);
    return state ? state->handle : (sco_sampler){0};
}

VkSampler sco_sampler_for(const sco_gpu *gpu, sco_sampler sampler, const sco_view *view,
                          sco_error *error)
{
    bool can_filter = view->abilities & SCO_CAN_FILTER;
    if (!sampler.id)
        sampler = can_filter ? gpu->samplers->trilinear : gpu->samplers->nearest;
    const sampler_state *state = sco_pool_get(&gpu->samplers->pool, sampler.id);
    if (!state)
        sco_fail_stale(error, "sampler", sampler.id);
    else if (state->compares && !sco_format_has_depth(view->range.format))
        sco_error_set(error, SCO_ERROR_USAGE,
                      "image \"%s\" holds no depth for the sampler to compare",
                      view->storage->label);
    else if (state->filters && !state->compares && !can_filter)
        sco_error_set(error, SCO_ERROR_UNSUPPORTED,
                      "image \"%s\" is %s, which the device cannot filter; use a nearest sampler",
                      view->storage->label, sco_format_name(view->range.format));
    else
        return state->object;
    return VK_NULL_HANDLE;
}
