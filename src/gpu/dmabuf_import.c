/* Checks another's buffer, and makes an image of it. Drivers trust what they are told, so a wrong
 * stride or size that got through would be a read or a write outside the buffer. */
#include <inttypes.h>

#include "base/desc.h"
#include "gpu/dmabuf.h"
#include "gpu/kernel.h"

static bool check_fits(uint64_t needed, uint64_t size, const char *what, sco_error *error)
{
    return needed <= size ||
           sco_fail(error, SCO_ERROR_USAGE, "%s %" PRIu64 " bytes, and its buffer has %" PRIu64,
                    what, needed, size);
}

/* The first plane holds the texels. What the others hold, only the driver knows. */
static bool check_rows(const sco_image_shape *shape, const sco_dmabuf_plane *plane, uint64_t size,
                       sco_error *error)
{
    uint64_t texel = sco_format_size(shape->format, 1, 1);
    uint64_t row = texel * shape->width;
    if (plane->stride < row)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "a stride of %u is too short for rows of %" PRIu64 " bytes", plane->stride,
                        row);
    if (plane->stride % texel || plane->offset % texel)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "a stride of %u and an offset of %u are not both whole texels of %" PRIu64
                        " bytes",
                        plane->stride, plane->offset, texel);
    return check_fits(plane->offset + (uint64_t)plane->stride * (shape->height - 1) + row, size,
                      "its offset and rows take", error);
}

static bool check_plane(const sco_dmabuf_kind *kind, const sco_dmabuf_plane *plane, bool is_first,
                        sco_dmabuf_facts *facts, sco_error *error)
{
    if (!sco_dmabuf_inspect(plane->fd, facts, error))
        return false;
    if (!facts->is_writable && (kind->usage & (SCO_IMAGE_TARGET | SCO_IMAGE_STORAGE)))
        return sco_fail(error, SCO_ERROR_USAGE, "fd %d is read-only, so it cannot be drawn into",
                        plane->fd);
    if (!plane->stride || plane->stride > INT32_MAX)
        return sco_fail(error, SCO_ERROR_USAGE, "its stride is %u", plane->stride);
    if (plane->offset >= facts->size)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "an offset of %u lies outside its buffer of %" PRIu64 " bytes",
                        plane->offset, facts->size);
    return !is_first || check_rows(&kind->shape, plane, facts->size, error);
}

static bool check_planes(const sco_dmabuf_kind *kind, const sco_dmabuf *buffer,
                         sco_dmabuf_facts *facts, sco_error *error)
{
    if (!buffer->plane_count || buffer->plane_count > SCO_MAX_DMABUF_PLANES)
        return sco_fail(error, SCO_ERROR_USAGE, "it has %u planes", buffer->plane_count);
    for (uint32_t i = 0; i < buffer->plane_count; i++) {
        if (!check_plane(kind, &buffer->planes[i], i == 0, &facts[i], error)) {
            if (buffer->plane_count > 1)
                sco_error_prefix(error, "plane %u", i);
            return false;
        }
        /* Vulkan binds planes apart only for Y'CbCr, which dmabuf_video.c takes apart itself. */
        if (facts[i].identity != facts[0].identity)
            return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                            "the planes of an RGB format must lie in one buffer");
    }
    return true;
}

/* lavapipe takes any layout, and then crashes when it draws or blits into rows that its vector
 * stores do not suit. */
static bool check_alignment(const sco_gpu *gpu, sco_dmabuf_kind *kind,
                            const sco_dmabuf_plane *plane, sco_error *error)
{
    if (gpu->adapter.info.type != SCO_DEVICE_SOFTWARE || !((plane->offset | plane->stride) % 16))
        return true;
    kind->wished_usage &= ~(uint32_t)SCO_IMAGE_COPY;
    return !(kind->usage & SCO_IMAGE_TRACKED) ||
           sco_fail(error, SCO_ERROR_UNSUPPORTED,
                    "a software device can only sample it, as its stride of %u and offset of %u "
                    "are not both multiples of 16",
                    plane->stride, plane->offset);
}

static bool check_modifier(const sco_gpu *gpu, sco_dmabuf_kind *kind, const sco_dmabuf *buffer,
                           sco_error *error)
{
    sco_modifiers chosen;
    if (!sco_modifiers_choose(gpu, kind, &buffer->modifier, 1, &chosen, error))
        return false;
    uint32_t count = chosen.items[0].drmFormatModifierPlaneCount;
    return buffer->plane_count == count ||
           sco_fail(error, SCO_ERROR_USAGE, "it has %u planes, and its modifier takes %u",
                    buffer->plane_count, count);
}

