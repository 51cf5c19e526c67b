#include <string.h>

#include "base/desc.h"
#include "base/srgb.h"
#include "canvas/canvas.h"

_Static_assert(SCO_TEXELS_PREMULTIPLIED == SCO_IMAGE_PREMULTIPLIED &&
                   SCO_TEXELS_STRAIGHT == SCO_IMAGE_STRAIGHT &&
                   SCO_TEXELS_OPAQUE == SCO_IMAGE_OPAQUE,
               "the shaders take a sco_image_alpha as it is");

uint32_t sco_format_encoding(sco_format format)
{
    if (sco_format_is_float(format))
        return SCO_TEXELS_LIGHT;
    return sco_format_is_srgb(format) ? SCO_TEXELS_DECODED : SCO_TEXELS_SRGB;
}

sco_color sco_color_in_space(sco_color color, bool linear_light)
{
    if (!linear_light || color.a <= 0)
        return color;
    return (sco_color){sco_decode_srgb(color.r / color.a) * color.a,
                       sco_decode_srgb(color.g / color.a) * color.a,
                       sco_decode_srgb(color.b / color.a) * color.a, color.a};
}

bool sco_source_resolve(sco_gpu *gpu, sco_canvas_source *source, sco_point *size, sco_error *error)
{
    sco_image_desc *image = SCO_IMAGE_DESC();
    if ((unsigned)source->filter > SCO_FILTER_NEAREST || (unsigned)source->alpha > SCO_IMAGE_OPAQUE)
        return sco_fail(error, SCO_ERROR_USAGE, "its filter or its kind of alpha is unknown");
    if (!sco_image_describe(gpu, source->image, image, error))
        return false;
    if (image->type != SCO_IMAGE_2D || image->samples > 1)
        return sco_fail(error, SCO_ERROR_USAGE, "\"%s\" is not a 2D image of one sample",
                        image->label);
    source->encoding = sco_format_encoding(image->format);
    if (source->srgb_floats && source->encoding == SCO_TEXELS_LIGHT)
        source->encoding = SCO_TEXELS_SRGB;
    *size = (sco_point){(float)image->width, (float)image->height};
    return true;
}

bool sco_crop_read(sco_area given, sco_point size, sco_bounds *crop, sco_error *error)
{
    *crop = sco_bounds_of(given);
    crop->right = given.width != 0 ? crop->right : size.x;
    crop->bottom = given.height != 0 ? crop->bottom : size.y;
    return (!sco_bounds_is_empty(*crop) && crop->left >= 0 && crop->top >= 0 &&
            crop->right <= size.x && crop->bottom <= size.y) ||
           sco_fail(error, SCO_ERROR_USAGE, "the crop of %gx%g at %g,%g is not inside its %gx%g",
                    given.width, given.height, given.x, given.y, size.x, size.y);
}

/* Whether each pixel's centre is a texel's, so that filtering could only blur. */
static bool lines_up(const sco_affine *frame, const sco_canvas_item *item)
{
    return sco_affine_is_upright(frame) && fabsf(frame->x.x + frame->x.y) == item->paint[0] &&
           fabsf(frame->y.x + frame->y.y) == item->paint[1] && sco_is_whole(frame->origin.x) &&
           sco_is_whole(frame->origin.y) && sco_is_whole(item->paint[2]) &&
           sco_is_whole(item->paint[3]);
}

/* Narrows one axis of the item's crop to the centres of a level's texels that lie wholly inside
 * `least` to `most`. False if there are none. The image's own edges need no guard. */
static bool narrow_to_level(float crop[4], size_t axis, float least, float most, uint32_t side,
                            uint32_t level)
{
    float texel = (float)side / (float)SCO_MAX(side >> level, 1);
    if (least > 0)
        crop[axis] = fmaxf(crop[axis], (ceilf(least / texel) + 0.5f) * texel);
    if (most < (float)side)
        crop[2 + axis] = fminf(crop[2 + axis], (floorf(most / texel) - 0.5f) * texel);
    return crop[axis] <= crop[2 + axis];
}

