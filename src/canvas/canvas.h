/* What a canvas holds. Each section names the file that looks after it. */
#pragma once

#include <scoria/canvas.h>
#include <scoria/commands.h>

#include "base/array.h"
#include "base/error.h"
#include "base/map.h"
#include "canvas/geometry.h"
#include "canvas/shaders/shared.h"

/* clips.c */

typedef struct sco_clip {
    sco_bounds bounds; /* in the target */
    uint32_t shaped;   /* the innermost sco_shaped_clip, or 0 */
} sco_clip;

sco_clip sco_canvas_clip(const sco_canvas *canvas);

/* images.c */

/* An image as a batch samples it. Zeroed is none. */
typedef struct sco_canvas_source {
    sco_image image;
    sco_filter filter;
    uint32_t encoding; /* SCO_TEXELS_ */
    sco_image_alpha alpha;
    bool srgb_floats;
} sco_canvas_source;

/* Checks the source, sets its encoding, and gives the image's size. */
bool sco_source_resolve(sco_gpu *gpu, sco_canvas_source *source, sco_point *size, sco_error *error);
/* Resolves a crop's defaults, and checks that it is inside an image of this size. */
bool sco_crop_read(sco_area given, sco_point size, sco_bounds *crop, sco_error *error);
uint32_t sco_format_encoding(sco_format format);
/* The colour as a target that blends in this space takes it. */
sco_color sco_color_in_space(sco_color color, bool linear_light);

static inline bool sco_source_equals(const sco_canvas_source *a, const sco_canvas_source *b)
{
    return a->image.id == b->image.id && a->filter == b->filter && a->alpha == b->alpha &&
           a->encoding == b->encoding;
}

/* items.c */

/* What one draw covers: a run of items, or of the triangles' indices. */
typedef struct sco_canvas_batch {
    bool is_triangles;
    uint32_t first;
    uint32_t count;
    uint32_t features; /* SCO_ITEM_FEATURES bits */
    bool is_large;     /* it has an item that is too large to shade with features that it lacks */
    sco_canvas_source source;
    sco_clip clip; /* of triangles */
} sco_canvas_batch;

/* An item with its frame, box and colour. */
sco_canvas_item sco_item_make(const sco_affine *frame, sco_bounds box, sco_color color);
void sco_color_pack(sco_color color, uint32_t words[2]);
/* Has it show part of an image, with `crop` stretched over its box. */
void sco_item_map_texels(sco_canvas_item *item, sco_bounds crop);
/* Clips it and adds it to a batch, unless it cannot show. `source` may be NULL. */
void sco_item_add(sco_canvas *canvas, sco_canvas_item *item, uint32_t kind,
                  const sco_canvas_source *source);

/* pipelines.c: each is made on first use, and lasts as long as the canvas. */

sco_pipeline sco_canvas_pipeline(sco_canvas *canvas, const sco_canvas_batch *batch,
                                 bool linear_light, sco_error *error);
/* Where a map of pipelines keeps this one, whose id is 0 at first. NULL when memory is short. */
sco_pipeline *sco_pipeline_map_slot(sco_gpu *gpu, sco_map *pipelines, uint32_t key,
                                    sco_error *error);
void sco_pipeline_map_finish(sco_gpu *gpu, sco_map *pipelines);

/* canvas.c */

struct sco_canvas {
    sco_gpu *gpu;
    sco_host *host;
    sco_error error; /* the first since it was cleared */

    sco_affine transform;
    SCO_ARRAY(sco_clip) clips; /* a stack */
    SCO_ARRAY(sco_shaped_clip) shaped_clips;
    SCO_ARRAY(sco_canvas_item) items;
    SCO_ARRAY(sco_canvas_vertex) vertices; /* in the target */
    SCO_ARRAY(uint32_t) indices;
    SCO_ARRAY(sco_canvas_batch) batches;

    sco_map pipelines;
    sco_image white;
    sco_sampler samplers[2]; /* by sco_filter */
    SCO_ARRAY(struct sco_twin_view {
        sco_image of;
        sco_image view;
    }) twins;
    SCO_ARRAY(unsigned char) scratch;
    struct sco_typesetter *typesetter; /* NULL until there is text */
};

/* Makes the error the canvas's, after "WHAT: ", unless it has one. */
void sco_canvas_fail(sco_canvas *canvas, const char *what, sco_error *error);
void sco_canvas_fail_memory(sco_canvas *canvas);
/* Fails unless all the numbers are finite. */
bool sco_check_finite(const float *numbers, size_t count, sco_error *error);
#define SCO_CHECK_FINITE(error, ...) \
    sco_check_finite((const float[]){__VA_ARGS__}, SCO_COUNT(((const float[]){__VA_ARGS__})), error)
#define SCO_CHANNELS(value) (value).r, (value).g, (value).b, (value).a
#define SCO_SIDES(area) (area).x, (area).y, (area).x + (area).width, (area).y + (area).height