static bool import_memory(sco_gpu *gpu, sco_resource *image, sco_error *error)
{
    int fd = image->foreign->fd;
    sco_dmabuf_facts facts;
    const VkExternalMemoryHandleTypeFlagBits type = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;
    VkMemoryRequirements needs;
    gpu->vk.vkGetImageMemoryRequirements(gpu->device, image->image, &needs);
    /* lavapipe leaves the offset out of what it needs. */
    uint64_t end = image->foreign->planes[0].offset + sco_foreign_plane(gpu, image, 0).size;
    if (!sco_dmabuf_inspect(fd, &facts, error) ||
        !check_fits(SCO_MAX(needs.size, end), facts.size, "with its padding the device needs",
                    error))
        return false;
    VkMemoryFdPropertiesKHR reach = {VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR};
    if (gpu->vk.vkGetMemoryFdPropertiesKHR(gpu->device, type, fd, &reach) != VK_SUCCESS)
        reach.memoryTypeBits = 0;
    needs.memoryTypeBits &= reach.memoryTypeBits;

    /* The driver takes this copy, but only if it succeeds. */
    VkImportMemoryFdInfoKHR import = {VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR,
                                      .handleType = type, .fd = sco_fd_copy(fd, error)};
    if (import.fd >= 0 && sco_foreign_allocate(gpu, image, needs, &import, error))
        return true;
    sco_fd_close(&import.fd);
    return false;
}

bool sco_foreign_import(sco_gpu *gpu, sco_resource *image, sco_error *error)
{
    const sco_foreign *foreign = image->foreign;
    VkImageDrmFormatModifierExplicitCreateInfoEXT layout = {
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT, NULL,
        foreign->modifier, foreign->plane_count, foreign->planes};
    image->states[0] = SCO_FOREIGN_STATE;
    return sco_foreign_make_image(gpu, image, &layout, error) && import_memory(gpu, image, error) &&
           sco_foreign_bind(gpu, image, error);
}

sco_image sco_dmabuf_import_as(sco_gpu *gpu, const char *label, sco_dmabuf_kind kind,
                               const sco_dmabuf *buffer, sco_error *error)
{
    sco_image image = {0};
    bool is_read_only = kind.usage == SCO_IMAGE_SAMPLED;
    sco_dmabuf_facts facts[SCO_MAX_DMABUF_PLANES] = {0};
    if (!check_planes(&kind, buffer, facts, error) ||
        !check_alignment(gpu, &kind, buffer->planes, error) ||
        !check_modifier(gpu, &kind, buffer, error))
        return image;

    sco_resource *storage = sco_foreign_storage(gpu, label, &kind, error);
    if (!storage)
        return image;
    storage->is_read_only = is_read_only;
    sco_foreign_keep_layout(storage->foreign, buffer);
    storage->foreign->fd = sco_fd_copy(buffer->planes[0].fd, error);
    if (storage->foreign->fd >= 0 && sco_foreign_import(gpu, storage, error))
        image = sco_view_adopt_swizzled(gpu, storage, kind.swizzle, error);
    if (!image.id)
        sco_resource_retire(gpu, storage);
    return image;
}

static sco_image import(sco_gpu *gpu, const sco_dmabuf_import_desc *desc, sco_error *error)
{
    const sco_dmabuf *buffer = &desc->buffer;
    if (!sco_gpu_require(gpu, SCO_FEATURE_DMABUF, "importing it", error))
        return (sco_image){0};
    if (buffer->fourcc == SCO_FOURCC_NV12)
        return sco_dmabuf_import_video(gpu, desc, error);
    const sco_image_desc *image =
        SCO_IMAGE_DESC(.format = desc->srgb ? SCO_FORMAT_RGBA8_SRGB : SCO_FORMAT_RGBA8,
                       .width = buffer->width, .height = buffer->height,
                       .usage = SCO_OR(desc->usage, SCO_IMAGE_SAMPLED));
    sco_dmabuf_kind kind;
    return sco_dmabuf_kind_read(gpu, buffer->fourcc, image, &kind, error)
               ? sco_dmabuf_import_as(gpu, desc->label, kind, buffer, error)
               : (sco_image){0};
}

sco_image sco_dmabuf_import(sco_gpu *gpu, const sco_dmabuf_import_desc *given, sco_error *error)
{
    sco_dmabuf_import_desc desc;
    if (!sco_gpu_check_not_recording(gpu, __func__, error) || !sco_desc_read(&desc, given, error))
        return (sco_image){0};
    sco_image image = import(gpu, &desc, error);
    if (!image.id)
        sco_error_prefix(error, "DMA-BUF \"%s\"", SCO_OR(desc.label, "unnamed"));
    return image;
}
