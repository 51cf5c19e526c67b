/* Restates a layer in the target's pixels. */
#include <string.h>

#include "base/hash.h"
#include "canvas/compose/composer.h"

/* Beyond any output, and near enough that a float still counts half pixels. */
static const float far_away = 1 << 21;
static const float most_blur = 128;
/* A Gaussian about as wide as a pixel, which smooths the edge of a hard shadow. */
static const float least_softness = 0.3f;

/* A descriptor with its defaults resolved. */
typedef struct reading {
    const sco_composer *composer;
    sco_layer_desc desc;
    sco_canvas_source source;
    sco_point size;
    sco_bounds crop;
    sco_bounds box;   /* in the upright output's pixels */
    sco_area shown;   /* where the crop lies there, which may be a pixel short or long */
    bool is_unscaled; /* each pixel is one texel */
} reading;

static float snap(float units, float scale)
{
    return (float)SCO_CLAMP(floor((double)units * scale + 0.5), -far_away, far_away);
}

static sco_bounds snap_area(const sco_output_desc *output, sco_area area)
{
    sco_bounds edges = sco_bounds_of(area);
    return (sco_bounds){snap(edges.left - output->origin.x, output->scale),
                        snap(edges.top - output->origin.y, output->scale),
                        snap(fmaxf(edges.right, edges.left) - output->origin.x, output->scale),
                        snap(fmaxf(edges.bottom, edges.top) - output->origin.y, output->scale)};
}

static sco_pixel_box box_around(sco_bounds bounds)
{
    const float most = 2 * far_away;
    bounds = sco_bounds_meet(bounds, (sco_bounds){-most, -most, most, most});
    if (sco_bounds_is_empty(bounds))
        return (sco_pixel_box){0};
    return (sco_pixel_box){(int32_t)floorf(bounds.left), (int32_t)floorf(bounds.top),
                           (int32_t)ceilf(bounds.right), (int32_t)ceilf(bounds.bottom)};
}

static sco_pixel_box in_target(const reading *layer, sco_bounds upright)
{
    if (sco_bounds_is_empty(upright))
        return (sco_pixel_box){0};
    return box_around(sco_affine_bounds(&layer->composer->to_target, upright));
}

static bool check(const sco_layer_desc *desc, sco_error *error)
{
    const sco_layer_filter *filter = desc->filter;
    if ((unsigned)desc->orientation > SCO_FLIPPED_270)
        return sco_fail(error, SCO_ERROR_USAGE, "its orientation is unknown");
    if ((desc->opaque_count && !desc->opaque) || (desc->damage_count && !desc->damage) ||
        (filter && filter->data_size && !filter->data))
        return sco_fail(error, SCO_ERROR_USAGE, "it has a count or a size with no array");
    if (filter && (!filter->pipeline.id || !desc->image.id))
        return sco_fail(error, SCO_ERROR_USAGE, "its filter needs a pipeline and an image");
    return SCO_CHECK_FINITE(error, SCO_SIDES(desc->box), SCO_SIDES(desc->crop),
                            SCO_SIDES(desc->outline), SCO_CHANNELS(desc->color),
                            SCO_CHANNELS(desc->border_color), SCO_CHANNELS(desc->shadow_color),
                            desc->transparency, desc->radius, desc->border, desc->shadow_softness,
                            desc->shadow_offset.x, desc->shadow_offset.y, desc->blur);
}

