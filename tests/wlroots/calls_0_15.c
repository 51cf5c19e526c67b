/* The rig's drawing, with wlroots 0.15. */
#include <wlr/types/wlr_matrix.h>

#include "wlroots/rig.h"

static void draw_step(struct wlr_renderer *with, const step *step, const struct wlr_box *clip)
{
    struct wlr_box scissor = step->replaces ? step->box : *clip;
    if (step->replaces && clip->width && !wlr_box_intersection(&scissor, &step->box, clip))
        return;
    wlr_renderer_scissor(with, scissor.width ? &scissor : NULL);
    float identity[9];
    float matrix[9];
    wlr_matrix_identity(identity);
    wlr_matrix_project_box(matrix, &step->box, step->transform, 0, identity);
    float alpha = 1 - step->transparency;
    if (step->texture && step->crop.width > 0)
        assert_true(
            wlr_render_subtexture_with_matrix(with, step->texture, &step->crop, matrix, alpha));
    else if (step->texture)
        assert_true(wlr_render_texture_with_matrix(with, step->texture, matrix, alpha));
    else if (step->replaces)
        wlr_renderer_clear(with, step->color);
    else
        wlr_render_quad_with_matrix(with, step->color, matrix);
}

bool draw(struct wlr_renderer *with, struct wlr_buffer *target, const step *steps, size_t count)
{
    if (!wlr_renderer_begin_with_buffer(with, target))
        return false;
    for (const step *step = steps; step < steps + count; step++) {
        draw_step(with, step, &step->clips[0]);
        if (step->clips[1].width)
            draw_step(with, step, &step->clips[1]);
        if (step->destroys)
            wlr_texture_destroy(step->texture);
    }
    wlr_renderer_scissor(with, NULL);
    wlr_renderer_end(with);
    return true;
}

bool update_texture(struct wlr_texture *texture, test_buffer *from, struct wlr_box damage)
{
    return wlr_texture_write_pixels(texture, (uint32_t)from->stride, damage.width, damage.height,
                                    damage.x, damage.y, damage.x, damage.y, from->data);
}

bool read_pixels(struct wlr_buffer *from, struct wlr_box box, test_buffer *to)
{
    assert_true(wlr_renderer_begin_with_buffer(renderer, from));
    uint32_t flags = UINT32_MAX;
    bool read =
        wlr_renderer_read_pixels(renderer, to->fourcc, &flags, (uint32_t)to->stride, box.width,
                                 box.height, box.x, box.y, box.x, box.y, to->data);
    wlr_renderer_end(renderer);
    assert_int_equal(flags, 0);
    return read;
}

uint32_t preferred_read_format(struct wlr_buffer *from)
{
    assert_true(wlr_renderer_begin_with_buffer(renderer, from));
    uint32_t fourcc = renderer->impl->preferred_read_format(renderer);
    wlr_renderer_end(renderer);
    return fourcc;
}

uint32_t buffer_caps(void)
{
    return renderer->impl->get_render_buffer_caps(renderer);
}

bool lists_shm_format(uint32_t fourcc)
{
    size_t count;
    const uint32_t *fourccs = wlr_renderer_get_shm_texture_formats(renderer, &count);
    while (count && fourccs[count - 1] != fourcc)
        count--;
    return count;
}

const struct wlr_drm_format_set *dmabuf_formats(void)
{
    return wlr_renderer_get_dmabuf_texture_formats(renderer);
}
