/* Queries, figures and completion, against what the frames were made to contain. */
#include "gpu/drawing.h"

#include <scoria/stats.h>

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "add.comp.h"
#include "slow.comp.h"

static bool has(sco_feature feature)
{
    return sco_gpu_info(gpu)->features & feature;
}

static void finish(void)
{
    assert_ok(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error), &error);
}

static sco_stats get_stats(void)
{
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return stats;
}

typedef struct busy_work {
    sco_pipeline pipeline;
    sco_buffer words;
    uint32_t rounds;
    uint32_t groups;
} busy_work;

static busy_work make_work(sco_spirv code, uint32_t rounds, uint32_t groups)
{
    return (busy_work){make_pipeline(.compute = code),
                       make_buffer(.size = 1024, .usage = SCO_BUFFER_WRITABLE), rounds, groups};
}

static void record_work(sco_commands *commands, void *user)
{
    const busy_work *work = user;
    sco_set_pipeline(commands, work->pipeline);
    sco_bind_buffer(commands, 0, (sco_range){work->words});
    sco_push(commands, &work->rounds, 4);
    sco_dispatch(commands, work->groups, 1, 1);
}

static void add_work(sco_frame *frame, const char *label, busy_work *work)
{
    sco_frame_add_pass(frame, SCO_PASS_DESC(.label = label, .write_buffers = {work->words},
                                            .record = record_work, .user = work));
}

typedef struct pass_list {
    sco_pass_stats passes[8];
    char labels[64];
    size_t count;
} pass_list;

static void keep_pass(void *user, const sco_pass_stats *pass)
{
    pass_list *list = user;
    list->passes[list->count++] = *pass;
    size_t used = strlen(list->labels);
    snprintf(list->labels + used, sizeof list->labels - used, "%s;", pass->label);
}

static void passes_are_counted_and_timed(void **state)
{
    one_draw draw = {make_pipeline(), {LEFT_HALF, RED}};
    busy_work light = make_work((sco_spirv)SCO_SPIRV(add_comp), 1, 5);
    sco_gpu_set_measuring(gpu, true);
    uint64_t start = sco_now();
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.label = "draws",
                                            .colors = {{make_image(.width = 64, .height = 64)}},
                                            .slices = 3, .record = record_one_draw, .user = &draw));
    sco_frame_add_pass(frame,
                       SCO_PASS_DESC(.label = "dropped", .record = record_work, .user = &light));
    add_work(frame, "adds", &light);
    submit(frame);
    finish();
    double whole_ms = (double)(sco_now() - start) / 1e6;
    sco_gpu_set_measuring(gpu, false);
    sco_stats stats = get_stats();
    assert_true(stats.passes == 2 && stats.dropped_passes == 1 && stats.batches == 1);
    assert_true(stats.draws == 3 && stats.dispatches == 1 && stats.pipelines_compiled == 2);

    submit(sco_frame_begin(gpu)); /* it is not measured, and must not replace the results */
    finish();
    pass_list list = {0};
    sco_gpu_pass_stats(gpu, keep_pass, &list);
    assert_string_equal(list.labels, "draws;adds;");
    const sco_pass_stats *passes = list.passes;
    assert_true(passes[0].draws == 3 && passes[1].dispatches == 1);
    bool counts = has(SCO_FEATURE_PIPELINE_STATISTICS);
    assert_int_equal(passes[0].vertices, counts ? 3 * 4 : 0);
    assert_int_equal(passes[0].primitives, counts ? 3 * 2 : 0);
    assert_int_equal(passes[1].invocations, counts ? 5 * 4 : 0);
    /* Drivers may count the helper pixels along the diagonal. */
    assert_in_range(passes[0].fragments, counts ? 3 * 2048 : 0, counts ? 3 * 2600 : 0);

    assert_int_equal(passes[0].gpu_ms > 0 && passes[1].gpu_ms > 0, has(SCO_FEATURE_TIMESTAMPS));
    assert_true(passes[0].gpu_ms + passes[1].gpu_ms <= stats.gpu.last * 1.001);
    assert_true(stats.gpu.last <= whole_ms);
}

static void record_occlusion(sco_commands *commands, void *pipeline)
{
    sco_set_pipeline(commands, *(sco_pipeline *)pipeline);
    const rectangle shapes[] = {
        {{0, 0, 0.25f, 1}, RED, 0.9f}, {WHOLE, RED, 0.5f}, {WHOLE, RED, 0.1f}};
    for (uint32_t i = 0; i < COUNT_OF(shapes); i++) {
        sco_occlusion_begin(commands, 100 * i);
        draw_rectangle(commands, shapes[i]);
        sco_occlusion_end(commands);
    }
}