static bool resolve(reading *layer, sco_error *error)
{
    sco_layer_desc *desc = &layer->desc;
    const sco_output_desc *output = &layer->composer->output;
    layer->source = (sco_canvas_source){desc->image, desc->scaling, .alpha = desc->alpha,
                                        .srgb_floats = desc->srgb_floats};
    if (desc->image.id &&
        (!sco_source_resolve(layer->composer->gpu, &layer->source, &layer->size, error) ||
         !sco_crop_read(desc->crop, layer->size, &layer->crop, error)))
        return false;

    sco_bounds crop = layer->crop;
    sco_point turned = {crop.right - crop.left, crop.bottom - crop.top};
    if (desc->orientation % 2)
        turned = (sco_point){turned.y, turned.x};
    if (desc->box.width == 0 && desc->box.height == 0)
        desc->box = (sco_area){desc->box.x, desc->box.y, turned.x, turned.y};
    if (desc->outline.width == 0 && desc->outline.height == 0)
        desc->outline = desc->box;

    sco_bounds box = layer->box = snap_area(output, desc->box);
    layer->is_unscaled = sco_is_whole(crop.left) && sco_is_whole(crop.top) &&
                         sco_is_whole(crop.right) && sco_is_whole(crop.bottom) &&
                         fabsf(desc->box.width * output->scale - turned.x) < 1 &&
                         fabsf(desc->box.height * output->scale - turned.y) < 1;
    layer->shown = (sco_area){box.left, box.top, box.right - box.left, box.bottom - box.top};
    if (layer->is_unscaled)
        layer->shown = (sco_area){box.left, box.top, turned.x, turned.y};
    return true;
}

static sco_color fade(sco_color color, float opacity)
{
    return (sco_color){color.r * opacity, color.g * opacity, color.b * opacity, color.a * opacity};
}

static void read_texels(const reading *layer, sco_look *look)
{
    const sco_layer_desc *desc = &layer->desc;
    sco_bounds crop = layer->crop;
    bool is_sideways = desc->orientation % 2;
    sco_point own = {is_sideways ? layer->shown.height : layer->shown.width,
                     is_sideways ? layer->shown.width : layer->shown.height};
    sco_affine frame = sco_affine_within(&layer->composer->to_target,
                                         sco_affine_orient(desc->orientation, layer->shown));
    sco_affine stretch = {{(crop.right - crop.left) / own.x, 0},
                          {0, (crop.bottom - crop.top) / own.y},
                          {crop.left, crop.top}};
    look->to_texels = sco_affine_within(&stretch, sco_affine_invert(&frame));
    look->texels = box_around(crop);
    look->paint = layer->is_unscaled || desc->scaling == SCO_FILTER_NEAREST ? SCO_PAINT_NEAREST
                                                                            : SCO_PAINT_LINEAR;
    look->encoding = layer->source.encoding;
    look->alpha = desc->alpha;
    if (desc->filter) {
        look->filter_reach = SCO_MIN(desc->filter->reach, (uint32_t)far_away);
        look->filter_key =
            sco_hash(desc->filter->data, desc->filter->data_size, desc->filter->pipeline.id) | 1;
    }
}

static void read_effects(const reading *layer, sco_bounds outline, float opacity, sco_look *look)
{
    const sco_layer_desc *desc = &layer->desc;
    float scale = layer->composer->output.scale;
    float shorter = fminf(outline.right - outline.left, outline.bottom - outline.top);
    float border = desc->border > 0 ? fmaxf(snap(desc->border, scale), 1) : 0;
    look->radius = SCO_CLAMP(desc->radius * scale, 0.0f, shorter / 2);
    look->border = (int32_t)border;
    look->border_color = fade(desc->border_color, opacity);
    look->blur = SCO_CLAMP(desc->blur * scale, 0.0f, most_blur);
    if (desc->shadow_color.a <= 0)
        return;
    sco_point offset = {snap(desc->shadow_offset.x, scale), snap(desc->shadow_offset.y, scale)};
    look->caster = in_target(
        layer, (sco_bounds){outline.left - border + offset.x, outline.top - border + offset.y,
                            outline.right + border + offset.x, outline.bottom + border + offset.y});
    look->shadow_color = desc->shadow_color;
    look->softness = SCO_CLAMP(desc->shadow_softness * scale, least_softness, far_away);
}

