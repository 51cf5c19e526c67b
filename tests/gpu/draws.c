/* Pipelines and their state, by the pixels that they give. */
#include "gpu/drawing.h"

#include <string.h>

#include "mesh.vert.h"
#include "two_targets.frag.h"

static void clear_encodes_srgb(void **state)
{
    sco_image target = make_image(.format = SCO_FORMAT_RGBA8_SRGB);
    assert_ok(run_pass(.colors = {{target, .clear = {0.5f, 0.2f, 0.001f, 0.4f}}}), &error);
    /* 1.055 * x^(1/2.4) - 0.055, and 12.92 * x near black; alpha stays linear. */
    assert_pixel(pixel_of(target, 3, 3), 188, 124, 3, 102, 1);
}

static void row_zero_is_the_top(void **state)
{
    sco_image target = make_image();
    one_draw draw = {make_pipeline(), {{0, 0, 0.5f, 0.25f}, RED}};
    assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
    assert_pixel(pixel_of(target, 3, 1), 255, 0, 0, 255, 0);
    assert_pixel(pixel_of(target, 4, 1), 0, 0, 0, 0, 0);
    assert_pixel(pixel_of(target, 3, 2), 0, 0, 0, 0, 0);
}

static void constants_specialise_a_shader(void **state)
{
    sco_image target = make_image();
    float half = 0.5f;
    uint32_t bits;
    memcpy(&bits, &half, sizeof bits);
    one_draw draw = {make_pipeline(.constants = {bits, true}, .constant_count = 2),
                     {WHOLE, {0.2f, 1, 0, 0.6f}}};
    assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
    assert_pixel(pixel_of(target, 0, 0), 102, 0, 128, 51, 1);
}

static void record_depth_order(sco_commands *commands, void *pipeline)
{
    sco_set_pipeline(commands, *(sco_pipeline *)pipeline);
    draw_rectangle(commands, (rectangle){LEFT_HALF, RED, 0.8f});
    draw_rectangle(commands, (rectangle){WHOLE, GREEN, 0.3f});
    sco_set_depth(commands, (sco_depth){SCO_COMPARE_LESS});
    draw_rectangle(commands, (rectangle){{0, 0, 1, 0.5f}, BLUE, 0.5f});
}

static void depth_test_orders_draws(void **state)
{
    sco_image target = make_image();
    sco_image depth = make_image(.format = SCO_FORMAT_D32F);
    sco_pipeline pipeline = make_pipeline(.depth = {SCO_COMPARE_GREATER, .write = true});
    assert_ok(run_pass(.colors = {{target}}, .depth = {depth}, .record = record_depth_order,
                       .user = &pipeline),
              &error);
    assert_pixel(pixel_of(target, 1, 6), 255, 0, 0, 255, 0);
    assert_pixel(pixel_of(target, 6, 6), 0, 255, 0, 255, 0);
    assert_pixel(pixel_of(target, 1, 1), 0, 0, 255, 255, 0);
    assert_pixel(pixel_of(target, 6, 1), 0, 255, 0, 255, 0);
    const float *depths = read_image(depth);
    assert_near(depths[0], 0.8, 1e-6);
    assert_near(depths[SIDE - 1], 0.3, 1e-6);
}

static void depth_bias_counts_steps_of_the_format(void **state)
{
    sco_image target = make_image();
    sco_image depth = make_image(.format = SCO_FORMAT_D16);
    one_draw draw = {make_pipeline(.depth = {.write = true, .bias = 1000}), {WHOLE, RED, 0.25f}};
    assert_ok(
        run_pass(.colors = {{target}}, .depth = {depth}, .record = record_one_draw, .user = &draw),
        &error);
    /* A driver may make its step up to twice the format's. */
    assert_in_range(*(const uint16_t *)read_image(depth), 16384 + 990, 16384 + 2010);
}

