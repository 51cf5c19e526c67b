/* The renderer interface of wlroots 0.18 and later: render passes. */
#include "wlroots/read.h"
#include "wlroots/target.h"

const size_t sco_wlr_renderer_size = sizeof(sco_wlr_renderer);

typedef struct render_pass {
    struct wlr_render_pass base;
    sco_wlr_buffer *buffer; /* locked */
    sco_wlr_quads quads;
} render_pass;

/* For when rebuilding has not helped. The compositor may replace the renderer at once. */
static void signal_if_lost(sco_wlr_renderer *renderer)
{
    if (!sco_gpu_loss(renderer->gpu))
        return;
    renderer->is_signalling = true;
    wl_signal_emit_mutable(&renderer->base.events.lost, NULL);
    renderer->is_signalling = false;
    if (renderer->is_destroyed)
        sco_wlr_renderer_free(renderer);
}

static bool submit(struct wlr_render_pass *base)
{
    render_pass *pass = (render_pass *)base;
    sco_wlr_renderer *renderer = pass->buffer->renderer;
    sco_error error;
    bool drawn = sco_wlr_target_draw(pass->buffer, &pass->quads, &error) ||
                 sco_wlr_report(renderer, "draw", &error);
    sco_wlr_quads_finish(&pass->quads);
    wlr_buffer_unlock(pass->buffer->source);
    sco_free(renderer->host, pass);
    if (!drawn)
        signal_if_lost(renderer);
    return drawn;
}

static void place(float matrix[6], const struct wlr_box *box, enum wl_output_transform transform)
{
    /* The texture's x and y, and its corner, within the unit square. */
    sco_point parts[3] = {{1, 0}, {0, 1}, {0, 0}};
    if (transform & WL_OUTPUT_TRANSFORM_FLIPPED) {
        parts[0].x = -1;
        parts[2].x = 1;
    }
    for (size_t i = 0; i < 3; i++) {
        for (unsigned turns = transform % 4; turns > 0; turns--)
            parts[i] = (sco_point){parts[i].y, (i == 2 ? 1.0f : 0.0f) - parts[i].x};
        matrix[2 * i] = parts[i].x * (float)box->width;
        matrix[2 * i + 1] = parts[i].y * (float)box->height;
    }
    matrix[4] += (float)box->x;
    matrix[5] += (float)box->y;
}

static void add_texture(struct wlr_render_pass *base,
                        const struct wlr_render_texture_options *options)
{
    render_pass *pass = (render_pass *)base;
    struct wlr_fbox from;
    struct wlr_box to;
    wlr_render_texture_options_get_src_box(options, &from);
    wlr_render_texture_options_get_dst_box(options, &to);
    float alpha = wlr_render_texture_options_get_alpha(options);
    sco_wlr_quad quad = {
        .color = {alpha, alpha, alpha, alpha},
        .texture = sco_wlr_texture_of(options->texture),
        .crop = {(float)from.x, (float)from.y, (float)from.width, (float)from.height},
        .filter = options->filter_mode == WLR_SCALE_FILTER_NEAREST ? SCO_FILTER_NEAREST
                                                                   : SCO_FILTER_LINEAR,
        .replaces = options->blend_mode == WLR_RENDER_BLEND_MODE_NONE,
    };
    place(quad.matrix, &to, options->transform);
    if (quad.texture && quad.texture->renderer == pass->buffer->renderer)
        sco_wlr_quads_add(&pass->quads, quad, options->clip);
}

static void add_rect(struct wlr_render_pass *base, const struct wlr_render_rect_options *options)
{
    render_pass *pass = (render_pass *)base;
    struct wlr_box box;
    wlr_render_rect_options_get_box(options, pass->buffer->source, &box);
    sco_wlr_quad quad = {
        .color = {options->color.r, options->color.g, options->color.b, options->color.a},
        .replaces = options->blend_mode == WLR_RENDER_BLEND_MODE_NONE,
    };
    place(quad.matrix, &box, WL_OUTPUT_TRANSFORM_NORMAL);
    sco_wlr_quads_add(&pass->quads, quad, options->clip);
}

static const struct wlr_render_pass_impl pass_impl = {
    .submit = submit,
    .add_texture = add_texture,
    .add_rect = add_rect,
};

static struct wlr_render_pass *begin_pass(struct wlr_renderer *base, struct wlr_buffer *source,
                                          const struct wlr_buffer_pass_options *options)
{
    (void)options; /* it asks only for what this renderer does not offer */
    sco_wlr_renderer *renderer = sco_wlr_renderer_of(base);
    sco_error error;
    sco_fail_memory(&error);
    sco_wlr_buffer *buffer = sco_wlr_target_get(renderer, source, &error);
    render_pass *pass = buffer ? SCO_NEW(renderer->host, render_pass) : NULL;
    if (!pass) {
        sco_wlr_report(renderer, "draw into a buffer", &error);
        return NULL;
    }
    wlr_render_pass_init(&pass->base, &pass_impl);
    wlr_buffer_lock(source);
    pass->buffer = buffer;
    sco_wlr_quads_init(&pass->quads, renderer, buffer->target);
    return &pass->base;
}

