/* Rectangles, and lines, which are rectangles in a frame along them. */
#include "base/desc.h"
#include "canvas/canvas.h"

static bool check_shape(const sco_shape_desc *desc, sco_error *error)
{
    return SCO_CHECK_FINITE(error, SCO_SIDES(desc->box), desc->radius, desc->border, desc->start.x,
                            desc->start.y, desc->end.x, desc->end.y, SCO_CHANNELS(desc->color),
                            SCO_CHANNELS(desc->end_color), SCO_CHANNELS(desc->border_color)) &&
           sco_check_finite(desc->radii, 4, error) &&
           ((unsigned)desc->gradient <= SCO_GRADIENT_RADIAL ||
            sco_fail(error, SCO_ERROR_USAGE, "its gradient is of an unknown kind"));
}

void sco_canvas_rect(sco_canvas *canvas, const sco_shape_desc *given)
{
    sco_shape_desc desc;
    sco_error error;
    if (!sco_desc_read(&desc, given, &error) || !check_shape(&desc, &error)) {
        sco_canvas_fail(canvas, "a rectangle", &error);
        return;
    }
    sco_canvas_item item = sco_item_make(&canvas->transform, sco_bounds_of(desc.box), desc.color);
    const float *radii = desc.radii;
    bool has_radii = radii[0] != 0 || radii[1] != 0 || radii[2] != 0 || radii[3] != 0;
    float most = fminf(desc.box.width, desc.box.height) / 2;
    for (size_t i = 0; i < 4; i++)
        item.radii[i] = SCO_CLAMP(has_radii ? radii[i] : desc.radius, 0.0f, most);
    item.origin[2] = fmaxf(desc.border, 0);
    sco_color_pack(desc.end_color, &item.colors[2]);
    sco_color_pack(desc.border_color, item.rest);
    item.paint[0] = desc.start.x;
    item.paint[1] = desc.start.y;
    item.paint[2] = desc.end.x;
    item.paint[3] = desc.end.y;

    static const uint32_t gradients[] = {0, SCO_ITEM_LINEAR_GRADIENT, SCO_ITEM_RADIAL_GRADIENT};
    bool is_decorated = has_radii || desc.radius > 0 || desc.border > 0 || desc.gradient;
    sco_item_add(canvas, &item, is_decorated ? SCO_ITEM_DECORATED | gradients[desc.gradient] : 0,
                 NULL);
}

void sco_canvas_line(sco_canvas *canvas, const sco_line_desc *given)
{
    sco_line_desc desc;
    sco_error error;
    if (!sco_desc_read(&desc, given, &error) ||
        !SCO_CHECK_FINITE(&error, desc.from.x, desc.from.y, desc.to.x, desc.to.y, desc.width,
                          SCO_CHANNELS(desc.color))) {
        sco_canvas_fail(canvas, "a line", &error);
        return;
    }
    sco_point run = {desc.to.x - desc.from.x, desc.to.y - desc.from.y};
    float length = hypotf(run.x, run.y);
    sco_point along = length > 0 ? (sco_point){run.x / length, run.y / length} : (sco_point){1, 0};
    sco_affine frame =
        sco_affine_within(&canvas->transform, (sco_affine){along, {-along.y, along.x}, desc.from});

    float half = SCO_OR(desc.width, 1) / 2;
    float cap = desc.round ? half : 0;
    sco_canvas_item item =
        sco_item_make(&frame, (sco_bounds){-cap, -half, length + cap, half}, desc.color);
    for (size_t i = 0; i < 4; i++)
        item.radii[i] = cap;
    sco_item_add(canvas, &item, desc.round ? SCO_ITEM_DECORATED : 0, NULL);
}
