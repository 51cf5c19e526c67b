/* Draws a desktop of N small windows with every effect: all of it, and then as each moves in turn.
 * growth.sh times it. */
#include <stdio.h>
#include <stdlib.h>

#include <scoria/compose.h>

#include "bench.h"

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    FRAMES = 10,
};

static void list_layers(sco_composer *composer, uint32_t count, uint32_t frame)
{
    sco_composer_begin(composer, SCO_OUTPUT_DESC(.width = WIDTH, .height = HEIGHT));
    for (uint32_t i = 0; i < count; i++) {
        uint32_t place = (i + 1) * 2654435761u;
        float x = (float)((place >> 8) % (WIDTH - 48) + (i % FRAMES < frame));
        sco_composer_add(composer,
                         SCO_LAYER_DESC(.id = i + 1, .color = sco_rgba(place | 0x80),
                                        .box = {x, (float)((place >> 19) % (HEIGHT - 32)), 48, 32},
                                        .radius = 4, .blur = i % 4 ? 0 : 4, .shadow_softness = 2,
                                        .shadow_color = sco_rgba(0x80)));
    }
    MUST(sco_composer_end(composer, NULL, &error));
}

int main(int argc, char **argv)
{
    long count = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
    if (count < 1 || count > 1000000) {
        fputs("Usage: bench-layers COUNT\n", stderr);
        return 2;
    }
    sco_gpu *gpu = sco_gpu_create(SCO_GPU_DESC(.profile = SCO_PROFILE_OFFSCREEN), &error);
    MUST(gpu);
    sco_composer *composer = sco_composer_create(gpu, &error);
    sco_image target = sco_image_create(
        gpu, SCO_IMAGE_DESC(.format = SCO_FORMAT_BGRA8, .width = WIDTH, .height = HEIGHT), &error);
    MUST(composer && target.id);
    for (uint32_t i = 0; i < FRAMES; i++) {
        list_layers(composer, (uint32_t)count, i);
        sco_frame *frame = sco_frame_begin(gpu);
        sco_composer_draw(composer, frame, SCO_COMPOSE_DESC(.target = target, .age = 1));
        MUST(sco_frame_submit(frame, &error));
    }
    MUST(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error));
    sco_composer_destroy(composer);
    sco_gpu_destroy(gpu);
    return 0;
}
