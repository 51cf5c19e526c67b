/* Cuts what has to be painted into copies and draws. Going from the top down, each layer takes what
 * it hides out of the zone, so nothing is painted that will not show. And each part of a layer
 * gets the cheapest way that is right for it. */
#include "canvas/compose/composer.h"

/* Past this many boxes, covered pixels cost less to paint than to keep track of. */
static const size_t most_boxes = 4 * (size_t)SCO_ZONE_FEW;

/* Three halve the passes. More make passes so long that a software driver's heap grows and is
 * trimmed again in each. */
static const size_t most_in_group = 3;
static const int64_t small_area = 4096; /* in pixels */

typedef struct planner {
    sco_composer *composer;
    sco_format copy_format; /* the target's, or NONE if it takes no copies */
    bool ignores_alpha;
    sco_zone left; /* what no layer so far has hidden */
} planner;

static void put_box(vec4 to, sco_pixel_box box)
{
    to[0] = (float)box.x1;
    to[1] = (float)box.y1;
    to[2] = (float)box.x2;
    to[3] = (float)box.y2;
}

static void put_color(vec4 to, const sco_composer *composer, sco_color color)
{
    color = sco_color_in_space(color, sco_format_encoding(composer->format) != SCO_TEXELS_SRGB);
    to[0] = color.r;
    to[1] = color.g;
    to[2] = color.b;
    to[3] = color.a;
}

static sco_piece piece_of(const sco_composer *composer, const sco_look *look, sco_image image)
{
    const sco_affine *map = &look->to_texels;
    const sco_pixel_box *texels = &look->texels;
    sco_layer_push push = {
        .origin = {map->origin.x, map->origin.y},
        .axes = {map->x.x, map->x.y, map->y.x, map->y.y},
        .crop = {(float)texels->x1 + 0.5f, (float)texels->y1 + 0.5f, (float)texels->x2 - 0.5f,
                 (float)texels->y2 - 0.5f},
        .radius = look->radius,
        .border = (float)look->border,
        .softness = look->softness,
    };
    put_box(push.content, look->content);
    put_box(push.outline, look->outline);
    put_color(push.color, composer, look->color);
    put_color(push.border_color, composer, look->border_color);
    return (sco_piece){.image = image, .push.layer = push};
}

static sco_paint paint_of(const sco_look *look, uint32_t rim, bool blends)
{
    return (sco_paint){look->paint | rim, look->encoding, blends ? look->alpha : SCO_IMAGE_OPAQUE,
                       blends};
}

/* Takes what can be copied out of an opaque zone. */
static void plan_copies(const planner *plan, const sco_layer *layer, sco_zone *zone)
{
    const sco_look *look = &layer->look;
    if (!plan->copy_format || layer->copy_format != plan->copy_format ||
        (look->alpha == SCO_IMAGE_OPAQUE && !plan->ignores_alpha))
        return;
    int32_t x = (int32_t)look->to_texels.origin.x;
    int32_t y = (int32_t)look->to_texels.origin.y;
    sco_pixel_box has_texels = {look->texels.x1 - x, look->texels.y1 - y, look->texels.x2 - x,
                                look->texels.y2 - y};
    sco_zone copied = sco_zone_within(zone, has_texels);
    SCO_EACH_BOX (box, &copied) {
        sco_region to = {(uint32_t)box->x1, (uint32_t)box->y1};
        sco_region from = {(uint32_t)(box->x1 + x), (uint32_t)(box->y1 + y),
                           (uint32_t)(box->x2 - box->x1), (uint32_t)(box->y2 - box->y1)};
        if (!sco_array_push(plan->composer->host, &plan->composer->copies,
                            (sco_copy){layer->image, from, to}))
            sco_draw_fail_memory(plan->composer);
    }
    sco_zone_remove(zone, &copied);
    sco_zone_finish(&copied);
}

/* What lies behind a layer. */
typedef struct backing {
    sco_zone zone; /* where it is still to be painted */
    sco_look look;
    sco_image image;
} backing;

static backing want_backing(const planner *plan, sco_layer *layer)
{
    if (layer->look.blur <= 0)
        return (backing){SCO_NO_ZONE};
    backing behind = {sco_zone_within(&plan->left, layer->look.outline)};
    sco_zone_remove(&behind.zone, &layer->solid);
    if (!sco_zone_is_empty(&behind.zone))
        behind.image = sco_backdrop_want(plan->composer, layer, &behind.zone, &behind.look);
    return behind;
}

