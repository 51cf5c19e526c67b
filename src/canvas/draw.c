/* Hands a canvas to a frame: finds a pass that blends as asked, and gives it the batches. */
#include <string.h>

#include "base/desc.h"
#include "canvas/canvas.h"
#include "canvas/text/typesetter.h"

typedef struct batch_draw {
    sco_canvas_batch batch;
    sco_pipeline pipeline;
    sco_sampler sampler;
} batch_draw;

/* The frame's copy of a canvas. */
typedef struct draw_list {
    sco_point size; /* of the target */
    sco_image glyphs;
    sco_range items;
    sco_range vertices;
    sco_range indices;
    sco_range shaped_clips;
    size_t count;
    batch_draw draws[];
} draw_list;

static void record_batch(sco_commands *commands, const draw_list *list, const batch_draw *draw)
{
    const sco_canvas_batch *batch = &draw->batch;
    const sco_bounds *clip = &batch->clip.bounds;
    sco_canvas_push push = {{clip->left, clip->top, clip->right, clip->bottom},
                            {2 / list->size.x, 2 / list->size.y},
                            batch->clip.shaped};
    sco_set_pipeline(commands, draw->pipeline);
    sco_push(commands, &push, sizeof push);
    sco_bind_image(commands, SCO_BINDING_IMAGE, batch->source.image, draw->sampler);
    if (!batch->is_triangles) {
        sco_draw(commands, 4, batch->count, 0, batch->first);
        return;
    }
    sco_rect scissor = {(int32_t)clip->left, (int32_t)clip->top};
    scissor.width = (int32_t)ceilf(clip->right) - scissor.x;
    scissor.height = (int32_t)ceilf(clip->bottom) - scissor.y;
    sco_set_scissor(commands, scissor);
    sco_draw_indexed(commands, batch->count, 1, batch->first, 0, 0);
    sco_set_scissor(commands, sco_render_area(commands));
}

static void record_list(sco_commands *commands, void *user)
{
    const draw_list *list = user;
    sco_set_viewport(commands, 0, 0, list->size.x, list->size.y);
    sco_bind_vertices(commands, 0, list->items);
    sco_bind_vertices(commands, 1, list->vertices);
    sco_bind_indices(commands, list->indices, sizeof(uint32_t));
    sco_bind_buffer(commands, SCO_BINDING_CLIPS, list->shaped_clips);
    sco_bind_image(commands, SCO_BINDING_GLYPHS, list->glyphs, (sco_sampler){0});
    for (size_t i = 0; i < list->count; i++)
        record_batch(commands, list, &list->draws[i]);
}

static bool stream(sco_frame *frame, const void *data, size_t size, sco_range *range)
{
    void *room = sco_frame_stream(frame, size, range);
    if (room && size)
        memcpy(room, data, size);
    return room != NULL;
}
#define STREAM(frame, array, range) \
    stream(frame, (array).items, (array).count * sizeof *(array).items, range)

static bool append_to(sco_canvas *canvas, sco_frame *frame, sco_pass *pass, sco_error *error)
{
    sco_image_desc *target = SCO_IMAGE_DESC();
    if (!sco_pass_target(pass, 0).id)
        return sco_fail(error, SCO_ERROR_USAGE, "the pass has no first colour target");
    if (!sco_image_describe(canvas->gpu, sco_pass_target(pass, 0), target, error) ||
        (canvas->typesetter && !sco_glyphs_upload(&canvas->typesetter->glyphs, error)))
        return false;
    size_t size = sizeof(draw_list) + canvas->batches.count * sizeof(batch_draw);
    if (!sco_array_reserve(canvas->host, &canvas->scratch, size))
        return sco_fail_memory(error);
    draw_list *list = (draw_list *)canvas->scratch.items;
    *list = (draw_list){{(float)target->width, (float)target->height}, canvas->white};
    if (canvas->typesetter && canvas->typesetter->glyphs.masks.image.id)
        list->glyphs = canvas->typesetter->glyphs.masks.image;

    bool linear_light = sco_format_encoding(target->format) != SCO_TEXELS_SRGB;
    SCO_EACH (batch, &canvas->batches) {
        batch_draw *draw = &list->draws[list->count++];
        *draw = (batch_draw){*batch, sco_canvas_pipeline(canvas, batch, linear_light, error),
                             canvas->samplers[batch->source.filter]};
        if (!draw->pipeline.id)
            return false;
        sco_pass_read(pass, batch->source.image);
        if (!batch->source.image.id)
            draw->batch.source.image = canvas->white;
    }
    /* A stream that fails has failed the frame. */
    if (list->count && STREAM(frame, canvas->items, &list->items) &&
        STREAM(frame, canvas->vertices, &list->vertices) &&
        STREAM(frame, canvas->indices, &list->indices) &&
        STREAM(frame, canvas->shaped_clips, &list->shaped_clips))
        sco_pass_append(pass, record_list, list, size);
    return true;
}

