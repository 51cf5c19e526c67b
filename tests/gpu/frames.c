/* Frames of several passes, where the planner's work shows. */
#include "gpu/drawing.h"

#include <stdio.h>
#include <string.h>

#include "add.comp.h"
#include "brighten.comp.h"
#include "buffers.frag.h"
#include "table.frag.h"
#include "texture.frag.h"

static sco_image frame_image(sco_frame *frame, const char *label)
{
    return sco_frame_image(frame, SCO_IMAGE_DESC(.label = label, .width = SIDE, .height = SIDE,
                                                 .format = SCO_FORMAT_RGBA8));
}

static void record_copy(sco_commands *commands, void *user)
{
    const filter *work = user;
    sco_copy_image(commands, work->to, NULL, work->from, NULL);
}

typedef struct stages {
    sco_pipeline brighten;
    sco_pipeline textured;
} stages;

static stages make_stages(void)
{
    return (stages){make_pipeline(.compute = SCO_SPIRV(brighten_comp)),
                    make_pipeline(.fragment = SCO_SPIRV(texture_frag))};
}

enum {
    BY_DRAWING,
    BY_COMPUTE, /* adds 10 to red */
    BY_ASYNC_COMPUTE,
    BY_COPY,
    BY_ASYNC_COPY,
    WAY_COUNT,
};

static void add_stage(sco_frame *frame, const stages *all, uint32_t way, sco_image to,
                      sco_image from)
{
    one_draw draw = {all->textured, {WHOLE}, from};
    filter work = {all->brighten, from, to};
    if (way == BY_DRAWING)
        sco_frame_add_pass(frame, SCO_PASS_DESC(.label = "draw", .colors = {{to, SCO_LOAD_DISCARD}},
                                                .reads = {from}, .record = record_one_draw,
                                                .user = &draw, .user_size = sizeof draw));
    else
        sco_frame_add_pass(frame,
                           SCO_PASS_DESC(.label = "filter", .reads = {from}, .writes = {to},
                                         .record = way >= BY_COPY ? record_copy : record_filter,
                                         .user = &work, .user_size = sizeof work,
                                         .copy = way >= BY_COPY, .async = way % 2 == 0));
}

/* Images flow into one another by every kind of pass, over many frames, as a few numbers do. */
static void random_frames_give_what_passes_in_order_would(void **state)
{
    enum {
        LASTING = 3,
        IMAGES = 8
    };
    stages all = make_stages();
    sco_image images[IMAGES];
    int reds[IMAGES];
    for (int i = 0; i < LASTING; i++)
        images[i] = make_image(.usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_TARGET | SCO_IMAGE_STORAGE |
                                        SCO_IMAGE_COPY);

    uint64_t seed = 3;
    for (int round = 0; round < 40; round++) {
        sco_frame *frame = sco_frame_begin(gpu);
        uint32_t filled = round % 4 ? LASTING : 0;
        for (uint32_t i = LASTING; i < IMAGES; i++)
            images[i] = frame_image(frame, "step");
        for (; filled <= LASTING; filled++) {
            reds[filled] = (int)test_random(&seed, 10);
            sco_frame_add_pass(
                frame,
                SCO_PASS_DESC(.colors = {{images[filled], .clear = {(float)reds[filled] / 255}}}));
        }
        for (int step = 0; step < 12; step++) {
            uint32_t from = test_random(&seed, filled);
            uint32_t to = test_random(&seed, filled + (filled < IMAGES));
            uint32_t way = test_random(&seed, WAY_COUNT);
            if (from == to || reds[from] > 245)
                continue;
            add_stage(frame, &all, way, images[to], images[from]);
            reds[to] = reds[from] + (way == BY_COMPUTE || way == BY_ASYNC_COMPUTE ? 10 : 0);
            filled += to == filled;
        }
        submit(frame);
        for (int i = 0; round % 4 == 3 && i < LASTING; i++)
            assert_int_equal(pixel_of(images[i], 5, 6)[0], reds[i]);
    }
}

static void count_call(sco_commands *commands, void *calls)
{
    ++*(int *)calls;
}

