#include "wlroots/texture.h"

#include "wlroots/buffer.h"
#include "wlroots/dmabuf.h"

/* A client shows a few buffers in turn, so each is imported once. */
static bool import(sco_wlr_texture *texture, struct wlr_buffer *source, sco_error *error)
{
    struct wlr_dmabuf_attributes attributes;
    if (!wlr_buffer_get_dmabuf(source, &attributes))
        return false;
    sco_wlr_buffer *buffer = sco_wlr_buffer_get(texture->renderer, source, error);
    if (!buffer || (!buffer->sampled.image.id &&
                    !sco_wlr_dmabuf_import(texture->renderer, &attributes, SCO_IMAGE_SAMPLED,
                                           &buffer->sampled, error)))
        return false;
    texture->picture = buffer->sampled;
    texture->dmabuf = wlr_buffer_lock(source);
    return true;
}

static bool upload(sco_wlr_texture *texture, struct wlr_buffer *source, sco_error *error)
{
    sco_shm_desc pixels;
    /* Why an import failed says more than that a DMA-BUF has no pointer. */
    if (!sco_wlr_buffer_access(source, WLR_BUFFER_DATA_PTR_ACCESS_READ, &pixels,
                               error->code ? NULL : error))
        return false;
    sco_image image = sco_shm_upload(texture->renderer->gpu, &pixels, error);
    wlr_buffer_end_data_ptr_access(source);
    if (image.id)
        texture->picture = (sco_wlr_picture){image, pixels.fourcc, pixels.width, pixels.height,
                                             sco_fourcc_find(pixels.fourcc)->opaque};
    return image.id;
}

struct wlr_texture *sco_wlr_texture_create(struct wlr_renderer *base, struct wlr_buffer *source)
{
    sco_wlr_renderer *renderer = sco_wlr_renderer_of(base);
    sco_error error = {0};
    sco_wlr_texture *texture = SCO_NEW(renderer->host, sco_wlr_texture);
    if (texture)
        *texture = (sco_wlr_texture){.renderer = renderer, .references = 1};
    else
        sco_fail_memory(&error);
    if (!texture || !(import(texture, source, &error) || upload(texture, source, &error))) {
        sco_wlr_report(renderer, "make a texture", &error);
        sco_free(renderer->host, texture);
        return NULL;
    }
    sco_wlr_texture_init(texture);
    wl_list_insert(&renderer->textures, &texture->link);
    return &texture->base;
}

static void destroy(sco_wlr_texture *texture)
{
    wl_list_remove(&texture->link);
    if (texture->dmabuf)
        wlr_buffer_unlock(texture->dmabuf);
    else
        sco_image_destroy(texture->renderer->gpu, texture->picture.image);
    sco_free(texture->renderer->host, texture);
}

void sco_wlr_texture_release(struct wlr_texture *base)
{
    sco_wlr_texture *texture = sco_wlr_texture_of(base);
    if (--texture->references == 0)
        destroy(texture);
}

void sco_wlr_textures_destroy_all(sco_wlr_renderer *renderer)
{
    /* Newest first, as one may hold the buffer that holds an older one. */
    while (!wl_list_empty(&renderer->textures)) {
        sco_wlr_texture *texture = wl_container_of(renderer->textures.next, texture, link);
        destroy(texture);
    }
}

sco_wlr_image sco_wlr_texture_image(struct wlr_texture *base)
{
    const sco_wlr_texture *texture = sco_wlr_texture_of(base);
    if (!texture)
        return (sco_wlr_image){0};
    return (sco_wlr_image){texture->picture.image,
                           texture->picture.is_opaque ? SCO_IMAGE_OPAQUE : SCO_IMAGE_PREMULTIPLIED};
}
