#include "gpu/texels.h"

#include <inttypes.h>

#include "base/desc.h"

/* Resolves a count of 0 to the rest. False if the span leaves `limit`. */
static bool fit(uint32_t start, uint32_t *count, uint32_t limit)
{
    if (start >= limit || *count > limit - start)
        return false;
    *count = SCO_OR(*count, limit - start);
    return true;
}

static bool is_whole_blocks(uint32_t start, uint32_t count, uint32_t limit, uint32_t block)
{
    return start % block == 0 && (count % block == 0 || start + count == limit);
}

bool sco_region_resolve(const sco_view *view, const sco_region *given, sco_region *region,
                        sco_error *error)
{
    const sco_image_shape *shape = &view->storage->shape;
    *region = given ? *given : (sco_region){0};
    if (region->mip >= view->range.mips || !fit(region->layer, &region->layers, view->range.layers))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the region lies outside its %u levels and %u layers", view->range.mips,
                        view->range.layers);
    region->mip += view->range.mip;
    region->layer += view->range.layer;

    uint32_t width = sco_mip_size(shape->width, region->mip);
    uint32_t height = sco_mip_size(shape->height, region->mip);
    if (!fit(region->x, &region->width, width) || !fit(region->y, &region->height, height) ||
        !fit(region->z, &region->depth, sco_mip_size(shape->depth, region->mip)))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "the region of %ux%u at %u,%u lies outside the level's %ux%u",
                        region->width, region->height, region->x, region->y, width, height);
    uint32_t block = sco_format_info_of(shape->format)->block_size;
    if (!is_whole_blocks(region->x, region->width, width, block) ||
        !is_whole_blocks(region->y, region->height, height, block))
        return sco_fail(error, SCO_ERROR_USAGE, "the region cuts through %ux%u blocks", block,
                        block);
    return true;
}

VkImageSubresourceLayers sco_region_layers(const sco_resource *image, const sco_region *region)
{
    return (VkImageSubresourceLayers){sco_format_info_of(image->shape.format)->aspects, region->mip,
                                      region->layer, region->layers};
}

bool sco_texels_resolve(const sco_view *view, const sco_texels_desc *given, sco_texels *texels,
                        sco_error *error)
{
    sco_texels_desc desc;
    if (!sco_desc_read(&desc, given, error) ||
        !sco_region_resolve(view, &desc.region, &texels->region, error))
        return false;
    sco_format format = view->storage->shape.format;
    if (view->storage->shape.samples > 1 || sco_format_has_stencil(format))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "multisampled and stencil images have no layout in memory");

    texels->row_bytes = sco_format_size(format, texels->region.width, 1);
    texels->row_pitch = SCO_OR(desc.row_pitch, texels->row_bytes);
    if (texels->row_pitch < texels->row_bytes || texels->row_pitch > INT32_MAX)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "a row pitch of %" PRIu64 " does not suit rows of %" PRIu64 " bytes",
                        texels->row_pitch, texels->row_bytes);
    texels->rows =
        (uint32_t)sco_divide_up(texels->region.height, sco_format_info_of(format)->block_size);
    texels->slices = texels->region.layers * texels->region.depth;
    texels->size =
        ((uint64_t)texels->rows * texels->slices - 1) * texels->row_pitch + texels->row_bytes;
    texels->generate_mips = desc.generate_mips;
    texels->plane = 0;
    return true;
}

bool sco_texels_check_size(const sco_texels *texels, uint64_t size, sco_error *error)
{
    return size >= texels->size ||
           sco_fail(error, SCO_ERROR_USAGE,
                    "the region takes %" PRIu64 " bytes, and only %" PRIu64 " were given",
                    texels->size, size);
}

VkBufferImageCopy sco_region_copy(const sco_resource *image, const sco_region *region,
                                  uint64_t offset)
{
    return (VkBufferImageCopy){
        .bufferOffset = offset,
        .imageSubresource = sco_region_layers(image, region),
        .imageOffset = {(int32_t)region->x, (int32_t)region->y, (int32_t)region->z},
        .imageExtent = {region->width, region->height, region->depth},
    };
}

bool sco_check_can_generate_mips(const sco_gpu *gpu, sco_format format, sco_error *error)
{
    return ((sco_format_abilities(gpu, format) & SCO_CAN_BLIT) && !sco_format_has_depth(format)) ||
           sco_fail(error, SCO_ERROR_UNSUPPORTED,
                    "the device cannot generate mips in the format %s; give every level",
                    sco_format_name(format));
}

static VkOffset3D far_corner(const sco_image_shape *shape, uint32_t mip)
{
    return (VkOffset3D){(int32_t)sco_mip_size(shape->width, mip),
                        (int32_t)sco_mip_size(shape->height, mip),
                        (int32_t)sco_mip_size(shape->depth, mip)};
}

void sco_record_mip(const sco_gpu *gpu, VkCommandBuffer buffer, const sco_resource *image,
                    uint32_t mip, uint32_t layer, uint32_t layers)
{
    VkImageBlit blit = {
        .srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, mip - 1, layer, layers},
        .srcOffsets[1] = far_corner(&image->shape, mip - 1),
        .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, mip, layer, layers},
        .dstOffsets[1] = far_corner(&image->shape, mip),
    };
    bool can_filter = sco_format_abilities(gpu, image->shape.format) & SCO_CAN_FILTER;
    gpu->vk.vkCmdBlitImage(buffer, image->image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, image->image,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &blit,
                           can_filter ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
}
