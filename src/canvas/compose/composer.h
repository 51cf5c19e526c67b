/* What a composer holds. A list goes through these files in turn:
 *
 *   composer.c  keeps the layers from list to list, by their ids
 *   layer.c     restates each in the target's pixels, as a look
 *   damage.c    compares the looks with the last ones, from the bottom up
 *   plan.c      cuts what has to be painted into copies and draws, from the top down
 *   passes.c    gives those to the frame
 *
 * backdrop.c and filter.c keep the images that blurs and filters make. Each is brought up to date
 * only where it is both stale and about to show. */
#pragma once

#include <scoria/compose.h>

#include "canvas/canvas.h"
#include "canvas/compose/shared.h"
#include "canvas/compose/zone.h"

/* All that decides a layer's pixels, but for the texels. It has no padding, so that it can be
 * compared as bytes. */
typedef struct sco_look {
    sco_pixel_box outline;
    sco_pixel_box content; /* the part of the outline that has the image or the colour */
    sco_pixel_box caster;  /* of the shadow */
    sco_affine to_texels;
    sco_pixel_box texels; /* those that the crop touches */
    sco_color color;
    sco_color border_color;
    sco_color shadow_color;
    float radius;
    int32_t border;
    float softness;
    float blur;
    uint32_t paint;    /* SCO_PAINT_ */
    uint32_t encoding; /* SCO_TEXELS_ */
    uint32_t alpha;
    uint32_t filter_reach;
    uint64_t filter_key; /* 0 with no filter */
} sco_look;

/* What lies behind a layer, blurred, at one texel for each cell of the output. */
typedef struct sco_backdrop {
    sco_image image;
    sco_zone stale;         /* in cells */
    sco_zone wanted;        /* by the draw that is being planned */
    struct sco_layer *next; /* whose backdrop is blurred in the same passes */
} sco_backdrop;

typedef struct sco_filtered {
    sco_pipeline pipeline;
    SCO_ARRAY(unsigned char) data;
    sco_image image;
    sco_pixel_box stale; /* in texels */
    bool is_wanted;
} sco_filtered;

typedef struct sco_layer {
    uint64_t key;
    uint64_t list; /* the number of the last list that has it */
    size_t place;  /* in the last list that was ended, or SIZE_MAX */
    bool keeps_order;

    sco_look look;
    sco_pixel_box extent; /* of all that it paints */
    sco_zone solid;       /* where its image or colour is opaque, before the corners are cut */
    sco_zone hides;       /* where nothing below shows as it is */
    sco_image image;
    sco_pixel_box size;     /* of the image */
    sco_format copy_format; /* NONE unless texels can be copied to pixels */

    /* How it differs from the last list. */
    bool is_changed;
    sco_pixel_box old_extent;
    sco_zone damage;

    sco_backdrop backdrop;
    sco_filtered filtered;
} sco_layer;

typedef SCO_ARRAY(sco_layer *) sco_layer_list;

/* One draw: some boxes, painted alike. */
typedef struct sco_piece {
    sco_pipeline pipeline; /* none for a clear */
    sco_image image;
    sco_image backdrop; /* for SCO_PAINT_BACKED */
    uint32_t first_box;
    uint32_t box_count;
    union {
        sco_layer_push layer;
        sco_blur_push blur;
    } push;
} sco_piece;

typedef struct sco_copy {
    sco_image image;
    sco_region from;
    sco_region to;
} sco_copy;

/* The painting of the layers from one blur up to the next, or up to the top. Its pieces are in
 * order from the top down. */
typedef struct sco_job {
    sco_layer *blurred; /* the first whose backdrop is blurred afterwards; NULL for the last job */
    size_t first_piece;
    size_t piece_count;
    size_t first_copy;
    size_t copy_count;
} sco_job;

enum {
    SCO_MAX_AGE = 8
};

struct sco_composer {
    sco_gpu *gpu;
    sco_host *host;
    sco_map pipelines;
    sco_sampler sampler;
    sco_image blank; /* bound by draws that sample nothing */

    sco_output_desc output;
    sco_pixel_box screen; /* all of the target */
    sco_affine to_target; /* from the upright output's pixels */
    bool is_open;
    sco_error error; /* the list's first */
    uint64_t list;   /* its number */
    sco_map by_key;
    sco_layer_list layers;
    sco_layer_list old_layers;

    bool is_all_damaged; /* backdrops too */
    uint64_t failed_frames;
    sco_zone pending;                  /* since the last draw */
    sco_zone history[SCO_MAX_AGE - 1]; /* what each earlier draw changed, the latest first */
    SCO_ARRAY(sco_rect) answer;

