#include "wlroots/texture.h"

#include <string.h>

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

static size_t bytes_of(const sco_wlr_texture *texture, uint32_t width, uint32_t height)
{
    return sco_format_size(sco_fourcc_find(texture->picture.fourcc)->format, width, height);
}

static unsigned char *keep(sco_wlr_texture *texture, sco_rect rect, const unsigned char *pixels,
                           size_t stride)
{
    size_t pitch = bytes_of(texture, texture->picture.width, 1);
    size_t row_bytes = bytes_of(texture, (uint32_t)rect.width, 1);
    unsigned char *first =
        texture->pixels + rect.y * pitch + bytes_of(texture, (uint32_t)rect.x, 1);
    for (int32_t row = 0; row < rect.height; row++)
        memcpy(first + row * pitch, pixels + row * stride, row_bytes);
    return first;
}

bool sco_wlr_texture_write(sco_wlr_texture *texture, sco_rect rect, const void *pixels,
                           size_t stride, sco_error *error)
{
    const sco_wlr_picture *picture = &texture->picture;
    if (rect.x < 0 || rect.y < 0 || rect.width <= 0 || rect.height <= 0 ||
        (int64_t)rect.x + rect.width > picture->width ||
        (int64_t)rect.y + rect.height > picture->height)
        return sco_fail(error, SCO_ERROR_USAGE, "the damage lies outside it");
    sco_gpu *gpu = texture->renderer->gpu;
    const unsigned char *kept = keep(texture, rect, pixels, stride);
    sco_texels_desc *texels =
        SCO_TEXELS_DESC(.region = {(uint32_t)rect.x, (uint32_t)rect.y, (uint32_t)rect.width,
                                   (uint32_t)rect.height},
                        .row_pitch = bytes_of(texture, picture->width, 1));
    size_t size =
        bytes_of(texture, picture->width, picture->height) - (size_t)(kept - texture->pixels);
    /* A lost device gets it with the refill. */
    return sco_image_write(gpu, picture->image, texels, kept, size, error) || sco_gpu_loss(gpu);
}

static bool refill(void *user, uint64_t id, sco_error *error)
{
    const sco_wlr_texture *texture = user;
    return sco_image_write(texture->renderer->gpu, (sco_image){id}, NULL, texture->pixels,
                           bytes_of(texture, texture->picture.width, texture->picture.height),
                           error);
}

static bool take_pixels(sco_wlr_texture *texture, sco_shm_desc *pixels, sco_error *error)
{
    sco_wlr_renderer *renderer = texture->renderer;
    pixels->refill = (sco_refill){refill, texture};
    sco_image image = sco_shm_upload(renderer->gpu, pixels, error);
    if (!image.id)
        return false;
    texture->picture = (sco_wlr_picture){image, pixels->fourcc, pixels->width, pixels->height,
                                         sco_fourcc_find(pixels->fourcc)->opaque};
    texture->pixels = sco_alloc(renderer->host, bytes_of(texture, pixels->width, pixels->height));
    if (!texture->pixels) {
        sco_image_destroy(renderer->gpu, image);
        return sco_fail_memory(error);
    }
    keep(texture, (sco_rect){0, 0, (int32_t)pixels->width, (int32_t)pixels->height}, pixels->data,
         SCO_OR(pixels->stride, bytes_of(texture, pixels->width, 1)));
    return true;
}

static bool upload(sco_wlr_texture *texture, struct wlr_buffer *source, sco_error *error)
{
    sco_shm_desc pixels;
    /* Why an import failed says more than that a DMA-BUF has no pointer. */
    if (!sco_wlr_buffer_access(source, WLR_BUFFER_DATA_PTR_ACCESS_READ, &pixels,
                               error->code ? NULL : error))
        return false;
    bool is_taken = take_pixels(texture, &pixels, error);
    wlr_buffer_end_data_ptr_access(source);
    return is_taken;
}

static bool fill(sco_wlr_texture *texture, struct wlr_buffer *source, sco_error *error)
{
    bool is_filled;
    unsigned tries = 0;
    do
        is_filled = import(texture, source, error) || upload(texture, source, error);
    while (!is_filled && sco_wlr_recover(texture->renderer, &tries, error));
    return is_filled;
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
    if (!texture || !fill(texture, source, &error)) {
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
    sco_free(texture->renderer->host, texture->pixels);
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
