#include "wlroots/read.h"

#include <drm_fourcc.h>

uint32_t sco_wlr_read_format(const sco_wlr_picture *picture)
{
    /* The screencopy of wlroots 0.15 takes every format to have four bytes. */
    const sco_fourcc_info *info = sco_fourcc_find(picture->fourcc);
    if (info && !info->swizzle && sco_format_size(info->format, 1, 1) == 4)
        return picture->fourcc;
    return picture->is_opaque ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_ARGB8888;
}

static bool has_same_bytes(const sco_gpu *gpu, const sco_wlr_picture *picture,
                           const sco_fourcc_info *wanted)
{
    sco_image_desc *image = SCO_IMAGE_DESC();
    return picture->fourcc == wanted->fourcc &&
           sco_image_describe(gpu, picture->image, image, NULL) && (image->usage & SCO_IMAGE_COPY);
}

/* Draws the rectangle into a new image. */
static sco_image convert(sco_wlr_renderer *renderer, const sco_wlr_picture *picture, sco_rect rect,
                         const sco_fourcc_info *info, sco_error *error)
{
    sco_wlr_picture result = {
        {0}, info->fourcc, (uint32_t)rect.width, (uint32_t)rect.height, info->opaque};
    result.image = sco_image_create(renderer->gpu,
                                    SCO_IMAGE_DESC(.label = "read pixels", .format = info->format,
                                                   .width = result.width, .height = result.height),
                                    error);
    if (!result.image.id)
        return result.image;
    sco_area crop = {(float)rect.x, (float)rect.y, (float)rect.width, (float)rect.height};
    sco_wlr_quads quads;
    sco_wlr_quads_init(&quads, renderer, result);
    sco_wlr_quads_add(&quads,
                      (sco_wlr_quad){.matrix = {crop.width, 0, 0, crop.height},
                                     .color = {1, 1, 1, 1},
                                     .picture = *picture,
                                     .crop = crop,
                                     .filter = SCO_FILTER_NEAREST,
                                     .replaces = true},
                      NULL);
    sco_frame *frame = sco_wlr_renderer_begin(renderer, error);
    if (frame)
        sco_wlr_quads_draw(&quads, frame);
    bool drawn = frame && sco_frame_submit(frame, error);
    sco_wlr_quads_finish(&quads);
    if (drawn)
        return result.image;
    sco_image_destroy(renderer->gpu, result.image);
    return (sco_image){0};
}

static bool try_to_read(sco_wlr_renderer *renderer, const sco_wlr_picture *picture, sco_rect rect,
                        const sco_wlr_memory *to, sco_error *error)
{
    sco_gpu *gpu = renderer->gpu;
    if (!sco_fourcc_is_supported(gpu, to->fourcc, SCO_IMAGE_TARGET))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "pixels cannot be read as the fourcc 0x%08x",
                        to->fourcc);
    if (rect.x < 0 || rect.y < 0 || rect.width <= 0 || rect.height <= 0 ||
        (int64_t)rect.x + rect.width > picture->width ||
        (int64_t)rect.y + rect.height > picture->height)
        return sco_fail(error, SCO_ERROR_USAGE, "%dx%d pixels at %d,%d are not inside %ux%u",
                        rect.width, rect.height, rect.x, rect.y, picture->width, picture->height);
    const sco_fourcc_info *info = sco_fourcc_find(to->fourcc);
    uint64_t texel = sco_format_size(info->format, 1, 1);
    if (((uint64_t)to->x + (uint64_t)rect.width) * texel > to->stride)
        return sco_fail(error, SCO_ERROR_USAGE, "a stride of %zu bytes is too short for %s",
                        to->stride, info->name);

    sco_region region = {(uint32_t)rect.x, (uint32_t)rect.y, (uint32_t)rect.width,
                         (uint32_t)rect.height};
    unsigned char *first = (unsigned char *)to->data + to->y * to->stride + to->x * texel;
    size_t size = region.height * to->stride;
    if (has_same_bytes(gpu, picture, info))
        return sco_image_read(gpu, picture->image,
                              SCO_TEXELS_DESC(.region = region, .row_pitch = to->stride), first,
                              size, error);
    sco_image converted = convert(renderer, picture, rect, info, error);
    bool read =
        converted.id && sco_image_read(gpu, converted, SCO_TEXELS_DESC(.row_pitch = to->stride),
                                       first, size, error);
    sco_image_destroy(gpu, converted);
    return read;
}

bool sco_wlr_read(sco_wlr_renderer *renderer, const sco_wlr_picture *picture, sco_rect rect,
                  const sco_wlr_memory *to, sco_error *error)
{
    bool is_read;
    unsigned tries = 0;
    do
        is_read = try_to_read(renderer, picture, rect, to, error);
    while (!is_read && sco_wlr_recover(renderer, &tries, error));
    return is_read;
}
