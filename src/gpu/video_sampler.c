/* Samplers that convert Y'CbCr, one for each kind of video that has been seen. */
#include <string.h>

#include "gpu/video.h"

static VkSamplerYcbcrConversionCreateInfo translate(const sco_video_desc *desc)
{
    return (VkSamplerYcbcrConversionCreateInfo){
        VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO,
        .format = desc->layout == SCO_VIDEO_NV12 ? VK_FORMAT_G8_B8R8_2PLANE_420_UNORM
                                                 : VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM,
        .ycbcrModel = desc->matrix == SCO_VIDEO_BT601 ? VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_601
                                                      : VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709,
        .ycbcrRange =
            desc->full_range ? VK_SAMPLER_YCBCR_RANGE_ITU_FULL : VK_SAMPLER_YCBCR_RANGE_ITU_NARROW,
        .xChromaOffset = desc->siting == SCO_CHROMA_CENTER ? VK_CHROMA_LOCATION_MIDPOINT
                                                           : VK_CHROMA_LOCATION_COSITED_EVEN,
        .yChromaOffset = desc->siting == SCO_CHROMA_TOP_LEFT ? VK_CHROMA_LOCATION_COSITED_EVEN
                                                             : VK_CHROMA_LOCATION_MIDPOINT,
        .chromaFilter = VK_FILTER_LINEAR,
    };
}

static VkFormatFeatureFlags feature_for(VkChromaLocation location)
{
    return location == VK_CHROMA_LOCATION_MIDPOINT ? VK_FORMAT_FEATURE_MIDPOINT_CHROMA_SAMPLES_BIT
                                                   : VK_FORMAT_FEATURE_COSITED_CHROMA_SAMPLES_BIT;
}

static bool fits_16_bit_coordinates(uint32_t side)
{
    return side <= 32 || !(side & (side - 1));
}

/* Two drivers' samplers stray more than 2/255 from the standards, and no limit tells of it. */
static bool is_precise(const sco_gpu *gpu, const sco_video_desc *desc)
{
    const VkPhysicalDeviceProperties *device = &gpu->adapter.properties;
    /* lavapipe rounds chroma to 8 bits after each axis, and the matrix doubles that. */
    if (device->vendorID == VK_VENDOR_ID_MESA && strstr(device->deviceName, "llvmpipe"))
        return false;
    /* SwiftShader cuts coordinates to 16 bits, and so misses the pixels' centres on long sides. */
    bool is_swiftshader = device->vendorID == 0x1ae0 && device->deviceID == 0xc0de;
    return !is_swiftshader ||
           (fits_16_bit_coordinates(desc->width) && fits_16_bit_coordinates(desc->height));
}

static bool is_supported(const sco_gpu *gpu, const VkSamplerYcbcrConversionCreateInfo *info,
                         const sco_video_desc *desc)
{
    if (!sco_gpu_has(gpu, SCO_FEATURE_YCBCR_SAMPLERS) || !is_precise(gpu, desc))
        return false;
    VkFormatFeatureFlags needs =
        VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT |
        VK_FORMAT_FEATURE_SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER_BIT |
        feature_for(info->xChromaOffset) | feature_for(info->yChromaOffset);
    VkFormatProperties format;
    gpu->instance.vkGetPhysicalDeviceFormatProperties(gpu->adapter.handle, info->format, &format);
    if ((format.optimalTilingFeatures & needs) != needs)
        return false;

    VkImageFormatProperties limits;
    VkResult result = gpu->instance.vkGetPhysicalDeviceImageFormatProperties(
        gpu->adapter.handle, info->format, VK_IMAGE_TYPE_2D, VK_IMAGE_TILING_OPTIMAL,
        VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
            VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        0, &limits);
    return result == VK_SUCCESS && sco_align_up(desc->width, 2) <= limits.maxExtent.width &&
           sco_align_up(desc->height, 2) <= limits.maxExtent.height;
}

static bool is_same(const VkSamplerYcbcrConversionCreateInfo *a,
                    const VkSamplerYcbcrConversionCreateInfo *b)
{
    return a->format == b->format && a->ycbcrModel == b->ycbcrModel &&
           a->ycbcrRange == b->ycbcrRange && a->xChromaOffset == b->xChromaOffset &&
           a->yChromaOffset == b->yChromaOffset;
}

static bool create_objects(sco_gpu *gpu, sco_video_sampler *made, sco_error *error)
{
    VkSamplerYcbcrConversion conversion;
    VkSampler sampler;
    if (!sco_vk_check(
            gpu->vk.vkCreateSamplerYcbcrConversion(gpu->device, &made->info, NULL, &conversion),
            "create its conversion", error))
        return false;
    VkSamplerYcbcrConversionInfo converted = {VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO,
                                              .conversion = conversion};
    VkSamplerCreateInfo info = {
        VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .pNext = &converted,
        .magFilter = made->info.chromaFilter,
        .minFilter = made->info.chromaFilter,
        .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
        .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
        .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
    };
    if (sco_vk_check(gpu->vk.vkCreateSampler(gpu->device, &info, NULL, &sampler),
                     "create its sampler", error)) {
        made->conversion = conversion;
        made->sampler = sampler;
        return true;
    }
    gpu->vk.vkDestroySamplerYcbcrConversion(gpu->device, conversion, NULL);
    return false;
}

bool sco_video_sampler_get(sco_gpu *gpu, const sco_video_desc *desc,
                           const sco_video_sampler **sampler, sco_error *error)
{
    VkSamplerYcbcrConversionCreateInfo info = translate(desc);
    *sampler = NULL;
    if (!is_supported(gpu, &info, desc))
        return true;
    for (*sampler = gpu->video_samplers; *sampler; *sampler = (*sampler)->next) {
        if (is_same(&(*sampler)->info, &info))
            return true;
    }

    sco_video_sampler *made = SCO_NEW(gpu->host, sco_video_sampler);
    if (!made)
        return sco_fail_memory(error);
    *made = (sco_video_sampler){gpu->video_samplers, info};
    if (!create_objects(gpu, made, error)) {
        sco_free(gpu->host, made);
        return false;
    }
    *sampler = gpu->video_samplers = made;
    return true;
}

void sco_video_samplers_drop(sco_gpu *gpu)
{
    for (sco_video_sampler *item = gpu->video_samplers; item; item = item->next) {
        gpu->vk.vkDestroySampler(gpu->device, item->sampler, NULL);
        gpu->vk.vkDestroySamplerYcbcrConversion(gpu->device, item->conversion, NULL);
        *item = (sco_video_sampler){item->next, item->info};
    }
}

bool sco_video_samplers_remake(sco_gpu *gpu, sco_error *error)
{
    for (sco_video_sampler *item = gpu->video_samplers; item; item = item->next) {
        if (!create_objects(gpu, item, error))
            return false;
    }
    return true;
}

void sco_video_samplers_finish(sco_gpu *gpu)
{
    sco_video_samplers_drop(gpu);
    while (gpu->video_samplers) {
        sco_video_sampler *first = gpu->video_samplers;
        gpu->video_samplers = first->next;
        sco_free(gpu->host, first);
    }
}