/* The texels of smaller levels reach across a crop's edge. So it is sampled farther in, and no
 * level is used that is too coarse for it. */
static void keep_mips_inside(sco_canvas_item *item, const sco_affine *frame, sco_bounds crop,
                             const sco_image_desc *image)
{
    /* The level of detail, as item.vert finds it. */
    float across = hypotf(frame->y.y * item->paint[0], frame->x.y * item->paint[1]);
    float down = hypotf(frame->y.x * item->paint[0], frame->x.x * item->paint[1]);
    float detail = log2f(fmaxf(across, down) / fabsf(sco_affine_determinant(frame)));
    for (uint32_t level = 1; level < image->mips && (float)(level - 1) < detail; level++) {
        float narrowed[4];
        memcpy(narrowed, item->crop, sizeof narrowed);
        if (!narrow_to_level(narrowed, 0, crop.left, crop.right, image->width, level) ||
            !narrow_to_level(narrowed, 1, crop.top, crop.bottom, image->height, level)) {
            item->origin[3] = detail - (float)(level - 1);
            return;
        }
        memcpy(item->crop, narrowed, sizeof narrowed);
    }
}

static bool add_image(sco_canvas *canvas, const sco_stamp_desc *desc, sco_error *error)
{
    sco_canvas_source source = {desc->image, desc->filter, .alpha = desc->alpha,
                                .srgb_floats = desc->srgb_floats};
    sco_point size;
    sco_bounds crop;
    if ((unsigned)desc->orientation > SCO_FLIPPED_270)
        return sco_fail(error, SCO_ERROR_USAGE, "its orientation is unknown");
    if (!SCO_CHECK_FINITE(error, SCO_SIDES(desc->box), SCO_SIDES(desc->crop), desc->transparency,
                          desc->radius) ||
        !sco_source_resolve(canvas->gpu, &source, &size, error) ||
        !sco_crop_read(desc->crop, size, &crop, error))
        return false;

    bool is_sideways = desc->orientation % 2;
    sco_area box = desc->box;
    if (box.width == 0 && box.height == 0) {
        box.width = is_sideways ? crop.bottom - crop.top : crop.right - crop.left;
        box.height = is_sideways ? crop.right - crop.left : crop.bottom - crop.top;
    }
    sco_bounds own = {0, 0, is_sideways ? box.height : box.width,
                      is_sideways ? box.width : box.height};
    if (sco_bounds_is_empty(own))
        return true;
    sco_affine frame =
        sco_affine_within(&canvas->transform, sco_affine_orient(desc->orientation, box));
    float opacity = 1 - desc->transparency;
    sco_canvas_item item =
        sco_item_make(&frame, own, (sco_color){opacity, opacity, opacity, opacity});
    sco_item_map_texels(&item, crop);
    for (size_t i = 0; i < 4; i++)
        item.radii[i] = SCO_CLAMP(desc->radius, 0.0f, fminf(own.right, own.bottom) / 2);
    if (lines_up(&frame, &item))
        source.filter = SCO_FILTER_NEAREST;
    sco_image_desc *image = SCO_IMAGE_DESC();
    if (source.filter == SCO_FILTER_LINEAR &&
        sco_image_describe(canvas->gpu, source.image, image, NULL))
        keep_mips_inside(&item, &frame, crop, image);
    sco_item_add(canvas, &item, SCO_ITEM_IMAGE | (desc->radius > 0 ? SCO_ITEM_DECORATED : 0),
                 &source);
    return true;
}

void sco_canvas_image(sco_canvas *canvas, const sco_stamp_desc *given)
{
    sco_stamp_desc desc;
    sco_error error;
    if (!sco_desc_read(&desc, given, &error) || !add_image(canvas, &desc, &error))
        sco_canvas_fail(canvas, "an image", &error);
}