static void record_culling(sco_commands *commands, void *pipeline)
{
    sco_set_pipeline(commands, *(sco_pipeline *)pipeline);
    draw_rectangle(commands, (rectangle){{0, 0, 0.25f, 1}, RED});
    draw_rectangle(commands, (rectangle){{0.5f, 0, 0.25f, 1}, RED}); /* mirrored */
    sco_set_cull(commands, SCO_CULL_BACK, true);
    draw_rectangle(commands, (rectangle){{0.5f, 0, 0.75f, 1}, GREEN});
    draw_rectangle(commands, (rectangle){{1, 0, 0.75f, 1}, GREEN}); /* mirrored */
}

static void culling_follows_the_winding(void **state)
{
    sco_image target = make_image();
    sco_pipeline pipeline = make_pipeline(.cull = SCO_CULL_BACK);
    assert_ok(run_pass(.colors = {{target}}, .record = record_culling, .user = &pipeline), &error);
    assert_pixel(pixel_of(target, 0, 4), 255, 0, 0, 255, 0);
    assert_pixel(pixel_of(target, 2, 4), 0, 0, 0, 0, 0);
    assert_pixel(pixel_of(target, 4, 4), 0, 0, 0, 0, 0);
    assert_pixel(pixel_of(target, 6, 4), 0, 255, 0, 255, 0);
}

static void record_stencil(sco_commands *commands, void *user)
{
    const sco_pipeline *pipelines = user;
    sco_set_pipeline(commands, pipelines[0]);
    draw_rectangle(commands, (rectangle){LEFT_HALF, RED});
    sco_set_pipeline(commands, pipelines[1]);
    draw_rectangle(commands, (rectangle){WHOLE, GREEN});
    sco_set_stencil(commands, (sco_stencil){{SCO_COMPARE_EQUAL}, .reference = 2});
    draw_rectangle(commands, (rectangle){{0, 0, 1, 0.5f}, BLUE});
}

static void stencil_masks_draws(void **state)
{
    sco_image target = make_image();
    sco_pipeline pipelines[] = {
        make_pipeline(.stencil = {{SCO_COMPARE_ALWAYS, SCO_STENCIL_REPLACE}, .reference = 7},
                      .blend[0].masked = SCO_CHANNEL_ALL),
        make_pipeline(.stencil = {{SCO_COMPARE_EQUAL}, .reference = 7}),
    };
    sco_image stencil = make_image(.format = SCO_FORMAT_DEPTH_STENCIL);
    assert_ok(run_pass(.colors = {{target}}, .depth = {stencil, .clear_stencil = 2},
                       .record = record_stencil, .user = pipelines),
              &error);
    assert_pixel(pixel_of(target, 1, 1), 0, 255, 0, 255, 0);
    assert_pixel(pixel_of(target, 6, 1), 0, 0, 255, 255, 0);
    assert_pixel(pixel_of(target, 6, 6), 0, 0, 0, 0, 0);
}

static const struct {
    sco_blend blend;
    int expected[4]; /* of (0.2, 0.4, 0.6, 0.5) onto (0.8, 0.4, 0.2, 1) */
} blends[SIDE] = {
    {{SCO_BLEND_OFF}, {51, 102, 153, 128}},
    {{SCO_BLEND_PREMULTIPLIED}, {153, 153, 179, 255}},
    {{SCO_BLEND_ALPHA}, {128, 102, 102, 255}},
    {{SCO_BLEND_ADD}, {255, 204, 204, 255}},
    {{SCO_BLEND_MULTIPLY}, {41, 41, 31, 128}},
    {{SCO_BLEND_OFF, SCO_CHANNEL_R | SCO_CHANNEL_A}, {204, 102, 153, 255}},
    {{SCO_BLEND_CUSTOM,
      0,
      {SCO_FACTOR_ONE, SCO_FACTOR_ONE, SCO_OP_REVERSE_SUBTRACT},
      {SCO_FACTOR_ONE, SCO_FACTOR_ONE, SCO_OP_MIN}},
     {153, 0, 0, 128}},
    {{SCO_BLEND_CUSTOM, 0, {SCO_FACTOR_CONSTANT}, {SCO_FACTOR_ONE_MINUS_CONSTANT}},
     {51, 51, 0, 96}},
};

