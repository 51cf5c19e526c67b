/* The Vulkan image and memory behind a DMA-BUF, whichever side made it. */
#include "gpu/dmabuf.h"
#include "gpu/kernel.h"

bool sco_foreign_make_image(sco_gpu *gpu, sco_resource *storage, const void *layout,
                            sco_error *error)
{
    VkExternalMemoryImageCreateInfo external = {VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO,
                                                layout,
                                                VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT};
    sco_image_recipe recipe;
    sco_image_recipe_init(&recipe, gpu, storage, false);
    recipe.info.pNext = &external;
    recipe.info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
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
                                  sco_error *error)
{
    sco_resource *storage = sco_resource_new(gpu, label, error);
    if (!storage)
        return NULL;
    storage->is_image = true;
    storage->is_tracked = true;
    storage->shape = kind->shape;
    storage->usage = kind->usage;
    storage->foreign = SCO_NEW(gpu->host, sco_foreign);
    if (storage->foreign) {
        storage->foreign->fd = -1;
        return storage;
    }
    sco_fail_memory(error);
    sco_resource_retire(gpu, storage);
    return NULL;
}

void sco_foreign_keep_layout(sco_foreign *foreign, const sco_dmabuf *buffer)
{
    foreign->modifier = buffer->modifier;
    foreign->plane_count = buffer->plane_count;
    for (uint32_t i = 0; i < buffer->plane_count; i++)
        foreign->planes[i] = (VkSubresourceLayout){.offset = buffer->planes[i].offset,
                                                   .rowPitch = buffer->planes[i].stride};
}

bool sco_foreign_allocate(sco_gpu *gpu, sco_resource *image, VkMemoryRequirements needs,
                          const void *sharing, sco_error *error)
{
    uint32_t type = sco_memory_best_type(gpu, needs.memoryTypeBits, SCO_MEMORY_DEVICE);
    if (type == SCO_NONE)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the device cannot reach its memory");
    /* Some drivers insist on a dedicated allocation, as they keep the layout with it. */
    VkMemoryDedicatedAllocateInfo dedicated = {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO,
                                               sharing, .image = image->image};
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &dedicated, needs.size,
                                 type};
    VkDeviceMemory memory;
    VkResult result = gpu->vk.vkAllocateMemory(gpu->device, &info, NULL, &memory);
    if (result == VK_ERROR_INVALID_EXTERNAL_HANDLE)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the driver refuses its memory");
    if (!sco_vk_check(result, "get its memory", error))
        return false;
    image->foreign->memory = memory;
    return true;
}

bool sco_foreign_bind(sco_gpu *gpu, const sco_resource *image, sco_error *error)
{
    return sco_vk_check(
        gpu->vk.vkBindImageMemory(gpu->device, image->image, image->foreign->memory, 0),
        "bind its memory", error);
}

VkSubresourceLayout sco_foreign_plane(sco_gpu *gpu, const sco_resource *image, uint32_t plane)
{
    VkImageSubresource part = {VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT << plane};
    VkSubresourceLayout layout = {0};
    gpu->vk.vkGetImageSubresourceLayout(gpu->device, image->image, &part, &layout);
    return layout;
}

void sco_foreign_drop(sco_gpu *gpu, sco_foreign *foreign)
{
    if (!foreign)
        return;
    gpu->vk.vkFreeMemory(gpu->device, foreign->memory, NULL);
    foreign->memory = VK_NULL_HANDLE;
}

void sco_foreign_destroy(sco_gpu *gpu, sco_foreign *foreign)
{
    if (foreign)
        sco_fd_close(&foreign->fd);
    sco_free(gpu->host, foreign);
}
