/* Gives planned pieces their pipelines, and hands them and the copies to a frame. */
#include <string.h>

#include "canvas/compose/composer.h"

#include "blur.frag.h"
#include "box.vert.h"
#include "layer.frag.h"

void sco_draw_fail(sco_composer *composer, const sco_error *error)
{
    if (composer->draw_error.code == SCO_OK)
        composer->draw_error = *error;
}

void sco_draw_fail_memory(sco_composer *composer)
{
    if (composer->draw_error.code == SCO_OK)
        sco_fail_memory(&composer->draw_error);
}

static sco_pipeline find_pipeline(sco_composer *composer, sco_paint paint, sco_error *error)
{
    uint32_t kind = paint.kind & SCO_PAINT_KIND;
    bool has_texels = kind == SCO_PAINT_NEAREST || kind == SCO_PAINT_LINEAR;
    bool linear_light = has_texels && sco_format_encoding(composer->format) != SCO_TEXELS_SRGB;
    if (!has_texels)
        paint.encoding = paint.alpha = 0;
    uint32_t key = paint.kind << 8 | paint.encoding << 4 | paint.alpha << 2 |
                   (uint32_t)linear_light << 1 | paint.blends;
    sco_pipeline *kept = sco_pipeline_map_slot(composer->gpu, &composer->pipelines, key, error);
    if (!kept || kept->id)
        return kept ? *kept : (sco_pipeline){0};

    /* What is skipped would not be drawn again, so it waits for the compiler. */
    sco_pipeline_desc *desc =
        SCO_PIPELINE_DESC(.label = "composer", .vertex = SCO_SPIRV(box_vert),
                          .fragment = SCO_SPIRV(layer_frag), .topology = SCO_TRIANGLE_STRIP,
                          .attributes = {{SCO_FORMAT_RGBA32F}},
                          .vertex_buffers = {{.per_instance = true}},
                          .blend = {{paint.blends ? SCO_BLEND_PREMULTIPLIED : SCO_BLEND_OFF}},
                          .wait = true, .constant_count = 4);
    if (kind == SCO_PAINT_SHRINK || kind == SCO_PAINT_BLUR)
        desc->fragment = (sco_spirv)SCO_SPIRV(blur_frag);
    desc->constants[SCO_CONSTANT_FEATURES] = paint.kind;
    desc->constants[SCO_CONSTANT_LINEAR_LIGHT] = linear_light;
    desc->constants[SCO_CONSTANT_ENCODING] = paint.encoding;
    desc->constants[SCO_CONSTANT_ALPHA] = paint.alpha;
    *kept = sco_pipeline_create(composer->gpu, desc, error);
    return *kept;
}

void sco_piece_add(sco_composer *composer, const sco_piece *piece, sco_paint paint,
                   const sco_zone *zone)
{
    if (sco_zone_is_empty(zone))
        return;
    sco_error error;
    sco_piece added = *piece;
    added.first_box = (uint32_t)composer->boxes.count;
    added.box_count = (uint32_t)sco_zone_count(zone);
    added.image = piece->image.id ? piece->image : composer->blank;
    if (paint.kind != SCO_PAINT_CLEAR &&
        !(added.pipeline = find_pipeline(composer, paint, &error)).id) {
        sco_draw_fail(composer, &error);
        return;
    }
    if (zone->is_broken ||
        !sco_array_reserve(composer->host, &composer->boxes,
                           (size_t)added.first_box + added.box_count) ||
        !sco_array_push(composer->host, &composer->pieces, added)) {
        sco_draw_fail_memory(composer);
        return;
    }
    SCO_EACH_BOX (box, zone)
        composer->boxes.items[composer->boxes.count++] =
            (sco_bounds){(float)box->x1, (float)box->y1, (float)box->x2, (float)box->y2};
}

/* The frame's copy of a run of pieces. */
typedef struct piece_list {
    sco_point size; /* of the target */
    sco_range boxes;
    const sco_bounds *streamed_boxes;
    sco_sampler sampler;
    sco_image blank;
    size_t count;
    sco_piece pieces[];
} piece_list;

static sco_pixel_box box_of(sco_bounds box)
{
    return (sco_pixel_box){(int32_t)box.left, (int32_t)box.top, (int32_t)box.right,
                           (int32_t)box.bottom};
}

