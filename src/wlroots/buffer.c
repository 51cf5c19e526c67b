#include "wlroots/buffer.h"

void sco_wlr_buffer_drop_target(sco_wlr_buffer *buffer)
{
    sco_image_destroy(buffer->renderer->gpu, buffer->target.image);
    sco_buffer_destroy(buffer->renderer->gpu, buffer->memory);
    buffer->target.image = (sco_image){0};
    buffer->memory = (sco_buffer){0};
}

static void destroy(struct wlr_addon *addon)
{
    sco_wlr_buffer *buffer = wl_container_of(addon, buffer, addon);
    sco_image_destroy(buffer->renderer->gpu, buffer->sampled.image);
    sco_wlr_buffer_drop_target(buffer);
    wlr_addon_finish(addon);
    wl_list_remove(&buffer->link);
    sco_free(buffer->renderer->host, buffer);
}

static const struct wlr_addon_interface addon_interface = {.name = "scoria", .destroy = destroy};

sco_wlr_buffer *sco_wlr_buffer_get(sco_wlr_renderer *renderer, struct wlr_buffer *source,
                                   sco_error *error)
{
    sco_wlr_buffer *buffer;
    struct wlr_addon *addon = wlr_addon_find(&source->addons, renderer, &addon_interface);
    if (addon)
        return wl_container_of(addon, buffer, addon);
    buffer = SCO_NEW(renderer->host, sco_wlr_buffer);
    if (!buffer) {
        sco_fail_memory(error);
        return NULL;
    }
    buffer->renderer = renderer;
    buffer->source = source;
    wlr_addon_init(&buffer->addon, &source->addons, renderer, &addon_interface);
    wl_list_insert(&renderer->buffers, &buffer->link);
    return buffer;
}

void sco_wlr_buffers_destroy_all(sco_wlr_renderer *renderer)
{
    sco_wlr_buffer *buffer;
    sco_wlr_buffer *next;
    wl_list_for_each_safe (buffer, next, &renderer->buffers, link)
        destroy(&buffer->addon);
}

bool sco_wlr_buffer_access(struct wlr_buffer *source, uint32_t flags, sco_shm_desc *pixels,
                           sco_error *error)
{
    void *data;
    uint32_t fourcc;
    size_t stride;
    if (!wlr_buffer_begin_data_ptr_access(source, flags, &data, &fourcc, &stride))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the buffer's memory cannot be reached");
    /* That many bytes are all that libwayland has checked the pool for. */
    *pixels =
        *SCO_SHM_DESC(.label = "shared memory", .fourcc = fourcc, .width = (uint32_t)source->width,
                      .height = (uint32_t)source->height, .stride = stride, .data = data,
                      .size = stride * (size_t)source->height);
    return true;
}
