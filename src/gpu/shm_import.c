/* Buffers and images that lie in shared memory, with VK_EXT_external_memory_host. */
#include <inttypes.h>

#include "base/desc.h"
#include "gpu/host_import.h"
#include "gpu/shm.h"
#include "gpu/view.h"

#define BUFFER_USAGE (VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT)

static bool fail_refused(sco_error *error)
{
    return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the driver cannot use its memory in place");
}

bool sco_shm_can_import(const sco_instance *instance, VkPhysicalDevice device)
{
    VkPhysicalDeviceExternalMemoryHostPropertiesEXT host = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 all = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &host};
    instance->vkGetPhysicalDeviceProperties2(device, &all);
    return host.minImportedHostPointerAlignment <= sco_page_size() &&
           sco_host_import_suits_buffer(instance, device, BUFFER_USAGE);
}

/* Here and below, `desc` is NULL for a rebuild, which finds the file mapped already. */
static bool import_memory(sco_gpu *gpu, sco_resource *storage, const sco_shm_import_desc *desc,
                          VkMemoryRequirements needs, sco_error *error)
{
    sco_mapping *mapping = &storage->mapping;
    if (desc && !sco_mapping_open(mapping, desc, needs.size, error))
        return false;
    if (mapping->start % needs.alignment)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "the driver needs an offset that is a multiple of %" PRIu64,
                        needs.alignment);
    VkResult result =
        sco_host_import(gpu, mapping->pages, mapping->size, needs.memoryTypeBits, &storage->memory);
    if (result == VK_ERROR_INVALID_EXTERNAL_HANDLE)
        return fail_refused(error);
    storage->memory.offset = mapping->start;
    storage->memory.size = needs.size;
    storage->memory.mapped = mapping->pages + mapping->start;
    return sco_vk_check(result, "import its memory", error);
}

static bool make_buffer(sco_gpu *gpu, sco_resource *storage, const sco_shm_import_desc *desc,
                        sco_error *error)
{
    VkExternalMemoryBufferCreateInfo external = {
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, .handleTypes = SCO_HOST_HANDLE};
    VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, &external,
                               .size = storage->size, .usage = BUFFER_USAGE};
    VkBuffer buffer;
    if (!sco_vk_check(gpu->vk.vkCreateBuffer(gpu->device, &info, NULL, &buffer), "create it",
                      error))
        return false;
    storage->buffer = buffer;
    sco_gpu_name(gpu, VK_OBJECT_TYPE_BUFFER, (uint64_t)buffer, storage->label);
    VkMemoryRequirements needs;
    gpu->vk.vkGetBufferMemoryRequirements(gpu->device, buffer, &needs);
    return import_memory(gpu, storage, desc, needs, error) &&
           sco_vk_check(gpu->vk.vkBindBufferMemory(gpu->device, buffer, storage->memory.memory,
                                                   storage->memory.offset),
                        "bind its memory", error);
}

/* It has to do all that sco_format_abilities promises for its usage. */
static bool can_import_image(const sco_gpu *gpu, const VkImageCreateInfo *info)
{
    const VkFormatFeatureFlags used =
        VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT | VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT |
        VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT |
        VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT;
    VkFormatProperties has;
    gpu->instance.vkGetPhysicalDeviceFormatProperties(gpu->adapter.handle, info->format, &has);
    return !(has.optimalTilingFeatures & used & ~has.linearTilingFeatures) &&
           sco_host_import_suits_image(gpu, info);
}

static bool read_shape(const sco_gpu *gpu, sco_shm_import_desc *desc, sco_image_shape *shape,
                       sco_error *error)
{
    sco_shm_desc pixels = {.fourcc = desc->fourcc,
                           .width = desc->width,
                           .height = desc->height,
                           .stride = desc->stride,
                           .size = desc->size};
    const sco_fourcc_info *info = sco_shm_check(&pixels, error);
    if (!info)
        return false;
    desc->stride = pixels.stride;
    if (!sco_fourcc_is_supported(gpu, info->fourcc, SCO_IMAGE_SAMPLED | SCO_IMAGE_TARGET))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "%s cannot be drawn into", info->name);
    return sco_image_shape_read(
        gpu, SCO_IMAGE_DESC(.format = info->format, .width = desc->width, .height = desc->height),
        shape, error);
}

