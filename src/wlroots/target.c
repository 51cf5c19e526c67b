#include "wlroots/target.h"

#include <wlr/render/allocator.h>

#include "base/log.h"
#include "wlroots/deliver.h"
#include "wlroots/dmabuf.h"

/* wlroots exports this, but installs no header for it. */
__attribute__((weak, visibility("default"))) struct wlr_allocator *wlr_shm_allocator_create(void);

/* Whether wlroots' own allocator made it, so that no client can shrink its file. A client's buffer
 * can have a file too; a sample of the allocator's tells the kinds apart. */
static bool is_compositors(sco_wlr_renderer *renderer, const struct wlr_buffer *source)
{
    struct wlr_allocator *allocator =
        !renderer->own_buffers && wlr_shm_allocator_create ? wlr_shm_allocator_create() : NULL;
    if (allocator) {
        struct wlr_buffer *sample = wlr_allocator_create_buffer(
            allocator, 1, 1,
            wlr_drm_format_set_get(&renderer->shm_formats, SCO_FOURCC('X', 'R', '2', '4')));
        renderer->own_buffers = sample ? sample->impl : NULL;
        wlr_buffer_drop(sample);
        wlr_allocator_destroy(allocator);
    }
    return source->impl == renderer->own_buffers;
}

/* Takes the shortest route that the driver and the buffer allow, if any. */
static void share_memory(sco_wlr_buffer *buffer, const sco_shm_desc *pixels, uint64_t texel)
{
    sco_wlr_renderer *renderer = buffer->renderer;
    uint64_t features = sco_gpu_info(renderer->gpu)->features;
    struct wlr_shm_attributes file;
    if (!(features & SCO_FEATURE_HOST_MEMORY) || !wlr_buffer_get_shm(buffer->source, &file))
        return;
    const sco_shm_import_desc *desc =
        SCO_SHM_IMPORT_DESC(.label = "output", .fd = file.fd, .offset = (uint64_t)file.offset,
                            .size = pixels->size,
                            .trusted = is_compositors(renderer, buffer->source),
                            .fourcc = pixels->fourcc, .width = pixels->width,
                            .height = pixels->height, .stride = pixels->stride);
    sco_error error = {0};
    /* A discrete card would blend across the bus. */
    if (features & SCO_FEATURE_SHARED_MEMORY)
        buffer->target.image = sco_shm_import_image(renderer->gpu, desc, &error);
    /* A copy starts on a whole word. */
    if (!buffer->target.image.id && texel >= 4 && pixels->stride % texel == 0)
        buffer->memory = sco_shm_import_buffer(renderer->gpu, desc, &error);
    if (error.code)
        sco_log(renderer->host, SCO_LOG_DEBUG, "%s", error.message);
}

/* Sends the uploads off now. One that is still queued for a buffer's own memory would undo
 * whatever else is written there in the meantime. */
static bool settle(sco_wlr_renderer *renderer, sco_error *error)
{
    sco_frame *frame = sco_wlr_renderer_begin(renderer, error);
    return frame && sco_frame_submit(frame, error) &&
           sco_gpu_wait(renderer->gpu, sco_gpu_ticket(renderer->gpu), error);
}

/* The buffer has every frame that was delivered. */
static bool refill(void *user, uint64_t id, sco_error *error)
{
    const sco_wlr_buffer *buffer = user;
    sco_shm_desc pixels;
    if (!sco_wlr_buffer_access(buffer->source, WLR_BUFFER_DATA_PTR_ACCESS_READ, &pixels, NULL))
        return true;
    bool is_filled =
        sco_shm_update(buffer->renderer->gpu, (sco_image){id}, &pixels, NULL, 0, error);
    wlr_buffer_end_data_ptr_access(buffer->source);
    return is_filled;
}

