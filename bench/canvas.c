/* How many draws, and how much time, a busy canvas takes. See docs/performance.md. */
#include <stdio.h>

#include <scoria/canvas.h>
#include <scoria/stats.h>

#include "bench.h"

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    THINGS = 10000,
    ROUNDS = 7,
};

static uint32_t next(uint32_t *seed)
{
    *seed = *seed * 1664525 + 1013904223;
    return *seed >> 8;
}

/* Returns how many things it added. */
static int add_something(sco_canvas *canvas, sco_image icons, uint32_t *seed)
{
    float x = (float)(next(seed) % (WIDTH - 40));
    float y = (float)(next(seed) % (HEIGHT - 24));
    sco_area box = {x, y, 32, 20};
    sco_color color = sco_rgba(next(seed) << 8 | 0xc0);
    uint32_t kind = next(seed) % 7;
    if (kind < 4)
        sco_canvas_rect(canvas,
                        SCO_SHAPE_DESC(.box = box, .color = color, .radius = kind ? 5 : 0,
                                       .border = kind == 2, .border_color = sco_rgba(~0u),
                                       .gradient = kind == 3, .start = {x, y}, .end = {x + 32, y}));
    else if (kind == 4)
        sco_canvas_line(canvas,
                        SCO_LINE_DESC(.from = {x, y}, .to = {x + 32, y + 20}, .color = color));
    else if (kind == 5)
        sco_canvas_image(canvas, SCO_STAMP_DESC(.image = icons, .box = box,
                                                .crop = {(float)(next(seed) % 2), 0, 1, 1}));
    else
        sco_canvas_text(canvas, SCO_TEXT_DESC(.text = "Scoria", .color = color, .x = x, .y = y,
                                              .size = 12 + (float)(next(seed) % 4)));
    return kind == 6 ? 6 : 1;
}

static void fill(sco_canvas *canvas, sco_image icons)
{
    uint32_t seed = 1;
    sco_canvas_clear(canvas);
    for (int added = 0; added < THINGS;) {
        bool clips = next(&seed) % 10 == 0;
        if (clips)
            sco_canvas_push_clip(canvas, (sco_area){0, 0, WIDTH, HEIGHT}, 40);
        added += add_something(canvas, icons, &seed);
        if (clips)
            sco_canvas_pop_clip(canvas);
    }
}

int main(void)
{
    sco_gpu *gpu = sco_gpu_create(SCO_GPU_DESC(.profile = SCO_PROFILE_OFFSCREEN), &error);
    MUST(gpu);
    sco_canvas *canvas = sco_canvas_create(gpu, &error);
    sco_image target = sco_image_create(
        gpu, SCO_IMAGE_DESC(.width = WIDTH, .height = HEIGHT, .format = SCO_FORMAT_RGBA8), &error);
    sco_image icons = sco_image_create(
        gpu,
        SCO_IMAGE_DESC(.width = 2, .height = 1, .format = SCO_FORMAT_RGBA8,
                       .data = (uint32_t[]){0xff0000ff, 0xff00ff00}, .data_size = 8),
        &error);
    MUST(canvas && target.id && icons.id);

    double building[ROUNDS];
    double whole[ROUNDS];
    for (int round = -1; round < ROUNDS; round++) {
        uint64_t start = sco_now();
        fill(canvas, icons);
        sco_frame *frame = sco_frame_begin(gpu);
        sco_canvas_draw(canvas, frame, SCO_CANVAS_DRAW_DESC(.target = target));
        MUST(sco_frame_submit(frame, &error));
        building[round < 0 ? 0 : round] = milliseconds_since(start);
        MUST(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error));
        whole[round < 0 ? 0 : round] = milliseconds_since(start);
    }
    sco_stats stats = {.struct_size = sizeof stats};
    MUST(sco_gpu_stats(gpu, &stats, &error));
    printf("%s\n%d mixed shapes and glyphs at %dx%d\n", sco_gpu_info(gpu)->name, THINGS, WIDTH,
           HEIGHT);
    printf("  draws: %llu\n  to build and submit %.2f ms, until drawn %.1f ms\n",
           (unsigned long long)stats.draws, median(building, ROUNDS), median(whole, ROUNDS));
    sco_canvas_destroy(canvas);
    sco_gpu_destroy(gpu);
    return 0;
}
