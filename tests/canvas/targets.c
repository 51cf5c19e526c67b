/* Where a canvas is drawn, how it blends there, and what that costs. */
#include "canvas/easel.h"

#include <scoria/stats.h>

static sco_image make_target(sco_format format, bool srgb_views, uint32_t usage)
{
    sco_image image =
        sco_image_create(gpu,
                         SCO_IMAGE_DESC(.label = "odd", .width = SIDE, .height = SIDE,
                                        .format = format, .srgb_views = srgb_views, .usage = usage),
                         &error);
    assert_ok(image.id, &error);
    return image;
}

static void blending_is_as_asked_whatever_the_format(void **state)
{
    for (int way = 0; way < 8; way++) {
        bool linear = way & 1;
        sco_image image =
            make_target(way & 2 ? SCO_FORMAT_RGBA8_SRGB : SCO_FORMAT_RGBA8, way & 4, 0);
        show(.target = image, .clear = sco_rgba(0x006400ff), .linear_light = linear);
        rect(.box = {0, 0, 1, 1}, .color = {0.5f, 0.5f, 0.5f, 0.5f});
        show(.target = image, .load = SCO_LOAD_KEEP, .linear_light = linear);
        int green = linear ? (int)(encode((decode(100 / 255.0) + 1) / 2) * 255 + 0.5) : 178;
        assert_pixel(at(0, 0), linear ? 188 : 128, green, linear ? 188 : 128, 255, 1);
        assert_pixel(at(1, 0), 0, 100, 0, 255, 1);

        sco_stats stats = {sizeof stats};
        assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
        bool is_free = (way & 4) || linear == !!(way & 2);
        assert_int_equal(stats.passes, is_free ? 1 : 3);
        if (way == 5)
            sco_image_destroy(gpu, image); /* and with it the view that the canvas keeps */
    }
}

static void a_float_target_holds_light(void **state)
{
    sco_image image = make_target(SCO_FORMAT_RGBA32F, false, 0);
    rect(.box = {0, 0, 1, 1}, .color = sco_rgba(0xbc000080));
    show(.target = image);
    const float *pixel = (const float *)at(0, 0);
    assert_near(pixel[0], decode(188 / 255.0) * 128 / 255, 1e-3);
    assert_near(pixel[3], 128 / 255.0, 1e-3);
}

static void narrow_the_scissor(sco_commands *commands, void *user)
{
    sco_set_scissor(commands, (sco_rect){0, 0, 1, 1});
}

static void it_draws_over_a_pass_and_shows_what_another_drew(void **state)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_image_desc *desc =
        SCO_IMAGE_DESC(.width = SIDE, .height = SIDE, .format = SCO_FORMAT_RGBA8);
    sco_image layer = sco_frame_image(frame, desc);
    rect(.box = {0, 0, 20, 20}, .color = sco_rgba(0xff000080));
    sco_canvas_draw(canvas, frame, SCO_CANVAS_DRAW_DESC(.target = layer));
    sco_canvas_clear(canvas);

    desc->samples = 4;
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{target}}));
    sco_pass *pass = sco_frame_add_pass(
        frame, SCO_PASS_DESC(.colors = {{sco_frame_image(frame, desc), .clear = {0, 0, 1, 1},
                                         .resolve = target}},
                             .area = {8, 8}, .record = narrow_the_scissor, .slices = 2));
    stamp(.image = layer);
    sco_canvas_draw(canvas, frame, SCO_CANVAS_DRAW_DESC(.pass = pass));
    assert_ok(sco_frame_submit(frame, &error), &error);
    assert_int_equal(last_draws(), 2);
    sco_canvas_clear(canvas);
    show(.load = SCO_LOAD_KEEP);
    assert_pixel(at(19, 19), 128, 0, 127, 255, 1);
    assert_pixel(at(20, 19), 0, 0, 255, 255, 0);
}