static void record_pieces(sco_commands *commands, void *user)
{
    piece_list *list = user;
    sco_set_viewport(commands, 0, 0, list->size.x, list->size.y);
    sco_bind_vertices(commands, 0, list->boxes);
    sco_bind_image(commands, SCO_BINDING_BACKDROP, list->blank, list->sampler);
    for (size_t i = list->count; i-- > 0;) {
        sco_piece *piece = &list->pieces[i];
        uint32_t first = piece->first_box - list->pieces[0].first_box;
        if (!piece->pipeline.id) {
            for (uint32_t box = first; box < first + piece->box_count; box++)
                sco_clear_rect(commands, 0, sco_box_rect(box_of(list->streamed_boxes[box])),
                               piece->push.layer.color);
            continue;
        }
        piece->push.layer.pixel[0] = 2 / list->size.x;
        piece->push.layer.pixel[1] = 2 / list->size.y;
        sco_set_pipeline(commands, piece->pipeline);
        sco_push(commands, &piece->push, sizeof piece->push);
        sco_bind_image(commands, SCO_BINDING_IMAGE, piece->image, list->sampler);
        if (piece->backdrop.id)
            sco_bind_image(commands, SCO_BINDING_BACKDROP, piece->backdrop, list->sampler);
        sco_draw(commands, 4, piece->box_count, 0, first);
    }
}

static sco_rect area_of(const sco_bounds *boxes, size_t count)
{
    sco_pixel_box area = {0};
    for (size_t i = 0; i < count; i++)
        area = sco_box_join(area, box_of(boxes[i]));
    return sco_box_rect(area);
}

/* Room for a pass's data, until the frame has copied it. */
static void *borrow(sco_composer *composer, size_t size)
{
    if (sco_array_reserve(composer->host, &composer->scratch, size))
        return composer->scratch.items;
    sco_draw_fail_memory(composer);
    return NULL;
}

void sco_pieces_draw(sco_composer *composer, sco_frame *frame, const char *label,
                     sco_color_target target, size_t first, size_t count)
{
    size_t size = sizeof(piece_list) + count * sizeof(sco_piece);
    piece_list *list = count ? borrow(composer, size) : NULL;
    sco_image_desc *image = SCO_IMAGE_DESC();
    /* A target that is missing has failed the frame already, and so has a stream. */
    if (!list || !sco_image_describe(composer->gpu, target.image, image, NULL))
        return;
    *list = (piece_list){{(float)image->width, (float)image->height},
                         .sampler = composer->sampler,
                         .blank = composer->blank,
                         .count = count};
    memcpy(list->pieces, &composer->pieces.items[first], count * sizeof(sco_piece));

    const sco_piece *last = &list->pieces[count - 1];
    const sco_bounds *boxes = &composer->boxes.items[list->pieces[0].first_box];
    size_t box_count = last->first_box + last->box_count - list->pieces[0].first_box;
    void *streamed = sco_frame_stream(frame, box_count * sizeof *boxes, &list->boxes);
    if (!streamed)
        return;
    list->streamed_boxes = memcpy(streamed, boxes, box_count * sizeof *boxes);
    sco_pass *pass = sco_frame_add_pass(
        frame, SCO_PASS_DESC(.label = label, .colors = {target}, .area = area_of(boxes, box_count),
                             .record = record_pieces, .user = list, .user_size = size));
    for (size_t i = 0; i < count; i++) {
        sco_pass_read(pass, list->pieces[i].image);
        sco_pass_read(pass, list->pieces[i].backdrop);
    }
}

typedef struct copy_list {
    sco_image target;
    size_t count;
    sco_copy copies[];
} copy_list;

static void record_copies(sco_commands *commands, void *user)
{
    const copy_list *list = user;
    for (const sco_copy *copy = list->copies; copy < list->copies + list->count; copy++)
        sco_copy_image(commands, list->target, &copy->to, copy->image, &copy->from);
}

static void add_copies(sco_composer *composer, sco_frame *frame, const sco_job *job,
                       sco_image target)
{
    size_t size = sizeof(copy_list) + job->copy_count * sizeof(sco_copy);
    copy_list *list = borrow(composer, size);
    if (!list)
        return;
    *list = (copy_list){target, job->copy_count};
    memcpy(list->copies, &composer->copies.items[job->first_copy], list->count * sizeof(sco_copy));
    sco_pass *pass = sco_frame_add_pass(
        frame, SCO_PASS_DESC(.label = "copy layers", .copy = true, .writes = {target},
                             .record = record_copies, .user = list, .user_size = size));
    for (size_t i = 0; i < list->count; i++)
        sco_pass_read(pass, list->copies[i].image);
}

void sco_job_paint(sco_composer *composer, sco_frame *frame, const sco_job *job,
                   sco_color_target target)
{
    if (job->copy_count) {
        add_copies(composer, frame, job, target.image);
        target.load = SCO_LOAD_KEEP;
    }
    sco_pieces_draw(composer, frame, "draw layers", target, job->first_piece, job->piece_count);
}
