#include "canvas/compose/zone.h"

/* Older versions of pixman take no const regions. */
static pixman_region32_t *region_of(const sco_zone *zone)
{
    return (pixman_region32_t *)&zone->region;
}

sco_zone sco_zone_of(sco_pixel_box box)
{
    sco_zone zone = {0};
    if (sco_box_is_empty(box))
        pixman_region32_init(&zone.region);
    else
        pixman_region32_init_with_extents(&zone.region, &box);
    return zone;
}

sco_zone sco_zone_within(const sco_zone *zone, sco_pixel_box box)
{
    sco_zone part = sco_zone_of(box);
    sco_zone_meet(&part, zone);
    return part;
}

void sco_zone_finish(sco_zone *zone)
{
    pixman_region32_fini(&zone->region);
}

void sco_zone_set(sco_zone *zone, sco_pixel_box box)
{
    sco_zone_finish(zone);
    *zone = sco_zone_of(box);
}

static void note(sco_zone *zone, const sco_zone *other, bool succeeded)
{
    zone->is_broken |= other->is_broken || !succeeded;
}

void sco_zone_add(sco_zone *zone, const sco_zone *other)
{
    note(zone, other, pixman_region32_union(&zone->region, &zone->region, region_of(other)));
}

void sco_zone_remove(sco_zone *zone, const sco_zone *other)
{
    note(zone, other, pixman_region32_subtract(&zone->region, &zone->region, region_of(other)));
}

void sco_zone_meet(sco_zone *zone, const sco_zone *other)
{
    note(zone, other, pixman_region32_intersect(&zone->region, &zone->region, region_of(other)));
}

/* A zone of one box holds no memory, so these three need not finish it. */

void sco_zone_add_box(sco_zone *zone, sco_pixel_box box)
{
    sco_zone other = sco_zone_of(box);
    sco_zone_add(zone, &other);
}

void sco_zone_remove_box(sco_zone *zone, sco_pixel_box box)
{
    sco_zone other = sco_zone_of(box);
    sco_zone_remove(zone, &other);
}

void sco_zone_meet_box(sco_zone *zone, sco_pixel_box box)
{
    sco_zone other = sco_zone_of(box);
    sco_zone_meet(zone, &other);
}

void sco_zone_simplify(sco_zone *zone)
{
    if (!zone->is_broken && sco_zone_count(zone) > SCO_ZONE_FEW)
        sco_zone_set(zone, zone->region.extents);
}

static int32_t divide_down(int32_t value, int32_t divisor)
{
    return value / divisor - (value % divisor < 0);
}

sco_pixel_box sco_box_spread(sco_pixel_box box, sco_spread spread)
{
    return (sco_pixel_box){(divide_down(box.x1, spread.divisor) - spread.x) * spread.factor,
                           (divide_down(box.y1, spread.divisor) - spread.y) * spread.factor,
                           (spread.x - divide_down(-box.x2, spread.divisor)) * spread.factor,
                           (spread.y - divide_down(-box.y2, spread.divisor)) * spread.factor};
}

sco_zone sco_zone_spread(const sco_zone *zone, sco_spread spread, sco_pixel_box limit)
{
    sco_zone result = SCO_NO_ZONE;
    result.is_broken = zone->is_broken;
    SCO_EACH_BOX (box, zone)
        sco_zone_add_box(&result, sco_box_meet(sco_box_spread(*box, spread), limit));
    return result;
}

bool sco_zone_is_empty(const sco_zone *zone)
{
    return !zone->is_broken && !sco_zone_count(zone);
}

bool sco_zone_touches(const sco_zone *zone, sco_pixel_box box)
{
    return !sco_box_is_empty(box) &&
           pixman_region32_contains_rectangle(region_of(zone), &box) != PIXMAN_REGION_OUT;
}

bool sco_zone_equals(const sco_zone *a, const sco_zone *b)
{
    /* To pixman, empty regions differ by where they last had something. */
    return (sco_zone_is_empty(a) && sco_zone_is_empty(b)) ||
           (!a->is_broken && !b->is_broken && pixman_region32_equal(region_of(a), region_of(b)));
}

size_t sco_zone_count(const sco_zone *zone)
{
    return (size_t)pixman_region32_n_rects(region_of(zone));
}

uint64_t sco_zone_area(const sco_zone *zone)
{
    uint64_t area = 0;
    SCO_EACH_BOX (box, zone)
        area += (uint64_t)(box->x2 - box->x1) * (uint64_t)(box->y2 - box->y1);
    return area;
}

const sco_pixel_box *sco_zone_boxes(const sco_zone *zone)
{
    return pixman_region32_rectangles(region_of(zone), NULL);
}
