/* What only a discrete card shows: its queues, its kinds of memory, and its figures. */
#include "gpu/drawing.h"

#include <sys/stat.h>

#include <scoria/stats.h>
#include <scoria/vulkan.h>

#include "add.comp.h"
#include "layer/control.h"
#include "texture.frag.h"

#define layer_test(test) cmocka_unit_test_setup_teardown(test, start_counting, check_device)

static int start_counting(void **state)
{
    layer_reset();
    return 0;
}

static void uploads_take_the_transfer_queue(void **state)
{
    sco_image target = make_image();
    one_draw draw = {
        make_pipeline(.fragment = SCO_SPIRV(texture_frag)), {WHOLE}, make_texture(10, 20, 30)};
    assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
    assert_pixel(pixel_of(target, 3, 3), 10, 20, 30, 255, 0);
    assert_int_equal(layer_count.submits[LAYER_TRANSFER], 1);
    assert_int_equal(layer_count.idle_waits, 0);
}

typedef struct sum {
    sco_pipeline add;
    sco_buffer words;
} sum;

static void record_fill(sco_commands *commands, void *user)
{
    sco_fill_buffer(commands, (sco_range){((sum *)user)->words}, 1000);
}

static void record_add(sco_commands *commands, void *user)
{
    const sum *work = user;
    sco_set_pipeline(commands, work->add);
    sco_bind_buffer(commands, 0, (sco_range){work->words});
    sco_push(commands, &(uint32_t){100}, 4);
    sco_dispatch(commands, 1, 1, 1);
}

static void async_passes_take_their_queues(void **state)
{
    sum work = {make_pipeline(.compute = SCO_SPIRV(add_comp)),
                make_buffer(.size = 32, .usage = SCO_BUFFER_WRITABLE | SCO_BUFFER_COPY)};
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.write_buffers = {work.words}, .copy = true,
                                            .async = true, .record = record_fill, .user = &work));
    sco_frame_add_pass(frame, SCO_PASS_DESC(.write_buffers = {work.words}, .async = true,
                                            .record = record_add, .user = &work));
    submit(frame);
    assert_int_equal(layer_count.submits[LAYER_TRANSFER], 1);
    assert_int_equal(layer_count.submits[LAYER_COMPUTE], 1);
    assert_true(layer_count.ownership_transfers > 0);
    uint32_t word;
    assert_ok(sco_buffer_read(gpu, work.words, 0, &word, sizeof word, &error), &error);
    assert_int_equal(word, 1100);
    assert_int_equal(layer_count.idle_waits, 0);
}

static void a_sliced_frame_is_one_submit(void **state)
{
    one_draw draw = {make_pipeline(), {WHOLE, GREEN}};
    sco_image targets[] = {make_image(), make_image()};
    sco_frame *frame = sco_frame_begin(gpu);
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{targets[i]}}, .slices = 4,
                                                .record = record_one_draw, .user = &draw));
    submit(frame);
    assert_int_equal(layer_count.submits[LAYER_GRAPHICS], 1);
    assert_int_equal(layer_count.submits[LAYER_COMPUTE] + layer_count.submits[LAYER_TRANSFER], 0);
    assert_pixel(pixel_of(targets[1], 0, 0), 0, 255, 0, 255, 0);
}

static void draw_with_depth(sco_image target, int passes)
{
    one_draw draw = {make_pipeline(.depth.write = true), {WHOLE, BLUE, 0.5f}};
    sco_frame *frame = sco_frame_begin(gpu);
    sco_image depth = sco_frame_image(
        frame, SCO_IMAGE_DESC(.width = SIDE, .height = SIDE, .format = SCO_FORMAT_D32F));
    for (int i = 0; i < passes; i++) {
        sco_load load = i ? SCO_LOAD_KEEP : SCO_LOAD_CLEAR;
        sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{target, load}}, .depth = {depth, load},
                                                .record = record_one_draw, .user = &draw));
    }
    submit(frame);
    assert_pixel(pixel_of(target, 0, 0), 0, 0, 255, 255, 0);
}

static void only_targets_that_are_never_stored_get_lazy_memory(void **state)
{
    draw_with_depth(make_image(), 2);
    assert_int_equal(layer_count.lazy_allocations, 0);
    draw_with_depth(make_image(), 1);
    assert_int_equal(layer_count.lazy_allocations, 1);
}

static void the_budget_is_the_drivers(void **state)
{
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    assert_int_equal(stats.memory_budget, LAYER_BUDGET);
}

static void count_figure(void *count, const sco_shader_stat *stat)
{
    assert_string_equal(stat->pipeline, "measured");
    assert_string_equal(stat->shader, "all stages");
    assert_string_equal(stat->name, "registers");
    assert_near(stat->value, LAYER_REGISTERS, 0);
    ++*(int *)count;
}

static void shader_statistics_arrive(void **state)
{
    sco_gpu_set_measuring(gpu, true);
    one_draw draw = {make_pipeline(.label = "measured", .constant_count = 1), {WHOLE, RED}};
    assert_ok(run_pass(.colors = {{make_image()}}, .record = record_one_draw, .user = &draw),
              &error);
    sco_gpu_set_measuring(gpu, false);
    int count = 0;
    sco_gpu_shader_stats(gpu, count_figure, &count);
    assert_int_equal(count, 1);
}

static void an_offscreen_frame_reports_a_failed_compile(void **state)
{
    layer_switch.compile_result = VK_ERROR_UNKNOWN;
    one_draw draw = {make_pipeline(.label = "doomed", .constant_count = 2), {WHOLE, RED}};
    assert_false(run_pass(.colors = {{make_image()}}, .record = record_one_draw, .user = &draw));
    assert_error(&error, SCO_ERROR_DEVICE, "pipeline \"doomed\"");
}

static bool opens(const sco_gpu_desc *desc)
{
    sco_gpu *other = sco_gpu_create(desc, &error);
    sco_gpu_destroy(other);
    return other;
}

static void the_card_is_found_by_its_nodes(void **state)
{
    struct stat primary = {0};
    struct stat render = {0};
    assert_true(stat(LAYER_PRIMARY_NODE, &primary) == 0 && stat(LAYER_RENDER_NODE, &render) == 0);
    assert_int_equal(sco_gpu_info(gpu)->primary_node, primary.st_rdev);
    assert_int_equal(sco_gpu_info(gpu)->render_node, render.st_rdev);
    const sco_profile profile = SCO_PROFILE_OFFSCREEN;
    assert_ok(opens(SCO_GPU_DESC(.profile = profile, .device = LAYER_RENDER_NODE)), &error);
    assert_ok(
        opens(SCO_GPU_DESC(.profile = profile, .device = "none", .drm_node = primary.st_rdev)),
        &error);
    assert_false(opens(SCO_GPU_DESC(.profile = profile, .device = "/dev/full")));
    assert_error(&error, SCO_ERROR_NO_DEVICE, "no device matches \"/dev/full\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        layer_test(uploads_take_the_transfer_queue),
        layer_test(async_passes_take_their_queues),
        layer_test(a_sliced_frame_is_one_submit),
        layer_test(only_targets_that_are_never_stored_get_lazy_memory),
        layer_test(the_budget_is_the_drivers),
        layer_test(shader_statistics_arrive),
        layer_test(an_offscreen_frame_reports_a_failed_compile),
        device_test(the_card_is_found_by_its_nodes),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