/* Over a backdrop of cells, one draw paints both and does not read the target. */
static void plan_translucent(const planner *plan, const sco_look *look, sco_piece piece,
                             const sco_zone *zone, backing *behind)
{
    sco_paint paint = paint_of(look, 0, true);
    if (behind->look.paint == SCO_PAINT_LINEAR) {
        const sco_affine *map = &behind->look.to_texels;
        sco_pixel_box cells = behind->look.texels;
        int32_t x = (int32_t)-map->origin.x;
        int32_t y = (int32_t)-map->origin.y;
        put_box(piece.push.layer.content, (sco_pixel_box){x, y, x + cells.x2, y + cells.y2});
        piece.push.layer.cells_per_pixel = map->x.x;
        piece.backdrop = behind->image;
        paint.kind |= SCO_PAINT_BACKED;
        paint.blends = false;
        sco_zone_remove(&behind->zone, zone);
    }
    sco_piece_add(plan->composer, &piece, paint, zone);
}

/* Shading the middle of a small layer as its corners are costs less than another draw. */
static bool is_all_rim(const sco_look *look)
{
    sco_rect outline = sco_box_rect(look->outline);
    return (look->radius > 0 || look->border > 0) && look->blur <= 0 &&
           (int64_t)outline.width * outline.height <= small_area;
}

/* `core` is the outline without its corners. Copies come before all draws, so a layer may be
 * copied only if it `is_alone`: nothing below is painted where it is opaque. */
static void plan_content(const planner *plan, sco_layer *layer, const sco_zone *core,
                         backing *behind, bool is_alone)
{
    sco_composer *composer = plan->composer;
    const sco_look *look = &layer->look;
    sco_zone rim =
        sco_zone_within(&plan->left, sco_box_grow(look->outline, look->border, look->border));
    sco_zone blended = sco_zone_within(&rim, look->content);
    sco_zone_meet(&blended, core);
    sco_zone opaque = sco_zone_within(&blended, look->content);
    sco_zone_meet(&opaque, &layer->solid);
    sco_zone_remove(&blended, &opaque);
    sco_image image = look->paint == SCO_PAINT_COLOR ? (sco_image){0} : layer->image;
    if (look->filter_key && !sco_zone_is_empty(&rim))
        image = sco_filter_want(composer, layer);
    sco_zone_remove(&rim, core);
    if (is_all_rim(look)) {
        sco_zone_add(&rim, &blended);
        sco_zone_set(&blended, (sco_pixel_box){0});
    }
    if (is_alone)
        plan_copies(plan, layer, &opaque);

    sco_piece piece = piece_of(composer, look, image);
    sco_piece_add(composer, &piece, paint_of(look, SCO_PAINT_RIM, true), &rim);
    plan_translucent(plan, look, piece, &blended, behind);
    sco_piece_add(composer, &piece, paint_of(look, 0, false), &opaque);
    sco_zone_finish(&rim);
    sco_zone_finish(&blended);
    sco_zone_finish(&opaque);
}

static void plan_backing(const planner *plan, backing *behind, const sco_zone *core)
{
    if (sco_zone_is_empty(&behind->zone))
        return;
    const sco_look *look = &behind->look;
    sco_piece piece = piece_of(plan->composer, look, behind->image);
    sco_zone corners = sco_zone_within(&behind->zone, look->outline);
    sco_zone_remove(&corners, core);
    sco_zone_meet(&behind->zone, core);
    sco_piece_add(plan->composer, &piece, paint_of(look, SCO_PAINT_RIM, true), &corners);
    sco_piece_add(plan->composer, &piece, paint_of(look, 0, false), &behind->zone);
    sco_zone_finish(&corners);
}

static void plan_shadow(const planner *plan, const sco_layer *layer)
{
    sco_look look = layer->look;
    sco_zone zone = sco_zone_within(&plan->left, sco_look_shadow_extent(&look));
    sco_zone behind =
        sco_zone_without_corners(sco_box_grow(look.outline, look.border, look.border),
                                 look.radius > 0 ? look.radius + (float)look.border : 0);
    sco_zone_remove(&zone, &behind);
    look.content = look.caster;
    look.color = look.shadow_color;
    sco_piece piece = piece_of(plan->composer, &look, (sco_image){0});
    sco_piece_add(plan->composer, &piece, (sco_paint){SCO_PAINT_SHADOW, .blends = true}, &zone);
    sco_zone_finish(&zone);
    sco_zone_finish(&behind);
}

