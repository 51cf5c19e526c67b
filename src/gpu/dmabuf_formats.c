/* Which formats and modifiers the device can share. */
#include <inttypes.h>

#include "gpu/dmabuf.h"

static void list_modifiers(const sco_gpu *gpu, sco_format format, sco_modifiers *list)
{
    *list = (sco_modifiers){0};
    /* The first version of the list, as lavapipe leaves the second empty. */
    VkDrmFormatModifierPropertiesListEXT query = {
        VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT};
    VkFormatProperties2 all = {VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &query};
    VkFormat vk = gpu->formats.vk[format];
    gpu->instance.vkGetPhysicalDeviceFormatProperties2(gpu->adapter.handle, vk, &all);
    query.drmFormatModifierCount = SCO_MIN(query.drmFormatModifierCount, SCO_MAX_MODIFIERS);
    query.pDrmFormatModifierProperties = list->items;
    if (query.drmFormatModifierCount)
        gpu->instance.vkGetPhysicalDeviceFormatProperties2(gpu->adapter.handle, vk, &all);
    list->count = query.drmFormatModifierCount;
}

const VkDrmFormatModifierPropertiesEXT *sco_modifiers_find(const sco_modifiers *list,
                                                           uint64_t modifier)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (list->items[i].drmFormatModifier == modifier)
            return &list->items[i];
    }
    return NULL;
}

static VkFormatFeatureFlags features_for(const sco_dmabuf_kind *kind)
{
#define CAN(name) VK_FORMAT_FEATURE_##name##_BIT
    const VkFormatFeatureFlags copies =
        CAN(TRANSFER_SRC) | CAN(TRANSFER_DST) | CAN(BLIT_SRC) | CAN(BLIT_DST);
    uint32_t usage = kind->usage;
    return (usage & SCO_IMAGE_SAMPLED ? CAN(SAMPLED_IMAGE) | CAN(SAMPLED_IMAGE_FILTER_LINEAR) : 0) |
           (usage & SCO_IMAGE_TARGET ? CAN(COLOR_ATTACHMENT) | CAN(COLOR_ATTACHMENT_BLEND) : 0) |
           (usage & SCO_IMAGE_STORAGE ? CAN(STORAGE_IMAGE) : 0) |
           (usage & SCO_IMAGE_COPY ? copies : 0);
#undef CAN
}

static bool suits(const sco_gpu *gpu, const sco_dmabuf_kind *kind,
                  const VkDrmFormatModifierPropertiesEXT *modifier)
{
    VkFormatFeatureFlags needs = features_for(kind);
    if ((modifier->drmFormatModifierTilingFeatures & needs) != needs ||
        modifier->drmFormatModifierPlaneCount > SCO_MAX_DMABUF_PLANES)
        return false;

    VkPhysicalDeviceImageDrmFormatModifierInfoEXT tiling = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT,
        .drmFormatModifier = modifier->drmFormatModifier};
    VkPhysicalDeviceExternalImageFormatInfo external = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO, &tiling,
        VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT};
    VkPhysicalDeviceImageFormatInfo2 info = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
        .pNext = &external,
        .format = gpu->formats.vk[kind->shape.format],
        .type = VK_IMAGE_TYPE_2D,
        .tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
        .usage = sco_image_usage_flags(kind->shape.format, kind->usage),
    };
    VkExternalImageFormatProperties sharing = {VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 limits = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2, &sharing};
    VkExternalMemoryFeatureFlags way = kind->is_export ? VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT
                                                       : VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT;
    return gpu->instance.vkGetPhysicalDeviceImageFormatProperties2(gpu->adapter.handle, &info,
                                                                   &limits) == VK_SUCCESS &&
           (sharing.externalMemoryProperties.externalMemoryFeatures & way) &&
           kind->shape.width <= limits.imageFormatProperties.maxExtent.width &&
           kind->shape.height <= limits.imageFormatProperties.maxExtent.height;
}

static void grant_wishes(const sco_gpu *gpu, sco_dmabuf_kind *kind, const sco_modifiers *chosen)
{
    SCO_EACH_BIT (bit, kind->wished_usage & ~kind->usage) {
        sco_dmabuf_kind wider = *kind;
        wider.usage |= 1u << bit;
        bool is_allowed = true;
        for (uint32_t i = 0; is_allowed && i < chosen->count; i++)
            is_allowed = suits(gpu, &wider, &chosen->items[i]);
        if (is_allowed)
            *kind = wider;
    }
}

bool sco_modifiers_choose(const sco_gpu *gpu, sco_dmabuf_kind *kind, const uint64_t *wanted,
                          size_t wanted_count, sco_modifiers *chosen, sco_error *error)
{
    sco_modifiers all;
    list_modifiers(gpu, kind->shape.format, &all);
    chosen->count = 0;
    for (size_t i = 0; i < wanted_count; i++) {
        const VkDrmFormatModifierPropertiesEXT *known = sco_modifiers_find(&all, wanted[i]);
        if (known && !sco_modifiers_find(chosen, wanted[i]) && suits(gpu, kind, known))
            chosen->items[chosen->count++] = *known;
    }
    if (chosen->count) {
        grant_wishes(gpu, kind, chosen);
        return true;
    }
    if (wanted_count > 1)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "the device has none of its %zu modifiers with this format, size and usage",
                        wanted_count);
    if (wanted[0] == SCO_MODIFIER_IMPLICIT)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "its modifier is the implicit one, which does not tell the layout");
    return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                    "the device does not have modifier 0x%016" PRIx64 " with this format, size and "
                    "usage",
                    wanted[0]);
}

