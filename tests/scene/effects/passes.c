/* A scene among other passes: the caller's own within it, and pictures drawn for its materials. */
#include "scene/stage.h"

#include <scoria/canvas.h>
#include <string.h>

#include "marker.frag.h"
#include "marker.vert.h"

typedef struct marker {
    struct {
        float to_clip[16];
        float center[4];
        float color[4];
    } push;
    sco_pipeline pipeline;
    double center[3];
    bool from_eye;
    sco_shaded_view seen;
} marker;

static void record_marker(sco_commands *commands, void *user)
{
    const marker *mark = user;
    sco_set_pipeline(commands, mark->pipeline);
    sco_push(commands, &mark->push, sizeof mark->push);
    sco_draw(commands, 4, 1, 0, 0);
}

static void add_marker(void *user, sco_shaded_view *view)
{
    marker *mark = user;
    mark->seen = *view;
    memcpy(mark->push.to_clip, mark->from_eye ? view->eye_to_clip : view->world_to_clip,
           sizeof mark->push.to_clip);
    for (size_t i = 0; i < 3; i++)
        mark->push.center[i] = (float)(mark->center[i] - (mark->from_eye ? view->eye[i] : 0));
    mark->push.color[0] = 3 * view->exposure;
    mark->push.color[3] = 1;
    sco_frame_add_pass(view->frame, SCO_PASS_DESC(.colors = {{view->radiance, SCO_LOAD_KEEP}},
                                                  .depth = {view->depth, SCO_LOAD_KEEP},
                                                  .record = record_marker, .user = mark));
}

static marker make_marker(double x, double y, double z)
{
    marker mark = {.center = {x, y, z}};
    mark.pipeline = sco_pipeline_create(
        gpu,
        SCO_PIPELINE_DESC(.vertex = SCO_SPIRV(marker_vert), .fragment = SCO_SPIRV(marker_frag),
                          .topology = SCO_TRIANGLE_STRIP,
                          .depth = {SCO_COMPARE_GREATER_EQUAL, .write = true}),
        &error);
    assert_ok(mark.pipeline.id, &error);
    return mark;
}

/* The marker fills columns 12 to 20 and rows 8 to 16, but the green square hides its left half. */
static void assert_marker_is_behind(void)
{
    assert_light(light_at(15, 8), 0, 2, 0, 1, 0);
    assert_light(light_at(16, 8), 6, 0, 0, 1, 0);
    assert_light(light_at(19, 15), 6, 0, 0, 1, 0);
    assert_light(light_at(20, 15), 0, 0, 0, 0, 0);
    assert_light(light_at(19, 16), 0, 0, 0, 0, 0);
    assert_light(light_at(16, 7), 0, 0, 0, 0, 0);
}

static void a_users_geometry_meets_the_scenes_depth(void **state)
{
    place(square(), glow(0, 1, 0), MOVED(9, 0, 0));
    marker mark = make_marker(10, 0.5, -2);
    const double box[] = {9.5, 0, -2, 10.5, 1, -2};
    const sco_camera cameras[] = {
        {.eye = {10, 0, 2}, .target = {10, 0, 0}, .half_height = 2},
        {.eye = {10, 0, 2}, .target = {10, 0, 0}, .fov_y = 2 * atan(0.5)},
    };
    for (size_t i = 0; i < 4; i++) {
        mark.from_eye = i % 2;
        draw_light(.camera = cameras[i / 2], .exposure = 1, .add_passes = add_marker, .user = &mark,
                   .extra_bounds = box);
        assert_marker_is_behind();
    }
    assert_true(mark.seen.width == SIZE && mark.seen.height == SIZE && mark.seen.samples == 4);
    for (size_t i = 0; i < 16; i++) {
        double product = 0;
        for (size_t k = 0; k < 4; k++)
            product += mark.seen.clip_to_eye[4 * k + i % 4] * mark.seen.eye_to_clip[i / 4 * 4 + k];
        assert_near(product, i % 5 == 0, 1e-5);
    }
}

static void a_users_light_blooms_and_is_tone_mapped(void **state)
{
    marker mark = make_marker(0, 0, 0);
    draw_bytes(.add_passes = add_marker, .user = &mark, .bloom = 0.2f,
               .tone_mapper = SCO_TONE_LINEAR, .extra_bounds = (double[]){-1, -1, 0, 1, 1, 0});
    assert_pixel(bytes_at(MIDDLE, MIDDLE), 255, 0, 0, 255, 0);
    assert_in_range(bytes_at(MIDDLE + 9, MIDDLE)[3], 10, 128);
}

static void replace_radiance(void *width, sco_shaded_view *view)
{
    view->radiance =
        sco_frame_image(view->frame, SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA16F,
                                                    .width = *(uint32_t *)width, .height = SIZE));
    sco_frame_add_pass(view->frame,
                       SCO_PASS_DESC(.colors = {{view->radiance, .clear = {5, 0, 1, 1}}}));
}

static void a_user_may_replace_the_radiance(void **state)
{
    draw_light(.add_passes = replace_radiance, .user = &(uint32_t){SIZE}, .bloom = 0.1f);
    assert_light(light_at(3, 3), 5, 0, 1, 1, 0.01);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_image target = sco_frame_image(frame, SCO_IMAGE_DESC(.width = SIZE, .height = SIZE));
    sco_scene_draw(scene, frame,
                   SCO_DRAW_DESC(.target = target, .camera.eye = {0, 0, 1},
                                 .add_passes = replace_radiance, .user = &(uint32_t){5}));
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, "the radiance from add_passes: it is 5x32");
}

