/* Video's colours against the standards' formulas: in its image, on a canvas and on a material. */
#include "gpu/video.h"
#include "gpu/video_clip.h"

#include <scoria/canvas.h>
#include <scoria/scene.h>

#include <math.h>
#include <string.h>

enum {
    KINDS = 2 * 2 * 2 * 3,
    SIDE = 15,
};

static clip open_kind(int kind, uint32_t width, uint32_t height)
{
    return open_clip(.width = width, .height = height, .layout = kind % 2, .matrix = kind / 2 % 2,
                     .full_range = kind / 4 % 2, .siting = kind / 8);
}

static void check_kind(int kind, uint32_t width, uint32_t height, size_t padding)
{
    clip noise = open_kind(kind, width, height);
    noise.padding = padding;
    write_noise(&noise, kind + width);
    convert(&noise);
    assert_shows(&noise, read_image(sco_video_image(noise.video)));
    close_clip(&noise);
}

static void every_kind_follows_the_standard(void **state)
{
    for (int kind = 0; kind < KINDS; kind++)
        check_kind(kind, 32, 18, 0);
}

static void any_size_and_row_pitch_will_do(void **state)
{
    const uint32_t sizes[][2] = {{1, 1},    {2, 2},    {3, 8},    {8, 3},  {17, 11},
                                 {3838, 3}, {2, 2161}, {4096, 4}, {31, 29}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        for (int siting = 0; siting < 3; siting++) {
            check_kind(siting * 8, sizes[i][0], sizes[i][1], i);
            check_kind(siting * 8 + 1, sizes[i][0], sizes[i][1], i + 1);
        }
    }
}

/* Else the tests above could pass with one path never run. */
static void samplers_convert_where_the_device_has_them(void **state)
{
    int by_sampler[2] = {0};
    for (int kind = 0; kind < KINDS; kind++) {
        clip noise = open_kind(kind, 2, 2);
        by_sampler[noise.desc.layout] += noise.video->sampler != NULL;
        close_clip(&noise);
    }
    const sco_device_info *device = sco_gpu_info(gpu);
    bool has_feature = (device->features & SCO_FEATURE_YCBCR_SAMPLERS) &&
                       !strstr(device->name, "llvmpipe"); /* whose are too coarse */
    assert_int_equal(by_sampler[SCO_VIDEO_NV12] > 0, has_feature);
    assert_int_equal(by_sampler[SCO_VIDEO_I420] > 0, has_feature);
}

static sco_image make_target(void)
{
    sco_image target = sco_image_create(
        gpu, SCO_IMAGE_DESC(.width = SIDE, .height = SIDE, .format = SCO_FORMAT_RGBA8), &error);
    assert_ok(target.id, &error);
    return target;
}

static void draw_on_canvas(const clip *noise, sco_canvas *canvas, sco_image target)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_video_convert(noise->video, frame);
    sco_canvas_clear(canvas);
    sco_canvas_image(canvas, SCO_STAMP_DESC(.image = sco_video_image(noise->video)));
    sco_canvas_draw(canvas, frame, SCO_CANVAS_DRAW_DESC(.target = target));
    assert_ok(sco_frame_submit(frame, &error), &error);
}

static void it_shows_on_a_canvas(void **state)
{
    sco_canvas *canvas = sco_canvas_create(gpu, &error);
    sco_image target = make_target();
    for (int kind = 0; kind < KINDS; kind++) {
        clip noise = open_kind(kind, SIDE, SIDE);
        write_noise(&noise, kind);
        draw_on_canvas(&noise, canvas, target);
        assert_shows(&noise, read_image(target));
        close_clip(&noise);
    }
    sco_canvas_destroy(canvas);
}