static bool fail_fourcc(uint32_t fourcc, sco_error *error)
{
    char letters[5] = "";
    for (size_t i = 0; i < 4; i++) {
        uint32_t code = fourcc >> 8 * i & 0xff;
        letters[i] = (char)(code >= ' ' && code <= '~' ? code : '?');
    }
    return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the format 0x%08x (%s) is not supported", fourcc,
                    letters);
}

bool sco_dmabuf_kind_read(const sco_gpu *gpu, uint32_t fourcc, const sco_image_desc *image,
                          sco_dmabuf_kind *kind, sco_error *error)
{
    const sco_fourcc_info *info = sco_fourcc_find(fourcc);
    if (!info)
        return fail_fourcc(fourcc, error);
    if (image->usage & ~(uint32_t)(SCO_IMAGE_SAMPLED | SCO_IMAGE_TRACKED))
        return sco_fail(error, SCO_ERROR_USAGE, "%#x is not an image's usage", image->usage);
    if (!sco_fourcc_is_supported(gpu, fourcc, image->usage))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "%s cannot have this usage", info->name);

    /* A copy knows nothing of swizzles, so nobody should be tempted to make one. */
    *kind =
        (sco_dmabuf_kind){.usage = image->usage,
                          .wished_usage = SCO_IMAGE_SAMPLED | (info->swizzle ? 0 : SCO_IMAGE_COPY),
                          .swizzle = info->swizzle};
    sco_image_desc desc = *image;
    sco_format twin = sco_format_info_of(info->format)->twin;
    desc.format = image->format == SCO_FORMAT_RGBA8_SRGB && twin ? twin : info->format;
    return sco_image_shape_read(gpu, &desc, &kind->shape, error);
}

typedef struct format_list {
    sco_dmabuf_format *items;
    size_t capacity;
    size_t count;
} format_list;

static void append(format_list *list, sco_dmabuf_format format)
{
    if (list->count < list->capacity)
        list->items[list->count] = format;
    list->count++;
}

static void list_rgb(const sco_gpu *gpu, uint32_t fourcc, uint32_t usage, format_list *list)
{
    sco_dmabuf_kind kind;
    if (!sco_dmabuf_kind_read(
            gpu, fourcc,
            SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = 1, .height = 1, .usage = usage),
            &kind, NULL))
        return;
    sco_modifiers all;
    list_modifiers(gpu, kind.shape.format, &all);
    for (const VkDrmFormatModifierPropertiesEXT *item = all.items; item < all.items + all.count;
         item++) {
        if (suits(gpu, &kind, item))
            append(list, (sco_dmabuf_format){fourcc, item->drmFormatModifierPlaneCount,
                                             item->drmFormatModifier});
    }
}

/* Its planes are imported as two images, so a modifier must add no plane to either. */
static void list_nv12(const sco_gpu *gpu, format_list *list)
{
    const sco_dmabuf_kind luma = {.shape.format = SCO_FORMAT_R8, .usage = SCO_IMAGE_SAMPLED};
    const sco_dmabuf_kind chroma = {.shape.format = SCO_FORMAT_RG8, .usage = SCO_IMAGE_SAMPLED};
    sco_modifiers of_luma;
    sco_modifiers of_chroma;
    list_modifiers(gpu, luma.shape.format, &of_luma);
    list_modifiers(gpu, chroma.shape.format, &of_chroma);
    for (uint32_t i = 0; i < of_luma.count; i++) {
        const VkDrmFormatModifierPropertiesEXT *first = &of_luma.items[i];
        const VkDrmFormatModifierPropertiesEXT *second =
            sco_modifiers_find(&of_chroma, first->drmFormatModifier);
        if (second && first->drmFormatModifierPlaneCount == 1 &&
            second->drmFormatModifierPlaneCount == 1 && suits(gpu, &luma, first) &&
            suits(gpu, &chroma, second))
            append(list, (sco_dmabuf_format){SCO_FOURCC_NV12, 2, first->drmFormatModifier});
    }
}

size_t sco_dmabuf_formats(const sco_gpu *gpu, uint32_t usage, sco_dmabuf_format *formats,
                          size_t capacity)
{
    if (!sco_gpu_has(gpu, SCO_FEATURE_DMABUF))
        return 0;
    usage = SCO_OR(usage, SCO_IMAGE_SAMPLED);
    format_list list = {formats, formats ? capacity : 0};
    for (size_t i = 0; sco_fourcc_at(i); i++)
        list_rgb(gpu, sco_fourcc_at(i)->fourcc, usage, &list);
    if (usage == SCO_IMAGE_SAMPLED)
        list_nv12(gpu, &list);
    return list.count;
}
