/* The rig's drawing, with wlroots 0.18 and later. */
#include "wlroots/rig.h"

static void add_step(struct wlr_render_pass *pass, const step *step)
{
    pixman_region32_t region;
    pixman_region32_init(&region);
    for (const struct wlr_box *box = step->clips; box < step->clips + 2 && box->width; box++)
        pixman_region32_union_rect(&region, &region, box->x, box->y, box->width, box->height);
    const pixman_region32_t *clip = step->clips[0].width ? &region : NULL;
    enum wlr_render_blend_mode blend =
        step->replaces ? WLR_RENDER_BLEND_MODE_NONE : WLR_RENDER_BLEND_MODE_PREMULTIPLIED;
    float alpha = 1 - step->transparency;
    struct wlr_render_texture_options texture = {
        .texture = step->texture,
        .src_box = step->crop,
        .dst_box = step->box,
        .alpha = step->transparency > 0 ? &alpha : NULL,
        .clip = clip,
        .transform = step->transform,
        .filter_mode = step->smooth ? WLR_SCALE_FILTER_BILINEAR : WLR_SCALE_FILTER_NEAREST,
        .blend_mode = blend,
    };
    struct wlr_render_rect_options rect = {
        step->box, {step->color[0], step->color[1], step->color[2], step->color[3]}, clip, blend};
    if (step->texture)
        wlr_render_pass_add_texture(pass, &texture);
    else
        wlr_render_pass_add_rect(pass, &rect);
    pixman_region32_fini(&region);
    if (step->destroys)
        wlr_texture_destroy(step->texture);
}

bool draw(struct wlr_renderer *with, struct wlr_buffer *target, const step *steps, size_t count)
{
    struct wlr_render_pass *pass = wlr_renderer_begin_buffer_pass(with, target, NULL);
    for (size_t i = 0; pass && i < count; i++)
        add_step(pass, &steps[i]);
    return pass && wlr_render_pass_submit(pass);
}

bool update_texture(struct wlr_texture *texture, test_buffer *from, struct wlr_box damage)
{
    pixman_region32_t region;
    pixman_region32_init_rect(&region, damage.x, damage.y, damage.width, damage.height);
    bool updated = wlr_texture_update_from_buffer(texture, &from->base, &region);
    pixman_region32_fini(&region);
    return updated;
}

bool read_pixels(struct wlr_buffer *from, struct wlr_box box, test_buffer *to)
{
    struct wlr_texture *texture = wlr_texture_from_buffer(renderer, from);
    struct wlr_texture_read_pixels_options options = {to->data, to->fourcc, (uint32_t)to->stride,
                                                      box.x,    box.y,      box};
    bool read = texture && wlr_texture_read_pixels(texture, &options);
    wlr_texture_destroy(texture);
    return read;
}

uint32_t preferred_read_format(struct wlr_buffer *from)
{
    struct wlr_texture *texture = wlr_texture_from_buffer(renderer, from);
    uint32_t fourcc = wlr_texture_preferred_read_format(texture);
    wlr_texture_destroy(texture);
    return fourcc;
}

uint32_t buffer_caps(void)
{
    return renderer->render_buffer_caps;
}

bool lists_shm_format(uint32_t fourcc)
{
    return wlr_drm_format_set_get(
        wlr_renderer_get_texture_formats(renderer, WLR_BUFFER_CAP_DATA_PTR), fourcc);
}

const struct wlr_drm_format_set *dmabuf_formats(void)
{
    return wlr_renderer_get_texture_formats(renderer, WLR_BUFFER_CAP_DMABUF);
}
