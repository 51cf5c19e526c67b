#pragma once

#include "wlroots/picture.h"
#include "wlroots/renderer.h"

typedef struct sco_wlr_texture {
    struct wlr_texture base;
    struct wl_list link;
    sco_wlr_renderer *renderer;
    sco_wlr_picture picture;
    /* A DMA-BUF, which is locked and owns the image. NULL if the image is a copy. */
    struct wlr_buffer *dmabuf;
    /* Else its pixels, tightly packed, for a lost device: the client has its buffer back. */
    unsigned char *pixels;
    uint32_t references; /* wlroots' own, and one for each quad that is yet to be drawn */
} sco_wlr_texture;

/* These two are wlroots' callbacks. */
struct wlr_texture *sco_wlr_texture_create(struct wlr_renderer *base, struct wlr_buffer *source);
void sco_wlr_texture_release(struct wlr_texture *base);

void sco_wlr_textures_destroy_all(sco_wlr_renderer *renderer);

/* For one that is writable. `pixels` has been checked to hold the rectangle from its start. */
bool sco_wlr_texture_write(sco_wlr_texture *texture, sco_rect rect, const void *pixels,
                           size_t stride, sco_error *error);

/* A new image would otherwise show in quads that were added before it. */
static inline bool sco_wlr_texture_is_writable(const sco_wlr_texture *texture)
{
    return !texture->dmabuf && texture->references == 1;
}

/* Each interface_*.c has these. */
void sco_wlr_texture_init(sco_wlr_texture *texture);
/* NULL if it is another's. */
sco_wlr_texture *sco_wlr_texture_of(struct wlr_texture *base);
