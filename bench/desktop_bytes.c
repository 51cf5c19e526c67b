/* Prints the bytes that full redraws of a 1080p desktop of ten windows read and write. */
#include <inttypes.h>
#include <stdio.h>

#include <scoria/compose.h>
#include <scoria/stats.h>

#include "bench.h"
#include "desktop.h"

/* With SCO_IMAGE_COPY it is tracked, so its reads are in the plan. */
static sco_image make_image(sco_gpu *gpu, sco_rect place)
{
    sco_image image = sco_image_create(
        gpu,
        SCO_IMAGE_DESC(.format = SCO_FORMAT_BGRA8, .width = (uint32_t)place.width,
                       .height = (uint32_t)place.height,
                       .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY | SCO_IMAGE_TARGET),
        &error);
    MUST(image.id);
    return image;
}

static void list_layers(sco_composer *composer, const sco_image *images, bool has_effects)
{
    sco_composer_begin(composer, SCO_OUTPUT_DESC(.width = WIDTH, .height = HEIGHT));
    sco_composer_add(composer,
                     SCO_LAYER_DESC(.id = 1, .image = images[0], .alpha = SCO_IMAGE_OPAQUE));
    for (int i = 1; i < LAYERS; i++) {
        sco_rect place = place_of(i);
        sco_layer_desc *window =
            SCO_LAYER_DESC(.id = 1 + (uint64_t)i, .image = images[i],
                           .box = {(float)place.x, (float)place.y},
                           .alpha = has_effects ? SCO_IMAGE_PREMULTIPLIED : SCO_IMAGE_OPAQUE);
        if (has_effects) {
            window->blur = 16;
            window->radius = window->shadow_softness = 10;
            window->shadow_color = sco_rgba(0x00000080);
        }
        sco_composer_add(composer, window);
    }
    MUST(sco_composer_end(composer, NULL, &error));
}

static void redraw(sco_gpu *gpu, sco_composer *composer, sco_image target, const char *name)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_composer_draw(composer, frame, SCO_COMPOSE_DESC(.target = target, .ignores_alpha = true));
    sco_stats stats = {sizeof stats};
    MUST(sco_frame_submit(frame, &error) && sco_gpu_stats(gpu, &stats, &error));
    printf("%s\t%" PRIu64 "\t%" PRIu64 "\n", name, stats.bytes_read, stats.bytes_written);
}

int main(void)
{
    sco_gpu *gpu = sco_gpu_create(SCO_GPU_DESC(.profile = SCO_PROFILE_OFFSCREEN), &error);
    MUST(gpu);
    sco_composer *composer = sco_composer_create(gpu, &error);
    MUST(composer);
    sco_image target = make_image(gpu, (sco_rect){0, 0, WIDTH, HEIGHT});
    sco_image images[LAYERS];
    for (int i = 0; i < LAYERS; i++)
        images[i] = make_image(gpu, place_of(i));

    list_layers(composer, images, false);
    redraw(gpu, composer, target, "Desktop, opaque");
    list_layers(composer, images, true);
    redraw(gpu, composer, target, "Desktop with effects, blurring anew");
    list_layers(composer, images, true);
    redraw(gpu, composer, target, "Desktop with effects, blurs kept");

    sco_composer_destroy(composer);
    sco_gpu_destroy(gpu);
    return 0;
}