static void plan_layer(planner *plan, sco_layer *layer)
{
    if (!sco_zone_touches(&plan->left, layer->extent))
        return;
    bool is_alone = sco_zone_count(&plan->left) <= most_boxes;
    sco_zone core = sco_zone_without_corners(layer->look.outline, layer->look.radius);
    backing behind = want_backing(plan, layer);
    plan_content(plan, layer, &core, &behind, is_alone);
    plan_backing(plan, &behind, &core);
    if (layer->look.shadow_color.a > 0)
        plan_shadow(plan, layer);
    if (is_alone)
        sco_zone_remove(&plan->left, &layer->hides);
    sco_zone_finish(&behind.zone);
    sco_zone_finish(&core);
}

static void open_job(const planner *plan, sco_layer *blurred)
{
    sco_composer *composer = plan->composer;
    sco_job job = {blurred, .first_piece = composer->pieces.count,
                   .first_copy = composer->copies.count};
    if (!sco_array_push(composer->host, &composer->jobs, job))
        sco_draw_fail_memory(composer);
}

static void close_job(const planner *plan)
{
    sco_composer *composer = plan->composer;
    if (composer->draw_error.code != SCO_OK)
        return;
    sco_job *job = &composer->jobs.items[composer->jobs.count - 1];
    job->piece_count = composer->pieces.count - job->first_piece;
    job->copy_count = composer->copies.count - job->first_copy;
}

static void plan_background(planner *plan)
{
    sco_composer *composer = plan->composer;
    sco_piece piece =
        piece_of(composer, &(sco_look){.color = composer->output.background}, (sco_image){0});
    sco_piece_add(composer, &piece, (sco_paint){SCO_PAINT_CLEAR}, &plan->left);
    close_job(plan);
    sco_zone_finish(&plan->left);
}

/* Backdrops that are blurred in the same passes. */
typedef struct blur_group {
    sco_layer *first;
    size_t count;
    sco_zone needs;
} blur_group;

static bool can_join(const blur_group *group, const sco_layer *layer, const sco_zone *needs)
{
    return group->count < most_in_group && sco_backdrops_have_same_cells(group->first, layer) &&
           !sco_zone_touches(&group->needs, needs->region.extents);
}

/* Blurs the group here, over the layers that are still to be planned, and empties it. */
static void settle(planner *plan, blur_group *group)
{
    close_job(plan);
    open_job(plan, group->first);
    sco_zone_add(&plan->left, &group->needs);
    if (sco_zone_count(&plan->left) > 2 * most_boxes)
        sco_zone_simplify(&plan->left);
    sco_zone_finish(&group->needs);
    *group = (blur_group){.needs = SCO_NO_ZONE};
}

/* Plans the layers and the backdrops that they show, all in one image. It is painted from the
 * bottom up and blurred on the way, so no layer is painted into it twice. A blur sinks past the
 * layers that it does not read, and shares its passes with the others that it meets there. */
static void plan_with_backdrops(planner *plan)
{
    sco_composer *composer = plan->composer;
    blur_group group = {.needs = SCO_NO_ZONE};
    for (size_t i = composer->layers.count; i-- > 0;) {
        sco_layer *layer = composer->layers.items[i];
        if (sco_zone_touches(&group.needs, layer->extent))
            settle(plan, &group);
        plan_layer(plan, layer);
        /* By now, all that can show its backdrop has asked for it. */
        sco_zone needs = sco_backdrop_needs(composer, layer);
        if (!sco_zone_is_empty(&needs)) {
            if (group.first && !can_join(&group, layer, &needs))
                settle(plan, &group);
            layer->backdrop.next = group.first;
            group.first = layer;
            group.count++;
            sco_zone_add(&group.needs, &needs);
        }
        sco_zone_finish(&needs);
    }
    if (group.first)
        settle(plan, &group);
    plan_background(plan);
}

void sco_plan_jobs(sco_composer *composer, const sco_zone *zone, sco_target_abilities target)
{
    composer->jobs.count = composer->pieces.count = 0;
    composer->copies.count = composer->boxes.count = 0;
    planner plan = {composer, target.takes_copies ? composer->format : SCO_FORMAT_NONE,
                    target.ignores_alpha, sco_zone_within(zone, composer->screen)};
    open_job(&plan, NULL);
    if (!target.feeds_blurs) {
        for (size_t i = composer->layers.count; i-- > 0;)
            plan_layer(&plan, composer->layers.items[i]);
        plan_background(&plan);
        plan = (planner){composer, sco_backdrop_format(composer), true, SCO_NO_ZONE};
    }
    plan_with_backdrops(&plan);
}