static sco_look read_look(const reading *layer)
{
    const sco_layer_desc *desc = &layer->desc;
    sco_bounds outline = snap_area(&layer->composer->output, desc->outline);
    sco_look look = {.outline = in_target(layer, outline),
                     .content = in_target(layer, sco_bounds_meet(outline, layer->box))};
    if (sco_box_is_empty(look.outline))
        return look;
    float opacity = SCO_CLAMP(1 - desc->transparency, 0.0f, 1.0f);
    look.color = fade(desc->image.id ? (sco_color){1, 1, 1, 1} : desc->color, opacity);
    if (desc->image.id && !sco_box_is_empty(look.content))
        read_texels(layer, &look);
    read_effects(layer, outline, opacity, &look);
    return look;
}

/* An edge of an opaque rectangle, as a share of the box's side, in pixels from the box's start. It
 * is moved `inwards`, clear of any texel that is not wholly inside. */
static float opaque_edge(float share, float side, float margin, float inwards)
{
    if (share <= 0 || share >= 1)
        return share <= 0 ? -far_away : far_away;
    const float slack = 1.0f / 256; /* for rounding */
    return ceilf(inwards * share * side + margin - slack) * inwards;
}

static sco_zone read_solid(const reading *layer, const sco_look *look)
{
    const sco_layer_desc *desc = &layer->desc;
    if (look->color.a < 1)
        return SCO_NO_ZONE;
    if (look->paint == SCO_PAINT_COLOR || look->alpha == SCO_IMAGE_OPAQUE)
        return sco_zone_of(look->content);

    const sco_affine *steps = &look->to_texels;
    float texel = 1 / fminf(fabsf(steps->x.x + steps->x.y), fabsf(steps->y.x + steps->y.y));
    float margin = layer->is_unscaled ? 0 : 1.5f * texel;
    sco_area shown = layer->shown;
    sco_zone solid = SCO_NO_ZONE;
    for (size_t i = 0; i < desc->opaque_count && i < SCO_ZONE_FEW; i++) {
        sco_rect rect = desc->opaque[i];
        float right = (float)rect.x + (float)rect.width;
        float bottom = (float)rect.y + (float)rect.height;
        sco_bounds inside = {
            shown.x + opaque_edge((float)rect.x / desc->box.width, shown.width, margin, 1),
            shown.y + opaque_edge((float)rect.y / desc->box.height, shown.height, margin, 1),
            shown.x + opaque_edge(right / desc->box.width, shown.width, margin, -1),
            shown.y + opaque_edge(bottom / desc->box.height, shown.height, margin, -1)};
        sco_zone_add_box(&solid, sco_box_meet(in_target(layer, inside), look->content));
    }
    return solid;
}

/* The pixels that these texels reach. */
static sco_pixel_box pixels_of(const sco_look *look, sco_pixel_box texels)
{
    texels = sco_box_meet(texels, look->texels);
    if (sco_box_is_empty(texels))
        return texels;
    /* The outermost texels are repeated up to the box's edge. */
    float spread = look->paint == SCO_PAINT_LINEAR ? 0.5f : 0;
    sco_bounds reach = {(float)texels.x1 - (texels.x1 == look->texels.x1 ? 2 : spread),
                        (float)texels.y1 - (texels.y1 == look->texels.y1 ? 2 : spread),
                        (float)texels.x2 + (texels.x2 == look->texels.x2 ? 2 : spread),
                        (float)texels.y2 + (texels.y2 == look->texels.y2 ? 2 : spread)};
    sco_affine from_texels = sco_affine_invert(&look->to_texels);
    return sco_box_meet(box_around(sco_affine_bounds(&from_texels, reach)), look->content);
}

static void damage_texels(sco_layer *layer, sco_rect rect)
{
    sco_pixel_box texels = box_around(sco_bounds_of(
        (sco_area){(float)rect.x, (float)rect.y, (float)rect.width, (float)rect.height}));
    if (sco_box_is_empty(texels))
        return;
    int32_t reach = (int32_t)layer->look.filter_reach;
    texels = sco_box_meet(sco_box_grow(texels, reach, reach), layer->size);
    layer->filtered.stale = sco_box_join(layer->filtered.stale, texels);
    sco_zone_add_box(&layer->damage, pixels_of(&layer->look, texels));
    sco_zone_simplify(&layer->damage);
}