static bool draw_into(sco_canvas *canvas, sco_frame *frame, const sco_canvas_draw_desc *desc,
                      sco_image image, bool linear_light, sco_error *error)
{
    sco_color clear = sco_color_in_space(desc->clear, linear_light);
    sco_color_target target = {image, desc->load, {SCO_CHANNELS(clear)}};

    sco_pass *pass =
        sco_frame_add_pass(frame, SCO_PASS_DESC(.label = "canvas", .colors = {target}));
    return !pass || append_to(canvas, frame, pass, error);
}

/* Views end with their images, so the ones that are kept may have gone. */
static sco_image find_twin_view(sco_canvas *canvas, sco_image image, sco_format format,
                                sco_error *error)
{
    size_t kept = 0;
    sco_image found = {0};
    SCO_EACH (twin, &canvas->twins) {
        if (!sco_image_describe(canvas->gpu, twin->view, SCO_IMAGE_DESC(), NULL))
            continue;
        found = twin->of.id == image.id ? twin->view : found;
        canvas->twins.items[kept++] = *twin;
    }
    canvas->twins.count = kept;
    if (found.id)
        return found;
    if (!sco_array_reserve(canvas->host, &canvas->twins, kept + 1)) {
        sco_fail_memory(error);
        return found;
    }
    found = sco_image_create_view(canvas->gpu, image, SCO_VIEW_DESC(.format = format), error);
    canvas->twins.items[canvas->twins.count++] = (struct sco_twin_view){image, found};
    return found;
}

static void record_copy(sco_commands *commands, void *user)
{
    const sco_image *images = user;
    sco_copy_image(commands, images[0], NULL, images[1], &(sco_region){.layers = 1});
}

static void add_copy(sco_frame *frame, sco_image to, sco_image from)
{
    sco_image images[] = {to, from};
    sco_frame_add_pass(frame, SCO_PASS_DESC(.label = "canvas copy", .copy = true, .reads = {from},
                                            .writes = {to}, .record = record_copy, .user = images,
                                            .user_size = sizeof images));
}

/* Hardware blends in the space that the format implies, so the other takes the format's twin. */
static bool draw_into_twin(sco_canvas *canvas, sco_frame *frame, const sco_canvas_draw_desc *desc,
                           const sco_image_desc *target, sco_error *error)
{
    sco_format format = sco_format_twin(target->format);
    if (!format || !(target->srgb_views || (target->usage & SCO_IMAGE_COPY)))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "blending \"%s\" in %s takes a format with an sRGB twin, and `srgb_views` "
                        "or SCO_IMAGE_COPY",
                        target->label, desc->linear_light ? "linear light" : "sRGB values");
    if (target->srgb_views) {
        sco_image view = find_twin_view(canvas, desc->target, format, error);
        return view.id && draw_into(canvas, frame, desc, view, desc->linear_light, error);
    }
    sco_image copy = sco_frame_image(
        frame, SCO_IMAGE_DESC(.label = "canvas twin", .format = format, .width = target->width,
                              .height = target->height, .samples = target->samples));
    if (!copy.id)
        return true; /* the frame has the error */
    if (desc->load == SCO_LOAD_KEEP)
        add_copy(frame, copy, desc->target);
    bool drawn = draw_into(canvas, frame, desc, copy, desc->linear_light, error);
    add_copy(frame, desc->target, copy);
    return drawn;
}

static bool draw(sco_canvas *canvas, sco_frame *frame, const sco_canvas_draw_desc *desc,
                 sco_error *error)
{
    if (sco_frame_gpu(frame) != canvas->gpu)
        return sco_fail(error, SCO_ERROR_USAGE, "the frame is another gpu's");
    if (!desc->pass == !desc->target.id)
        return sco_fail(error, SCO_ERROR_USAGE, "it needs either a target or a pass");
    if (desc->pass)
        return append_to(canvas, frame, desc->pass, error);

    sco_image_desc *target = SCO_IMAGE_DESC();
    if (!SCO_CHECK_FINITE(error, SCO_CHANNELS(desc->clear)) ||
        !sco_image_describe(canvas->gpu, desc->target, target, error))
        return false;
    uint32_t encoding = sco_format_encoding(target->format);
    bool blends_light = encoding != SCO_TEXELS_SRGB;
    if (encoding == SCO_TEXELS_LIGHT || blends_light == desc->linear_light)
        return draw_into(canvas, frame, desc, desc->target, blends_light, error);
    return draw_into_twin(canvas, frame, desc, target, error);
}

void sco_canvas_draw(sco_canvas *canvas, sco_frame *frame, const sco_canvas_draw_desc *given)
{
    if (canvas->error.code != SCO_OK)
        sco_frame_fail(frame, &canvas->error);
    sco_canvas_draw_desc desc;
    sco_error error;
    if (sco_desc_read(&desc, given, &error) && draw(canvas, frame, &desc, &error))
        return;
    sco_error_prefix(&error, "canvas");
    sco_frame_fail(frame, &error);
}
