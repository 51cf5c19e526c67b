/* Usage: render_to_texture OUT.png. One pass draws a triangle into a texture, and the next tiles
 * the picture with it. It needs no display. */
#include <scoria/commands.h>
#include <scoria/picture.h>
#include <stdio.h>
#include <stdlib.h>

#include "color.frag.h"
#include "fullscreen.vert.h"
#include "tiles.frag.h"
#include "triangle.vert.h"

enum {
    SIZE = 256
};

typedef struct drawing {
    sco_pipeline pipeline;
    sco_image texture;
    sco_sampler sampler;
} drawing;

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

static void draw(sco_commands *commands, void *user)
{
    const drawing *what = user;
    sco_set_pipeline(commands, what->pipeline);
    if (what->texture.id)
        sco_bind_image(commands, 0, what->texture, what->sampler);
    sco_draw(commands, 3, 1, 0, 0);
}

static sco_pipeline make_pipeline(sco_gpu *gpu, sco_spirv vertex, sco_spirv fragment)
{
    sco_error error;
    sco_pipeline pipeline =
        sco_pipeline_create(gpu, SCO_PIPELINE_DESC(.vertex = vertex, .fragment = fragment), &error);
    check(pipeline.id, error.message);
    return pipeline;
}

int main(int argc, char **argv)
{
    check(argc == 2, "usage: render_to_texture OUT.png");
    sco_error error;
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = print_log, .log_user = stderr), &error);
    check(host, error.message);
    sco_gpu *gpu =
        sco_gpu_create(SCO_GPU_DESC(.host = host, .profile = SCO_PROFILE_OFFSCREEN), &error);
    check(gpu, error.message);
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = SIZE, .height = SIZE), &error);
    check(target.id, error.message);

    drawing triangle = {
        make_pipeline(gpu, (sco_spirv)SCO_SPIRV(triangle_vert), (sco_spirv)SCO_SPIRV(color_frag))};
    drawing tiles = {make_pipeline(gpu, (sco_spirv)SCO_SPIRV(fullscreen_vert),
                                   (sco_spirv)SCO_SPIRV(tiles_frag))};
    tiles.sampler = sco_sampler_get(
        gpu, SCO_SAMPLER_DESC(.wrap_u = SCO_WRAP_REPEAT, .wrap_v = SCO_WRAP_MIRROR), &error);
    check(tiles.sampler.id, error.message);

    sco_frame *frame = sco_frame_begin(gpu);
    tiles.texture = sco_frame_image(frame, SCO_IMAGE_DESC(.width = SIZE / 2, .height = SIZE / 2));
    sco_frame_add_pass(frame,
                       SCO_PASS_DESC(.colors = {{tiles.texture, .clear = {0.02f, 0.02f, 0.03f, 1}}},
                                     .record = draw, .user = &triangle));
    sco_frame_add_pass(frame, SCO_PASS_DESC(.reads = {tiles.texture},
                                            .colors = {{target, SCO_LOAD_DISCARD}}, .record = draw,
                                            .user = &tiles));
    check(sco_frame_submit(frame, &error), error.message);

    static uint8_t pixels[SIZE * SIZE * 4];
    check(sco_image_read(gpu, target, NULL, pixels, sizeof pixels, &error), error.message);
    sco_picture picture = {SIZE, SIZE, SCO_PIXEL_RGBA8, pixels};
    check(sco_picture_save(&picture, argv[1], NULL, &error), error.message);

    sco_gpu_destroy(gpu); /* with all that was made from it */
    sco_host_destroy(host);
}
