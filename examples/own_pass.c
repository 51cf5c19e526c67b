/* Usage: own_pass OUT.png. A pass of our own draws a glowing ribbon into a scene, whose triangle
 * hides part of it, and of a fountain of particles. It needs no display. */
#include <scoria/commands.h>
#include <scoria/particles.h>
#include <scoria/picture.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "color.frag.h"
#include "spiral.vert.h"

enum {
    SIZE = 256
};

typedef struct ribbon {
    sco_pipeline pipeline;
    float world_to_clip[16];
} ribbon;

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

static void draw_ribbon(sco_commands *commands, void *user)
{
    const ribbon *spiral = user;
    sco_set_pipeline(commands, spiral->pipeline);
    sco_push(commands, spiral->world_to_clip, sizeof spiral->world_to_clip);
    sco_draw(commands, 402, 1, 0, 0);
}

static void add_ribbon(void *user, sco_shaded_view *view)
{
    ribbon *spiral = user;
    memcpy(spiral->world_to_clip, view->world_to_clip, sizeof spiral->world_to_clip);
    sco_frame_add_pass(view->frame, SCO_PASS_DESC(.colors = {{view->radiance, SCO_LOAD_KEEP}},
                                                  .depth = {view->depth, .read_only = true},
                                                  .record = draw_ribbon, .user = spiral));
}

static sco_scene *make_scene(sco_gpu *gpu)
{
    static const float corners[] = {-1, -1, 0, 1, -1, 0, 0, 1, 0};
    sco_error error;
    sco_scene *scene = sco_scene_create(gpu, &error);
    check(scene, error.message);
    sco_mesh mesh =
        sco_mesh_create(scene, SCO_MESH_DESC(.vertex_count = 3, .positions = corners), &error);
    check(mesh.id, error.message);
    sco_material blue =
        sco_material_create(scene, SCO_MATERIAL_DESC(.emissive = {0, 0.1f, 0.5f}), &error);
    check(blue.id, error.message);
    check(sco_node_create(scene, SCO_NODE_DESC(.mesh = mesh, .material = blue), &error).id,
          error.message);
    const sco_emitter_desc *fountain =
        SCO_EMITTER_DESC(.rate = 400, .life = 1.2f, .velocity = {0, 6, 0}, .spread = 0.25f,
                         .gravity = {0, -9.8f, 0}, .sizes = {0.08f, 0.04f},
                         .colors = {{2, 4, 8, 1}, {1, 1, 1, 0}}, .additive = true);
    check(sco_emitter_create(scene, fountain, &error).id, error.message);
    return scene;
}

int main(int argc, char **argv)
{
    check(argc == 2, "usage: own_pass OUT.png");
    sco_error error;
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = print_log, .log_user = stderr), &error);
    check(host, error.message);
    sco_gpu *gpu =
        sco_gpu_create(SCO_GPU_DESC(.host = host, .profile = SCO_PROFILE_OFFSCREEN), &error);
    check(gpu, error.message);
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = SIZE, .height = SIZE), &error);
    check(target.id, error.message);
    sco_scene *scene = make_scene(gpu);
    ribbon spiral = {sco_pipeline_create(
        gpu,
        SCO_PIPELINE_DESC(.vertex = SCO_SPIRV(spiral_vert), .fragment = SCO_SPIRV(color_frag),
                          .topology = SCO_TRIANGLE_STRIP, .depth = {SCO_COMPARE_GREATER_EQUAL}),
        &error)};
    check(spiral.pipeline.id, error.message);

    static const double around_ribbon[] = {-1.5, -1, -1.5, 1.5, 1.05, 1.5};
    sco_frame *frame = sco_frame_begin(gpu);
    sco_particles_advance(scene, frame, 2);
    sco_scene_draw(scene, frame,
                   SCO_DRAW_DESC(.target = target, .camera.eye = {0, 0, 6},
                                 .background = SCO_BACKGROUND_COLOR, .bloom = 0.05f,
                                 .add_passes = add_ribbon, .user = &spiral,
                                 .extra_bounds = around_ribbon));
    check(sco_frame_submit(frame, &error), error.message);

    static uint8_t pixels[SIZE * SIZE * 4];
    check(sco_image_read(gpu, target, NULL, pixels, sizeof pixels, &error), error.message);
    sco_picture picture = {SIZE, SIZE, SCO_PIXEL_RGBA8, pixels};
    check(sco_picture_save(&picture, argv[1], NULL, &error), error.message);

    sco_scene_destroy(scene);
    sco_gpu_destroy(gpu);
    sco_host_destroy(host);
}