static void small_things_share_a_draw_and_large_ones_a_plain_shader(void **state)
{
    sco_image image = make_picture(SCO_FORMAT_R8, 1, 1, "a");
    for (int i = 0; i < 200; i++) {
        sco_canvas_push_clip(canvas, (sco_area){0, 0, 60, 60}, (float)(i % 2));
        rect(.box = {1, 1, 9, 9}, .radius = (float)(i % 3), .color = WHITE);
        line(.to = {9, (float)i}, .color = WHITE);
        text(.text = "Ab");
        stamp(.image = image);
        sco_canvas_pop_clip(canvas);
    }
    show();
    assert_int_equal(last_draws(), 1);

    rect(.box = {0, 0, 999, 999}, .color = WHITE);
    rect(.box = {0, 0, 9, 9}, .color = WHITE);
    text(.text = "Ab");
    rect(.box = {0, 0, 999, 999}, .color = WHITE);
    show();
    assert_int_equal(last_draws(), 3);
}

static void a_steady_canvas_allocates_nothing(void **state)
{
    long calls = 0;
    for (int round = 0; round < 8; round++) {
        calls = round == 5 ? device_heap.calls : calls;
        sco_canvas_clear(canvas);
        rect(.box = {1, 1, 9, 9}, .radius = 2, .color = WHITE);
        text(.text = "steady and wrapped", .wrap = 60);
        sco_frame *frame = sco_frame_begin(gpu);
        sco_canvas_draw(canvas, frame, SCO_CANVAS_DRAW_DESC(.target = target));
        assert_ok(sco_frame_submit(frame, &error), &error);
    }
    assert_int_equal(device_heap.calls, calls);
}

static void expect_refusal(sco_frame *frame, const sco_canvas_draw_desc *desc, const char *words)
{
    sco_canvas_draw(canvas, frame, desc);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, error.code, words);
}

static void targets_that_will_not_do_are_reported(void **state)
{
    expect_refusal(sco_frame_begin(gpu), NULL, "canvas: it needs either a target or a pass");
    expect_refusal(sco_frame_begin(gpu),
                   SCO_CANVAS_DRAW_DESC(.target = make_target(0, false, SCO_IMAGE_TARGET)),
                   "blending \"odd\" in sRGB values takes");
    sco_frame *frame = sco_frame_begin(gpu);
    expect_refusal(frame, SCO_CANVAS_DRAW_DESC(.pass = sco_frame_add_pass(frame, NULL)),
                   "no first colour target");
}

static void running_out_of_memory_is_an_error_or_no_matter(void **state)
{
    static const sco_canvas_vertex corners[3];
    for (long spare = 1;; spare++) {
        device_heap.fail_at = device_heap.calls + spare;
        sco_canvas *own = sco_canvas_create(gpu, &error);
        bool drawn = own;
        if (own) {
            sco_canvas_push_clip(own, (sco_area){0, 0, 60, 60}, 3);
            sco_canvas_text(own, SCO_TEXT_DESC(.text = "a b", .wrap = 9));
            sco_canvas_triangles(own, SCO_TRIANGLES_DESC(.vertices = corners, .vertex_count = 3));
            sco_frame *frame = sco_frame_begin(gpu);
            sco_canvas_draw(own, frame, SCO_CANVAS_DRAW_DESC(.target = target));
            drawn = sco_frame_submit(frame, &error);
        }
        bool reached = device_heap.calls >= device_heap.fail_at;
        sco_canvas_destroy(own);
        if (!drawn)
            assert_error(&error, SCO_ERROR_HOST_MEMORY, "out of memory");
        assert_true(drawn || reached);
        if (!reached)
            break;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        canvas_test(blending_is_as_asked_whatever_the_format),
        canvas_test(a_float_target_holds_light),
        canvas_test(it_draws_over_a_pass_and_shows_what_another_drew),
        canvas_test(small_things_share_a_draw_and_large_ones_a_plain_shader),
        canvas_test(a_steady_canvas_allocates_nothing),
        canvas_test(targets_that_will_not_do_are_reported),
        canvas_test(running_out_of_memory_is_an_error_or_no_matter),
    };
    return cmocka_run_group_tests(tests, open_easel, close_easel);
}