static sco_image make_image(uint32_t size, uint32_t mips)
{
    sco_image image =
        sco_image_create(gpu, SCO_IMAGE_DESC(.width = size, .height = size, .mips = mips), &error);
    assert_ok(image.id, &error);
    return image;
}

static void place_screen(sco_image image, const double *transform)
{
    sco_texture texture = sco_texture_create(scene, SCO_TEXTURE_DESC(.image = image), &error);
    assert_ok(texture.id, &error);
    place(square(), material(.emissive = {1, 1, 1}, .emissive_map = {texture}), transform);
}

static void draw_around(sco_frame *frame, sco_image target, double x)
{
    sco_scene_draw(
        scene, frame,
        SCO_DRAW_DESC(.target = target, .tone_mapper = SCO_TONE_LINEAR,
                      .background = SCO_BACKGROUND_COLOR, .anisotropy = 1,
                      .camera = {.eye = {x, 0, 1}, .target = {x, 0, 0}, .half_height = 1}));
}

static const uint8_t *read_pixel(sco_image image, size_t x, size_t y)
{
    return (const uint8_t *)read_image(image) + 4 * (y * SIZE + x);
}

/* The screen is an eighth of the texture's size, so stripes of one texel in four need its mips. */
static void a_canvas_shows_on_a_material_in_the_same_frame(void **state)
{
    sco_image texture = make_image(8 * SIZE, SCO_ALL_MIPS);
    sco_image target = make_image(SIZE, 1);
    place_screen(texture, NULL);
    sco_canvas *canvas = sco_canvas_create(gpu, &error);
    assert_ok(canvas, &error);
    for (int green = 0; green < 2; green++) {
        sco_canvas_clear(canvas);
        for (int x = 0; x < 4 * SIZE; x += 4)
            sco_canvas_rect(canvas, SCO_SHAPE_DESC(.box = {(float)x, 0, 1, 8 * SIZE},
                                                   .color = {1, (float)green, 0, 1}));
        sco_frame *frame = sco_frame_begin(gpu);
        sco_canvas_draw(
            canvas, frame,
            SCO_CANVAS_DRAW_DESC(.target = texture, .clear = {0, 0, 0, 1}, .linear_light = true));
        sco_frame_generate_mips(frame, texture);
        draw_around(frame, target, 0);
        assert_ok(sco_frame_submit(frame, &error), &error);
        assert_pixel(read_pixel(target, 5, 5), code_of(0.25), code_of(0.25 * green), 0, 255, 2);
        assert_pixel(read_pixel(target, 25, 5), 0, 0, 0, 255, 0);
    }
    sco_canvas_destroy(canvas);
}

static void a_scene_shows_on_its_own_material_in_the_same_frame(void **state)
{
    sco_image texture = make_image(8 * SIZE, SCO_ALL_MIPS);
    sco_image target = make_image(SIZE, 1);
    place_screen(texture, NULL);
    sco_mesh stripe = square();
    sco_material blue = glow(0, 0, 1);
    for (int x = 0; x < 4 * SIZE; x += 4)
        place(stripe, blue, SCALED(1.0 / (8 * SIZE), 1, 1, 9 + (x + 0.5) / (4 * SIZE), 0, 0));
    sco_frame *frame = sco_frame_begin(gpu);
    draw_around(frame, texture, 10);
    sco_frame_generate_mips(frame, texture);
    draw_around(frame, target, 0);
    assert_ok(sco_frame_submit(frame, &error), &error);
    assert_pixel(read_pixel(target, 5, 5), 0, 0, code_of(0.25), 255, 2);
    assert_pixel(read_pixel(target, 25, 5), 0, 0, 0, 255, 0);
}

/* The left half is red, and the right half shows the whole picture, so the red gains half of what
 * is left each time. */
static void a_scene_that_samples_its_target_sees_what_was_there(void **state)
{
    sco_image target = make_image(SIZE, 1);
    place(square(), glow(1, 0, 0), SCALED(0.5, 1, 1, -0.5, 0, 0));
    place_screen(target, SCALED(0.5, 1, 1, 0.5, 0, 0));
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{target, .clear = {0, 0, 1, 1}}}));
    for (size_t blue = SIZE / 2; blue >= 4; blue /= 2) {
        draw_around(frame, target, 0);
        assert_ok(sco_frame_submit(frame, &error), &error);
        assert_pixel(read_pixel(target, SIZE - blue - 1, 9), 255, 0, 0, 255, 0);
        assert_pixel(read_pixel(target, SIZE - blue, 9), 0, 0, 255, 255, 0);
        frame = sco_frame_begin(gpu);
    }
    assert_ok(sco_frame_submit(frame, &error), &error);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(a_users_geometry_meets_the_scenes_depth),
        scene_test(a_users_light_blooms_and_is_tone_mapped),
        scene_test(a_user_may_replace_the_radiance),
        scene_test(a_canvas_shows_on_a_material_in_the_same_frame),
        scene_test(a_scene_shows_on_its_own_material_in_the_same_frame),
        scene_test(a_scene_that_samples_its_target_sees_what_was_there),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
