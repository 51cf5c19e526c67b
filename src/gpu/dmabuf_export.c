/* Makes an image whose memory others can use. */
#include "base/desc.h"
#include "gpu/dmabuf.h"
#include "gpu/kernel.h"
#include "gpu/transfers.h"

static bool export_memory(sco_gpu *gpu, sco_resource *image, sco_error *error)
{
    const VkExternalMemoryHandleTypeFlagBits type = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;
    VkExportMemoryAllocateInfo sharing = {VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO,
                                          .handleTypes = type};
    VkMemoryRequirements needs;
    gpu->vk.vkGetImageMemoryRequirements(gpu->device, image->image, &needs);
    if (!sco_foreign_allocate(gpu, image, needs, &sharing, error) ||
        !sco_foreign_bind(gpu, image, error))
        return false;
    VkMemoryGetFdInfoKHR info = {VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR,
                                 .memory = image->foreign->memory, .handleType = type};
    int fd = -1;
    if (!sco_vk_check(gpu->vk.vkGetMemoryFdKHR(gpu->device, &info, &fd), "export its memory",
                      error))
        return false;
    sco_fd_close_on_exec(fd);
    image->foreign->fd = fd;
    return true;
}

/* The first change of layout may overwrite the memory, so it is done before anyone can write. */
static bool hand_over(sco_gpu *gpu, sco_resource *image, sco_error *error)
{
    return sco_transfer_prepare(gpu, image, error) && sco_transfers_flush(gpu, error) &&
           sco_gpu_wait(gpu, sco_gpu_ticket(gpu), error);
}

/* On failure `buffer` has the planes whose fds were made. */
static bool describe(sco_gpu *gpu, const sco_resource *image, const sco_modifiers *offered,
                     sco_dmabuf *buffer, sco_error *error)
{
    VkImageDrmFormatModifierPropertiesEXT picked = {
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_PROPERTIES_EXT};
    picked.drmFormatModifier = offered->items[0].drmFormatModifier;
    if (offered->count > 1 && !sco_vk_check(gpu->vk.vkGetImageDrmFormatModifierPropertiesEXT(
                                                gpu->device, image->image, &picked),
                                            "learn its modifier", error))
        return false;
    const VkDrmFormatModifierPropertiesEXT *modifier =
        sco_modifiers_find(offered, picked.drmFormatModifier);
    if (!modifier)
        return sco_fail(error, SCO_ERROR_DEVICE,
                        "the driver picked a modifier that was not offered");

    buffer->modifier = modifier->drmFormatModifier;
    for (uint32_t i = 0; i < modifier->drmFormatModifierPlaneCount; i++) {
        VkSubresourceLayout layout = sco_foreign_plane(gpu, image, i);
        if (layout.offset > UINT32_MAX)
            return sco_fail(error, SCO_ERROR_LIMIT, "plane %u starts beyond 4 GB", i);
        int fd = sco_fd_copy(image->foreign->fd, error);
        if (fd < 0)
            return false;
        buffer->planes[buffer->plane_count++] =
            (sco_dmabuf_plane){fd, (uint32_t)layout.offset, (uint32_t)layout.rowPitch};
    }
    sco_foreign_keep_layout(image->foreign, buffer);
    return true;
}

static bool read_desc(const sco_gpu *gpu, const sco_dmabuf_export_desc *desc, sco_dmabuf_kind *kind,
                      sco_modifiers *chosen, sco_error *error)
{
    const sco_image_desc *image =
        SCO_IMAGE_DESC(.format = desc->srgb ? SCO_FORMAT_RGBA8_SRGB : SCO_FORMAT_RGBA8,
                       .width = desc->width, .height = desc->height,
                       .usage = SCO_OR(desc->usage, SCO_IMAGE_TARGET));
    if (!sco_gpu_require(gpu, SCO_FEATURE_DMABUF, "exporting it", error) ||
        !sco_dmabuf_kind_read(gpu, desc->fourcc, image, kind, error))
        return false;
    if (desc->modifier_count && !desc->modifiers)
        return sco_fail(error, SCO_ERROR_USAGE, "its list of modifiers is NULL");
    kind->is_export = true;
    const uint64_t linear = SCO_MODIFIER_LINEAR;
    return sco_modifiers_choose(gpu, kind, desc->modifier_count ? desc->modifiers : &linear,
                                SCO_OR(desc->modifier_count, 1), chosen, error);
}

static sco_image create(sco_gpu *gpu, const sco_dmabuf_export_desc *desc, sco_dmabuf *buffer,
                        sco_error *error)
{
    sco_image image = {0};
    sco_dmabuf_kind kind;
    sco_modifiers chosen;
    if (!read_desc(gpu, desc, &kind, &chosen, error))
        return image;
    uint64_t modifiers[SCO_MAX_MODIFIERS];
    for (uint32_t i = 0; i < chosen.count; i++)
        modifiers[i] = chosen.items[i].drmFormatModifier;
    VkImageDrmFormatModifierListCreateInfoEXT layout = {
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT, NULL, chosen.count,
        modifiers};
    sco_resource *storage = sco_foreign_storage(gpu, desc->label, &kind, error);
    if (storage && sco_foreign_make_image(gpu, storage, &layout, error) &&
        export_memory(gpu, storage, error) && hand_over(gpu, storage, error) &&
        describe(gpu, storage, &chosen, buffer, error))
        image = sco_view_adopt_swizzled(gpu, storage, kind.swizzle, error);
    if (!image.id)
        sco_resource_retire(gpu, storage);
    return image;
}

sco_image sco_dmabuf_export(sco_gpu *gpu, const sco_dmabuf_export_desc *given, sco_dmabuf *buffer,
                            sco_error *error)
{
    *buffer = (sco_dmabuf){0};
    sco_dmabuf_export_desc desc;
    if (!sco_gpu_check_not_recording(gpu, __func__, error) || !sco_desc_read(&desc, given, error))
        return (sco_image){0};
    sco_dmabuf made = {desc.width, desc.height, desc.fourcc, .planes = {{-1}, {-1}, {-1}, {-1}}};
    sco_image image = create(gpu, &desc, &made, error);
    if (image.id) {
        *buffer = made;
        return image;
    }
    for (uint32_t i = 0; i < made.plane_count; i++)
        sco_fd_close(&made.planes[i].fd);
    sco_error_prefix(error, "DMA-BUF \"%s\"", SCO_OR(desc.label, "unnamed"));
    return image;
}