static void occlusion_counts_the_samples_that_show(void **state)
{
    sco_pipeline pipeline = make_pipeline(.depth = {SCO_COMPARE_GREATER, true});
    uint64_t samples;
    assert_false(sco_occlusion_result(gpu, 100, &samples));
    for (uint32_t height = 8; height <= 32; height += 8) {
        assert_ok(run_pass(.colors = {{make_image(.height = height)}},
                           .depth = {make_image(.height = height, .format = SCO_FORMAT_D32F)},
                           .record = record_occlusion, .user = &pipeline),
                  &error);
        finish();
        const uint64_t columns[] = {2, 6, 0};
        for (uint32_t i = 0; i < COUNT_OF(columns); i++) {
            assert_true(sco_occlusion_result(gpu, 100 * i, &samples));
            assert_int_equal(samples, columns[i] * height);
        }
    }
    assert_false(sco_occlusion_result(gpu, 1, &samples));
}

static void memory_is_accounted_for(void **state)
{
    sco_stats before = get_stats();
    sco_buffer buffer = make_buffer(.size = 20 << 20);
    sco_stats stats = get_stats();
    assert_in_range(stats.memory_used - before.memory_used, 20 << 20, 21 << 20);
    assert_true(stats.memory_used <= stats.memory_reserved &&
                stats.memory_reserved < stats.memory_budget);
    sco_buffer_destroy(gpu, buffer);
    assert_true(get_stats().memory_used <= before.memory_used);

    sco_frame *frame = sco_frame_begin(gpu);
    for (int i = 0; i < 4; i++)
        sco_frame_add_pass(frame,
                           SCO_PASS_DESC(.colors = {{sco_frame_image(
                                             frame, SCO_IMAGE_DESC(.width = 256, .height = 256))}},
                                         .keep = true));
    submit(frame);
    stats = get_stats();
    const double one = 256 * 256 * 4;
    assert_near((double)stats.frame_image_bytes_apart / one, 4, 0.3);
    assert_near((double)stats.frame_image_bytes / one, has(SCO_FEATURE_ALIASING) ? 1 : 4, 0.3);
}

static void assert_traffic(uint64_t read, uint64_t written)
{
    sco_stats stats = get_stats();
    assert_int_equal(stats.bytes_read, read);
    assert_int_equal(stats.bytes_written, written);
}

static void targets_and_resolves_are_counted_in_bytes(void **state)
{
    one_draw draw = {make_pipeline(), {WHOLE, RED}};
    sco_image samples = make_image(.width = 20, .height = 10, .samples = 4);
    sco_image mean = make_image(.width = 20, .height = 10);
    sco_image depth =
        make_image(.width = 20, .height = 10, .samples = 4, .format = SCO_FORMAT_D32F);
    assert_ok(run_pass(.colors = {{samples, .resolve = mean}}, .depth = {depth},
                       .record = record_one_draw, .user = &draw),
              &error);
    /* 200 pixels of four bytes, with four samples but for the mean. */
    assert_traffic(3200, 3200 + 3200 + 800);

    assert_ok(run_pass(.colors = {{samples, SCO_LOAD_KEEP}}, .depth = {depth, .read_only = true},
                       .area = {0, 0, 5, 2}, .record = record_one_draw, .user = &draw),
              &error);
    assert_traffic(160 + 160, 160);
}

static void record_clear(sco_commands *commands, void *user)
{
    sco_clear_rect(commands, 0, (sco_rect){1, 1, 3, 2}, (float[4]){0});
}

static void what_passes_name_is_counted_in_bytes(void **state)
{
    one_draw draw = {make_pipeline(), {WHOLE, RED}};
    sco_image target = make_image(.width = 16, .height = 16);
    sco_image large = make_image(.width = 32, .height = 32, .format = SCO_FORMAT_RGBA16F);
    sco_image small = make_image(.width = 4, .height = 4);
    /* A quarter of the target is taken to read a quarter of the large image, and all the small. */
    assert_ok(run_pass(.colors = {{target}}, .area = {0, 0, 8, 8}, .reads = {large, small},
                       .record = record_one_draw, .user = &draw),
              &error);
    assert_traffic(16 * 16 * 8 + 4 * 4 * 4, 8 * 8 * 4);

    assert_ok(
        run_pass(.colors = {{target, SCO_LOAD_KEEP}}, .reads = {large}, .record = record_clear),
        &error);
    assert_traffic(0, 3 * 2 * 4);

    busy_work work = make_work((sco_spirv)SCO_SPIRV(add_comp), 1, 1);
    sco_frame *frame = sco_frame_begin(gpu);
    add_work(frame, "adds", &work);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.label = "dropped",
                                            .colors = {{sco_frame_image(
                                                frame, SCO_IMAGE_DESC(.width = 8, .height = 8))}}));
    submit(frame);
    assert_traffic(0, 1024);
}

