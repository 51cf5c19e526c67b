/* Where the driver has DMA-BUFs: a modifier with two planes, and sync files that tests control. An
 * image with that modifier is a linear one to the driver, and nothing uses its second plane. */
#include <unistd.h>

#include "layer/layer.h"

enum {
    LINEAR = 0
};

typedef struct image_record {
    const void *handle;
} image_record;

static registry images; /* those that have LAYER_MODIFIER */

/* Both versions of the list are filled. lavapipe leaves the second empty, which makes validation
 * believe that no image with a modifier can do anything. */
HOOK(void, GetPhysicalDeviceFormatProperties2, VkPhysicalDevice card, VkFormat format,
     VkFormatProperties2 *out)
{
    VkDrmFormatModifierPropertiesListEXT *first =
        find_in_chain(out, VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT);
    VkDrmFormatModifierPropertiesList2EXT *second =
        find_in_chain(out, VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_2_EXT);
    uint32_t rooms[] = {first ? first->drmFormatModifierCount : 0,
                        second ? second->drmFormatModifierCount : 0};
    real_GetPhysicalDeviceFormatProperties2(card, format, out);
    if (!first && !second)
        return;

    VkDrmFormatModifierPropertiesEXT items[2] = {0};
    VkDrmFormatModifierPropertiesListEXT query = {
        VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT, NULL, 1, items};
    real_GetPhysicalDeviceFormatProperties2(
        card, format, &(VkFormatProperties2){VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &query});
    VkFormatFeatureFlags can = items[0].drmFormatModifierTilingFeatures;
    VkFormatFeatureFlags ours = can & ~VK_FORMAT_FEATURE_TRANSFER_SRC_BIT;
    items[1] = (VkDrmFormatModifierPropertiesEXT){LAYER_MODIFIER, 2, ours};
    const VkDrmFormatModifierProperties2EXT wide[] = {{LINEAR, 1, can}, {LAYER_MODIFIER, 2, ours}};
    uint32_t count = can ? 2 : 0;
    if (first) {
        give_list(items, count, sizeof *items, &rooms[0], first->pDrmFormatModifierProperties);
        first->drmFormatModifierCount = rooms[0];
    }
    if (second) {
        give_list(wide, count, sizeof *wide, &rooms[1], second->pDrmFormatModifierProperties);
        second->drmFormatModifierCount = rooms[1];
    }
}

HOOK(VkResult, GetPhysicalDeviceImageFormatProperties2, VkPhysicalDevice card,
     const VkPhysicalDeviceImageFormatInfo2 *given, VkImageFormatProperties2 *out)
{
    VkPhysicalDeviceImageDrmFormatModifierInfoEXT *tiling =
        find_in_chain(given, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT);
    if (!tiling || tiling->drmFormatModifier != LAYER_MODIFIER)
        return real_GetPhysicalDeviceImageFormatProperties2(card, given, out);
    tiling->drmFormatModifier = LINEAR;
    VkResult result = real_GetPhysicalDeviceImageFormatProperties2(card, given, out);
    tiling->drmFormatModifier = LAYER_MODIFIER;
    return result;
}

VkResult create_image_with_modifier(PFN_vkCreateImage create, VkDevice device,
                                    VkImageCreateInfo info, VkImage *image)
{
    const VkImageDrmFormatModifierExplicitCreateInfoEXT *given =
        find_in_chain(&info, VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT);
    const VkImageDrmFormatModifierListCreateInfoEXT *offered =
        find_in_chain(&info, VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT);
    bool is_ours = given && given->drmFormatModifier == LAYER_MODIFIER;
    for (uint32_t i = 0; offered && i < offered->drmFormatModifierCount; i++)
        is_ours |= offered->pDrmFormatModifiers[i] == LAYER_MODIFIER;

    VkImageDrmFormatModifierExplicitCreateInfoEXT layout = {
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT, NULL, LINEAR, 1,
        given ? given->pPlaneLayouts : NULL};
    VkImageDrmFormatModifierListCreateInfoEXT list = {
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT, NULL, 1,
        &layout.drmFormatModifier};
    VkExternalMemoryImageCreateInfo external = {VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO,
                                                given ? (void *)&layout : (void *)&list,
                                                VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT};
    if (is_ours)
        info.pNext = &external;
    VkResult result = create(device, &info, NULL, image);
    if (result == VK_SUCCESS && is_ours)
        registry_add(&images, *image, sizeof(image_record));
    return result;
}

void forget_modifier(VkImage image)
{
    registry_remove(&images, registry_find(&images, image));
}

static VkResult GetImageDrmFormatModifierPropertiesEXT(VkDevice device, VkImage image,
                                                       VkImageDrmFormatModifierPropertiesEXT *out)
{
    out->drmFormatModifier = registry_find(&images, image) ? LAYER_MODIFIER : LINEAR;
    return VK_SUCCESS;
}

HOOK(void, GetImageSubresourceLayout, VkDevice device, VkImage image,
     const VkImageSubresource *part, VkSubresourceLayout *out)
{
    if (part->aspectMask == VK_IMAGE_ASPECT_MEMORY_PLANE_1_BIT_EXT)
        *out = (VkSubresourceLayout){.rowPitch = LAYER_EXTRA_STRIDE};
    else
        real_GetImageSubresourceLayout(device, image, part, out);
}

HOOK(VkResult, ImportSemaphoreFdKHR, VkDevice device, const VkImportSemaphoreFdInfoKHR *info)
{
    return layer_switch.refuse_sync_files ? VK_ERROR_INVALID_EXTERNAL_HANDLE
                                          : real_ImportSemaphoreFdKHR(device, info);
}

HOOK(VkResult, GetSemaphoreFdKHR, VkDevice device, const VkSemaphoreGetFdInfoKHR *info, int *fd)
{
    if (layer_switch.refuse_sync_files)
        return VK_ERROR_TOO_MANY_OBJECTS;
    VkResult result = real_GetSemaphoreFdKHR(device, info, fd);
    int instead = atomic_exchange(&layer_switch.next_sync_file, 0);
    if (result == VK_SUCCESS && instead) {
        close(*fd);
        *fd = instead;
    }
    return result;
}

const layer_hook sharing_hooks[] = {
    WRAPS(GetPhysicalDeviceFormatProperties2),
    WRAPS(GetPhysicalDeviceImageFormatProperties2),
    ADDS(GetImageDrmFormatModifierPropertiesEXT),
    WRAPS(GetImageSubresourceLayout),
    WRAPS(ImportSemaphoreFdKHR),
    WRAPS(GetSemaphoreFdKHR),
    {0},
};
