/* Boxes and sets of pixels, over pixman's regions. */
#pragma once

#include <scoria/frame.h>

#include <pixman.h>

#include "base/util.h"

/* From x1, y1 up to x2, y2, which are outside. */
typedef pixman_box32_t sco_pixel_box;

/* Running out of memory breaks a zone, and every zone that is made from it. So only the code that
 * uses the result has to look. */
typedef struct sco_zone {
    pixman_region32_t region;
    bool is_broken;
} sco_zone;

/* Work on a zone takes time by its boxes, so those that may be too large keep to this many. */
enum {
    SCO_ZONE_FEW = 64
};

static inline bool sco_box_is_empty(sco_pixel_box box)
{
    return box.x1 >= box.x2 || box.y1 >= box.y2;
}

static inline sco_pixel_box sco_box_meet(sco_pixel_box a, sco_pixel_box b)
{
    return (sco_pixel_box){SCO_MAX(a.x1, b.x1), SCO_MAX(a.y1, b.y1), SCO_MIN(a.x2, b.x2),
                           SCO_MIN(a.y2, b.y2)};
}

static inline sco_pixel_box sco_box_join(sco_pixel_box a, sco_pixel_box b)
{
    if (sco_box_is_empty(a) || sco_box_is_empty(b))
        return sco_box_is_empty(a) ? b : a;
    return (sco_pixel_box){SCO_MIN(a.x1, b.x1), SCO_MIN(a.y1, b.y1), SCO_MAX(a.x2, b.x2),
                           SCO_MAX(a.y2, b.y2)};
}

static inline sco_pixel_box sco_box_grow(sco_pixel_box box, int32_t x, int32_t y)
{
    return (sco_pixel_box){box.x1 - x, box.y1 - y, box.x2 + x, box.y2 + y};
}

static inline sco_rect sco_box_rect(sco_pixel_box box)
{
    return (sco_rect){box.x1, box.y1, box.x2 - box.x1, box.y2 - box.y1};
}

/* Each of these two makes a new zone, which is to be finished. */
sco_zone sco_zone_of(sco_pixel_box box);
sco_zone sco_zone_within(const sco_zone *zone, sco_pixel_box box);
#define SCO_NO_ZONE sco_zone_of((sco_pixel_box){0})
void sco_zone_finish(sco_zone *zone);
/* Also mends a broken zone. */
void sco_zone_set(sco_zone *zone, sco_pixel_box box);

void sco_zone_add(sco_zone *zone, const sco_zone *other);
void sco_zone_add_box(sco_zone *zone, sco_pixel_box box);
void sco_zone_remove(sco_zone *zone, const sco_zone *other);
void sco_zone_remove_box(sco_zone *zone, sco_pixel_box box);
/* Keeps only what the other has too. */
void sco_zone_meet(sco_zone *zone, const sco_zone *other);
void sco_zone_meet_box(sco_zone *zone, sco_pixel_box box);
/* Fills the zone out to its bounds if it has more than a few boxes. */
void sco_zone_simplify(sco_zone *zone);

/* A box that is divided by `divisor`, rounding outwards, grown by `x` and `y`, and multiplied by
 * `factor`. */
typedef struct sco_spread {
    int32_t divisor;
    int32_t x;
    int32_t y;
    int32_t factor;
} sco_spread;
sco_pixel_box sco_box_spread(sco_pixel_box box, sco_spread spread);
/* A new zone, of each box spread and then cut to `limit`. */
sco_zone sco_zone_spread(const sco_zone *zone, sco_spread spread, sco_pixel_box limit);

bool sco_zone_is_empty(const sco_zone *zone);
bool sco_zone_touches(const sco_zone *zone, sco_pixel_box box);
bool sco_zone_equals(const sco_zone *a, const sco_zone *b);
size_t sco_zone_count(const sco_zone *zone);
uint64_t sco_zone_area(const sco_zone *zone);
const sco_pixel_box *sco_zone_boxes(const sco_zone *zone);

#define SCO_EACH_BOX(box, zone)                                         \
    for (const sco_pixel_box *(box) = sco_zone_boxes(zone),             \
                             *box##_end = (box) + sco_zone_count(zone); \
         (box) < box##_end; (box)++)