typedef struct copy_ends {
    sco_image images[2];
    sco_buffer buffers[2];
} copy_ends;

static void record_copies(sco_commands *commands, void *user)
{
    const copy_ends *ends = user;
    const sco_region part = {.width = 5, .height = 3};
    sco_copy_image(commands, ends->images[1], NULL, ends->images[0], &part);
    sco_copy_to_buffer(commands, (sco_range){ends->buffers[1], 0, 60}, ends->images[0],
                       SCO_TEXELS_DESC(.region = part));
    sco_copy_buffer(commands, (sco_range){ends->buffers[1], 100, 28},
                    (sco_range){ends->buffers[0], 0, 28});
    sco_fill_buffer(commands, (sco_range){ends->buffers[1], 200, 12}, 0);
}

static void copies_are_counted_in_bytes(void **state)
{
    copy_ends ends;
    for (size_t i = 0; i < 2; i++) {
        ends.images[i] = make_image(.width = 8, .height = 8, .mips = 3,
                                    .usage = SCO_IMAGE_COPY | SCO_IMAGE_SAMPLED);
        ends.buffers[i] = make_buffer(.size = 256, .usage = SCO_BUFFER_COPY);
    }
    assert_ok(run_pass(.copy = true, .reads = {ends.images[0]}, .writes = {ends.images[1]},
                       .read_buffers = {ends.buffers[0]}, .write_buffers = {ends.buffers[1]},
                       .record = record_copies, .user = &ends),
              &error);
    assert_traffic(60 + 60 + 28, 60 + 60 + 28 + 12);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_generate_mips(frame, ends.images[0]);
    submit(frame);
    assert_traffic(4 * (8 * 8 + 4 * 4), 4 * (4 * 4 + 2 * 2));
}

static void frames_that_wait_for_the_device_are_gpu_bound(void **state)
{
    busy_work work = make_work((sco_spirv)SCO_SPIRV(slow_comp), 30000, 256);
    for (int round = 0; round < 6; round++) {
        if (round == 1)
            sco_gpu_reset_stats(gpu);
        assert_true(round > 2 || round == 0 || get_stats().bottleneck == SCO_BOUND_UNKNOWN);
        sco_frame *frame = sco_frame_begin(gpu);
        add_work(frame, "slow", &work);
        submit(frame);
    }
    sco_stats stats = get_stats();
    assert_int_equal(stats.frames, 5);
    assert_int_equal(stats.bottleneck, SCO_BOUND_GPU);
}

static void the_completion_fd_opens_when_the_frame_is_done(void **state)
{
    busy_work work = make_work((sco_spirv)SCO_SPIRV(slow_comp), 30000, 256);
    uint64_t tickets[2];
    for (size_t i = 0; i < 2; i++) {
        assert_ok(run_pass(.write_buffers = {work.words}, .record = record_work, .user = &work),
                  &error);
        tickets[i] = sco_gpu_ticket(gpu);
    }
    close(sco_gpu_completion_fd(gpu, tickets[1], &error));
    /* The last round asks about a frame that is done already. */
    for (size_t i = 0; i < 3; i++) {
        struct pollfd watch = {sco_gpu_completion_fd(gpu, tickets[i % 2], &error), POLLIN};
        assert_ok(watch.fd >= 0, &error);
        assert_int_equal(poll(&watch, 1, 120000), 1);
        assert_true(sco_gpu_is_done(gpu, tickets[i % 2]));
        assert_int_equal(close(watch.fd), 0);
    }
    assert_int_equal(sco_gpu_completion_fd(gpu, tickets[1] + 1, &error), -1);
    assert_error(&error, SCO_ERROR_USAGE, "has not been given out");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(passes_are_counted_and_timed),
        device_test(occlusion_counts_the_samples_that_show),
        device_test(memory_is_accounted_for),
        device_test(targets_and_resolves_are_counted_in_bytes),
        device_test(what_passes_name_is_counted_in_bytes),
        device_test(copies_are_counted_in_bytes),
        device_test(frames_that_wait_for_the_device_are_gpu_bound),
        device_test(the_completion_fd_opens_when_the_frame_is_done),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