static bool make_image(sco_gpu *gpu, sco_resource *storage, const sco_shm_import_desc *desc,
                       sco_error *error)
{
    VkExternalMemoryImageCreateInfo external = {VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO,
                                                .handleTypes = SCO_HOST_HANDLE};
    sco_image_recipe recipe;
    sco_image_recipe_init(&recipe, gpu, storage, false);
    recipe.info.pNext = &external;
    recipe.info.tiling = VK_IMAGE_TILING_LINEAR;
    if (!can_import_image(gpu, &recipe.info))
        return fail_refused(error);

    VkImage image;
    if (!sco_vk_check(gpu->vk.vkCreateImage(gpu->device, &recipe.info, NULL, &image), "create it",
                      error))
        return false;
    storage->image = image;
    sco_gpu_name(gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)image, storage->label);
    VkSubresourceLayout layout;
    gpu->vk.vkGetImageSubresourceLayout(gpu->device, image,
                                        &(VkImageSubresource){VK_IMAGE_ASPECT_COLOR_BIT}, &layout);
    if (desc && (layout.offset || layout.rowPitch != desc->stride))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "the driver needs a stride of %" PRIu64 " bytes, not %zu", layout.rowPitch,
                        desc->stride);
    VkMemoryRequirements needs;
    gpu->vk.vkGetImageMemoryRequirements(gpu->device, image, &needs);
    return import_memory(gpu, storage, desc, needs, error) &&
           sco_vk_check(gpu->vk.vkBindImageMemory(gpu->device, image, storage->memory.memory,
                                                  storage->memory.offset),
                        "bind its memory", error);
}

bool sco_shm_import_again(sco_gpu *gpu, sco_resource *storage, sco_error *error)
{
    return (storage->is_image ? make_image : make_buffer)(gpu, storage, NULL, error);
}

static bool make_storage(sco_gpu *gpu, sco_resource *storage, sco_shm_import_desc *desc,
                         sco_error *error)
{
    if (storage->is_image) {
        storage->usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_TARGET | SCO_IMAGE_COPY;
        return read_shape(gpu, desc, &storage->shape, error) &&
               make_image(gpu, storage, desc, error);
    }
    storage->size = desc->size;
    storage->usage = SCO_BUFFER_READBACK;
    if (!desc->size || desc->size > gpu->adapter.max_allocation)
        return sco_fail(error, SCO_ERROR_USAGE, "its size is %zu", desc->size);
    return make_buffer(gpu, storage, desc, error);
}

static sco_resource *import(sco_gpu *gpu, const sco_shm_import_desc *given, bool is_image,
                            const char *function, sco_error *error)
{
    sco_shm_import_desc desc;
    if (!sco_gpu_check_not_recording(gpu, function, error) || !sco_desc_read(&desc, given, error) ||
        !sco_gpu_require(gpu, SCO_FEATURE_HOST_MEMORY, function, error))
        return NULL;
    sco_resource *storage = sco_resource_new(gpu, desc.label, error);
    if (!storage)
        return NULL;
    storage->is_tracked = true;
    storage->is_image = is_image;
    if (make_storage(gpu, storage, &desc, error))
        return storage;
    sco_resource_blame(storage, error);
    sco_resource_retire(gpu, storage);
    return NULL;
}

sco_buffer sco_shm_import_buffer(sco_gpu *gpu, const sco_shm_import_desc *desc, sco_error *error)
{
    return sco_buffer_adopt(gpu, import(gpu, desc, false, __func__, error), error);
}

sco_image sco_shm_import_image(sco_gpu *gpu, const sco_shm_import_desc *desc, sco_error *error)
{
    sco_resource *storage = import(gpu, desc, true, __func__, error);
    sco_image image = storage ? sco_view_adopt(gpu, storage, error) : (sco_image){0};
    if (!image.id)
        sco_resource_retire(gpu, storage);
    return image;
}