static void passes_that_lead_nowhere_are_not_recorded(void **state)
{
    int calls[3] = {0};
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame,
                       SCO_PASS_DESC(.label = "in vain", .colors = {{frame_image(frame, "unread")}},
                                     .record = count_call, .user = &calls[0]));
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{frame_image(frame, "kept")}}, .keep = true,
                                            .record = count_call, .user = &calls[1]));
    sco_frame_add_pass(
        frame, SCO_PASS_DESC(.colors = {{make_image()}}, .record = count_call, .user = &calls[2]));
    sco_frame_dump(frame, test_path("plan.dot"));
    submit(frame);
    assert_memory_equal(calls, ((int[]){0, 1, 1}), sizeof calls);

    char text[4096] = "";
    FILE *file = fopen(test_path("plan.dot"), "r");
    assert_true(file && fread(text, 1, sizeof text - 1, file) && fclose(file) == 0);
    assert_non_null(strstr(text, "\"in vain\" + \"\\ndropped\""));
}

static void a_frame_makes_mips_of_what_it_drew(void **state)
{
    stages all = make_stages();
    sco_image target = make_image();
    sco_frame *frame = sco_frame_begin(gpu);
    sco_image image =
        sco_frame_image(frame, SCO_IMAGE_DESC(.width = 16, .height = 16, .mips = SCO_ALL_MIPS,
                                              .format = SCO_FORMAT_RGBA8));
    one_draw quarter = {make_pipeline(), {{0, 0, 0.5f, 0.5f}, RED}};
    sco_frame_add_pass(
        frame, SCO_PASS_DESC(.colors = {{image}}, .record = record_one_draw, .user = &quarter));
    sco_frame_generate_mips(frame, image);
    add_stage(frame, &all, BY_DRAWING, target,
              sco_image_create_view(gpu, image, SCO_VIEW_DESC(.mip = 4), &error));
    submit(frame);
    assert_pixel(pixel_of(target, 7, 7), 64, 0, 0, 64, 1);
}

static void read_only_depth_can_be_tested_and_sampled(void **state)
{
    sco_image target = make_image();
    one_draw occluder = {make_pipeline(.depth.write = true), {LEFT_HALF, RED, 0.8f}};
    sco_frame *frame = sco_frame_begin(gpu);
    sco_image depth = sco_frame_image(
        frame, SCO_IMAGE_DESC(.width = SIDE, .height = SIDE, .format = SCO_FORMAT_D32F));
    one_draw show = {
        make_pipeline(.fragment = SCO_SPIRV(texture_frag), .depth = {SCO_COMPARE_GREATER}),
        {WHOLE, .depth = 0.5f},
        depth};
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{target}}, .depth = {depth, .clear = 0.2f},
                                            .record = record_one_draw, .user = &occluder));
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{target, SCO_LOAD_KEEP}},
                                            .depth = {depth, .read_only = true}, .reads = {depth},
                                            .record = record_one_draw, .user = &show));
    submit(frame);
    assert_int_equal(pixel_of(target, 1, 1)[0], 255);
    assert_near(pixel_of(target, 6, 1)[0], 51, 1);
}

typedef struct counting {
    sco_pipeline pipeline;
    sco_buffer words;
    sco_buffer arguments;
    sco_buffer result;
} counting;

static void record_start(sco_commands *commands, void *user)
{
    const counting *work = user;
    sco_range groups;
    memcpy(sco_stream(commands, 12, &groups), (uint32_t[]){1, 1, 1}, 12);
    sco_copy_buffer(commands, (sco_range){work->arguments}, groups);
    sco_fill_buffer(commands, (sco_range){work->words}, 1000);
}

static void record_count(sco_commands *commands, void *user)
{
    const counting *work = user;
    sco_set_pipeline(commands, work->pipeline);
    sco_bind_buffer(commands, 0, (sco_range){work->words});
    sco_push(commands, &(uint32_t){100}, 4);
    sco_dispatch_indirect(commands, (sco_range){work->arguments});
}

static void record_finish(sco_commands *commands, void *user)
{
    const counting *work = user;
    sco_copy_buffer(commands, (sco_range){work->result}, (sco_range){work->words, 8, 12});
}

static void buffers_flow_between_queues(void **state)
{
    counting work = {
        make_pipeline(.compute = SCO_SPIRV(add_comp)),
        make_buffer(.size = 32, .usage = SCO_BUFFER_WRITABLE | SCO_BUFFER_COPY),
        make_buffer(.size = 12, .usage = SCO_BUFFER_INDIRECT | SCO_BUFFER_COPY),
        make_buffer(.size = 12, .usage = SCO_BUFFER_READBACK),
    };
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.write_buffers = {work.words, work.arguments},
                                            .copy = true, .record = record_start, .user = &work));
    for (int i = 0; i < 3; i++) {
        sco_pass *pass = sco_frame_add_pass(
            frame, SCO_PASS_DESC(.record = record_count, .user = &work, .async = i != 1));
        sco_pass_write_buffer(pass, work.words);
        sco_pass_read_buffer(pass, work.arguments);
    }
    sco_frame_add_pass(frame, SCO_PASS_DESC(.read_buffers = {work.words},
                                            .write_buffers = {work.result}, .copy = true,
                                            .async = true, .record = record_finish, .user = &work));
    submit(frame);
    uint32_t words[3];
    assert_ok(sco_buffer_read(gpu, work.result, 0, words, sizeof words, &error), &error);
    assert_memory_equal(words, ((uint32_t[]){1306, 1309, 1000}), sizeof words);
}

