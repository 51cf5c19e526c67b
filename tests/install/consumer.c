/* A user's program, in both C and C++. It draws with its own shaders and checks the pixel. */
#include <scoria/commands.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef WITH_import
#include <scoria/picture.h>
#endif
#ifdef WITH_wlroots
#include <scoria/wlroots.h>
#include <wlr/render/wlr_renderer.h>
#endif

#include "fill.frag.h"
#include "fill.vert.h"

static void check(bool ok, const char *message)
{
    if (!ok) {
        fprintf(stderr, "consumer: %s\n", message);
        exit(EXIT_FAILURE);
    }
}

static void fill(sco_commands *commands, void *pipeline)
{
    sco_set_pipeline(commands, *(sco_pipeline *)pipeline);
    sco_draw(commands, 3, 1, 0, 0);
}

static void draw_pixel(sco_gpu *gpu, uint8_t pixel[4])
{
    sco_error error;
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 1, .height = 1), &error);
    check(target.id, error.message);
    sco_pipeline pipeline = sco_pipeline_create(
        gpu, SCO_PIPELINE_DESC(.vertex = SCO_SPIRV(fill_vert), .fragment = SCO_SPIRV(fill_frag)),
        &error);
    check(pipeline.id, error.message);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame,
                       SCO_PASS_DESC(.record = fill, .user = &pipeline, .colors = {{target}}));
    check(sco_frame_submit(frame, &error), error.message);
    check(sco_image_read(gpu, target, NULL, pixel, 4, &error), error.message);
}

int main(void)
{
    sco_error error;
    uint8_t pixel[4];
#ifdef WITH_wlroots
    struct wlr_renderer *renderer = sco_wlr_renderer_create(NULL, &error);
    check(renderer, error.message);
    draw_pixel(sco_wlr_renderer_gpu(renderer), pixel);
    wlr_renderer_destroy(renderer);
#else
    sco_gpu *gpu = sco_gpu_create(SCO_GPU_DESC(.profile = SCO_PROFILE_OFFSCREEN), &error);
    check(gpu, error.message);
    draw_pixel(gpu, pixel);
    sco_gpu_destroy(gpu);
#endif
    check(!memcmp(pixel, "\xff\x00\xff\xff", 4), "the pixel is not magenta");

#ifdef WITH_import
    sco_picture picture = {1, 1, SCO_PIXEL_RGBA8, pixel};
    sco_blob *file = sco_picture_encode(&picture, NULL, &error);
    check(file, error.message);
    check(!memcmp(file->data, "\x89PNG", 4), "the file is not a PNG");
    sco_blob_destroy(file);
#endif
}
