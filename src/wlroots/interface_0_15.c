/* The renderer interface of wlroots 0.15: a bound buffer, a scissor and matrices. */
#include <drm_fourcc.h>
#include <math.h>
#include <wlr/util/box.h>

#include "wlroots/read.h"
#include "wlroots/target.h"

typedef struct interface {
    sco_wlr_renderer common;
    SCO_ARRAY(uint32_t) shm_fourccs;
    sco_wlr_buffer *bound; /* locked. With none, nothing is drawn */
    sco_wlr_quads quads;
    pixman_region32_t scissor; /* one rectangle, so it holds no memory */
    bool has_scissor;
} interface;

const size_t sco_wlr_renderer_size = sizeof(interface);

static interface *interface_of(struct wlr_renderer *base)
{
    return (interface *)base;
}

static void flush(struct wlr_renderer *base)
{
    interface *self = interface_of(base);
    if (!self->bound)
        return;
    sco_error error;
    if (!sco_wlr_target_draw(self->bound, &self->quads, &error))
        sco_wlr_report(&self->common, "draw", &error);
    sco_wlr_quads_finish(&self->quads);
    sco_wlr_quads_init(&self->quads, &self->common, self->bound->target);
}

static bool bind_buffer(struct wlr_renderer *base, struct wlr_buffer *source)
{
    interface *self = interface_of(base);
    if (self->bound) {
        sco_wlr_quads_finish(&self->quads);
        wlr_buffer_unlock(self->bound->source);
        self->bound = NULL;
    }
    if (!source)
        return true;
    sco_error error;
    self->bound = sco_wlr_target_get(&self->common, source, &error);
    if (!self->bound)
        return sco_wlr_report(&self->common, "draw into a buffer", &error);
    wlr_buffer_lock(source);
    sco_wlr_quads_init(&self->quads, &self->common, self->bound->target);
    return true;
}

static void begin(struct wlr_renderer *base, uint32_t width, uint32_t height)
{
    (void)width;
    (void)height;
    interface_of(base)->has_scissor = false;
}

static void scissor(struct wlr_renderer *base, struct wlr_box *box)
{
    interface *self = interface_of(base);
    self->has_scissor = box != NULL;
    if (box && !wlr_box_empty(box))
        pixman_region32_init_rect(&self->scissor, box->x, box->y, (unsigned)box->width,
                                  (unsigned)box->height);
    else
        pixman_region32_init(&self->scissor);
}

static void add(interface *self, sco_wlr_quad quad, const float matrix[static 9])
{
    for (size_t i = 0; i < 6; i++) {
        /* Products with sines and cosines miss the whole numbers that they mean. */
        float value = matrix[i % 2 * 3 + i / 2];
        quad.matrix[i] = fabsf(value - roundf(value)) < 1e-3f ? roundf(value) : value;
    }
    if (self->bound)
        sco_wlr_quads_add(&self->quads, quad, self->has_scissor ? &self->scissor : NULL);
}

static void clear(struct wlr_renderer *base, const float color[static 4])
{
    interface *self = interface_of(base);
    const sco_wlr_picture *target = &self->quads.target;
    add(self, (sco_wlr_quad){.color = {color[0], color[1], color[2], color[3]}, .replaces = true},
        (const float[9]){(float)target->width, 0, 0, 0, (float)target->height});
}

static void render_quad(struct wlr_renderer *base, const float color[static 4],
                        const float matrix[static 9])
{
    add(interface_of(base), (sco_wlr_quad){.color = {color[0], color[1], color[2], color[3]}},
        matrix);
}

static bool is_whole_multiple(float pixels, double texels)
{
    double ratio = pixels / texels;
    return ratio > 0.5 && fabs(ratio - round(ratio)) * texels < 0.01;
}

static bool render_texture(struct wlr_renderer *base, struct wlr_texture *texture,
                           const struct wlr_fbox *box, const float matrix[static 9], float alpha)
{
    /* This interface names no filter. Whole magnifications stay sharp, as with sway's default. */
    bool is_sharp = is_whole_multiple(hypotf(matrix[0], matrix[3]), box->width) &&
                    is_whole_multiple(hypotf(matrix[1], matrix[4]), box->height);
    sco_wlr_quad quad = {
        .color = {alpha, alpha, alpha, alpha},
        .texture = sco_wlr_texture_of(texture),
        .crop = {(float)box->x, (float)box->y, (float)box->width, (float)box->height},
        .filter = is_sharp ? SCO_FILTER_NEAREST : SCO_FILTER_LINEAR,
    };
    if (!quad.texture || &quad.texture->renderer->base != base)
        return false;
    add(interface_of(base), quad, matrix);
    return true;
}

static uint32_t preferred_read_format(struct wlr_renderer *base)
{
    const sco_wlr_buffer *bound = interface_of(base)->bound;
    return bound ? sco_wlr_read_format(&bound->target) : DRM_FORMAT_INVALID;
}