static const struct wlr_drm_format_set *get_texture_formats(struct wlr_renderer *base,
                                                            uint32_t buffer_caps)
{
    const sco_wlr_renderer *renderer = sco_wlr_renderer_of(base);
    if ((buffer_caps & WLR_BUFFER_CAP_DMABUF) && renderer->dmabuf_formats.len)
        return &renderer->dmabuf_formats;
    return buffer_caps & WLR_BUFFER_CAP_DATA_PTR ? &renderer->shm_formats : NULL;
}

static const struct wlr_drm_format_set *get_render_formats(struct wlr_renderer *base)
{
    return &sco_wlr_renderer_of(base)->target_formats;
}

static int get_drm_fd(struct wlr_renderer *base)
{
    return sco_wlr_renderer_of(base)->drm_fd;
}

static const struct wlr_renderer_impl renderer_impl = {
    .get_texture_formats = get_texture_formats,
    .get_render_formats = get_render_formats,
    .destroy = sco_wlr_renderer_destroy,
    .get_drm_fd = get_drm_fd,
    .texture_from_buffer = sco_wlr_texture_create,
    .begin_buffer_pass = begin_pass,
};

bool sco_wlr_interface_init(sco_wlr_renderer *renderer)
{
    wlr_renderer_init(&renderer->base, &renderer_impl, renderer->buffer_caps);
    return true;
}

void sco_wlr_interface_finish(sco_wlr_renderer *renderer)
{
    (void)renderer; /* each pass holds its own state */
}

sco_wlr_renderer *sco_wlr_renderer_of(struct wlr_renderer *base)
{
    return base && base->impl == &renderer_impl ? (sco_wlr_renderer *)base : NULL;
}

static bool write_damage(sco_wlr_texture *texture, const sco_shm_desc *pixels,
                         const pixman_region32_t *damage)
{
    const sco_wlr_picture *picture = &texture->picture;
    if (pixels->fourcc != picture->fourcc || pixels->width != picture->width ||
        pixels->height != picture->height)
        return false;
    size_t texel = sco_format_size(sco_fourcc_find(picture->fourcc)->format, 1, 1);
    int count;
    const pixman_box32_t *boxes = pixman_region32_rectangles(damage, &count);
    /* Many small copies cost more than one large. */
    if (count > 64) {
        boxes = &damage->extents;
        count = 1;
    }
    bool is_written = pixels->stride >= texel * pixels->width;
    for (int i = 0; is_written && i < count; i++) {
        sco_rect rect = sco_wlr_rect_of(boxes[i]);
        const unsigned char *data = pixels->data;
        is_written =
            rect.x >= 0 && rect.y >= 0 &&
            sco_wlr_texture_write(texture, rect, data + rect.y * pixels->stride + rect.x * texel,
                                  pixels->stride, NULL);
    }
    return is_written;
}

/* After a refusal wlroots makes a new texture, which reports whatever is wrong. */
static bool update_from_buffer(struct wlr_texture *base, struct wlr_buffer *source,
                               const pixman_region32_t *damage)
{
    sco_wlr_texture *texture = sco_wlr_texture_of(base);
    sco_shm_desc pixels;
    if (!sco_wlr_texture_is_writable(texture) ||
        !sco_wlr_buffer_access(source, WLR_BUFFER_DATA_PTR_ACCESS_READ, &pixels, NULL))
        return false;
    bool updated = write_damage(texture, &pixels, damage);
    wlr_buffer_end_data_ptr_access(source);
    return updated;
}

static bool read_pixels(struct wlr_texture *base,
                        const struct wlr_texture_read_pixels_options *options)
{
    const sco_wlr_texture *texture = sco_wlr_texture_of(base);
    struct wlr_box box;
    wlr_texture_read_pixels_options_get_src_box(options, base, &box);
    sco_wlr_memory to = {options->data, options->format, options->stride, options->dst_x,
                         options->dst_y};
    sco_error error;
    return sco_wlr_read(texture->renderer, &texture->picture,
                        (sco_rect){box.x, box.y, box.width, box.height}, &to, &error) ||
           sco_wlr_report(texture->renderer, "read pixels", &error);
}

static uint32_t preferred_read_format(struct wlr_texture *base)
{
    return sco_wlr_read_format(&sco_wlr_texture_of(base)->picture);
}

static const struct wlr_texture_impl texture_impl = {
    .update_from_buffer = update_from_buffer,
    .read_pixels = read_pixels,
    .preferred_read_format = preferred_read_format,
    .destroy = sco_wlr_texture_release,
};

void sco_wlr_texture_init(sco_wlr_texture *texture)
{
    wlr_texture_init(&texture->base, &texture->renderer->base, &texture_impl,
                     texture->picture.width, texture->picture.height);
}

sco_wlr_texture *sco_wlr_texture_of(struct wlr_texture *base)
{
    return base && base->impl == &texture_impl ? (sco_wlr_texture *)base : NULL;
}
