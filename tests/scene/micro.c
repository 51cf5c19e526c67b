/* Meshes whose triangles are smaller than pixels, which compute shaders rasterise on a software
 * device. The device's own rasteriser, which draws them when culling is off, is the reference. */
#include "scene/lamps.h"

#include <scoria/animation.h>
#include <scoria/stats.h>

#include <stdlib.h>
#include <string.h>

enum {
    SIDE = 182, /* of a sheet, in squares: just enough triangles for the path */
    VERTICES = (SIDE + 1) * (SIDE + 1),
    INDICES = 6 * SIDE * SIDE,
    WIDTH = 160, /* of the larger pictures */
};

/* A rippled square from -1 to 1 that faces +Z. The spare vertices can push its indices past 16
 * bits. */
static struct {
    float positions[2 * VERTICES][3];
    float normals[2 * VERTICES][3];
    float uvs[2 * VERTICES][2];
    float colors[2 * VERTICES][4];
    uint32_t indices[INDICES + 3];
} sheet;

static void shape_sheet(double ripple)
{
    uint32_t *next = sheet.indices;
    for (uint32_t i = 0; i < VERTICES; i++) {
        uint32_t column = i % (SIDE + 1);
        uint32_t row = i / (SIDE + 1);
        float u = (float)column / SIDE;
        float v = (float)row / SIDE;
        float x = 2 * u - 1;
        double slope = 3 * ripple * cos(3.0 * x);
        memcpy(sheet.positions[i], (float[]){x, 2 * v - 1, (float)(ripple * sin(3.0 * x))}, 12);
        memcpy(sheet.normals[i],
               (float[]){(float)(-slope / hypot(slope, 1)), 0, (float)(1 / hypot(slope, 1))}, 12);
        memcpy(sheet.uvs[i], (float[]){u, v}, 8);
        memcpy(sheet.colors[i], (float[]){u, v, 1, 1}, 16);
        if (column < SIDE && row < SIDE) {
            memcpy(next, (uint32_t[]){i, i + 1, i + SIDE + 2, i, i + SIDE + 2, i + SIDE + 1}, 24);
            next += 6;
        }
    }
}

#define make_sheet(...) make_mesh(SCO_MESH_DESC(__VA_ARGS__))
static sco_mesh make_mesh(sco_mesh_desc *desc)
{
    desc->vertex_count = 2 * VERTICES;
    desc->positions = sheet.positions[0];
    desc->index_count += INDICES;
    desc->indices = sheet.indices;
    sco_mesh mesh = sco_mesh_create(scene, desc, &error);
    assert_ok(mesh.id, &error);
    return mesh;
}

static void count_pass(void *count, const sco_pass_stats *pass)
{
    *(int *)count += strcmp(pass->label, "scene micro reset") == 0;
}

/* Of the last picture's instances. */
static void assert_rasterised_by_compute(int expected)
{
    int count = 0;
    sco_gpu_pass_stats(gpu, count_pass, &count);
    assert_int_equal(count, sco_gpu_info(gpu)->type == SCO_DEVICE_SOFTWARE ? expected : 0);
}

static int open_measured_scene(void **state)
{
    sco_gpu_set_measuring(gpu, true);
    return open_scene(state);
}
#define micro_test(test) cmocka_unit_test_setup_teardown(test, open_measured_scene, close_scene)

/* The edges cross pixels 8 and 23 at their middles, where two samples of four lie on each side. */
static void a_sheet_covers_exactly_its_samples(void **state)
{
    shape_sheet(0);
    const double scale = 7.5 / 16;
    place(make_sheet(.colors = sheet.colors[0]), material(.unlit = true),
          SCALED(scale, scale, 1, 0, 0, 0));
    draw_light();
    assert_rasterised_by_compute(1);
    for (int y = 0; y < SIZE; y++) {
        for (int x = 9; x < 23; x++) {
            if (y > 8 && y < 23)
                assert_light(light_at(x, y), (x - 8) / 15.0, (23 - y) / 15.0, 1, 1, 0.02);
            else
                assert_near(light_at(x, y)[3], y == 8 || y == 23 ? 0.5 : 0, 0);
        }
    }
    assert_near(light_at(8, MIDDLE)[3], 0.5, 0);
    assert_near(light_at(7, MIDDLE)[3], 0, 0);

    draw_light(.samples = 1, .camera = {.eye = {0, 0, 5}, .half_height = 15.0 / 16});
    assert_rasterised_by_compute(1);
    assert_light(light_at(8, 23), 1 / 32.0, 1 / 32.0, 1, 1, 0.002);
    assert_light(light_at(7, 23), 0, 0, 0, 0, 0);

    draw_light(.camera = {.eye = {0, 0, -5}, .half_height = 1});
    assert_light(light_at(MIDDLE, MIDDLE), 0, 0, 0, 0, 0);

    /* It reaches behind the eye, and so needs clipping. */
    draw_light(.camera = {.eye = {0, 0, 0.1}, .target = {0.1, 0, 0}});
    assert_rasterised_by_compute(0);
    assert_near(light_at(MIDDLE, MIDDLE)[2], 1, 0.001);
}

