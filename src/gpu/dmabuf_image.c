/* The Vulkan image and memory behind a DMA-BUF, whichever side made it. */
#include "gpu/dmabuf.h"
#include "gpu/kernel.h"

static VkImageAspectFlagBits plane_aspect(uint32_t plane)
{
    return VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT << plane;
}

static bool create_image(sco_gpu *gpu, sco_resource *storage, bool is_disjoint, const void *layout,
                         sco_error *error)
{
    VkExternalMemoryImageCreateInfo external = {VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO,
                                                layout,
                                                VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT};
    sco_image_recipe recipe;
    sco_image_recipe_init(&recipe, gpu, storage, false);
    recipe.info.pNext = &external;
    recipe.info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    recipe.info.flags = is_disjoint ? VK_IMAGE_CREATE_DISJOINT_BIT : 0;
    VkImage image;
    VkResult result = gpu->vk.vkCreateImage(gpu->device, &recipe.info, NULL, &image);
    if (result == VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "the device cannot use these offsets and strides");
    if (!sco_vk_check(result, "create it", error))
        return false;
    storage->image = image;
    sco_gpu_name(gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)image, storage->label);
    return true;
}

sco_resource *sco_foreign_storage(sco_gpu *gpu, const char *label, const sco_dmabuf_kind *kind,
                                  const void *layout, sco_error *error)
{
    sco_resource *storage = sco_resource_new(gpu, label, error);
    if (!storage)
        return NULL;
    storage->is_image = true;
    storage->is_tracked = true;
    storage->shape = kind->shape;
    storage->usage = kind->usage;
    storage->foreign = SCO_NEW(gpu->host, sco_foreign);
    if (storage->foreign)
        *storage->foreign = (sco_foreign){.count = 1, .fds = {-1, -1, -1, -1}};
    if (storage->foreign ? create_image(gpu, storage, kind->is_disjoint, layout, error)
                         : sco_fail_memory(error))
        return storage;
    sco_resource_retire(gpu, storage);
    return NULL;
}

VkMemoryRequirements sco_foreign_needs(sco_gpu *gpu, const sco_resource *image, uint32_t index)
{
    VkImagePlaneMemoryRequirementsInfo plane = {
        VK_STRUCTURE_TYPE_IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO, .planeAspect = plane_aspect(index)};
    VkImageMemoryRequirementsInfo2 info = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
                                           image->foreign->count > 1 ? &plane : NULL, image->image};
    VkMemoryRequirements2 needs = {VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    gpu->vk.vkGetImageMemoryRequirements2(gpu->device, &info, &needs);
    return needs.memoryRequirements;
}

bool sco_foreign_allocate(sco_gpu *gpu, sco_resource *image, uint32_t index,
                          VkMemoryRequirements needs, const void *sharing, sco_error *error)
{
    uint32_t type = sco_memory_best_type(gpu, needs.memoryTypeBits, SCO_MEMORY_DEVICE);
    if (type == SCO_NONE)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the device cannot reach its memory");
    /* Drivers keep the layout with a dedicated allocation, which a disjoint image cannot have. */
    VkMemoryDedicatedAllocateInfo dedicated = {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO,
                                               sharing, .image = image->image};
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                 image->foreign->count > 1 ? sharing : &dedicated, needs.size,
                                 type};
    VkDeviceMemory memory;
    VkResult result = gpu->vk.vkAllocateMemory(gpu->device, &info, NULL, &memory);
    if (result == VK_ERROR_INVALID_EXTERNAL_HANDLE)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the driver refuses its memory");
    if (!sco_vk_check(result, "get its memory", error))
        return false;
    image->foreign->memories[index] = memory;
    return true;
}

bool sco_foreign_bind(sco_gpu *gpu, const sco_resource *image, VkDeviceSize offset,
                      sco_error *error)
{
    const sco_foreign *foreign = image->foreign;
    VkBindImagePlaneMemoryInfo planes[SCO_DMABUF_MAX_PLANES];
    VkBindImageMemoryInfo infos[SCO_DMABUF_MAX_PLANES];
    for (uint32_t i = 0; i < foreign->count; i++) {
        planes[i] = (VkBindImagePlaneMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_PLANE_MEMORY_INFO,
                                                 .planeAspect = plane_aspect(i)};
        infos[i] = (VkBindImageMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO,
                                           foreign->count > 1 ? &planes[i] : NULL, image->image,
                                           foreign->memories[i], offset};
    }
    return sco_vk_check(gpu->vk.vkBindImageMemory2(gpu->device, foreign->count, infos),
                        "bind its memory", error);
}

VkSubresourceLayout sco_foreign_plane(sco_gpu *gpu, const sco_resource *image, uint32_t plane)
{
    VkSubresourceLayout layout = {0};
    gpu->vk.vkGetImageSubresourceLayout(gpu->device, image->image,
                                        &(VkImageSubresource){plane_aspect(plane)}, &layout);
    return layout;
}

void sco_foreign_destroy(sco_gpu *gpu, sco_foreign *foreign)
{
    for (uint32_t i = 0; foreign && i < foreign->count; i++) {
        gpu->vk.vkFreeMemory(gpu->device, foreign->memories[i], NULL);
        sco_fd_close(&foreign->fds[i]);
    }
    sco_free(gpu->host, foreign);
}