static bool make_plain_target(sco_wlr_buffer *buffer, const sco_shm_desc *pixels, sco_error *error)
{
    sco_gpu *gpu = buffer->renderer->gpu;
    if (!sco_fourcc_is_supported(gpu, pixels->fourcc, SCO_IMAGE_TARGET))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the fourcc 0x%08x cannot be drawn into",
                        pixels->fourcc);
    const sco_fourcc_info *info = sco_fourcc_find(pixels->fourcc);
    sco_wlr_picture *target = &buffer->target;
    *target = (sco_wlr_picture){{0}, pixels->fourcc, pixels->width, pixels->height, info->opaque};
    buffer->stride = pixels->stride;
    share_memory(buffer, pixels, sco_format_size(info->format, 1, 1));
    buffer->route = buffer->memory.id ? SCO_WLR_DEVICE_COPY : SCO_WLR_READ_BACK;
    if (target->image.id)
        buffer->route = SCO_WLR_IN_PLACE;
    else
        target->image = sco_image_create(
            gpu,
            SCO_IMAGE_DESC(.label = "output", .format = info->format, .width = pixels->width,
                           .height = pixels->height, .refill = {refill, buffer}),
            error);
    if (target->image.id && sco_shm_update(gpu, target->image, pixels, NULL, 0, error) &&
        (buffer->route != SCO_WLR_IN_PLACE || settle(buffer->renderer, error)))
        return true;
    sco_wlr_buffer_drop_target(buffer);
    return false;
}

static bool make_target(sco_wlr_buffer *buffer, sco_error *error)
{
    struct wlr_dmabuf_attributes attributes;
    bool is_dmabuf = wlr_buffer_get_dmabuf(buffer->source, &attributes);
    buffer->route = SCO_WLR_DMABUF;
    if (is_dmabuf && sco_wlr_dmabuf_import(buffer->renderer, &attributes, SCO_IMAGE_TARGET,
                                           &buffer->target, error))
        return true;

    /* A dumb buffer is both. */
    sco_shm_desc pixels;
    if (!sco_wlr_buffer_access(buffer->source, WLR_BUFFER_DATA_PTR_ACCESS_READ, &pixels,
                               is_dmabuf ? NULL : error))
        return false;
    bool made = make_plain_target(buffer, &pixels, error);
    wlr_buffer_end_data_ptr_access(buffer->source);
    return made;
}

sco_wlr_buffer *sco_wlr_target_get(sco_wlr_renderer *renderer, struct wlr_buffer *source,
                                   sco_error *error)
{
    static const char *const routes[] = {
        [SCO_WLR_DMABUF] = "as a DMA-BUF",
        [SCO_WLR_IN_PLACE] = "in place",
        [SCO_WLR_DEVICE_COPY] = "through a copy by the device",
        [SCO_WLR_READ_BACK] = "through a readback",
    };
    sco_wlr_buffer *buffer = sco_wlr_buffer_get(renderer, source, error);
    unsigned tries = 0;
    if (!buffer || (sco_gpu_loss(renderer->gpu) && !sco_gpu_rebuild(renderer->gpu, error)))
        return NULL;
    if (buffer->target.image.id)
        return buffer;
    while (!make_target(buffer, error)) {
        if (!sco_wlr_recover(renderer, &tries, error))
            return NULL;
    }
    sco_log(renderer->host, SCO_LOG_DEBUG, "a buffer of %dx%d is drawn %s", source->width,
            source->height, routes[buffer->route]);
    return buffer;
}

bool sco_wlr_target_draw(sco_wlr_buffer *buffer, const sco_wlr_quads *quads, sco_error *error)
{
    if (!quads->list.count && !quads->is_short_of_memory)
        return true;
    bool is_drawn;
    unsigned tries = 0;
    do {
        sco_frame *frame = sco_wlr_renderer_begin(buffer->renderer, error);
        if (!frame)
            return false;
        sco_wlr_quads_draw(quads, frame);
        is_drawn = sco_wlr_deliver(buffer, frame, &quads->drawn, error);
    } while (!is_drawn && sco_wlr_recover(buffer->renderer, &tries, error));
    return is_drawn;
}