typedef uint8_t large_picture[WIDTH * WIDTH][4];

static void draw_large(large_picture pixels, sco_camera camera, sco_culling culling)
{
    sco_image target = sco_image_create(
        gpu, SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = WIDTH, .height = WIDTH), &error);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_scene_draw(scene, frame,
                   SCO_DRAW_DESC(.target = target, .tone_mapper = SCO_TONE_LINEAR, .camera = camera,
                                 .culling = culling, .premultiplied = true));
    assert_ok(sco_frame_submit(frame, &error), &error);
    assert_ok(sco_image_read(gpu, target, NULL, pixels, sizeof(large_picture), &error), &error);
    sco_image_destroy(gpu, target);
}

/* Samples at edges may change hands, as SwiftShader rounds corners to a 16th of a pixel. And each
 * is shaded at its own place, not at the middle of its pixel. */
static void assert_as_the_device_draws(sco_camera camera)
{
    static large_picture plain, micro;
    draw_large(plain, camera, SCO_CULLING_OFF);
    assert_rasterised_by_compute(0);
    draw_large(micro, camera, SCO_CULLING_AUTO);
    assert_rasterised_by_compute(3);
    double difference = 0;
    double covered = 0;
    for (size_t i = 0; i < COUNT_OF(plain); i++) {
        for (size_t channel = 0; channel < 4; channel++)
            difference += abs(micro[i][channel] - plain[i][channel]) / 4.0;
        covered += plain[i][3] > 0;
    }
    assert_true(covered > WIDTH * WIDTH / 4.0);
    assert_near(difference / covered, 0, 1);
}

static void sheets_that_cross_look_as_the_device_draws_them(void **state)
{
    light_with(compass_sky);
    shape_sheet(0.3);
    static const uint8_t texels[] = {255, 0, 0,   255, 0,  255, 0, 255,
                                     0,   0, 255, 255, 99, 99,  0, 255};
    sco_material_map map = {make_texture(2, 2, texels, false)};
    place(make_sheet(), material(.metallic = 1, .roughness = 0.2f, .double_sided = true), NULL);
    sco_mesh smooth = make_sheet(.normals = sheet.normals[0], .uvs = {sheet.uvs[0]});
    sco_material mapped = material(.base_color_map = map, .roughness = 0.4f);
    place(smooth, mapped, SCALED(-1, 0.5, 2, 0, 0.6, 0));
    place(smooth, material(.base_color_map = map, .metallic = 1, .double_sided = true),
          SCALED(1, 0.4, -1, 0, -0.7, 0));
    place(square(), glow(0, 1, 0), SCALED(0.3, 2, 1, 0, 0, 0));
    lamp(MOVED(1, 1, 2), .intensity = 3, .no_shadow = true);
    assert_as_the_device_draws((sco_camera){.eye = {1, 0.5, 3}});
    assert_as_the_device_draws((sco_camera){.eye = {-2, 1, -2}, .half_height = 0.8});
}

/* It has more samples than one invocation takes, and than lavapipe lets a loop go round. */
static void a_large_triangle_among_them_is_whole(void **state)
{
    shape_sheet(0);
    const uint32_t last = 2 * VERTICES - 1;
    memcpy(sheet.positions[last - 2], (float[]){-9, -9, -1, 30, -9, -1, -9, 30, -1}, 36);
    memcpy(sheet.colors[last - 2], (float[]){0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1}, 48);
    memcpy(&sheet.indices[INDICES], (uint32_t[]){last - 2, last - 1, last}, 12);
    place(make_sheet(.colors = sheet.colors[0], .index_count = 3), material(.unlit = true), NULL);

    static large_picture pixels;
    draw_large(pixels, (sco_camera){.eye = {0, 0, 5}, .half_height = 4}, SCO_CULLING_AUTO);
    assert_rasterised_by_compute(1);
    for (int i = 0; i < WIDTH * WIDTH; i++) {
        int x = i % WIDTH;
        int y = i / WIDTH;
        bool is_sheet = x >= 60 && x < 100 && y >= 60 && y < 100;
        assert_int_equal(pixels[i][2], is_sheet ? 255 : 0);
        assert_int_equal(pixels[i][3], 255);
    }
}

static void a_morphed_sheet_is_drawn_in_its_pose(void **state)
{
    shape_sheet(0);
    static float moves[2 * VERTICES][3];
    for (size_t i = 0; i < VERTICES; i++)
        moves[i][0] = (1 - sheet.positions[i][0]) / 2;
    sco_node node =
        place(make_sheet(.target_count = 1, .targets = &(sco_model_morph_target){moves[0]}),
              glow(0, 1, 0), NULL);
    assert_ok(sco_node_set_morph_weights(scene, node, (float[]){1}, 1, &error), &error);
    draw_light();
    assert_rasterised_by_compute(1);
    assert_light(light_at(MIDDLE - 1, 9), 0, 0, 0, 0, 0);
    assert_light(light_at(MIDDLE, 9), 0, 1, 0, 1, 0);
}

