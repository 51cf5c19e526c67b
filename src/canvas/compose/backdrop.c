/* The blur behind a layer. The layers below are painted, shrunk to cells, and blurred across
 * and down into an image that is kept. So a change in the layer, or above it, blurs nothing.
 *
 * The cells lie on the output's grid and not the layer's, so a moving window does not shimmer. */
#include "canvas/compose/composer.h"

typedef struct grid {
    int32_t cell;    /* its side in pixels: a power of two */
    float deviation; /* in cells */
    int32_t taps;
    sco_pixel_box all;  /* the output's cells */
    sco_pixel_box kept; /* those that the layer's pixels are interpolated from */
} grid;

/* From pixels to the cells that they are interpolated from. */
static sco_spread cells_around(const grid *cells)
{
    int32_t neighbours = cells->cell > 1;
    return (sco_spread){cells->cell, neighbours, neighbours, 1};
}

static int32_t cell_of(const sco_look *look)
{
    int32_t cell = 1;
    while (look->blur * SCO_GAUSSIAN_REACH > (float)(SCO_MAX_BLUR_TAPS * cell))
        cell *= 2;
    return cell;
}

bool sco_backdrops_have_same_cells(const sco_layer *a, const sco_layer *b)
{
    return cell_of(&a->look) == cell_of(&b->look);
}

static grid grid_of(const sco_composer *composer, const sco_look *look)
{
    grid cells = {.cell = cell_of(look)};
    /* Shrinking and stretching blur too, by variances of a twelfth and a sixth of a cell. */
    float whole = look->blur / (float)cells.cell;
    cells.deviation = cells.cell > 1 ? sqrtf(whole * whole - 0.25f) : fmaxf(whole, 0.01f);
    cells.taps = (int32_t)ceilf(cells.deviation * SCO_GAUSSIAN_REACH);
    cells.all = sco_box_spread(composer->screen, (sco_spread){cells.cell, 0, 0, 1});
    cells.kept = sco_box_meet(sco_box_spread(look->outline, cells_around(&cells)), cells.all);
    return cells;
}

void sco_backdrop_spoil(sco_layer *layer)
{
    sco_zone_set(&layer->backdrop.stale, (sco_pixel_box){0, 0, INT32_MAX, INT32_MAX});
    sco_zone_set(&layer->backdrop.wanted, (sco_pixel_box){0});
}

void sco_backdrop_damage(const sco_composer *composer, sco_layer *layer, sco_zone *damage)
{
    grid cells = grid_of(composer, &layer->look);
    sco_zone changed =
        sco_zone_spread(damage, (sco_spread){cells.cell, cells.taps, cells.taps, 1}, cells.kept);
    sco_zone_add(&layer->backdrop.stale, &changed);
    sco_zone_simplify(&layer->backdrop.stale);

    sco_zone shows = SCO_NO_ZONE;
    SCO_EACH_BOX (box, &changed) {
        sco_pixel_box pixels = sco_box_spread(*box, (sco_spread){1, 0, 0, cells.cell});
        sco_zone_add_box(&shows, sco_box_grow(pixels, cells.cell / 2, cells.cell / 2));
    }
    shows.is_broken |= changed.is_broken;
    sco_zone_meet_box(&shows, layer->look.outline);
    sco_zone_remove(&shows, &layer->solid);
    sco_zone_remove(damage, &layer->hides);
    sco_zone_add(damage, &shows);
    sco_zone_finish(&changed);
    sco_zone_finish(&shows);
}

sco_format sco_backdrop_format(const sco_composer *composer)
{
    /* Fewer than 8 bits a channel would show as bands. */
    return composer->format == SCO_FORMAT_BGR565 ? SCO_FORMAT_RGBA8 : composer->format;
}

/* The side of the kept image. It stays the same while a window moves, and seldom changes while it
 * is resized. */
static uint32_t kept_side(int32_t pixels, int32_t cell, int32_t all)
{
    return (uint32_t)SCO_MIN(sco_align_up((uint64_t)pixels / (uint64_t)cell + 4, 32),
                             (uint64_t)all);
}

sco_image sco_backdrop_want(sco_composer *composer, sco_layer *layer, const sco_zone *pixels,
                            sco_look *look)
{
    sco_backdrop *backdrop = &layer->backdrop;
    grid cells = grid_of(composer, &layer->look);
    sco_rect outline = sco_box_rect(layer->look.outline);
    sco_image_desc *image =
        SCO_IMAGE_DESC(.label = "backdrop", .format = sco_backdrop_format(composer),
                       .width = kept_side(outline.width, cells.cell, cells.all.x2),
                       .height = kept_side(outline.height, cells.cell, cells.all.y2),
                       .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_TARGET);
    if (!sco_kept_image_fit(composer, &backdrop->image, image))
        sco_backdrop_spoil(layer);
    sco_zone wanted = sco_zone_spread(pixels, cells_around(&cells), cells.kept);
    sco_zone_add(&backdrop->wanted, &wanted);
    sco_zone_simplify(&backdrop->wanted);
    sco_zone_finish(&wanted);

    float step = 1 / (float)cells.cell;
    *look = (sco_look){
        .outline = layer->look.outline,
        .content = layer->look.outline,
        .to_texels = {{step, 0}, {0, step}, {(float)-cells.kept.x1, (float)-cells.kept.y1}},
        .texels = {0, 0, cells.kept.x2 - cells.kept.x1, cells.kept.y2 - cells.kept.y1},
        .color = {1, 1, 1, 1},
        .radius = layer->look.radius,
        .paint = cells.cell > 1 ? SCO_PAINT_LINEAR : SCO_PAINT_NEAREST,
        .encoding = sco_format_encoding(image->format),
        .alpha = SCO_IMAGE_OPAQUE,
    };
    return backdrop->image;
}