static bool read_pixels(struct wlr_renderer *base, uint32_t fourcc, uint32_t *flags,
                        uint32_t stride, uint32_t width, uint32_t height, uint32_t from_x,
                        uint32_t from_y, uint32_t to_x, uint32_t to_y, void *data)
{
    interface *self = interface_of(base);
    if (flags)
        *flags = 0;
    if (!self->bound)
        return false;
    flush(base);
    sco_rect rect = {(int32_t)from_x, (int32_t)from_y, (int32_t)width, (int32_t)height};
    sco_error error;
    return sco_wlr_read(&self->common, &self->bound->target, rect,
                        &(sco_wlr_memory){data, fourcc, stride, to_x, to_y}, &error) ||
           sco_wlr_report(&self->common, "read pixels", &error);
}

static const uint32_t *get_shm_formats(struct wlr_renderer *base, size_t *count)
{
    *count = interface_of(base)->shm_fourccs.count;
    return interface_of(base)->shm_fourccs.items;
}

static const struct wlr_drm_format_set *get_dmabuf_formats(struct wlr_renderer *base)
{
    /* With a list and no node, wlr_renderer_init_wl_display would fail. */
    const sco_wlr_renderer *renderer = sco_wlr_renderer_of(base);
    return renderer->drm_fd >= 0 && renderer->dmabuf_formats.len ? &renderer->dmabuf_formats : NULL;
}

static const struct wlr_drm_format_set *get_render_formats(struct wlr_renderer *base)
{
    return &sco_wlr_renderer_of(base)->target_formats;
}

static int get_drm_fd(struct wlr_renderer *base)
{
    return sco_wlr_renderer_of(base)->drm_fd;
}

static uint32_t get_buffer_caps(struct wlr_renderer *base)
{
    return sco_wlr_renderer_of(base)->buffer_caps;
}

static const struct wlr_renderer_impl renderer_impl = {
    .bind_buffer = bind_buffer,
    .begin = begin,
    .end = flush,
    .clear = clear,
    .scissor = scissor,
    .render_subtexture_with_matrix = render_texture,
    .render_quad_with_matrix = render_quad,
    .get_shm_texture_formats = get_shm_formats,
    .get_dmabuf_texture_formats = get_dmabuf_formats,
    .get_render_formats = get_render_formats,
    .preferred_read_format = preferred_read_format,
    .read_pixels = read_pixels,
    .destroy = sco_wlr_renderer_destroy,
    .get_drm_fd = get_drm_fd,
    .get_render_buffer_caps = get_buffer_caps,
    .texture_from_buffer = sco_wlr_texture_create,
};

bool sco_wlr_interface_init(sco_wlr_renderer *renderer)
{
    interface *self = interface_of(&renderer->base);
    size_t count = sco_fourcc_list(renderer->gpu, SCO_IMAGE_SAMPLED, NULL, 0);
    if (!sco_array_resize(renderer->host, &self->shm_fourccs, count))
        return false;
    sco_fourcc_list(renderer->gpu, SCO_IMAGE_SAMPLED, self->shm_fourccs.items, count);
    wlr_renderer_init(&renderer->base, &renderer_impl);
    return true;
}

void sco_wlr_interface_finish(sco_wlr_renderer *renderer)
{
    bind_buffer(&renderer->base, NULL);
    sco_array_free(renderer->host, &interface_of(&renderer->base)->shm_fourccs);
}

sco_wlr_renderer *sco_wlr_renderer_of(struct wlr_renderer *base)
{
    return base && base->impl == &renderer_impl ? &interface_of(base)->common : NULL;
}

static bool is_opaque(struct wlr_texture *base)
{
    return sco_wlr_texture_of(base)->picture.is_opaque;
}

/* This is how a commit's damage arrives, with a stride that nobody has checked. */
static bool write_pixels(struct wlr_texture *base, uint32_t stride, uint32_t width, uint32_t height,
                         uint32_t from_x, uint32_t from_y, uint32_t to_x, uint32_t to_y,
                         const void *data)
{
    sco_wlr_texture *texture = sco_wlr_texture_of(base);
    if (!sco_wlr_texture_is_writable(texture))
        return false;
    if (!width || !height)
        return true;
    uint64_t texel = sco_format_size(sco_fourcc_find(texture->picture.fourcc)->format, 1, 1);
    sco_error error;
    bool written =
        (((uint64_t)from_x + width) * texel <= stride ||
         sco_fail(&error, SCO_ERROR_USAGE, "a stride of %u bytes is too short", stride)) &&
        sco_wlr_texture_write(
            texture, (sco_rect){(int32_t)to_x, (int32_t)to_y, (int32_t)width, (int32_t)height},
            (const unsigned char *)data + (size_t)from_y * stride + from_x * texel, stride, &error);
    return written || sco_wlr_report(texture->renderer, "update a texture", &error);
}

static const struct wlr_texture_impl texture_impl = {
    .is_opaque = is_opaque,
    .write_pixels = write_pixels,
    .destroy = sco_wlr_texture_release,
};

void sco_wlr_texture_init(sco_wlr_texture *texture)
{
    wlr_texture_init(&texture->base, &texture_impl, texture->picture.width,
                     texture->picture.height);
}

sco_wlr_texture *sco_wlr_texture_of(struct wlr_texture *base)
{
    return base && base->impl == &texture_impl ? (sco_wlr_texture *)base : NULL;
}
