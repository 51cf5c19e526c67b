#include "scene/stage.h"

sco_scene *scene;
static const void *picture;

int open_scene(void **state)
{
    scene = sco_scene_create(gpu, &error);
    assert_ok(scene, &error);
    return 0;
}

int close_scene(void **state)
{
    sco_scene_destroy(scene);
    return check_device(state);
}

void light_with(sky_function *sky)
{
    enum {
        HEIGHT = 64,
        WIDTH = 2 * HEIGHT,
    };
    static float pixels[HEIGHT][WIDTH][4];
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            double down = M_PI * (y + 0.5) / HEIGHT;
            double around = 2 * M_PI * ((x + 0.5) / WIDTH - 0.5);
            sky((double[]){sin(down) * cos(around), cos(down), sin(down) * sin(around)},
                pixels[y][x]);
        }
    }
    sco_picture panorama = {WIDTH, HEIGHT, SCO_PIXEL_RGBA32F, pixels};
    sco_environment *environment = sco_environment_create(
        SCO_ENVIRONMENT_DESC(.host = sco_gpu_host(gpu), .picture = &panorama), &error);
    assert_ok(environment, &error);
    assert_ok(sco_scene_set_environment(scene, environment, &error), &error);
    sco_environment_destroy(environment);
}

void white_sky(const double direction[3], float radiance[3])
{
    radiance[0] = radiance[1] = radiance[2] = 1;
}

void compass_sky(const double direction[3], float radiance[3])
{
    for (int i = 0; i < 3; i++)
        radiance[i] = (float)(1 + direction[i]) / 2;
}

sco_mesh make_square(sco_mesh_desc *desc)
{
    static const float positions[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0};
    static const float uvs[] = {0, 1, 1, 1, 1, 0, 0, 0};
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    desc->vertex_count = 4;
    desc->positions = desc->positions ? desc->positions : positions;
    desc->uvs[0] = desc->uvs[0] ? desc->uvs[0] : uvs;
    desc->index_count = 6;
    desc->indices = indices;
    sco_mesh mesh = sco_mesh_create(scene, desc, &error);
    assert_ok(mesh.id, &error);
    return mesh;
}

sco_material make_material(const sco_material_desc *desc)
{
    sco_material made = sco_material_create(scene, desc, &error);
    assert_ok(made.id, &error);
    return made;
}

sco_texture make_texture(uint32_t width, uint32_t height, const void *pixels, bool linear)
{
    sco_picture texels = {width, height, SCO_PIXEL_RGBA8, (void *)pixels};
    sco_texture texture =
        sco_texture_create(scene, SCO_TEXTURE_DESC(.picture = &texels, .linear = linear), &error);
    assert_ok(texture.id, &error);
    return texture;
}

sco_node place(sco_mesh mesh, sco_material material, const double *transform)
{
    sco_node node = sco_node_create(
        scene, SCO_NODE_DESC(.mesh = mesh, .material = material, .transform = transform), &error);
    assert_ok(node.id, &error);
    return node;
}

const void *draw_as(sco_format format, sco_draw_desc *desc)
{
    const double *eye = desc->camera.eye;
    if (!desc->camera.transform && eye[0] == 0 && eye[1] == 0 && eye[2] == 0)
        desc->camera = (sco_camera){.eye = {0, 0, 10}, .half_height = 1};
    desc->target = sco_image_create(
        gpu, SCO_IMAGE_DESC(.format = format, .width = SIZE, .height = SIZE), &error);
    assert_ok(desc->target.id, &error);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_scene_draw(scene, frame, desc);
    assert_ok(sco_frame_submit(frame, &error), &error);
    picture = read_image(desc->target);
    sco_image_destroy(gpu, desc->target);
    return picture;
}

const float *light_at(int x, int y)
{
    return (const float *)picture + (size_t)(y * SIZE + x) * 4;
}

const uint8_t *bytes_at(int x, int y)
{
    return (const uint8_t *)picture + (size_t)(y * SIZE + x) * 4;
}

void check_light(const float *pixel, const double expected[4], double tolerance, const char *file,
                 int line)
{
    for (int i = 0; i < 4; i++) {
        if (fabs(pixel[i] - expected[i]) <= tolerance)
            continue;
        print_error("the pixel is (%g, %g, %g, %g), not within %g of (%g, %g, %g, %g)\n", pixel[0],
                    pixel[1], pixel[2], pixel[3], tolerance, expected[0], expected[1], expected[2],
                    expected[3]);
        _fail(file, line);
    }
}

double light_of(double code)
{
    double value = code / 255;
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

int code_of(double light)
{
    return (int)lround(255 *
                       (light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055));
}