sco_zone sco_backdrop_needs(const sco_composer *composer, sco_layer *layer)
{
    sco_backdrop *backdrop = &layer->backdrop;
    if (sco_zone_is_empty(&backdrop->wanted))
        return SCO_NO_ZONE;
    grid cells = grid_of(composer, &layer->look);
    sco_zone_meet(&backdrop->wanted, &backdrop->stale);
    sco_zone_simplify(&backdrop->wanted);
    return sco_zone_spread(&backdrop->wanted, (sco_spread){1, cells.taps, cells.taps, cells.cell},
                           composer->screen);
}

static sco_blur_push gaussian(const grid *cells)
{
    sco_blur_push push = {.last = {(float)cells->all.x2 - 1, (float)cells->all.y2 - 1},
                          .taps = (uint32_t)cells->taps};
    float weights[SCO_MAX_BLUR_TAPS + 1];
    float total = 0;
    for (int32_t i = 0; i <= cells->taps; i++) {
        float away = (float)i / cells->deviation;
        weights[i] = expf(-0.5f * away * away);
        total += weights[i] * (i ? 2.0f : 1.0f);
    }
    for (int32_t i = 0; i <= cells->taps; i++)
        push.weights[i / 4][i % 4] = weights[i] / total;
    return push;
}

/* All jobs share them, so that the frame's images are the same from frame to frame. */
static void fit_steps(const sco_composer *composer, sco_frame *frame, const grid *cells,
                      sco_blur_steps *steps)
{
    if (steps->cell == cells->cell)
        return;
    sco_image_desc *image =
        SCO_IMAGE_DESC(.label = "blur", .format = sco_backdrop_format(composer),
                       .width = (uint32_t)cells->all.x2, .height = (uint32_t)cells->all.y2);
    steps->cell = cells->cell;
    steps->shrunk = cells->cell > 1 ? sco_frame_image(frame, image) : steps->below;
    steps->across = sco_frame_image(frame, image);
}

/* Each step covers what the next will read. */
static void add_shrinking(sco_composer *composer, const sco_layer *layer, sco_image below)
{
    grid cells = grid_of(composer, &layer->look);
    sco_zone zone = sco_zone_spread(&layer->backdrop.wanted,
                                    (sco_spread){1, cells.taps, cells.taps, 1}, cells.all);
    sco_piece piece = {.image = below, .push.blur = {.taps = (uint32_t)cells.cell / 2}};
    sco_piece_add(composer, &piece, (sco_paint){SCO_PAINT_SHRINK}, &zone);
    sco_zone_finish(&zone);
}

static void add_blur_across(sco_composer *composer, const sco_layer *layer, sco_image shrunk)
{
    grid cells = grid_of(composer, &layer->look);
    sco_zone zone =
        sco_zone_spread(&layer->backdrop.wanted, (sco_spread){1, 0, cells.taps, 1}, cells.all);
    sco_piece piece = {.image = shrunk, .push.blur = gaussian(&cells)};
    piece.push.blur.step[0] = 1;
    sco_piece_add(composer, &piece, (sco_paint){SCO_PAINT_BLUR}, &zone);
    sco_zone_finish(&zone);
}

static void add_blur_down(sco_composer *composer, sco_layer *layer, sco_image across)
{
    grid cells = grid_of(composer, &layer->look);
    sco_zone *wanted = &layer->backdrop.wanted;
    sco_piece piece = {.image = across, .push.blur = gaussian(&cells)};
    piece.push.blur.step[1] = 1;
    piece.push.blur.origin[0] = (float)cells.kept.x1;
    piece.push.blur.origin[1] = (float)cells.kept.y1;
    sco_zone_remove(&layer->backdrop.stale, wanted);
    pixman_region32_translate(&wanted->region, -cells.kept.x1, -cells.kept.y1);
    sco_piece_add(composer, &piece, (sco_paint){SCO_PAINT_BLUR}, wanted);
    sco_zone_set(wanted, (sco_pixel_box){0});
}

/* Draws the pieces from `*drawn` on, which is then past them all. */
static void draw_step(sco_composer *composer, sco_frame *frame, const char *label,
                      sco_color_target target, size_t *drawn)
{
    sco_pieces_draw(composer, frame, label, target, *drawn, composer->pieces.count - *drawn);
    *drawn = composer->pieces.count;
}

void sco_backdrops_update(sco_composer *composer, sco_frame *frame, sco_layer *first,
                          sco_blur_steps *steps)
{
    grid cells = grid_of(composer, &first->look);
    fit_steps(composer, frame, &cells, steps);
    size_t drawn = composer->pieces.count;

    for (sco_layer *layer = first; layer && cells.cell > 1; layer = layer->backdrop.next)
        add_shrinking(composer, layer, steps->below);
    draw_step(composer, frame, "shrink", (sco_color_target){steps->shrunk, SCO_LOAD_DISCARD},
              &drawn);
    for (sco_layer *layer = first; layer; layer = layer->backdrop.next)
        add_blur_across(composer, layer, steps->shrunk);
    draw_step(composer, frame, "blur", (sco_color_target){steps->across, SCO_LOAD_DISCARD}, &drawn);
    for (sco_layer *layer = first; layer; layer = layer->backdrop.next) {
        add_blur_down(composer, layer, steps->across);
        draw_step(composer, frame, "blur", (sco_color_target){layer->backdrop.image, SCO_LOAD_KEEP},
                  &drawn);
    }
}