static void record_blends(sco_commands *commands, void *user)
{
    const sco_pipeline *pipelines = user;
    sco_set_blend_constant(commands, (const float[]){1, 0.5f, 0, 0.25f});
    for (int i = 0; i < SIDE; i++) {
        sco_set_pipeline(commands, pipelines[i]);
        sco_set_scissor(commands, (sco_rect){i, -5, 1, 1000});
        draw_rectangle(commands, (rectangle){WHOLE, {0.2f, 0.4f, 0.6f, 0.5f}});
    }
}

static void blend_modes_follow_their_equations(void **state)
{
    sco_image target = make_image();
    sco_pipeline pipelines[SIDE];
    for (size_t i = 0; i < SIDE; i++)
        pipelines[i] = make_pipeline(.blend = {blends[i].blend});
    assert_ok(run_pass(.colors = {{target, .clear = {0.8f, 0.4f, 0.2f, 1}}},
                       .record = record_blends, .user = pipelines),
              &error);
    for (int i = 0; i < SIDE; i++)
        check_pixel(pixel_of(target, i, 3), blends[i].expected, 1, __FILE__, __LINE__);
}

static void record_clears(sco_commands *commands, void *user)
{
    sco_clear_rect(commands, 1, (sco_rect){-3, 2, 5, 1000}, (const float[]){0.5f, 0, 0, 1});
    sco_clear_rect(commands, 1, (sco_rect){SIDE, 0, 5, 5}, (const float[])GREEN);
    sco_clear_rect(commands, 2, (sco_rect){0, 0, 1, 1}, (const float[])GREEN);
}

static void clears_part_of_one_target(void **state)
{
    sco_image first = make_image();
    sco_image second = make_image(.format = SCO_FORMAT_RGBA8_SRGB);
    assert_false(run_pass(.colors = {{first}, {second}}, .record = record_clears));
    assert_error(&error, SCO_ERROR_USAGE, "no colour target 2");
    assert_pixel(pixel_of(first, 1, 2), 0, 0, 0, 0, 0);
    assert_pixel(pixel_of(second, 1, 2), 188, 0, 0, 255, 1);
    assert_pixel(pixel_of(second, 2, 2), 0, 0, 0, 0, 0);
    assert_pixel(pixel_of(second, 1, 1), 0, 0, 0, 0, 0);
}

static void several_targets_take_their_own_outputs(void **state)
{
    sco_image colors = make_image();
    sco_image numbers = make_image(.format = SCO_FORMAT_R32_UINT);
    sco_image untouched = make_image();
    one_draw draw = {make_pipeline(.fragment = SCO_SPIRV(two_targets_frag)),
                     {LEFT_HALF, {0.25f, 0, 0, 1}}};
    assert_ok(run_pass(.colors = {{colors}, {numbers, .clear = {7}}, {untouched, .clear = BLUE}},
                       .record = record_one_draw, .user = &draw),
              &error);
    assert_pixel(pixel_of(colors, 0, 0), 64, 0, 0, 255, 1);
    assert_pixel(pixel_of(untouched, 0, 0), 0, 0, 255, 255, 0);
    const uint32_t *words = read_image(numbers);
    assert_int_equal(words[0], 250);
    assert_int_equal(words[SIDE - 1], 7);
}