static sco_format find_copy_format(const reading *layer, const sco_look *look)
{
    const sco_affine *steps = &look->to_texels;
    sco_image_desc *image = SCO_IMAGE_DESC();
    bool is_copyable =
        layer->is_unscaled && steps->x.x == 1 && steps->y.y == 1 && !look->filter_key &&
        sco_image_describe(layer->composer->gpu, layer->desc.image, image, NULL) &&
        (image->usage & SCO_IMAGE_COPY) && look->encoding == sco_format_encoding(image->format);
    return is_copyable ? image->format : SCO_FORMAT_NONE;
}

sco_zone sco_zone_without_corners(sco_pixel_box box, float radius)
{
    int32_t corner = (int32_t)ceilf(radius);
    sco_zone zone = sco_zone_of(sco_box_grow(box, -corner, 0));
    sco_zone_add_box(&zone, sco_box_grow(box, 0, -corner));
    return zone;
}

sco_pixel_box sco_look_shadow_extent(const sco_look *look)
{
    int32_t reach = (int32_t)ceilf(SCO_GAUSSIAN_REACH * look->softness);
    return sco_box_grow(look->caster, reach, reach);
}

static bool have_same_bytes(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

static void change_look(sco_layer *layer, const sco_look *look, sco_zone solid)
{
    if (look->blur != layer->look.blur ||
        !have_same_bytes(&look->outline, &layer->look.outline, sizeof look->outline))
        sco_backdrop_spoil(layer);
    if (look->filter_key != layer->look.filter_key)
        layer->filtered.stale = layer->size;
    layer->look = *look;
    layer->extent = sco_box_join(sco_box_grow(look->outline, look->border, look->border),
                                 sco_look_shadow_extent(look));
    sco_zone_finish(&layer->solid);
    layer->solid = solid;
    sco_zone_finish(&layer->hides);
    layer->hides = sco_zone_without_corners(look->outline, look->radius);
    if (look->blur <= 0)
        sco_zone_meet(&layer->hides, &solid);
}

static bool keep_filter(sco_composer *composer, sco_filtered *kept, const sco_layer_filter *filter)
{
    if (!sco_array_resize(composer->host, &kept->data, filter->data_size))
        return false;
    if (filter->data_size)
        memcpy(kept->data.items, filter->data, filter->data_size);
    kept->pipeline = filter->pipeline;
    return true;
}

bool sco_layer_read(sco_composer *composer, sco_layer *layer, const sco_layer_desc *desc,
                    sco_error *error)
{
    reading given = {composer, *desc};
    if (!check(desc, error) || !resolve(&given, error))
        return false;
    if (desc->filter && !keep_filter(composer, &layer->filtered, desc->filter))
        return sco_fail_memory(error);

    sco_look look = read_look(&given);
    sco_zone solid = read_solid(&given, &look);
    layer->size = (sco_pixel_box){0, 0, (int32_t)given.size.x, (int32_t)given.size.y};
    layer->copy_format = find_copy_format(&given, &look);
    layer->old_extent = layer->extent;
    layer->is_changed = !have_same_bytes(&look, &layer->look, sizeof look) ||
                        !sco_zone_equals(&solid, &layer->solid) || layer->hides.is_broken;
    if (layer->is_changed)
        change_look(layer, &look, solid);
    else
        sco_zone_finish(&solid);
    if (look.blur <= 0)
        sco_kept_image_drop(composer, &layer->backdrop.image);
    if (!look.filter_key)
        sco_kept_image_drop(composer, &layer->filtered.image);

    sco_zone_set(&layer->damage, (sco_pixel_box){0});
    for (size_t i = 0; i < desc->damage_count; i++)
        damage_texels(layer, desc->damage[i]);
    if (!desc->damage_count && desc->image.id != layer->image.id)
        damage_texels(layer, sco_box_rect(layer->size));
    layer->image = desc->image;
    return true;
}
