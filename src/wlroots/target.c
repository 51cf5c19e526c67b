#include "wlroots/target.h"

#include "wlroots/dmabuf.h"
#include "wlroots/read.h"

static bool make_twin(sco_wlr_buffer *buffer, const sco_shm_desc *pixels, sco_error *error)
{
    sco_gpu *gpu = buffer->renderer->gpu;
    if (!sco_fourcc_is_supported(gpu, pixels->fourcc, SCO_IMAGE_TARGET))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the fourcc 0x%08x cannot be drawn into",
                        pixels->fourcc);
    const sco_fourcc_info *info = sco_fourcc_find(pixels->fourcc);
    sco_image image =
        sco_image_create(gpu,
                         SCO_IMAGE_DESC(.label = "output", .format = info->format,
                                        .width = pixels->width, .height = pixels->height),
                         error);
    if (!image.id || !sco_shm_update(gpu, image, pixels, NULL, 0, error)) {
        sco_image_destroy(gpu, image);
        return false;
    }
    buffer->route = SCO_WLR_READ_BACK;
    buffer->target =
        (sco_wlr_picture){image, pixels->fourcc, pixels->width, pixels->height, info->opaque};
    return true;
}

static bool make_target(sco_wlr_buffer *buffer, sco_error *error)
{
    struct wlr_dmabuf_attributes attributes;
    bool is_dmabuf = wlr_buffer_get_dmabuf(buffer->source, &attributes);
    if (is_dmabuf && sco_wlr_dmabuf_import(buffer->renderer, &attributes, SCO_IMAGE_TARGET,
                                           &buffer->target, error))
        return true;

    /* A dumb buffer is both. */
    sco_shm_desc pixels;
    if (!sco_wlr_buffer_access(buffer->source, WLR_BUFFER_DATA_PTR_ACCESS_READ, &pixels,
                               is_dmabuf ? NULL : error))
        return false;
    bool made = make_twin(buffer, &pixels, error);
    wlr_buffer_end_data_ptr_access(buffer->source);
    return made;
}

sco_wlr_buffer *sco_wlr_target_get(sco_wlr_renderer *renderer, struct wlr_buffer *source,
                                   sco_error *error)
{
    sco_wlr_buffer *buffer = sco_wlr_buffer_get(renderer, source, error);
    return buffer && (buffer->target.image.id || make_target(buffer, error)) ? buffer : NULL;
}

bool sco_wlr_target_submit(sco_wlr_buffer *buffer, sco_frame *frame, const pixman_region32_t *drawn,
                           sco_error *error)
{
    buffer->owner = NULL;
    if (!sco_frame_submit(frame, error))
        return false;
    if (buffer->route == SCO_WLR_DMABUF)
        return true;
    sco_shm_desc pixels;
    if (!sco_wlr_buffer_access(buffer->source, WLR_BUFFER_DATA_PTR_ACCESS_WRITE, &pixels, error))
        return false;
    int count;
    const pixman_box32_t *boxes = pixman_region32_rectangles((pixman_region32_t *)drawn, &count);
    bool arrived = true;
    for (int i = 0; arrived && i < count; i++) {
        sco_rect r = sco_wlr_rect_of(boxes[i]);
        arrived = sco_wlr_read(buffer->renderer, &buffer->target, r,
                               &(sco_wlr_memory){(void *)pixels.data, pixels.fourcc, pixels.stride,
                                                 (uint32_t)r.x, (uint32_t)r.y},
                               error);
    }
    wlr_buffer_end_data_ptr_access(buffer->source);
    return arrived;
}

bool sco_wlr_target_draw(sco_wlr_buffer *buffer, const sco_wlr_quads *quads, sco_error *error)
{
    if (!quads->list.count && !quads->is_short_of_memory)
        return true;
    sco_frame *frame = sco_wlr_renderer_begin(buffer->renderer, error);
    if (!frame)
        return false;
    sco_wlr_quads_draw(quads, frame);
    return sco_wlr_target_submit(buffer, frame, &quads->drawn, error);
}
