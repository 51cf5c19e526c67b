/* Cuts what has to be painted into copies and draws. Going from the top down, each layer takes what
 * it hides out of the zone, so nothing is painted that will not show. And each part of a layer
 * gets the cheapest way that is right for it. */
#include "canvas/compose/composer.h"

/* Past this many boxes, covered pixels cost less to paint than to keep track of. */
static const size_t most_boxes = 4 * (size_t)SCO_ZONE_FEW;

typedef struct planner {
    sco_composer *composer;
    sco_format copy_format; /* the target's, or NONE if it takes no copies */
    bool ignores_alpha;
    sco_zone left; /* what no layer so far has hidden */
} planner;

static void put_box(vec4 to, sco_box box)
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
    const sco_box *texels = &look->texels;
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
    sco_box has_texels = {look->texels.x1 - x, look->texels.y1 - y, look->texels.x2 - x,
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

/* `core` is the outline without its corners. Copies come before all draws, so a layer may be
 * copied only if it `is_alone`: nothing below is painted where it is opaque. */
static void plan_content(const planner *plan, sco_layer *layer, const sco_zone *core, bool is_alone)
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
    if (is_alone)
        plan_copies(plan, layer, &opaque);

    sco_piece piece = piece_of(composer, look, image);
    sco_piece_add(composer, &piece, paint_of(look, SCO_PAINT_RIM, true), &rim);
    sco_piece_add(composer, &piece, paint_of(look, 0, true), &blended);
    sco_piece_add(composer, &piece, paint_of(look, 0, false), &opaque);
    sco_zone_finish(&rim);
    sco_zone_finish(&blended);
    sco_zone_finish(&opaque);
}

static void plan_backdrop(const planner *plan, sco_layer *layer, const sco_zone *core)
{
    sco_composer *composer = plan->composer;
    sco_zone inside = sco_zone_within(&plan->left, layer->look.outline);
    sco_zone_remove(&inside, &layer->solid);
    if (!sco_zone_is_empty(&inside)) {
        sco_look look;
        sco_image image = sco_backdrop_want(composer, layer, &inside, &look);
        sco_piece piece = piece_of(composer, &look, image);
        sco_zone corners = sco_zone_within(&inside, look.outline);
        sco_zone_remove(&corners, core);
        sco_zone_meet(&inside, core);
        sco_piece_add(composer, &piece, paint_of(&look, SCO_PAINT_RIM, true), &corners);
        sco_piece_add(composer, &piece, paint_of(&look, 0, false), &inside);
        sco_zone_finish(&corners);
    }
    sco_zone_finish(&inside);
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
    plan_content(plan, layer, &core, is_alone);
    if (layer->look.blur > 0)
        plan_backdrop(plan, layer, &core);
    if (layer->look.shadow_color.a > 0)
        plan_shadow(plan, layer);
    if (is_alone)
        sco_zone_remove(&plan->left, &layer->hides);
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

/* One image serves all backdrops. It is painted from the bottom up, and blurred on the way at each
 * layer that needs it, so no layer is painted into it twice. */
static void plan_backdrops(sco_composer *composer)
{
    planner plan = {composer, sco_backdrop_format(composer), true, SCO_NO_ZONE};
    bool has_job = false;
    for (size_t i = composer->layers.count; i-- > 0;) {
        sco_layer *layer = composer->layers.items[i];
        plan_layer(&plan, layer);
        /* By now, all that can show its backdrop has asked for it. */
        sco_zone needs = sco_backdrop_needs(composer, layer);
        if (!sco_zone_is_empty(&needs)) {
            if (has_job)
                close_job(&plan);
            open_job(&plan, layer);
            has_job = true;
            sco_zone_add(&plan.left, &needs);
            if (sco_zone_count(&plan.left) > 2 * most_boxes)
                sco_zone_simplify(&plan.left);
        }
        sco_zone_finish(&needs);
    }
    if (has_job)
        plan_background(&plan);
    else
        sco_zone_finish(&plan.left);
}

void sco_plan_jobs(sco_composer *composer, const sco_zone *zone, bool may_copy, bool ignores_alpha)
{
    composer->jobs.count = composer->pieces.count = 0;
    composer->copies.count = composer->boxes.count = 0;
    planner plan = {composer, may_copy ? composer->format : SCO_FORMAT_NONE, ignores_alpha,
                    sco_zone_within(zone, composer->screen)};
    open_job(&plan, NULL);
    for (size_t i = composer->layers.count; i-- > 0;)
        plan_layer(&plan, composer->layers.items[i]);
    plan_background(&plan);
    plan_backdrops(composer);
}
