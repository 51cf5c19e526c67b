#include "canvas/canvas.h"

#include "canvas/text/typesetter.h"

static const unsigned char white[4] = {255, 255, 255, 255};

static bool refill_white(void *gpu, uint64_t id, sco_error *error)
{
    return sco_image_write(gpu, (sco_image){id}, NULL, white, sizeof white, error);
}

sco_canvas *sco_canvas_create(sco_gpu *gpu, sco_error *error)
{
    sco_canvas *canvas = SCO_NEW(sco_gpu_host(gpu), sco_canvas);
    if (!canvas) {
        sco_fail_memory(error);
        return NULL;
    }
    canvas->gpu = gpu;
    canvas->host = sco_gpu_host(gpu);
    canvas->transform = SCO_IDENTITY;
    canvas->samplers[SCO_FILTER_NEAREST] =
        sco_sampler_get(gpu,
                        SCO_SAMPLER_DESC(.min_filter = SCO_FILTER_NEAREST,
                                         .mag_filter = SCO_FILTER_NEAREST, .no_mips = true),
                        error);
    if (canvas->samplers[SCO_FILTER_NEAREST].id)
        canvas->white = sco_image_create(
            gpu,
            SCO_IMAGE_DESC(.label = "canvas white", .format = SCO_FORMAT_RGBA8, .width = 1,
                           .height = 1, .data = white, .data_size = sizeof white,
                           .refill = {refill_white, gpu}),
            error);
    if (canvas->white.id)
        return canvas;
    sco_canvas_destroy(canvas);
    return NULL;
}

void sco_canvas_destroy(sco_canvas *canvas)
{
    if (!canvas)
        return;
    sco_host *host = canvas->host;
    SCO_EACH (twin, &canvas->twins) {
        if (sco_image_describe(canvas->gpu, twin->view, SCO_IMAGE_DESC(), NULL))
            sco_image_destroy(canvas->gpu, twin->view);
    }
    sco_typesetter_destroy(canvas->typesetter);
    sco_pipeline_map_finish(canvas->gpu, &canvas->pipelines);
    sco_image_destroy(canvas->gpu, canvas->white);
    sco_array_free(host, &canvas->clips);
    sco_array_free(host, &canvas->shaped_clips);
    sco_array_free(host, &canvas->items);
    sco_array_free(host, &canvas->vertices);
    sco_array_free(host, &canvas->indices);
    sco_array_free(host, &canvas->batches);
    sco_array_free(host, &canvas->twins);
    sco_array_free(host, &canvas->scratch);
    sco_free(host, canvas);
}

void sco_canvas_clear(sco_canvas *canvas)
{
    canvas->error.code = SCO_OK;
    canvas->transform = SCO_IDENTITY;
    canvas->clips.count = 0;
    canvas->shaped_clips.count = 0;
    canvas->items.count = 0;
    canvas->vertices.count = 0;
    canvas->indices.count = 0;
    canvas->batches.count = 0;
    if (canvas->typesetter)
        canvas->typesetter->glyphs.are_held = false;
}

void sco_canvas_set_transform(sco_canvas *canvas, const float matrix[6])
{
    sco_error error;
    if (!matrix) {
        canvas->transform = SCO_IDENTITY;
    } else if (sco_check_finite(matrix, 6, &error)) {
        canvas->transform =
            (sco_affine){{matrix[0], matrix[1]}, {matrix[2], matrix[3]}, {matrix[4], matrix[5]}};
    } else {
        canvas->transform = (sco_affine){0}; /* so that its shapes are left out */
        sco_canvas_fail(canvas, "a transform", &error);
    }
}

void sco_canvas_fail(sco_canvas *canvas, const char *what, sco_error *error)
{
    if (canvas->error.code != SCO_OK)
        return;
    sco_error_prefix(error, "canvas: %s", what);
    canvas->error = *error;
}

void sco_canvas_fail_memory(sco_canvas *canvas)
{
    if (canvas->error.code == SCO_OK)
        sco_fail_memory(&canvas->error);
}

bool sco_check_finite(const float *numbers, size_t count, sco_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(numbers[i]))
            return sco_fail(error, SCO_ERROR_USAGE, "one of its numbers is %g", numbers[i]);
    }
    return true;
}
