/* Usage: threads OUT.png. Records the 4,096 draws of one pass on all cores, a slice at a time. */
#include <scoria/commands.h>
#include <scoria/picture.h>
#include <stdio.h>
#include <stdlib.h>

#include "cell.vert.h"
#include "color.frag.h"

enum {
    SIZE = 256,
    SIDE = 64, /* cells along the grid's side */
    SLICES = 8,
};

static void check(bool ok, const char *message)
{
    if (!ok) {
        fprintf(stderr, "%s\n", message);
        exit(EXIT_FAILURE);
    }
}

static void print_log(void *user, sco_log_level level, const char *message)
{
    if (level >= SCO_LOG_WARNING)
        fprintf(user, "%s\n", message);
}

/* Runs on several threads at once. Each slice starts with no state, and they draw in order. */
static void draw_rows(sco_commands *commands, void *pipeline)
{
    uint32_t first = sco_slice_index(commands) * SIDE / SLICES;
    sco_set_pipeline(commands, *(sco_pipeline *)pipeline);
    for (uint32_t row = first; row < first + SIDE / SLICES; row++) {
        for (uint32_t column = 0; column < SIDE; column++) {
            float cell[] = {(float)column, (float)row, SIDE};
            sco_push(commands, cell, sizeof cell);
            sco_draw(commands, 4, 1, 0, 0);
        }
    }
}

int main(int argc, char **argv)
{
    check(argc == 2, "usage: threads OUT.png");
    sco_error error;
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = print_log, .log_user = stderr), &error);
    check(host, error.message);
    sco_gpu *gpu =
        sco_gpu_create(SCO_GPU_DESC(.host = host, .profile = SCO_PROFILE_OFFSCREEN), &error);
    check(gpu, error.message);
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = SIZE, .height = SIZE), &error);
    check(target.id, error.message);
    sco_pipeline pipeline = sco_pipeline_create(gpu,
                                                SCO_PIPELINE_DESC(.vertex = SCO_SPIRV(cell_vert),
                                                                  .fragment = SCO_SPIRV(color_frag),
                                                                  .topology = SCO_TRIANGLE_STRIP),
                                                &error);
    check(pipeline.id, error.message);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame,
                       SCO_PASS_DESC(.colors = {{target, .clear = {0, 0, 0, 1}}},
                                     .record = draw_rows, .user = &pipeline, .slices = SLICES));
    check(sco_frame_submit(frame, &error), error.message);

    static uint8_t pixels[SIZE * SIZE * 4];
    check(sco_image_read(gpu, target, NULL, pixels, sizeof pixels, &error), error.message);
    sco_picture picture = {SIZE, SIZE, SCO_PIXEL_RGBA8, pixels};
    check(sco_picture_save(&picture, argv[1], NULL, &error), error.message);

    sco_gpu_destroy(gpu); /* with all that was made from it */
    sco_host_destroy(host);
}
