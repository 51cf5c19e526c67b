/* The commands of copy passes. */
#include <inttypes.h>

#include "gpu/commands.h"
#include "gpu/texels.h"

/* One side of a copy. */
typedef struct image_side {
    const sco_view *view;
    const sco_resource *image;
    sco_region region;
    VkImageLayout layout;
} image_side;

static const sco_resource *find_buffer(sco_commands *commands, sco_range *range, bool writes,
                                       sco_error *error)
{
    const sco_resource *buffer = sco_commands_find_range(commands, range, error);
    if (!buffer || (buffer->origin == SCO_ORIGIN_FRAME && !writes))
        return buffer;
    bool may_copy =
        sco_resource_require(buffer, SCO_BUFFER_COPYABLE, "SCO_BUFFER_COPY", "copied", error) &&
        sco_commands_find_use(commands, buffer, 1, writes, error);
    return may_copy ? buffer : NULL;
}

/* `side` has its view and region. */
static bool find_layout(sco_commands *commands, image_side *side, bool writes, sco_error *error)
{
    side->image = side->view->storage;
    if (side->image->origin != SCO_ORIGIN_FRAME &&
        !sco_resource_require(side->image, SCO_IMAGE_COPY, "SCO_IMAGE_COPY", "copied", error))
        return false;
    uint32_t level = 1u << side->region.mip;
    const sco_use *use = sco_commands_find_use(commands, side->image, level, writes, error);
    if (!use)
        return false;
    if (commands->pass->async && sco_format_has_depth(side->image->shape.format))
        return sco_fail(error, SCO_ERROR_USAGE, "an async pass cannot copy depth");
    side->layout =
        writes ? VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL : VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    if (use->reads & use->writes & level)
        side->layout = VK_IMAGE_LAYOUT_GENERAL;
    return true;
}

static bool find_image(sco_commands *commands, sco_image image, const sco_region *region,
                       bool writes, image_side *side, sco_error *error)
{
    side->view = sco_view_get(commands->gpu, image, error);
    return side->view &&
           (sco_region_resolve(side->view, region, &side->region, error) ||
            sco_resource_blame(side->view->storage, error)) &&
           find_layout(commands, side, writes, error);
}

static bool spans_meet(uint64_t a, uint64_t a_size, uint64_t b, uint64_t b_size)
{
    return a < b + b_size && b < a + a_size;
}

static bool check_apart(const image_side *to, const image_side *from, sco_error *error)
{
    const sco_region *a = &to->region;
    const sco_region *b = &from->region;
    bool overlap = to->image == from->image && a->mip == b->mip &&
                   spans_meet(a->layer, a->layers, b->layer, b->layers) &&
                   spans_meet(a->x, a->width, b->x, b->width) &&
                   spans_meet(a->y, a->height, b->y, b->height) &&
                   spans_meet(a->z, a->depth, b->z, b->depth);
    return !overlap || sco_fail(error, SCO_ERROR_USAGE,
                                "a copy within image \"%s\" overlaps itself", to->image->label);
}

static uint64_t side_bytes(const image_side *side)
{
    return sco_region_bytes(&side->image->shape, &side->region);
}

static void count_copy(sco_commands *commands, uint64_t bytes)
{
    sco_traffic_add(&commands->copied, (sco_traffic){bytes, bytes});
}

static bool copy_buffer(sco_commands *commands, sco_range to, sco_range from, sco_error *error)
{
    const sco_resource *target = find_buffer(commands, &to, true, error);
    const sco_resource *source = target ? find_buffer(commands, &from, false, error) : NULL;
    if (!source)
        return false;
    if (to.size < from.size)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "%" PRIu64 " bytes do not fit the %" PRIu64 " given in buffer \"%s\"",
                        from.size, to.size, target->label);
    if (source == target && spans_meet(to.offset, from.size, from.offset, from.size))
        return sco_fail(error, SCO_ERROR_USAGE, "a copy within buffer \"%s\" overlaps itself",
                        target->label);
    commands->vk->vkCmdCopyBuffer(commands->buffer, source->buffer, target->buffer, 1,
                                  &(VkBufferCopy){from.offset, to.offset, from.size});
    count_copy(commands, from.size);
    return true;
}

