/* Affine frames and upright bounds. */
#pragma once

#include <scoria/canvas.h>

#include <math.h>

/* From some coordinates to the target's: origin + x * `x` + y * `y`. */
typedef struct sco_affine {
    sco_point x;
    sco_point y;
    sco_point origin;
} sco_affine;

#define SCO_IDENTITY ((sco_affine){{1, 0}, {0, 1}, {0, 0}})

typedef struct sco_bounds {
    float left;
    float top;
    float right;
    float bottom;
} sco_bounds;

static inline sco_point sco_affine_step(const sco_affine *frame, sco_point step)
{
    return (sco_point){frame->x.x * step.x + frame->y.x * step.y,
                       frame->x.y * step.x + frame->y.y * step.y};
}

static inline sco_point sco_affine_point(const sco_affine *frame, sco_point point)
{
    sco_point step = sco_affine_step(frame, point);
    return (sco_point){frame->origin.x + step.x, frame->origin.y + step.y};
}

/* `inner` is given in the coordinates of `outer`. */
static inline sco_affine sco_affine_within(const sco_affine *outer, sco_affine inner)
{
    return (sco_affine){sco_affine_step(outer, inner.x), sco_affine_step(outer, inner.y),
                        sco_affine_point(outer, inner.origin)};
}

static inline float sco_affine_determinant(const sco_affine *frame)
{
    return frame->x.x * frame->y.y - frame->x.y * frame->y.x;
}

static inline sco_affine sco_affine_invert(const sco_affine *frame)
{
    float scale = 1 / sco_affine_determinant(frame);
    sco_affine inverse = {{frame->y.y * scale, -frame->x.y * scale},
                          {-frame->y.x * scale, frame->x.x * scale}};
    inverse.origin = sco_affine_step(&inverse, (sco_point){-frame->origin.x, -frame->origin.y});
    return inverse;
}

/* The image's own frame, whose origin is the corner of the box that its top left goes to. */
static inline sco_affine sco_affine_orient(sco_orientation orientation, sco_area box)
{
    sco_affine frame = {{orientation & SCO_FLIPPED ? -1.0f : 1.0f, 0}, {0, 1}};
    for (unsigned turns = orientation % 4; turns > 0; turns--)
        frame = (sco_affine){{frame.x.y, -frame.x.x}, {frame.y.y, -frame.y.x}};
    frame.origin.x = box.x + (frame.x.x + frame.y.x < 0 ? box.width : 0);
    frame.origin.y = box.y + (frame.x.y + frame.y.y < 0 ? box.height : 0);
    return frame;
}

static inline bool sco_is_whole(float value)
{
    return value == floorf(value);
}

/* Whether it keeps boxes upright, as scales and quarter turns do. */
static inline bool sco_affine_is_upright(const sco_affine *frame)
{
    return (frame->x.y == 0 && frame->y.x == 0) || (frame->x.x == 0 && frame->y.y == 0);
}

static inline sco_bounds sco_bounds_of(sco_area area)
{
    return (sco_bounds){area.x, area.y, area.x + area.width, area.y + area.height};
}

static inline sco_bounds sco_affine_bounds(const sco_affine *frame, sco_bounds box)
{
    const sco_point corners[] = {
        {box.left, box.top}, {box.right, box.top}, {box.left, box.bottom}, {box.right, box.bottom}};
    sco_bounds bounds = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < 4; i++) {
        sco_point at = sco_affine_point(frame, corners[i]);
        bounds = (sco_bounds){fminf(bounds.left, at.x), fminf(bounds.top, at.y),
                              fmaxf(bounds.right, at.x), fmaxf(bounds.bottom, at.y)};
    }
    return bounds;
}

static inline sco_bounds sco_bounds_meet(sco_bounds a, sco_bounds b)
{
    return (sco_bounds){fmaxf(a.left, b.left), fmaxf(a.top, b.top), fminf(a.right, b.right),
                        fminf(a.bottom, b.bottom)};
}

static inline bool sco_bounds_is_empty(sco_bounds bounds)
{
    return !(bounds.left < bounds.right && bounds.top < bounds.bottom);
}