static void samples_measure_coverage(void **state)
{
    sco_image target = make_image();
    sco_image depth = make_image(.format = SCO_FORMAT_D32F);
    /* The standard four samples lie at 1/8, 3/8, 5/8 and 7/8 of a pixel's width. */
    one_draw draw = {make_pipeline(.depth.write = true),
                     {{1.75f / SIDE, 0, 5.5f / SIDE, 1}, RED, 0.5f}};
    sco_frame *frame = sco_frame_begin(gpu);
    sco_image_desc samples =
        *SCO_IMAGE_DESC(.width = SIDE, .height = SIDE, .samples = 4, .format = SCO_FORMAT_RGBA8);
    sco_image color_samples = sco_frame_image(frame, &samples);
    samples.format = SCO_FORMAT_D32F;
    sco_frame_add_pass(frame,
                       SCO_PASS_DESC(.colors = {{color_samples, .resolve = target}},
                                     .depth = {sco_frame_image(frame, &samples), .resolve = depth},
                                     .record = record_one_draw, .user = &draw));
    submit(frame);
    assert_pixel(pixel_of(target, 1, 4), 64, 0, 0, 64, 1);
    assert_pixel(pixel_of(target, 3, 4), 255, 0, 0, 255, 0);
    assert_pixel(pixel_of(target, 5, 4), 128, 0, 0, 128, 1);
    const float *depths = read_image(depth);
    assert_near(depths[0], 0, 0);
    assert_near(depths[3], 0.5, 1e-6);
}

static void record_viewport(sco_commands *commands, void *draw)
{
    sco_rect area = sco_render_area(commands);
    sco_set_viewport(commands, (float)area.x, (float)area.y, (float)area.width / 2,
                     (float)area.height);
    record_one_draw(commands, draw);
}

static void an_area_leaves_the_rest_alone(void **state)
{
    sco_image target = make_image();
    one_draw draw = {make_pipeline(), {WHOLE, RED}};
    assert_ok(run_pass(.colors = {{target, .clear = BLUE}}), &error);
    assert_ok(run_pass(.colors = {{target, .clear = GREEN}}, .area = {2, 2, 4, 3},
                       .record = record_viewport, .user = &draw),
              &error);
    assert_pixel(pixel_of(target, 1, 2), 0, 0, 255, 255, 0);
    assert_pixel(pixel_of(target, 3, 2), 255, 0, 0, 255, 0);
    assert_pixel(pixel_of(target, 4, 4), 0, 255, 0, 255, 0);
    assert_pixel(pixel_of(target, 4, 5), 0, 0, 255, 255, 0);
}

/* Two instances of a square that covers a quarter of the target. */
typedef struct instance {
    float shift[2];
    uint8_t tint[4];
} instance;

typedef struct mesh_draw {
    sco_pipeline pipeline;
    sco_buffer vertices;
    sco_buffer indices;
    enum {
        INDEXED,
        STRIP,
        INDIRECT,
        INDEXED_INDIRECT,
        COUNTED
    } way;
} mesh_draw;

static sco_range stream_copy(sco_commands *commands, const void *data, size_t size)
{
    sco_range range;
    memcpy(sco_stream(commands, size, &range), data, size);
    return range;
}

static void record_mesh(sco_commands *commands, void *user)
{
    const mesh_draw *draw = user;
    const instance instances[] = {{{0, 0}, {255, 0, 0, 255}}, {{0.5f, 0.5f}, {0, 255, 0, 255}}};
    const sco_draw_arguments strips[] = {{4, 1, 0, 0}, {4, 1, 0, 1}};
    const sco_indexed_arguments lists[] = {{6, 1, 0, 0, 0}, {6, 1, 0, 0, 1}, {6, 1, 0, 0, 0}};
    sco_set_pipeline(commands, draw->pipeline);
    sco_bind_vertices(commands, 0, (sco_range){draw->vertices});
    sco_bind_vertices(commands, 1, stream_copy(commands, instances, sizeof instances));
    sco_bind_indices(commands, (sco_range){draw->indices}, 2);
    if (draw->way == STRIP || draw->way == INDIRECT)
        sco_set_topology(commands, SCO_TRIANGLE_STRIP);

    sco_range counter = stream_copy(commands, &(uint32_t){2}, 4);
    if (draw->way == INDEXED)
        sco_draw_indexed(commands, 6, 2, 0, 0, 0);
    else if (draw->way == STRIP)
        sco_draw(commands, 4, 2, 0, 0);
    else if (draw->way == INDIRECT)
        sco_draw_indirect(commands, stream_copy(commands, strips, sizeof strips), 2, NULL);
    else
        sco_draw_indexed_indirect(commands, stream_copy(commands, lists, sizeof lists),
                                  draw->way == COUNTED ? 3 : 2,
                                  draw->way == COUNTED ? &counter : NULL);
}