typedef struct round_trip {
    sco_range source;
    sco_image small;
    sco_image large;
    sco_buffer result;
    int step;
} round_trip;

static void record_round_trip(sco_commands *commands, void *user)
{
    const round_trip *trip = user;
    if (trip->step == 0)
        sco_copy_to_image(commands, trip->small, SCO_TEXELS_DESC(.row_pitch = 12), trip->source);
    else if (trip->step == 1)
        sco_blit_image(commands, trip->large, &(sco_region){0, 0, 4, 4}, trip->small, NULL,
                       SCO_FILTER_NEAREST);
    else if (trip->step == 2)
        sco_copy_image(commands, trip->large, &(sco_region){4, 4}, trip->large,
                       &(sco_region){1, 1, 2, 2});
    else
        sco_copy_to_buffer(commands, (sco_range){trip->result}, trip->large,
                           SCO_TEXELS_DESC(.region = {4, 4, 2, 2}));
}

static void copies_move_the_right_texels(void **state)
{
    const uint32_t texels[] = {0x11111111, 0x22222222, 0, 0x33333333, 0x44444444};
    sco_frame *frame = sco_frame_begin(gpu);
    round_trip trip = {.small = make_image(.width = 2, .height = 2),
                       .large = frame_image(frame, "large"),
                       .result = make_buffer(.size = 16, .usage = SCO_BUFFER_READBACK)};
    memcpy(sco_frame_stream(frame, sizeof texels, &trip.source), texels, sizeof texels);
    const sco_image reads[] = {{0}, trip.small, trip.large, trip.large};
    const sco_image writes[] = {trip.small, trip.large, trip.large, {0}};
    for (trip.step = 0; trip.step < 4; trip.step++)
        sco_frame_add_pass(frame,
                           SCO_PASS_DESC(.reads = {reads[trip.step]}, .writes = {writes[trip.step]},
                                         .write_buffers = {trip.result}, .copy = true,
                                         .record = record_round_trip, .user = &trip,
                                         .user_size = sizeof trip));
    submit(frame);
    uint32_t words[4];
    assert_ok(sco_buffer_read(gpu, trip.result, 0, words, sizeof words, &error), &error);
    assert_memory_equal(words, ((uint32_t[]){0x11111111, 0x22222222, 0x33333333, 0x44444444}), 16);
}

enum {
    BIG_SIDE = 64
};

typedef struct grid {
    sco_pipeline pipeline;
    sco_buffer uniforms;
    uint32_t rows_a_slice;
} grid;

/* A draw for each pixel: red from an offset into a uniform buffer, green from streamed data, and
 * blue from the slice. Each slice also draws over the first row of the next, which must win. */
static void record_grid(sco_commands *commands, void *user)
{
    const grid *work = user;
    uint32_t slice = sco_slice_index(commands);
    sco_set_pipeline(commands, work->pipeline);
    for (uint32_t y = slice * work->rows_a_slice; y <= (slice + 1) * work->rows_a_slice; y++) {
        float greens[2][4] = {{0, (float)y / 255}, {0, (float)y / 255}};
        for (uint32_t x = 0; x < BIG_SIDE; x++) {
            if (x % 16 == 0)
                sco_bind_data(commands, 5, greens, sizeof greens);
            sco_bind_buffer(commands, 0, (sco_range){work->uniforms, x * 256ull});
            float left = (float)x / BIG_SIDE;
            float top = (float)y / BIG_SIDE;
            draw_rectangle(commands,
                           (rectangle){{left, top, left + 1.0f / BIG_SIDE, top + 1.0f / BIG_SIDE},
                                       {0, 0, (float)slice / 255, 1}});
        }
    }
}