static bool fill_buffer(sco_commands *commands, sco_range to, uint32_t word, sco_error *error)
{
    const sco_resource *target = find_buffer(commands, &to, true, error);
    if (!target)
        return false;
    if ((to.offset | to.size) % 4)
        return sco_fail(error, SCO_ERROR_USAGE, "buffer \"%s\" can be filled only in whole words",
                        target->label);
    commands->vk->vkCmdFillBuffer(commands->buffer, target->buffer, to.offset, to.size, word);
    commands->copied.written += to.size;
    return true;
}

static bool copy_texels(sco_commands *commands, sco_image image, const sco_texels_desc *given,
                        sco_range range, bool to_image, sco_error *error)
{
    image_side side = {.view = sco_view_get(commands->gpu, image, error)};
    const sco_resource *buffer = side.view ? find_buffer(commands, &range, !to_image, error) : NULL;
    if (!buffer)
        return false;
    sco_texels texels;
    if (!sco_texels_resolve(side.view, given, &texels, error) ||
        !sco_texels_check_size(&texels, range.size, error))
        return sco_resource_blame(side.view->storage, error);
    side.region = texels.region;
    if (!find_layout(commands, &side, to_image, error))
        return false;
    const sco_format_info *format = sco_format_info_of(side.image->shape.format);
    if (range.offset % 4 || range.offset % format->block_bytes ||
        texels.row_pitch % format->block_bytes || texels.generate_mips)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "a copy of image \"%s\" needs an offset in whole words and texels, a pitch "
                        "in whole texels, and no `generate_mips`",
                        side.image->label);

    VkBufferImageCopy copy = sco_region_copy(side.image, &side.region, range.offset);
    copy.bufferRowLength = (uint32_t)(texels.row_pitch / format->block_bytes * format->block_size);
    if (to_image)
        commands->vk->vkCmdCopyBufferToImage(commands->buffer, buffer->buffer, side.image->image,
                                             side.layout, 1, &copy);
    else
        commands->vk->vkCmdCopyImageToBuffer(commands->buffer, side.image->image, side.layout,
                                             buffer->buffer, 1, &copy);
    count_copy(commands, side_bytes(&side));
    return true;
}

static VkOffset3D near_corner(const sco_region *region)
{
    return (VkOffset3D){(int32_t)region->x, (int32_t)region->y, (int32_t)region->z};
}

static VkOffset3D far_corner(const sco_region *region)
{
    return (VkOffset3D){(int32_t)(region->x + region->width), (int32_t)(region->y + region->height),
                        (int32_t)(region->z + region->depth)};
}

static bool have_same_texels(const sco_image_shape *a, const sco_image_shape *b)
{
    const sco_format_info *first = sco_format_info_of(a->format);
    const sco_format_info *second = sco_format_info_of(b->format);
    bool has_depth = sco_format_has_depth(a->format) || sco_format_has_depth(b->format);
    return a->samples == b->samples && first->block_bytes == second->block_bytes &&
           first->block_size == second->block_size && (!has_depth || first == second);
}

static bool copy_image(sco_commands *commands, sco_image to, const sco_region *to_region,
                       sco_image from, const sco_region *from_region, sco_error *error)
{
    image_side source;
    if (!find_image(commands, from, from_region, false, &source, error))
        return false;
    sco_region place = to_region ? *to_region : (sco_region){0};
    place.width = source.region.width;
    place.height = source.region.height;
    place.depth = source.region.depth;
    place.layers = source.region.layers;
    image_side target;
    if (!find_image(commands, to, &place, true, &target, error) ||
        !check_apart(&target, &source, error))
        return false;
    if (!have_same_texels(&source.image->shape, &target.image->shape))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "images \"%s\" and \"%s\" differ in samples or in the size of a texel",
                        source.image->label, target.image->label);
    VkImageCopy copy = {
        sco_region_layers(source.image, &source.region), near_corner(&source.region),
        sco_region_layers(target.image, &target.region), near_corner(&target.region),
        {place.width, place.height, place.depth},
    };
    commands->vk->vkCmdCopyImage(commands->buffer, source.image->image, source.layout,
                                 target.image->image, target.layout, 1, &copy);
    count_copy(commands, side_bytes(&source));
    return true;
}