    /* The draw that is being planned. */
    sco_format format; /* the target's */
    sco_error draw_error;
    SCO_ARRAY(sco_job) jobs;
    SCO_ARRAY(sco_piece) pieces;
    SCO_ARRAY(sco_copy) copies;
    SCO_ARRAY(sco_bounds) boxes;
    SCO_ARRAY(unsigned char) scratch;
};

/* layer.c */

/* Gives the layer its new look and damage. On failure it is as it was. */
bool sco_layer_read(sco_composer *composer, sco_layer *layer, const sco_layer_desc *desc,
                    sco_error *error);
/* A new zone: the box without the squares that hold its corners. */
sco_zone sco_zone_without_corners(sco_pixel_box box, float radius);
sco_pixel_box sco_look_shadow_extent(const sco_look *look);

/* damage.c */

/* Adds the difference between `old_layers` and `layers` to `pending`. */
void sco_damage_gather(sco_composer *composer);
/* Forgets what targets, backdrops and filtered images hold, if they can no longer be trusted. */
void sco_damage_check(sco_composer *composer);
/* A new zone: what a target of this age lacks. It starts the next draw's damage afresh. */
sco_zone sco_damage_take(sco_composer *composer, uint32_t age);

/* plan.c */

typedef struct sco_target_abilities {
    bool takes_copies;
    bool ignores_alpha;
    bool feeds_blurs; /* they read it as it is painted, and not an image of their own */
} sco_target_abilities;

/* Plans the job that finishes the target, and after it those of the backdrops that it needs. */
void sco_plan_jobs(sco_composer *composer, const sco_zone *zone, sco_target_abilities target);

/* passes.c. A failure here, or while planning, becomes `draw_error`. */

typedef struct sco_paint {
    uint32_t kind; /* SCO_PAINT_ */
    uint32_t encoding;
    uint32_t alpha;
    bool blends;
} sco_paint;

/* Adds a piece for the zone unless it is empty, giving it its pipeline and boxes. */
void sco_piece_add(sco_composer *composer, const sco_piece *piece, sco_paint paint,
                   const sco_zone *zone);
/* Adds a pass that draws a run of pieces, the last first. */
void sco_pieces_draw(sco_composer *composer, sco_frame *frame, const char *label,
                     sco_color_target target, size_t first, size_t count);
void sco_job_paint(sco_composer *composer, sco_frame *frame, const sco_job *job,
                   sco_color_target target);
void sco_draw_fail(sco_composer *composer, const sco_error *error);
void sco_draw_fail_memory(sco_composer *composer);

/* backdrop.c */

void sco_backdrop_spoil(sco_layer *layer);
/* Marks what damage below the layer makes stale, and adds where that shows. */
void sco_backdrop_damage(const sco_composer *composer, sco_layer *layer, sco_zone *damage);
/* Asks for these pixels to be up to date, and gives the look and the image that show them. */
sco_image sco_backdrop_want(sco_composer *composer, sco_layer *layer, const sco_zone *pixels,
                            sco_look *look);
/* A new zone: the pixels below the layer that have to be painted for what is wanted. */
sco_zone sco_backdrop_needs(const sco_composer *composer, sco_layer *layer);
bool sco_backdrops_have_same_cells(const sco_layer *a, const sco_layer *b);
/* The format of what backdrops are made from and kept in. */
sco_format sco_backdrop_format(const sco_composer *composer);

/* The frame's images that a blur goes through. The caller paints `below`, and zeroes the rest. */
typedef struct sco_blur_steps {
    sco_image below;
    sco_image shrunk;
    sco_image across;
    int32_t cell; /* that the last two are sized for */
} sco_blur_steps;
/* Blurs the backdrop of this layer, and of those that follow it by `next`. */
void sco_backdrops_update(sco_composer *composer, sco_frame *frame, sco_layer *first,
                          sco_blur_steps *steps);

/* filter.c */

/* Asks for the filtered image to be up to date, and gives it. */
sco_image sco_filter_want(sco_composer *composer, sco_layer *layer);
void sco_filter_update(sco_frame *frame, sco_layer *layer);

/* composer.c */

/* Makes a kept image anew unless it is as described. True if its contents are still there. */
bool sco_kept_image_fit(sco_composer *composer, sco_image *image, const sco_image_desc *desc);
void sco_kept_image_drop(sco_composer *composer, sco_image *image);
