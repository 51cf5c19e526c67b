/* A wlr_renderer that draws with Scoria, in libscoria-wlroots. This API is the same with wlroots
 * 0.15 and with 0.18 or later.
 *
 * Use it as any other renderer, or draw an output's buffer with a composer:
 *
 *     sco_wlr_image shown = sco_wlr_texture_image(wlr_surface_get_texture(surface));
 *     sco_composer_add(composer, SCO_LAYER_DESC(.image = shown.image, .alpha = shown.alpha,
 *                                               .srgb_floats = true));
 *     ...
 *     const sco_wlr_frame *f = sco_wlr_frame_begin(renderer, buffer, composer, &error);
 *     sco_damage drawn = sco_composer_draw(composer, f->frame, SCO_COMPOSE_DESC(
 *         .target = f->target, .age = f->age, .ignores_alpha = f->ignores_alpha));
 *     sco_wlr_frame_submit(renderer, &drawn, &error);
 *
 * A lost device is rebuilt by the next call that needs it, with every texture. Drawing by wlroots'
 * calls is then repeated. A frame of your own fails, and is yours to draw again.
 *
 * Thread safety: only the thread of the wl_display may use a renderer and its gpu. */
#ifndef SCORIA_WLROOTS_H
#define SCORIA_WLROOTS_H

#include <scoria/compose.h>

#ifdef __cplusplus
extern "C" {
#endif

struct wlr_backend;
struct wlr_buffer;
struct wlr_renderer;
struct wlr_texture;

typedef struct sco_wlr_renderer_desc {
    uint32_t struct_size;
    /* If it has a DRM node, that device is chosen. Default: the choice is left to `gpu`. */
    struct wlr_backend *backend;
    /* Default: the low-power profile. With no `host`, messages go to wlroots' log.
     * `no_windows` is always set. */
    const sco_gpu_desc *gpu;
} sco_wlr_renderer_desc;
#define SCO_WLR_RENDERER_DESC(...) SCO_DESC(sco_wlr_renderer_desc, __VA_ARGS__)

/* `desc` may be NULL. wlr_renderer_destroy ends it, with its gpu and the textures that are left. */
SCO_API struct wlr_renderer *sco_wlr_renderer_create(const sco_wlr_renderer_desc *desc,
                                                     sco_error *error);
/* NULL if the renderer is not Scoria's. */
SCO_API sco_gpu *sco_wlr_renderer_gpu(struct wlr_renderer *renderer);
/* While this is set, outputs that get new buffers from GBM get linear ones. They are slower to draw
 * into, but a display that refuses the others may take them. Default: not set. */
SCO_API bool sco_wlr_renderer_set_linear(struct wlr_renderer *renderer, bool is_linear,
                                         sco_error *error);

/* It holds sRGB values, even if its format is a float one. */
typedef struct sco_wlr_image {
    sco_image image;
    sco_image_alpha alpha;
} sco_wlr_image;

/* Ask again for each frame. The texture owns the image, and a surface's commit may change or
 * replace it. The id is 0 if `texture` is NULL or not Scoria's. */
SCO_API sco_wlr_image sco_wlr_texture_image(struct wlr_texture *texture);

/* Owned by the library, which may append fields. */
typedef struct sco_wlr_frame {
    sco_frame *frame;
    /* These three are for sco_compose_desc. */
    sco_image target;
    uint32_t age;
    bool ignores_alpha;
} sco_wlr_frame;

/* Begins a frame that draws into an output's buffer: with wlroots 0.15 the output's `back_buffer`
 * after wlr_output_attach_render, and later one from wlr_swapchain_acquire. The age counts the
 * frames that had the same `owner`, such as the output's composer; with NULL it is always 0.
 * The result lasts until sco_wlr_frame_submit, which must come before any other drawing. */
SCO_API const sco_wlr_frame *sco_wlr_frame_begin(struct wlr_renderer *renderer,
                                                 struct wlr_buffer *buffer, const void *owner,
                                                 sco_error *error);
/* Submits the frame, after which the buffer may be committed. `drawn` is the part of the target
 * that the frame writes, or NULL for all of it. */
SCO_API bool sco_wlr_frame_submit(struct wlr_renderer *renderer, const sco_damage *drawn,
                                  sco_error *error);

#ifdef __cplusplus
}
#endif

#endif
