/* Usage: lamp OUT.ppm. A lamp lights a floor, and a red tile casts a shadow on it. It needs no
 * display and no library but libscoria, so it runs on Windows too. */
#include <scoria/light.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    WIDTH = 320,
    HEIGHT = 240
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

/* A level square over the origin, which reaches `half` to each side. */
static void add_square(sco_scene *scene, float half, float y, const sco_material_desc *look)
{
    const float corners[] = {-half, y, -half, -half, y, half, half, y, half, half, y, -half};
    const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    sco_error error;
    sco_mesh mesh = sco_mesh_create(scene,
                                    SCO_MESH_DESC(.vertex_count = 4, .positions = corners,
                                                  .index_count = 6, .indices = indices),
                                    &error);
    check(mesh.id, error.message);
    sco_material material = sco_material_create(scene, look, &error);
    check(material.id, error.message);
    check(sco_node_create(scene, SCO_NODE_DESC(.mesh = mesh, .material = material), &error).id,
          error.message);
}

static sco_scene *make_scene(sco_gpu *gpu)
{
    sco_error error;
    sco_scene *scene = sco_scene_create(gpu, &error);
    check(scene, error.message);
    add_square(scene, 2, 0, SCO_MATERIAL_DESC(.base_color = {0.7f, 0.7f, 0.6f, 1}, .roughness = 1));
    add_square(scene, 0.5f, 0.8f,
               SCO_MATERIAL_DESC(.base_color = {0.6f, 0.1f, 0.05f, 1}, .roughness = 1));

    const double up_and_left[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1.5, 2.5, -0.5, 1};
    sco_node lamp = sco_node_create(scene, SCO_NODE_DESC(.transform = up_and_left), &error);
    check(lamp.id, error.message);
    check(sco_node_set_light(scene, lamp, SCO_LIGHT_DESC(.intensity = 20), &error), error.message);
    return scene;
}

static void save(const uint8_t *rgba, const char *path)
{
    FILE *file = fopen(path, "wb");
    check(file, "the picture cannot be created");
    fprintf(file, "P6\n%d %d\n255\n", WIDTH, HEIGHT);
    for (size_t i = 0; i < WIDTH * HEIGHT; i++)
        fwrite(rgba + 4 * i, 1, 3, file);
    check(!ferror(file) && fclose(file) == 0, "the picture cannot be written");
}

int main(int argc, char **argv)
{
    check(argc == 2, "usage: lamp OUT.ppm");
    sco_error error;
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = print_log, .log_user = stderr), &error);
    check(host, error.message);
    sco_gpu *gpu =
        sco_gpu_create(SCO_GPU_DESC(.host = host, .profile = SCO_PROFILE_OFFSCREEN), &error);
    check(gpu, error.message);
    sco_image target =
        sco_image_create(gpu, SCO_IMAGE_DESC(.width = WIDTH, .height = HEIGHT), &error);
    check(target.id, error.message);
    sco_scene *scene = make_scene(gpu);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_scene_draw(
        scene, frame,
        SCO_DRAW_DESC(.target = target, .camera.eye = {0, 4, 3}, .background = SCO_BACKGROUND_COLOR,
                      .background_color = {0.2f, 0.2f, 0.4f}, .tone_mapper = SCO_TONE_LINEAR));
    check(sco_frame_submit(frame, &error), error.message);

    static uint8_t pixels[WIDTH * HEIGHT * 4];
    check(sco_image_read(gpu, target, NULL, pixels, sizeof pixels, &error), error.message);
    save(pixels, argv[1]);

    sco_scene_destroy(scene);
    sco_gpu_destroy(gpu);
    sco_host_destroy(host);
}
