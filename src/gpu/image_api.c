/* The public functions on images. */
#include <inttypes.h>
#include <string.h>

#include "base/desc.h"
#include "base/log.h"
#include "gpu/texels.h"
#include "gpu/transfers.h"

static uint32_t default_usage(const sco_gpu *gpu, const sco_image_desc *desc, sco_format format)
{
    if (desc->data || !(sco_format_abilities(gpu, format) & SCO_CAN_TARGET))
        return SCO_IMAGE_SAMPLED;
    return SCO_IMAGE_SAMPLED | SCO_IMAGE_TARGET | SCO_IMAGE_COPY;
}

static uint64_t level_size(const sco_image_shape *shape, uint32_t mip)
{
    return sco_format_size(shape->format, sco_mip_size(shape->width, mip),
                           sco_mip_size(shape->height, mip)) *
           sco_mip_size(shape->depth, mip) * shape->layers;
}

static bool write_texels(sco_gpu *gpu, const sco_view *view, const sco_texels_desc *given,
                         const void *data, size_t size, sco_error *error)
{
    const sco_resource *image = view->storage;
    if ((image->foreign || image->source) && !(image->usage & SCO_IMAGE_COPY))
        return sco_fail(error, SCO_ERROR_USAGE, "a DMA-BUF needs SCO_IMAGE_COPY to be written");
    sco_texels texels;
    if (!sco_resource_check_writable(image, error) ||
        !sco_texels_resolve(view, given, &texels, error) ||
        !sco_texels_check_size(&texels, data ? size : 0, error))
        return false;
    const sco_region *region = &texels.region;
    uint32_t end = texels.generate_mips ? view->range.mip + view->range.mips : 0;
    if (region->mip + 1 < end &&
        !sco_check_can_generate_mips(gpu, view->storage->shape.format, error))
        return false;

    bool queued = sco_transfer_to_image(gpu, view->storage, &texels, data, error);
    for (uint32_t mip = region->mip + 1; queued && mip < end; mip++)
        queued = sco_transfer_mip(gpu, view->storage, mip, region->layer, region->layers, error);
    return queued;
}

static bool write_levels(sco_gpu *gpu, const sco_view *view, const unsigned char *data, size_t size,
                         sco_error *error)
{
    const sco_image_shape *shape = &view->storage->shape;
    if (size == level_size(shape, 0))
        return write_texels(gpu, view, SCO_TEXELS_DESC(.generate_mips = true), data, size, error);

    uint64_t total = 0;
    for (uint32_t mip = 0; mip < shape->mips; mip++)
        total += level_size(shape, mip);
    if (size != total)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "data_size is %zu, but the first level takes %" PRIu64 " bytes and all "
                        "levels %" PRIu64,
                        size, level_size(shape, 0), total);
    for (uint32_t mip = 0; mip < shape->mips; data += level_size(shape, mip++)) {
        if (!write_texels(gpu, view, SCO_TEXELS_DESC(.region.mip = mip), data,
                          level_size(shape, mip), error))
            return false;
    }
    return true;
}

static sco_image create(sco_gpu *gpu, const sco_image_desc *desc, sco_error *error)
{
    sco_image_shape shape;
    if (!sco_image_shape_read(gpu, desc, &shape, error))
        return (sco_image){0};
    uint32_t usage = SCO_OR(desc->usage, default_usage(gpu, desc, shape.format));
    sco_resource *storage = sco_image_storage(gpu, desc->label, &shape, usage, error);
    sco_image image = storage ? sco_view_adopt(gpu, storage, error) : (sco_image){0};
    if (!image.id) {
        sco_resource_retire(gpu, storage);
        return image;
    }

    sco_view *view = sco_view_get(gpu, image, NULL);
    storage->refill = desc->refill;
    view->has_all_mips = desc->mips == SCO_ALL_MIPS;
    if (desc->data ? write_levels(gpu, view, desc->data, desc->data_size, error)
                   : sco_transfer_prepare(gpu, storage, error))
        return image;
    sco_view_remove(gpu, image);
    return (sco_image){0};
}

sco_image sco_image_create(sco_gpu *gpu, const sco_image_desc *given, sco_error *error)
{
    sco_image_desc desc;
    if (!sco_gpu_check_not_recording(gpu, __func__, error) || !sco_desc_read(&desc, given, error))
        return (sco_image){0};
    sco_image image = create(gpu, &desc, error);
    if (!image.id)
        sco_error_prefix(error, "image \"%s\"", SCO_OR(desc.label, "unnamed"));
    return image;
}

/* The view of an image that the user made and may change. */
static sco_view *get_own(sco_gpu *gpu, sco_image image, const char *function, sco_error *error)
{
    sco_view *view =
        sco_gpu_check_not_recording(gpu, function, error) ? sco_view_get(gpu, image, error) : NULL;
    if (view && view->storage->origin != SCO_ORIGIN_USER) {
        sco_error_set(error, SCO_ERROR_USAGE,
                      "%s cannot be given image \"%s\", which belongs to a frame or a window",
                      function, view->storage->label);
        return NULL;
    }
    return view;
}

void sco_image_destroy(sco_gpu *gpu, sco_image image)
{
    if (!image.id)
        return;
    const sco_view *view = sco_view_get(gpu, image, NULL);
    bool is_extra_view = view && view->root.id != image.id && !gpu->is_recording;
    sco_error error;
    if (is_extra_view || get_own(gpu, image, __func__, &error)) {
        sco_view_remove(gpu, image);
        sco_transfers_unblock_garbage(gpu);
    } else {
        sco_log(gpu->host, SCO_LOG_ERROR, "cannot destroy an image: %s", error.message);
    }
}

