#include "canvas/easel.h"

#include <math.h>

#include <scoria/stats.h>

sco_canvas *canvas;
sco_image target;
static const uint8_t *shown;

int open_easel(void **state)
{
    if (open_device(state))
        return -1;
    canvas = sco_canvas_create(gpu, &error);
    target = sco_image_create(
        gpu, SCO_IMAGE_DESC(.width = SIDE, .height = SIDE, .format = SCO_FORMAT_RGBA8), &error);
    return canvas && target.id ? 0 : -1;
}

int close_easel(void **state)
{
    sco_canvas_destroy(canvas);
    return close_device(state);
}

int clear_easel(void **state)
{
    sco_canvas_clear(canvas);
    return 0;
}

static bool draw(sco_canvas_draw_desc *desc)
{
    desc->target = desc->target.id ? desc->target : target;
    sco_frame *frame = sco_frame_begin(gpu);
    sco_canvas_draw(canvas, frame, desc);
    sco_canvas_clear(canvas);
    bool drawn = sco_frame_submit(frame, &error);
    shown = read_image(desc->target);
    return drawn;
}

void show_with(sco_canvas_draw_desc *desc)
{
    assert_ok(draw(desc), &error);
}

void show_failure(sco_error_code code, const char *words)
{
    assert_false(draw(SCO_CANVAS_DRAW_DESC()));
    assert_error(&error, code, words);
}

const uint8_t *at(int x, int y)
{
    return shown + (ptrdiff_t)4 * (y * SIDE + x);
}

double ink(int left, int top, int right, int bottom)
{
    double sum = 0;
    for (int y = top; y < bottom; y++) {
        for (int x = left; x < right; x++)
            sum += at(x, y)[3] / 255.0;
    }
    return sum;
}

uint64_t last_draws(void)
{
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return stats.draws;
}

sco_image make_picture(sco_format format, uint32_t width, uint32_t height, const void *texels)
{
    sco_image image = sco_image_create(
        gpu,
        SCO_IMAGE_DESC(.format = format, .width = width, .height = height, .data = texels,
                       .data_size = sco_format_size(format, width, height)),
        &error);
    assert_ok(image.id, &error);
    return image;
}

double encode(double light)
{
    return light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

double decode(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}