static bool check_blit(const sco_commands *commands, const image_side *to, const image_side *from,
                       sco_filter filter, sco_error *error)
{
    const sco_image_shape *target = &to->image->shape;
    const sco_image_shape *source = &from->image->shape;
    uint32_t source_can = sco_format_abilities(commands->gpu, source->format);
    const char *problem = NULL;
    if (commands->pass->async)
        problem = "the pass is async";
    else if (source->samples > 1 || target->samples > 1)
        problem = "one is multisampled";
    else if (to->region.layers != from->region.layers)
        problem = "the numbers of layers differ";
    else if (!(source_can & sco_format_abilities(commands->gpu, target->format) & SCO_CAN_BLIT) ||
             sco_format_has_depth(source->format) || sco_format_has_depth(target->format) ||
             sco_format_info_of(source->format)->kind != sco_format_info_of(target->format)->kind)
        problem = "the device cannot blit between their formats";
    else if (filter == SCO_FILTER_LINEAR && !(source_can & SCO_CAN_FILTER))
        problem = "the device cannot filter the source's format";
    return !problem || sco_fail(error, SCO_ERROR_USAGE, "cannot blit \"%s\" to \"%s\": %s",
                                from->image->label, to->image->label, problem);
}

static bool blit_image(sco_commands *commands, sco_image to, const sco_region *to_region,
                       sco_image from, const sco_region *from_region, sco_filter filter,
                       sco_error *error)
{
    image_side source;
    image_side target;
    if (!find_image(commands, from, from_region, false, &source, error) ||
        !find_image(commands, to, to_region, true, &target, error) ||
        !check_apart(&target, &source, error) ||
        !check_blit(commands, &target, &source, filter, error))
        return false;
    VkImageBlit blit = {
        sco_region_layers(source.image, &source.region),
        {near_corner(&source.region), far_corner(&source.region)},
        sco_region_layers(target.image, &target.region),
        {near_corner(&target.region), far_corner(&target.region)},
    };
    commands->vk->vkCmdBlitImage(
        commands->buffer, source.image->image, source.layout, target.image->image, target.layout, 1,
        &blit, filter == SCO_FILTER_LINEAR ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
    sco_traffic_add(&commands->copied, (sco_traffic){side_bytes(&source), side_bytes(&target)});
    return true;
}

void sco_copy_buffer(sco_commands *commands, sco_range to, sco_range from)
{
    sco_error error;
    if (sco_commands_expect(commands, SCO_PASS_COPY, __func__) &&
        !copy_buffer(commands, to, from, &error))
        sco_commands_fail(commands, &error);
}

void sco_fill_buffer(sco_commands *commands, sco_range to, uint32_t word)
{
    sco_error error;
    if (sco_commands_expect(commands, SCO_PASS_COPY, __func__) &&
        !fill_buffer(commands, to, word, &error))
        sco_commands_fail(commands, &error);
}

void sco_copy_to_image(sco_commands *commands, sco_image to, const sco_texels_desc *texels,
                       sco_range from)
{
    sco_error error;
    if (sco_commands_expect(commands, SCO_PASS_COPY, __func__) &&
        !copy_texels(commands, to, texels, from, true, &error))
        sco_commands_fail(commands, &error);
}

void sco_copy_to_buffer(sco_commands *commands, sco_range to, sco_image from,
                        const sco_texels_desc *texels)
{
    sco_error error;
    if (sco_commands_expect(commands, SCO_PASS_COPY, __func__) &&
        !copy_texels(commands, from, texels, to, false, &error))
        sco_commands_fail(commands, &error);
}

void sco_copy_image(sco_commands *commands, sco_image to, const sco_region *to_region,
                    sco_image from, const sco_region *from_region)
{
    sco_error error;
    if (sco_commands_expect(commands, SCO_PASS_COPY, __func__) &&
        !copy_image(commands, to, to_region, from, from_region, &error))
        sco_commands_fail(commands, &error);
}

void sco_blit_image(sco_commands *commands, sco_image to, const sco_region *to_region,
                    sco_image from, const sco_region *from_region, sco_filter filter)
{
    sco_error error;
    if (sco_commands_expect(commands, SCO_PASS_COPY, __func__) &&
        !blit_image(commands, to, to_region, from, from_region, filter, &error))
        sco_commands_fail(commands, &error);
}
