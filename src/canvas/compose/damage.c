/* Finds what has changed from list to list, and what a target of some age lacks. */
#include <string.h>

#include "canvas/compose/composer.h"

/* A layer keeps its order unless one that was above it is now below it. The others count as removed
 * from their old places and added in the new. */
static void find_order(sco_composer *composer)
{
    SCO_EACH (layer, &composer->old_layers)
        (*layer)->keeps_order = false;
    size_t least = 0;
    SCO_EACH (item, &composer->layers) {
        sco_layer *layer = *item;
        layer->keeps_order = layer->place != SIZE_MAX && layer->place >= least;
        least = layer->keeps_order ? layer->place : least;
    }
}

/* Adds where the old list's layers from `*next` up to `end` were, as all of them have left. */
static void add_leavers(const sco_composer *composer, size_t *next, size_t end, sco_zone *damage)
{
    for (; *next < end; ++*next) {
        const sco_layer *layer = composer->old_layers.items[*next];
        sco_pixel_box was = layer->list == composer->list ? layer->old_extent : layer->extent;
        sco_zone_add_box(damage, sco_box_meet(was, composer->screen));
        sco_zone_simplify(damage);
    }
}

/* From the damage of the layers below, to that with this one on top. */
static void add_layer(const sco_composer *composer, sco_layer *layer, sco_zone *damage)
{
    if (!layer->keeps_order)
        sco_backdrop_spoil(layer);
    if (layer->look.blur > 0)
        sco_backdrop_damage(composer, layer, damage);
    else
        sco_zone_remove(damage, &layer->hides);
    sco_zone_add(damage, &layer->damage);
    if (layer->is_changed && layer->keeps_order)
        sco_zone_add_box(damage, layer->old_extent);
    if (layer->is_changed || !layer->keeps_order)
        sco_zone_add_box(damage, layer->extent);
    sco_zone_meet_box(damage, composer->screen);
    sco_zone_simplify(damage);
}

void sco_damage_gather(sco_composer *composer)
{
    find_order(composer);
    sco_zone damage = SCO_NO_ZONE;
    size_t next_old = 0;
    for (size_t i = 0; i < composer->layers.count; i++) {
        sco_layer *layer = composer->layers.items[i];
        if (layer->keeps_order) {
            add_leavers(composer, &next_old, layer->place, &damage);
            next_old++;
        }
        add_layer(composer, layer, &damage);
        layer->place = i;
    }
    add_leavers(composer, &next_old, composer->old_layers.count, &damage);
    sco_zone_add(&composer->pending, &damage);
    sco_zone_simplify(&composer->pending);
    sco_zone_finish(&damage);
}

void sco_damage_check(sco_composer *composer)
{
    uint64_t failed_frames = sco_gpu_failed_frames(composer->gpu);
    if (!composer->is_all_damaged && !composer->pending.is_broken &&
        composer->failed_frames == failed_frames)
        return;
    composer->is_all_damaged = false;
    composer->failed_frames = failed_frames;
    sco_zone_set(&composer->pending, composer->screen);
    SCO_EACH (layer, &composer->layers) {
        sco_backdrop_spoil(*layer);
        (*layer)->filtered.stale = (*layer)->size;
    }
}

sco_zone sco_damage_take(sco_composer *composer, uint32_t age)
{
    /* The first draw changes everything, so an age from before it needs no care. */
    bool is_known = age > 0 && age <= SCO_MAX_AGE;
    sco_zone zone = sco_zone_of(is_known ? (sco_pixel_box){0} : composer->screen);
    sco_zone_add(&zone, &composer->pending);
    for (uint32_t i = 0; is_known && i + 1 < age; i++)
        sco_zone_add(&zone, &composer->history[i]);
    sco_zone_simplify(&zone);
    sco_zone_meet_box(&zone, composer->screen);

    sco_zone *history = composer->history;
    size_t last = SCO_COUNT(composer->history) - 1;
    sco_zone_finish(&history[last]);
    memmove(&history[1], &history[0], last * sizeof *history);
    history[0] = composer->pending;
    composer->pending = SCO_NO_ZONE;
    return zone;
}
