/* Upright clips melt into one rectangle. The others form a chain that the shader walks. */
#include "canvas/canvas.h"

/* Larger than any target, and small enough that a float still counts whole pixels. */
static const float far_away = 1 << 20;

sco_clip sco_canvas_clip(const sco_canvas *canvas)
{
    if (canvas->clips.count)
        return canvas->clips.items[canvas->clips.count - 1];
    return (sco_clip){{0, 0, far_away, far_away}};
}

static bool add_shaped(sco_canvas *canvas, sco_bounds box, float radius, sco_clip *clip)
{
    const sco_affine *frame = &canvas->transform;
    sco_affine inverse = sco_affine_invert(frame);
    sco_shaped_clip shaped = {
        .inverse = {inverse.x.x, inverse.x.y, inverse.y.x, inverse.y.y},
        .box = {box.left, box.top, box.right, box.bottom},
        .origin = {frame->origin.x, frame->origin.y},
        .radius = fminf(radius, fminf(box.right - box.left, box.bottom - box.top) / 2),
        .parent = clip->shaped,
    };
    if (!sco_array_push(canvas->host, &canvas->shaped_clips, shaped))
        return false;
    clip->shaped = (uint32_t)canvas->shaped_clips.count;
    return true;
}

void sco_canvas_push_clip(sco_canvas *canvas, sco_area area, float radius)
{
    sco_error error;
    if (!SCO_CHECK_FINITE(&error, SCO_SIDES(area), radius)) {
        sco_canvas_fail(canvas, "a clip", &error);
        area = (sco_area){0};
    }
    sco_bounds box = sco_bounds_of(area);
    bool shows = !sco_bounds_is_empty(box) && isnormal(sco_affine_determinant(&canvas->transform));
    sco_clip clip = sco_canvas_clip(canvas);
    clip.bounds = shows ? sco_bounds_meet(clip.bounds, sco_affine_bounds(&canvas->transform, box))
                        : (sco_bounds){0};

    bool is_shaped = shows && (radius > 0 || !sco_affine_is_upright(&canvas->transform));
    if ((is_shaped && !add_shaped(canvas, box, radius, &clip)) ||
        !sco_array_push(canvas->host, &canvas->clips, clip))
        sco_canvas_fail_memory(canvas);
}

void sco_canvas_pop_clip(sco_canvas *canvas)
{
    if (canvas->clips.count)
        canvas->clips.count--;
    else
        sco_canvas_fail(canvas, "a clip",
                        &(sco_error){SCO_ERROR_USAGE, "it was popped and not pushed"});
}