/* A square that fills the view, and in the dark shows just its emissive texture. */
static sco_material add_screen(sco_scene *scene)
{
    static const float positions[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0};
    static const float uvs[] = {0, 1, 1, 1, 1, 0, 0, 0};
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    sco_mesh mesh =
        sco_mesh_create(scene,
                        SCO_MESH_DESC(.vertex_count = 4, .positions = positions, .uvs = {uvs},
                                      .index_count = 6, .indices = indices),
                        &error);
    sco_material material = sco_material_create(scene, SCO_MATERIAL_DESC(), &error);
    assert_ok(sco_node_create(scene, SCO_NODE_DESC(.mesh = mesh, .material = material), &error).id,
              &error);
    return material;
}

static void it_shows_on_a_material(void **state)
{
    sco_image target = make_target();
    sco_scene *scene = sco_scene_create(gpu, &error);
    sco_material material = add_screen(scene);
    for (int kind = 0; kind < KINDS; kind++) {
        clip noise = open_kind(kind, SIDE, SIDE);
        sco_material_map map = {
            sco_texture_create(scene, SCO_TEXTURE_DESC(.image = sco_video_image(noise.video)),
                               &error),
            {.mag_filter = SCO_MODEL_FILTER_NEAREST, .min_filter = SCO_MODEL_FILTER_NEAREST}};
        assert_ok(sco_material_set(scene, material,
                                   SCO_MATERIAL_DESC(.emissive = {1, 1, 1}, .emissive_map = map),
                                   &error),
                  &error);
        write_noise(&noise, kind);
        sco_frame *frame = sco_frame_begin(gpu);
        sco_video_convert(noise.video, frame);
        sco_scene_draw(scene, frame,
                       SCO_DRAW_DESC(.target = target, .tone_mapper = SCO_TONE_LINEAR, .samples = 1,
                                     .camera = {.eye = {0, 0, 10}, .half_height = 1}));
        assert_ok(sco_frame_submit(frame, &error), &error);
        assert_shows(&noise, read_image(target));
        close_clip(&noise);
    }
    sco_scene_destroy(scene);
}

static void mips_are_means_of_light(void **state)
{
    clip checks = open_clip(.width = 2, .height = 2, .mips = true);
    const uint8_t luma[] = {16, 235, 235, 16};
    const uint8_t grey[] = {128, 128};
    assert_ok(
        sco_video_write(checks.video, SCO_PLANES_DESC(.planes = {{luma, 4}, {grey, 2}}), &error),
        &error);
    convert(&checks);
    uint8_t mean[4];
    assert_ok(sco_image_read(gpu, sco_video_image(checks.video), SCO_TEXELS_DESC(.region.mip = 1),
                             mean, sizeof mean, &error),
              &error);
    int half = (int)lround(255 * (1.055 * pow(0.5, 1 / 2.4) - 0.055));
    assert_pixel(mean, half, half, half, 255, 1);
    close_clip(&checks);
}

/* Each frame keeps its own picture, though the next is written while it is in flight. */
static void a_stream_keeps_its_order_and_allocates_nothing(void **state)
{
    sco_canvas *canvas = sco_canvas_create(gpu, &error);
    sco_image targets[8];
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        targets[i] = make_target();
    for (int kind = 0; kind < KINDS; kind += KINDS - 1) {
        clip noise = open_kind(kind, SIDE, SIDE);
        long calls = 0;
        for (int round = 0; round < 2; round++) {
            calls = device_heap.calls;
            for (size_t i = 0; i < COUNT_OF(targets); i++) {
                write_noise(&noise, 100); /* a picture that is dropped */
                write_noise(&noise, i + round);
                draw_on_canvas(&noise, canvas, targets[i]);
            }
        }
        assert_int_equal(device_heap.calls, calls);
        for (size_t i = 0; i < COUNT_OF(targets); i++) {
            make_noise(&noise, i + 1);
            assert_shows(&noise, read_image(targets[i]));
        }
        close_clip(&noise);
    }
    sco_canvas_destroy(canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(every_kind_follows_the_standard),
        device_test(any_size_and_row_pitch_will_do),
        device_test(samplers_convert_where_the_device_has_them),
        device_test(it_shows_on_a_canvas),
        device_test(it_shows_on_a_material),
        device_test(mips_are_means_of_light),
        device_test(a_stream_keeps_its_order_and_allocates_nothing),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