static void slices_record_on_threads_and_land_in_order(void **state)
{
    static float reds[BIG_SIDE][64];
    for (int x = 0; x < BIG_SIDE; x++)
        reds[x][0] = (float)x / 255;
    sco_pipeline pipeline = make_pipeline(.fragment = SCO_SPIRV(buffers_frag));
    sco_buffer uniforms = make_buffer(.size = sizeof reds, .data = reds);
    const uint32_t slices[] = {0, 8};
    sco_image targets[2];
    grid grids[2];
    sco_frame *frame = sco_frame_begin(gpu);
    for (size_t i = 0; i < 2; i++) {
        targets[i] = make_image(.width = BIG_SIDE, .height = BIG_SIDE);
        grids[i] = (grid){pipeline, uniforms, slices[i] ? BIG_SIDE / slices[i] : BIG_SIDE};
        sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{targets[i]}}, .slices = slices[i],
                                                .record = record_grid, .user = &grids[i]));
    }
    submit(frame);
    for (size_t i = 0; i < 2; i++) {
        const uint32_t *pixels = read_image(targets[i]);
        for (int at = 0; at < BIG_SIDE * BIG_SIDE; at++) {
            int y = at / BIG_SIDE;
            assert_pixel(&pixels[at], at % BIG_SIDE, y, y / (int)grids[i].rows_a_slice, 255, 0);
        }
    }
}

static void the_texture_table_follows_its_images(void **state)
{
    sco_image left = make_texture(10, 0, 0);
    uint32_t first = sco_table_add(gpu, left, (sco_sampler){0}, &error);
    if (!(sco_gpu_info(gpu)->features & SCO_FEATURE_TEXTURE_TABLE)) {
        assert_error(&error, SCO_ERROR_UNSUPPORTED, "texture-table");
        return;
    }
    one_draw draw = {make_pipeline(.fragment = SCO_SPIRV(table_frag))};
    sco_image targets[6];
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        assert_ok(sco_image_resize(gpu, left, 1 + i % 2, 1, &error), &error);
        assert_ok(
            sco_image_write(gpu, left, NULL, (uint8_t[]){i, 0, 0, 255, i, 0, 0, 255}, 8, &error),
            &error);
        sco_image right = make_texture(0, i, 0);
        uint32_t second = sco_table_add(gpu, right, (sco_sampler){0}, &error);
        assert_int_equal(second, first + 1);
        draw.shape = (rectangle){WHOLE, {(float)first, (float)second}};
        targets[i] = make_image();
        assert_ok(run_pass(.colors = {{targets[i]}}, .record = record_one_draw, .user = &draw),
                  &error);
        if (i % 2)
            sco_table_remove(gpu, second);
        sco_image_destroy(gpu, right);
    }
    for (int i = 0; i < (int)COUNT_OF(targets); i++) {
        assert_pixel(pixel_of(targets[i], 1, 1), i, 0, 0, 255, 0);
        assert_pixel(pixel_of(targets[i], 6, 1), 0, i, 0, 255, 0);
    }
    sco_table_remove(gpu, first + 1);
    assert_true(take_logged("the texture table has nothing at index"));
}

static void a_steady_frame_allocates_nothing(void **state)
{
    stages all = make_stages();
    sco_image target = make_image();
    sco_image texture = make_texture(0, 0, 0);
    long calls = 0;
    for (uint8_t round = 0; round < 30; round++) {
        calls = round == 20 ? device_heap.calls : calls;
        assert_ok(sco_image_write(gpu, texture, NULL, (uint8_t[]){round, 0, 0, 255}, 4, &error),
                  &error);
        sco_frame *frame = sco_frame_begin(gpu);
        sco_image steps[] = {texture, frame_image(frame, "a"), frame_image(frame, "b"),
                             frame_image(frame, "c"), target};
        const uint32_t ways[] = {BY_DRAWING, BY_ASYNC_COMPUTE, BY_COMPUTE, BY_COPY};
        for (size_t i = 0; i < COUNT_OF(ways); i++)
            add_stage(frame, &all, ways[i], steps[i + 1], steps[i]);
        sco_range range;
        assert_non_null(sco_frame_stream(frame, 1 << 20, &range));
        submit(frame);
    }
    assert_int_equal(device_heap.calls, calls);
    assert_int_equal(pixel_of(target, 0, 0)[0], 29 + 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(random_frames_give_what_passes_in_order_would),
        device_test(passes_that_lead_nowhere_are_not_recorded),
        device_test(a_frame_makes_mips_of_what_it_drew),
        device_test(read_only_depth_can_be_tested_and_sampled),
        device_test(buffers_flow_between_queues),
        device_test(copies_move_the_right_texels),
        device_test(slices_record_on_threads_and_land_in_order),
        device_test(the_texture_table_follows_its_images),
        device_test(a_steady_frame_allocates_nothing),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
