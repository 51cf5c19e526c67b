/* Copies pixels out of shared memory. */
#include "gpu/shm.h"

#include <inttypes.h>
#include <string.h>

#include "base/desc.h"
#include "gpu/view.h"

/* Each rectangle is a copy, and those that share rows have barriers between them. */
enum {
    MOST_RECTS = 64
};

const sco_fourcc_info *sco_shm_check(sco_shm_desc *desc, sco_error *error)
{
    const sco_fourcc_info *info = sco_fourcc_find(desc->fourcc);
    if (!info) {
        sco_error_set(error, SCO_ERROR_UNSUPPORTED, "the fourcc 0x%08x is unknown", desc->fourcc);
        return NULL;
    }
    uint64_t row = sco_format_size(info->format, desc->width, 1);
    uint64_t stride = SCO_OR(desc->stride, row);
    desc->stride = (size_t)stride;
    if (!desc->width || !desc->height)
        sco_error_set(error, SCO_ERROR_USAGE, "its size is %ux%u", desc->width, desc->height);
    else if (stride < row || stride > INT32_MAX)
        sco_error_set(error, SCO_ERROR_USAGE,
                      "a stride of %" PRIu64 " bytes does not suit rows of %u pixels of %s", stride,
                      desc->width, info->name);
    else if (desc->size < stride * (desc->height - 1) + row)
        sco_error_set(error, SCO_ERROR_USAGE,
                      "%u rows with a stride of %" PRIu64 " do not fit in %zu bytes", desc->height,
                      stride, desc->size);
    else
        return info;
    return NULL;
}

static const sco_fourcc_info *read_desc(sco_shm_desc *desc, const sco_shm_desc *given,
                                        sco_error *error)
{
    bool is_whole = sco_desc_read(desc, given, error) &&
                    (desc->data || sco_fail(error, SCO_ERROR_USAGE, "the data is NULL"));
    return is_whole ? sco_shm_check(desc, error) : NULL;
}

static sco_image make_image(sco_gpu *gpu, const sco_shm_desc *desc, const sco_fourcc_info *info,
                            sco_error *error)
{
    /* A copy would not put the channels in order. */
    uint32_t usage = SCO_IMAGE_SAMPLED | (info->swizzle ? 0 : SCO_IMAGE_COPY);
    sco_image_shape shape;
    sco_resource *storage =
        sco_image_shape_read(
            gpu,
            SCO_IMAGE_DESC(.format = info->format, .width = desc->width, .height = desc->height),
            &shape, error)
            ? sco_image_storage(gpu, desc->label, &shape, usage, error)
            : NULL;
    sco_image image =
        storage ? sco_view_adopt_swizzled(gpu, storage, info->swizzle, error) : (sco_image){0};
    if (!image.id)
        sco_resource_retire(gpu, storage);
    else
        storage->refill = desc->refill;
    return image;
}

sco_image sco_shm_upload(sco_gpu *gpu, const sco_shm_desc *given, sco_error *error)
{
    if (!sco_gpu_check_not_recording(gpu, __func__, error))
        return (sco_image){0};
    sco_shm_desc desc = {0};
    const sco_fourcc_info *info = read_desc(&desc, given, error);
    sco_image image = info ? make_image(gpu, &desc, info, error) : (sco_image){0};
    if (!image.id) {
        sco_error_prefix(error, "image \"%s\"", SCO_OR(desc.label, "unnamed"));
        return image;
    }
    if (sco_image_write(gpu, image, SCO_TEXELS_DESC(.row_pitch = desc.stride), desc.data, desc.size,
                        error))
        return image;
    sco_view_remove(gpu, image);
    return (sco_image){0};
}

static bool check_alike(const sco_view *view, const sco_shm_desc *desc, const sco_fourcc_info *info,
                        sco_error *error)
{
    const sco_image_shape *shape = &view->storage->shape;
    VkComponentMapping swizzle = {0};
    if (info->swizzle && !sco_swizzle_read(info->swizzle, &swizzle, error))
        return false;
    return (shape->width == desc->width && shape->height == desc->height &&
            shape->format == info->format &&
            memcmp(&swizzle, &view->range.swizzle, sizeof swizzle) == 0) ||
           sco_fail(error, SCO_ERROR_USAGE, "it differs in size or format from %ux%u pixels of %s",
                    desc->width, desc->height, info->name);
}

typedef struct edges {
    int64_t left;
    int64_t top;
    int64_t right;
    int64_t bottom;
} edges;

/* The box around what the rectangles cover of the image. */
static edges bound(const sco_shm_desc *desc, const sco_rect *rects, size_t count)
{
    edges all = {desc->width, desc->height};
    for (const sco_rect *rect = rects; rect < rects + count; rect++) {
        edges one = {SCO_MAX(rect->x, 0), SCO_MAX(rect->y, 0),
                     SCO_MIN((int64_t)rect->x + rect->width, desc->width),
                     SCO_MIN((int64_t)rect->y + rect->height, desc->height)};
        if (one.left < one.right && one.top < one.bottom)
            all = (edges){SCO_MIN(all.left, one.left), SCO_MIN(all.top, one.top),
                          SCO_MAX(all.right, one.right), SCO_MAX(all.bottom, one.bottom)};
    }
    return all;
}

static bool write_box(sco_gpu *gpu, sco_image image, const sco_shm_desc *desc, sco_format format,
                      edges box, sco_error *error)
{
    if (box.left >= box.right)
        return true;
    sco_region region = {(uint32_t)box.left, (uint32_t)box.top, (uint32_t)(box.right - box.left),
                         (uint32_t)(box.bottom - box.top)};
    size_t first = region.y * desc->stride + (size_t)sco_format_size(format, region.x, 1);
    return sco_image_write(gpu, image, SCO_TEXELS_DESC(.region = region, .row_pitch = desc->stride),
                           (const unsigned char *)desc->data + first, desc->size - first, error);
}

bool sco_shm_update(sco_gpu *gpu, sco_image image, const sco_shm_desc *given,
                    const sco_rect *damage, size_t damage_count, sco_error *error)
{
    const sco_view *view = sco_view_get(gpu, image, error);
    if (!view)
        return false;
    sco_shm_desc desc;
    const sco_fourcc_info *info = read_desc(&desc, given, error);
    if (!info || !check_alike(view, &desc, info, error))
        return sco_resource_blame(view->storage, error);
    if (!damage)
        return write_box(gpu, image, &desc, info->format, (edges){0, 0, desc.width, desc.height},
                         error);

    size_t step = damage_count > MOST_RECTS ? damage_count : 1;
    for (size_t i = 0; i < damage_count; i += step) {
        if (!write_box(gpu, image, &desc, info->format, bound(&desc, &damage[i], step), error))
            return false;
    }
    return true;
}