static mesh_draw make_mesh(sco_pipeline_desc *desc)
{
    static const float corners[] = {0, 0, 0, 0.5f, 0.5f, 0, 0.5f, 0.5f};
    static const uint16_t indices[] = {0, 1, 2, 2, 1, 3};
    desc->vertex = (sco_spirv)SCO_SPIRV(mesh_vert);
    desc->attributes[0] = (sco_attribute){SCO_FORMAT_RG32F};
    desc->attributes[1] = (sco_attribute){SCO_FORMAT_RG32F, 1};
    desc->attributes[2] = (sco_attribute){SCO_FORMAT_RGBA8, 1, offsetof(instance, tint)};
    desc->vertex_buffers[1].per_instance = true;
    return (mesh_draw){make_pipeline_from(desc),
                       make_buffer(.size = sizeof corners, .data = corners),
                       make_buffer(.size = sizeof indices, .data = indices)};
}

static void every_way_to_draw_gives_the_same_instances(void **state)
{
    /* Each adds a half, so that a draw too many would show. */
    mesh_draw draw = make_mesh(SCO_PIPELINE_DESC(.blend = {{SCO_BLEND_ADD}},
                                                 .constants = {0x3f000000}, .constant_count = 1));
    sco_image target = make_image();
    for (draw.way = INDEXED; draw.way <= COUNTED; draw.way++) {
        bool ran = run_pass(.colors = {{target}}, .record = record_mesh, .user = &draw);
        if (draw.way == COUNTED && !(sco_gpu_info(gpu)->features & SCO_FEATURE_INDIRECT_COUNT)) {
            assert_error(&error, SCO_ERROR_UNSUPPORTED, "indirect-count");
            continue;
        }
        assert_ok(ran, &error);
        assert_pixel(pixel_of(target, 3, 3), 128, 0, 0, 128, 1);
        assert_pixel(pixel_of(target, 7, 7), 0, 128, 0, 128, 1);
        assert_pixel(pixel_of(target, 7, 0), 0, 0, 0, 0, 0);
    }
}

static void wireframe_draws_only_edges(void **state)
{
    if (!(sco_gpu_info(gpu)->features & SCO_FEATURE_WIREFRAME))
        skip();
    sco_image target = make_image();
    one_draw draw = {make_pipeline(.wireframe = true),
                     {{0.5f / SIDE, 0.5f / SIDE, 7.5f / SIDE, 7.5f / SIDE}, RED}};
    assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
    assert_pixel(pixel_of(target, 0, 3), 255, 0, 0, 255, 0);
    assert_pixel(pixel_of(target, 2, 2), 0, 0, 0, 0, 0);
}

static void depth_clamp_keeps_what_lies_beyond(void **state)
{
    if (!(sco_gpu_info(gpu)->features & SCO_FEATURE_DEPTH_CLAMP))
        skip();
    sco_image target = make_image();
    for (int clamps = 0; clamps < 2; clamps++) {
        one_draw draw = {make_pipeline(.depth_clamp = clamps), {WHOLE, RED, 1.5f}};
        assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
        assert_pixel(pixel_of(target, 4, 4), 255 * clamps, 0, 0, 255 * clamps, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(clear_encodes_srgb),
        device_test(row_zero_is_the_top),
        device_test(constants_specialise_a_shader),
        device_test(depth_test_orders_draws),
        device_test(depth_bias_counts_steps_of_the_format),
        device_test(culling_follows_the_winding),
        device_test(stencil_masks_draws),
        device_test(blend_modes_follow_their_equations),
        device_test(clears_part_of_one_target),
        device_test(several_targets_take_their_own_outputs),
        device_test(samples_measure_coverage),
        device_test(an_area_leaves_the_rest_alone),
        device_test(every_way_to_draw_gives_the_same_instances),
        device_test(wireframe_draws_only_edges),
        device_test(depth_clamp_keeps_what_lies_beyond),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
