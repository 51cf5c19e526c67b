#include "gpu/format.h"

#include <math.h>

#include <string.h>

#include "gpu/gpu.h"

#define FORMAT(name, vk, bytes, side, kind, twin, aspects) \
    [SCO_FORMAT_##name] = {                                \
        #name, VK_FORMAT_##vk, bytes, side, SCO_NUMBER_##kind, SCO_FORMAT_##twin, aspects}
#define COLOR(name, vk, bytes, twin) \
    FORMAT(name, vk, bytes, 1, FLOAT, twin, VK_IMAGE_ASPECT_COLOR_BIT)
#define INTEGER(name, vk, bytes, kind) \
    FORMAT(name, vk, bytes, 1, kind, NONE, VK_IMAGE_ASPECT_COLOR_BIT)
#define BLOCKS(name, vk, bytes, twin) \
    FORMAT(name, vk, bytes, 4, FLOAT, twin, VK_IMAGE_ASPECT_COLOR_BIT)
#define DEPTH(name, vk, bytes, more) \
    FORMAT(name, vk, bytes, 1, FLOAT, NONE, VK_IMAGE_ASPECT_DEPTH_BIT | (more))

static const sco_format_info formats[SCO_FORMAT_COUNT] = {
    FORMAT(NONE, UNDEFINED, 0, 1, FLOAT, NONE, 0),
    COLOR(R8, R8_UNORM, 1, R8_SRGB),
    COLOR(R8_SRGB, R8_SRGB, 1, R8),
    INTEGER(R8_UINT, R8_UINT, 1, UINT),
    COLOR(RG8, R8G8_UNORM, 2, NONE),
    COLOR(RGBA8, R8G8B8A8_UNORM, 4, RGBA8_SRGB),
    COLOR(RGBA8_SRGB, R8G8B8A8_SRGB, 4, RGBA8),
    COLOR(RGBA8_SNORM, R8G8B8A8_SNORM, 4, NONE),
    INTEGER(RGBA8_UINT, R8G8B8A8_UINT, 4, UINT),
    COLOR(BGRA8, B8G8R8A8_UNORM, 4, BGRA8_SRGB),
    COLOR(BGRA8_SRGB, B8G8R8A8_SRGB, 4, BGRA8),
    COLOR(R16, R16_UNORM, 2, NONE),
    INTEGER(R16_UINT, R16_UINT, 2, UINT),
    COLOR(R16F, R16_SFLOAT, 2, NONE),
    COLOR(RG16, R16G16_UNORM, 4, NONE),
    COLOR(RG16_SNORM, R16G16_SNORM, 4, NONE),
    COLOR(RG16F, R16G16_SFLOAT, 4, NONE),
    COLOR(RGBA16, R16G16B16A16_UNORM, 8, NONE),
    COLOR(RGBA16_SNORM, R16G16B16A16_SNORM, 8, NONE),
    INTEGER(RGBA16_UINT, R16G16B16A16_UINT, 8, UINT),
    COLOR(RGBA16F, R16G16B16A16_SFLOAT, 8, NONE),
    INTEGER(R32_UINT, R32_UINT, 4, UINT),
    INTEGER(R32_SINT, R32_SINT, 4, SINT),
    COLOR(R32F, R32_SFLOAT, 4, NONE),
    INTEGER(RG32_UINT, R32G32_UINT, 8, UINT),
    COLOR(RG32F, R32G32_SFLOAT, 8, NONE),
    COLOR(RGB32F, R32G32B32_SFLOAT, 12, NONE),
    INTEGER(RGBA32_UINT, R32G32B32A32_UINT, 16, UINT),
    COLOR(RGBA32F, R32G32B32A32_SFLOAT, 16, NONE),
    COLOR(BGR565, R5G6B5_UNORM_PACK16, 2, NONE),
    COLOR(RGB10A2, A2B10G10R10_UNORM_PACK32, 4, NONE),
    COLOR(BGR10A2, A2R10G10B10_UNORM_PACK32, 4, NONE),
    COLOR(RG11B10F, B10G11R11_UFLOAT_PACK32, 4, NONE),
    COLOR(RGB9E5, E5B9G9R9_UFLOAT_PACK32, 4, NONE),
    DEPTH(D16, D16_UNORM, 2, 0),
    DEPTH(D32F, D32_SFLOAT, 4, 0),
    DEPTH(DEPTH_STENCIL, D24_UNORM_S8_UINT, 4, VK_IMAGE_ASPECT_STENCIL_BIT),
    BLOCKS(BC1, BC1_RGBA_UNORM_BLOCK, 8, BC1_SRGB),
    BLOCKS(BC1_SRGB, BC1_RGBA_SRGB_BLOCK, 8, BC1),
    BLOCKS(BC2, BC2_UNORM_BLOCK, 16, BC2_SRGB),
    BLOCKS(BC2_SRGB, BC2_SRGB_BLOCK, 16, BC2),
    BLOCKS(BC3, BC3_UNORM_BLOCK, 16, BC3_SRGB),
    BLOCKS(BC3_SRGB, BC3_SRGB_BLOCK, 16, BC3),
    BLOCKS(BC7, BC7_UNORM_BLOCK, 16, BC7_SRGB),
    BLOCKS(BC7_SRGB, BC7_SRGB_BLOCK, 16, BC7),
    BLOCKS(BC4, BC4_UNORM_BLOCK, 8, NONE),
    BLOCKS(BC5, BC5_UNORM_BLOCK, 16, NONE),
    BLOCKS(BC6H, BC6H_UFLOAT_BLOCK, 16, NONE),
};

const sco_format_info *sco_format_info_of(sco_format format)
{
    return &formats[sco_format_is_valid(format) ? format : SCO_FORMAT_NONE];
}

const char *sco_format_name(sco_format format)
{
    return sco_format_info_of(format)->name;
}

bool sco_format_is_float(sco_format format)
{
    const char *name = sco_format_name(format);
    return name[strlen(name) - 1] == 'F' || format == SCO_FORMAT_RGB9E5 ||
           format == SCO_FORMAT_BC6H;
}

bool sco_format_is_srgb(sco_format format)
{
    return strstr(sco_format_name(format), "_SRGB") != NULL;
}

sco_format sco_format_twin(sco_format format)
{
    return sco_format_info_of(format)->twin;
}

uint64_t sco_format_size(sco_format format, uint32_t width, uint32_t height)
{
    const sco_format_info *info = sco_format_info_of(format);
    return sco_divide_up(width, info->block_size) * sco_divide_up(height, info->block_size) *
           info->block_bytes;
}

uint32_t sco_format_abilities(const sco_gpu *gpu, sco_format format)
{
    return sco_format_is_valid(format) ? gpu->formats.abilities[format] : 0;
}

static uint32_t ask_abilities(const sco_gpu *gpu, VkFormat format)
{
    VkFormatProperties properties;
    gpu->instance.vkGetPhysicalDeviceFormatProperties(gpu->adapter.handle, format, &properties);
    VkFormatFeatureFlags has = properties.optimalTilingFeatures;
    const VkFormatFeatureFlags blit =
        VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT;
    const VkFormatFeatureFlags target =
        VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
    return (has & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT ? SCO_CAN_SAMPLE : 0) |
           (has & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT ? SCO_CAN_FILTER : 0) |
           (has & target ? SCO_CAN_TARGET : 0) |
           (has & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT ? SCO_CAN_BLEND : 0) |
           (has & VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT ? SCO_CAN_STORE : 0) |
           ((has & blit) == blit ? SCO_CAN_BLIT : 0) |
           (properties.bufferFeatures & VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT ? SCO_CAN_BE_VERTEX
                                                                            : 0);
}

void sco_formats_init(sco_gpu *gpu)
{
    sco_format_table *table = &gpu->formats;
    for (size_t format = 1; format < SCO_FORMAT_COUNT; format++) {
        table->vk[format] = formats[format].vk;
        if (formats[format].block_size == 1 || sco_gpu_has(gpu, SCO_FEATURE_BLOCK_COMPRESSION))
            table->abilities[format] = ask_abilities(gpu, formats[format].vk);
    }
    /* Vulkan promises one of the two. */
    if (!(table->abilities[SCO_FORMAT_DEPTH_STENCIL] & SCO_CAN_TARGET)) {
        table->vk[SCO_FORMAT_DEPTH_STENCIL] = VK_FORMAT_D32_SFLOAT_S8_UINT;
        table->abilities[SCO_FORMAT_DEPTH_STENCIL] =
            ask_abilities(gpu, VK_FORMAT_D32_SFLOAT_S8_UINT);
    }
}

VkClearColorValue sco_format_clear_value(sco_format format, const float color[4])
{
    VkClearColorValue value;
    sco_number_kind kind = sco_format_info_of(format)->kind;
    for (size_t i = 0; i < 4; i++) {
        if (kind == SCO_NUMBER_FLOAT)
            value.float32[i] = color[i];
        else if (kind == SCO_NUMBER_UINT)
            value.uint32[i] = (uint32_t)fmin(fmax(color[i], 0), UINT32_MAX);
        else
            value.int32[i] = (int32_t)fmin(fmax(color[i], INT32_MIN), INT32_MAX);
    }
    return value;
}