bool sco_image_describe(const sco_gpu *gpu, sco_image image, sco_image_desc *desc, sco_error *error)
{
    const sco_view *view = sco_view_get(gpu, image, error);
    if (!view)
        return false;
    const sco_image_shape *shape = &view->storage->shape;
    sco_image_desc full = {
        .label = view->storage->label,
        .type = view->range.type,
        .format = view->range.format,
        .width = sco_mip_size(shape->width, view->range.mip),
        .height = sco_mip_size(shape->height, view->range.mip),
        .depth = sco_mip_size(shape->depth, view->range.mip),
        .layers = view->range.layers,
        .mips = view->range.mips,
        .samples = shape->samples,
        .usage = view->storage->usage & (sco_view_is_swizzled(view) ? SCO_IMAGE_SAMPLED : ~0u),
        .srgb_views = shape->srgb_views,
        .refill = view->storage->refill,
    };
    return sco_desc_write(desc, &full, error);
}

bool sco_image_resize(sco_gpu *gpu, sco_image image, uint32_t width, uint32_t height,
                      sco_error *error)
{
    sco_view *view = get_own(gpu, image, __func__, error);
    sco_image_desc desc = {.struct_size = sizeof desc};
    if (!view || !sco_image_describe(gpu, image, &desc, error))
        return false;
    if (view->root.id != image.id)
        return sco_fail(error, SCO_ERROR_USAGE, "image \"%s\": a view cannot be resized",
                        desc.label);
    if (view->storage->foreign || view->storage->source)
        return sco_fail(error, SCO_ERROR_USAGE, "image \"%s\": a DMA-BUF cannot be resized",
                        desc.label);
    if (desc.width == width && desc.height == height)
        return true;
    if (view->storage->mapping.pages)
        return sco_fail(error, SCO_ERROR_USAGE, "image \"%s\": shared memory cannot be resized",
                        desc.label);

    desc.width = width;
    desc.height = height;
    desc.mips = view->has_all_mips ? SCO_ALL_MIPS : desc.mips;
    sco_image_shape shape;
    sco_resource *storage = sco_image_shape_read(gpu, &desc, &shape, error)
                                ? sco_image_storage(gpu, desc.label, &shape, desc.usage, error)
                                : NULL;
    if (storage)
        storage->refill = desc.refill;
    if (storage && sco_transfer_prepare(gpu, storage, error) &&
        sco_view_move(gpu, view, storage, error))
        return true;
    sco_resource_retire(gpu, storage);
    return sco_resource_blame(view->storage, error);
}

bool sco_image_drop_mips(sco_gpu *gpu, sco_image image, uint32_t count, sco_error *error)
{
    sco_view *view = get_own(gpu, image, __func__, error);
    if (!view || !count)
        return view != NULL;
    sco_resource *old = view->storage;
    sco_image_shape shape = old->shape;
    if (view->root.id != image.id || !view->has_all_mips || count >= shape.mips)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "image \"%s\": only a whole image with SCO_ALL_MIPS can drop levels, and "
                        "not its last",
                        old->label);
    shape.width = sco_mip_size(shape.width, count);
    shape.height = sco_mip_size(shape.height, count);
    shape.depth = sco_mip_size(shape.depth, count);
    shape.mips -= count;
    sco_resource *storage = sco_image_storage(gpu, old->label, &shape, old->usage, error);
    if (!storage)
        return sco_resource_blame(old, error);
    storage->refill = old->refill;
    storage->was_filled = old->was_filled;
    storage->is_wanting = old->is_wanting;
    if (sco_transfer_lower_mips(gpu, storage, old, error) &&
        sco_view_move(gpu, view, storage, error))
        return true;
    sco_resource_retire(gpu, storage);
    return sco_resource_blame(old, error);
}

bool sco_image_write(sco_gpu *gpu, sco_image image, const sco_texels_desc *texels, const void *data,
                     size_t size, sco_error *error)
{
    const sco_view *view = get_own(gpu, image, __func__, error);
    return view && (write_texels(gpu, view, texels, data, size, error) ||
                    sco_resource_blame(view->storage, error));
}

static bool read_texels(sco_gpu *gpu, sco_resource *image, const sco_texels *texels,
                        unsigned char *data, sco_error *error)
{
    uint64_t rows = (uint64_t)texels->rows * texels->slices;
    sco_resource *copy = sco_buffer_storage(gpu, "readback", rows * texels->row_bytes,
                                            SCO_BUFFER_READBACK, SCO_MEMORY_READBACK, error);
    bool arrived = copy && sco_transfer_from_image(gpu, copy, image, &texels->region, error) &&
                   sco_buffer_await_host(gpu, copy, 0, copy->size, error);
    for (uint64_t row = 0; arrived && row < rows; row++)
        memcpy(data + row * texels->row_pitch, copy->memory.mapped + row * texels->row_bytes,
               texels->row_bytes);
    sco_resource_retire(gpu, copy);
    return arrived;
}

bool sco_image_read(sco_gpu *gpu, sco_image image, const sco_texels_desc *given, void *data,
                    size_t size, sco_error *error)
{
    const sco_view *view = get_own(gpu, image, __func__, error);
    if (!view ||
        !sco_resource_require(view->storage, SCO_IMAGE_COPY, "SCO_IMAGE_COPY", "read", error))
        return false;
    sco_texels texels;
    return (sco_texels_resolve(view, given, &texels, error) &&
            (data || sco_fail(error, SCO_ERROR_USAGE, "the data is NULL")) &&
            sco_texels_check_size(&texels, size, error) &&
            read_texels(gpu, view->storage, &texels, data, error)) ||
           sco_resource_blame(view->storage, error);
}
