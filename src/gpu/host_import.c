#include "gpu/host_import.h"

#include "gpu/gpu.h"
#include "gpu/image.h"

static bool is_importable(const VkExternalMemoryProperties *properties)
{
    VkExternalMemoryFeatureFlags features = properties->externalMemoryFeatures;
    return (features & VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT) &&
           !(features & VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT);
}

bool sco_host_import_suits_buffer(const sco_instance *instance, VkPhysicalDevice device,
                                  VkBufferUsageFlags usage)
{
    VkPhysicalDeviceExternalBufferInfo question = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO, .usage = usage,
        .handleType = SCO_HOST_HANDLE};
    VkExternalBufferProperties answer = {VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
    instance->vkGetPhysicalDeviceExternalBufferProperties(device, &question, &answer);
    return is_importable(&answer.externalMemoryProperties);
}

bool sco_host_import_suits_image(const sco_gpu *gpu, const VkImageCreateInfo *info)
{
    VkPhysicalDeviceExternalImageFormatInfo handle = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
        .handleType = SCO_HOST_HANDLE};
    VkPhysicalDeviceImageFormatInfo2 question = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
        &handle,
        info->format,
        info->imageType,
        info->tiling,
        info->usage,
        info->flags};
    VkExternalImageFormatProperties external = {VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 answer = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2, &external};
    const VkImageFormatProperties *limits = &answer.imageFormatProperties;
    return gpu->instance.vkGetPhysicalDeviceImageFormatProperties2(gpu->adapter.handle, &question,
                                                                   &answer) == VK_SUCCESS &&
           is_importable(&external.externalMemoryProperties) && sco_image_is_within(info, limits);
}

VkResult sco_host_import(sco_gpu *gpu, void *pages, uint64_t size, uint32_t type_bits,
                         sco_allocation *allocation)
{
    VkMemoryHostPointerPropertiesEXT offered = {
        VK_STRUCTURE_TYPE_MEMORY_HOST_POINTER_PROPERTIES_EXT};
    if (size > gpu->adapter.max_allocation ||
        gpu->vk.vkGetMemoryHostPointerPropertiesEXT(gpu->device, SCO_HOST_HANDLE, pages,
                                                    &offered) != VK_SUCCESS)
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;

    /* Only coherent memory will do, as the pages are used without mapping or flushing. */
    SCO_EACH_BIT (type, offered.memoryTypeBits & type_bits) {
        allocation->type = type;
        if (!sco_memory_is_coherent(gpu, allocation))
            continue;
        VkImportMemoryHostPointerInfoEXT pointer = {
            VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT, NULL, SCO_HOST_HANDLE, pages};
        VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &pointer, size, type};
        VkDeviceMemory memory;
        VkResult result = gpu->vk.vkAllocateMemory(gpu->device, &info, NULL, &memory);
        if (result == VK_SUCCESS)
            allocation->memory = memory;
        return result;
    }
    return VK_ERROR_INVALID_EXTERNAL_HANDLE;
}