static void its_memory_is_the_first_to_be_given_up(void **state)
{
    shape_sheet(0);
    place(make_sheet(), glow(0, 1, 0), SCALED(7.5 / 16, 1, 1, 0, 0, 0));
    draw_light();
    assert_true(sco_scene_reduce(scene));
    draw_light();
    assert_rasterised_by_compute(0);
    if (sco_gpu_info(gpu)->type == SCO_DEVICE_SOFTWARE)
        assert_near(light_at(8, MIDDLE)[3], 0.5, 0);
    sco_scene_restore(scene);
    draw_light();
    assert_rasterised_by_compute(1);
}

/* The second needs larger buffers than those that the first has just declared. */
static void one_frame_draws_it_small_and_then_large(void **state)
{
    shape_sheet(0);
    place(make_sheet(), glow(0, 1, 0), NULL);
    const uint32_t sides[2] = {SIZE, WIDTH};
    sco_image targets[2];
    sco_frame *frame = sco_frame_begin(gpu);
    for (size_t i = 0; i < 2; i++) {
        targets[i] = sco_image_create(
            gpu, SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = sides[i], .height = sides[i]),
            &error);
        sco_scene_draw(scene, frame,
                       SCO_DRAW_DESC(.target = targets[i], .tone_mapper = SCO_TONE_LINEAR,
                                     .camera = {.eye = {0, 0, 5}, .half_height = 2}));
    }
    assert_ok(sco_frame_submit(frame, &error), &error);
    for (size_t i = 0; i < 2; i++) {
        static large_picture pixels;
        uint32_t side = sides[i];
        assert_ok(
            sco_image_read(gpu, targets[i], NULL, pixels, sizeof *pixels * side * side, &error),
            &error);
        for (uint32_t at = 0; at < side * side; at++) {
            bool is_sheet = (4 * (at % side) / side - 1) < 2 && (4 * (at / side) / side - 1) < 2;
            assert_int_equal(pixels[at][1], is_sheet ? 255 : 0);
        }
        sco_image_destroy(gpu, targets[i]);
    }
    assert_rasterised_by_compute(2);
}

static void every_failed_allocation_is_survived(void **state)
{
    shape_sheet(0);
    place(make_sheet(), glow(0, 1, 0), NULL);
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 4, .height = 4), &error);
    const sco_draw_desc *desc = SCO_DRAW_DESC(.target = target, .tone_mapper = SCO_TONE_LINEAR,
                                              .camera = {.eye = {0, 0, 5}, .half_height = 1});
    for (long call = 1;; call++) {
        sco_scene_restore(scene); /* which drops the buffers */
        long fail_at = device_heap.calls + call;
        device_heap.fail_at = fail_at;
        sco_frame *frame = sco_frame_begin(gpu);
        sco_scene_draw(scene, frame, desc);
        bool ok = sco_frame_submit(frame, &error);
        sco_pipeline_wait_all(gpu);
        device_heap.fail_at = 0;
        if (!ok)
            assert_error(&error, SCO_ERROR_HOST_MEMORY, "out of memory");
        if (device_heap.calls < fail_at)
            break;
    }
    take_logged("out of memory");
    assert_pixel(read_image(target), 0, 255, 0, 255, 0);
    assert_rasterised_by_compute(1);
    sco_image_destroy(gpu, target);
}

static bool refill_sheet(void *desc, uint64_t id, sco_error *failure)
{
    return sco_mesh_refill(scene, (sco_mesh){id}, desc, failure);
}

static void it_is_drawn_again_after_a_rebuild(void **state)
{
    shape_sheet(0);
    sco_mesh_desc *desc = SCO_MESH_DESC();
    desc->refill = (sco_refill){refill_sheet, desc};
    place(make_mesh(desc), glow(0, 1, 0), NULL);
    draw_light();
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_false(take_logged("no `refill`"));
    draw_light();
    assert_rasterised_by_compute(1);
    assert_light(light_at(MIDDLE, MIDDLE), 0, 1, 0, 1, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        micro_test(a_sheet_covers_exactly_its_samples),
        micro_test(sheets_that_cross_look_as_the_device_draws_them),
        micro_test(a_large_triangle_among_them_is_whole),
        micro_test(a_morphed_sheet_is_drawn_in_its_pose),
        micro_test(its_memory_is_the_first_to_be_given_up),
        micro_test(one_frame_draws_it_small_and_then_large),
        micro_test(every_failed_allocation_is_survived),
        micro_test(it_is_drawn_again_after_a_rebuild),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
