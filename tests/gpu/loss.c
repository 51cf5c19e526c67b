/* A device that is lost, hangs, or keeps failing. */
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "gpu/drawing.h"

#include <scoria/stats.h>

#include "layer/control.h"

#define loss_test(test) cmocka_unit_test_setup_teardown(test, open_afresh, close_device)

static sco_image target;
static one_draw red;

static int open_afresh(void **state)
{
    layer_reset();
    int result = open_device_with((sco_gpu_desc){.profile = SCO_PROFILE_OFFSCREEN, .timeout = 30});
    target = make_image();
    red = (one_draw){make_pipeline(), {WHOLE, RED}};
    return result;
}

/* Whether three passes were submitted and finished. */
static bool draw(void)
{
    const char *const labels[] = {"first", "second", "third"};
    sco_frame *frame = sco_frame_begin(gpu);
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        sco_frame_add_pass(frame,
                           SCO_PASS_DESC(.label = labels[i], .colors = {{target, SCO_LOAD_KEEP}},
                                         .record = record_one_draw, .user = &red));
    return sco_frame_submit(frame, &error) && sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error);
}

static void assert_works(void)
{
    assert_null(sco_gpu_loss(gpu));
    assert_ok(draw(), &error);
    assert_pixel(pixel_of(target, 1, 1), 255, 0, 0, 255, 0);
}

static void lose(void)
{
    layer_switch.lose_at_submit = 1;
    assert_false(draw());
    assert_error(&error, SCO_ERROR_DEVICE_LOST, "the device was lost");
}

static void names_the_pass_and_the_fault(void **state)
{
    assert_works();
    layer_switch.last_mark = 3;
    lose();
    const sco_loss *loss = sco_gpu_loss(gpu);
    assert_string_equal(loss->last_begun, "second");
    assert_string_equal(loss->last_finished, "first");
    bool has_reports = sco_gpu_info(gpu)->features & SCO_FEATURE_FAULT_REPORTS;
    assert_string_equal(loss->fault,
                        has_reports ? "page fault; bad write at 0xbad000; ring 0 (code 0x2a)" : "");
    assert_true(take_logged("begun was \"second\", and the last finished \"first\""));
    check_device(state); /* empties the log */
    assert_false(draw());
    assert_false(take_logged("begun"));
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_works();
}

static void names_them_with_no_extensions(void **state)
{
    close_device(state);
    setenv("SCORIA_DISABLE", "buffer-markers,fault-reports", 1);
    open_afresh(state);
    unsetenv("SCORIA_DISABLE");
    assert_false(sco_gpu_info(gpu)->features & SCO_FEATURE_BUFFER_MARKERS);
    names_the_pass_and_the_fault(state);
}

/* Ends the handles too. */
static void assert_all_refused(sco_buffer buffer, sco_image image, sco_pipeline pipeline)
{
    uint32_t word = 0;
#define assert_refused(result) \
    (assert_false(result), assert_error(&error, SCO_ERROR_DEVICE_LOST, "device"))
    assert_refused(draw());
    assert_refused(sco_buffer_create(gpu, SCO_BUFFER_DESC(.size = 4), &error).id);
    assert_refused(sco_buffer_write(gpu, buffer, 0, &word, 4, &error));
    assert_refused(sco_buffer_read(gpu, buffer, 0, &word, 4, &error));
    assert_refused(sco_image_write(gpu, image, NULL, &word, 4, &error));
    assert_refused(sco_image_read(gpu, image, NULL, &word, 4, &error));
    assert_refused(sco_image_resize(gpu, image, 2, 2, &error));
    assert_refused(sco_image_create_view(gpu, image, SCO_VIEW_DESC(), &error).id);
    assert_refused(sco_sampler_get(gpu, SCO_SAMPLER_DESC(.lod_bias = 1), &error).id);
    assert_refused(sco_pipeline_warm_up(gpu, &pipeline, 1, NULL, &error));
    assert_ok(sco_gpu_stats(gpu, &(sco_stats){sizeof(sco_stats)}, &error), &error);
    struct pollfd done = {sco_gpu_completion_fd(gpu, sco_gpu_ticket(gpu), &error), POLLIN};
    assert_int_equal(poll(&done, 1, 0), 1);
    close(done.fd);
    sco_buffer_destroy(gpu, buffer);
    sco_image_destroy(gpu, image);
    sco_pipeline_destroy(gpu, pipeline);
}

static void refuses_work_until_it_is_rebuilt(void **state)
{
    sco_buffer buffer = make_buffer(.size = 4, .usage = SCO_BUFFER_READBACK);
    sco_image image = make_image(.width = 1, .height = 1);
    sco_pipeline pipeline = make_pipeline();
    lose();
    assert_all_refused(buffer, image, pipeline);
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_works();
}

static void distrusts_a_wait_that_succeeds(void **state)
{
    assert_works();
    uint32_t pixels[SIDE * SIDE];
    layer_switch.hide_loss = true;
    layer_switch.lose_at_submit = 1; /* the copy's own */
    assert_false(sco_image_read(gpu, target, NULL, pixels, sizeof pixels, &error));
    assert_error(&error, SCO_ERROR_DEVICE_LOST, "the device was lost");
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_works();
}

static bool read_later_buffer(void *later, uint64_t id, sco_error *failure)
{
    uint32_t word = 1;
    bool is_read = sco_buffer_read(gpu, *(sco_buffer *)later, 40000, &word, 4, failure);
    assert_int_equal(word, 0);
    return is_read;
}

static void zeroes_buffers_that_the_cpu_never_wrote(void **state)
{
    sco_buffer later;
    make_buffer(.size = 4, .refill = {read_later_buffer, &later});
    later = make_buffer(.size = 40004, .usage = SCO_BUFFER_WRITABLE);
    layer_switch.dirty_memory = true;
    lose();
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_ok(read_later_buffer(&later, 0, &error), &error);
}

static bool lose_during_refill(void *user, uint64_t id, sco_error *failure)
{
    bool is_drawn = draw();
    *failure = error;
    return is_drawn;
}

static void gives_up_on_a_device_that_keeps_failing(void **state)
{
    make_buffer(.size = 4, .refill = {lose_during_refill});
    layer_switch.lose_at_submit = 1;
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_int_equal(layer_count.losses, 1);
    assert_works();

    layer_switch.keep_losing = true;
    assert_false(draw());
    assert_false(sco_gpu_rebuild(gpu, &error));
    assert_error(&error, SCO_ERROR_DEVICE, "keeps failing: it was lost again after 4 rebuilds");
}

static void forgives_losses_that_are_far_apart(void **state)
{
    for (int i = 0; i < 5; i++) {
        lose();
        assert_ok(sco_gpu_rebuild(gpu, &error), &error);
        for (int frame = 0; i == 2 && frame < 210; frame++)
            submit(sco_frame_begin(gpu));
    }
    assert_works();
}

/* It stops halfway, with some objects made and others not. */
static void survives_a_rebuild_that_fails(void **state)
{
    sco_buffer buffer = make_buffer(.size = 4, .usage = SCO_BUFFER_READBACK);
    sco_image image = make_image(.width = 1, .height = 1);
    sco_pipeline pipeline = make_pipeline();
    for (int i = 0; i < 3; i++) {
        lose();
        assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    }
    lose();
    /* The first is the instance's, the second the adapter's, and the third the allocator's. */
    device_heap.fail_at = device_heap.calls + 3;
    assert_false(sco_gpu_rebuild(gpu, &error));
    assert_string_equal(sco_gpu_loss(gpu)->cause, "could not be rebuilt");
    assert_all_refused(buffer, image, pipeline);
}

static void leaves_a_hung_device_behind(void **state)
{
    layer_switch.hang = true;
    assert_false(draw());
    assert_error(&error, SCO_ERROR_DEVICE_LOST, "did not answer in time");
    /* The layer aborts if the old one is destroyed, or waited for with no limit. */
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_true(take_logged("still busy"));
    layer_switch.hang = false;
    assert_works();
}

static int open_to_leak(void **state)
{
    test_watch_for_leaks(false);
    return open_afresh(state);
}

static int close_leaking(void **state)
{
    test_watch_for_leaks(true);
    return close_device(state);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        loss_test(names_the_pass_and_the_fault),
        loss_test(names_them_with_no_extensions),
        loss_test(refuses_work_until_it_is_rebuilt),
        loss_test(distrusts_a_wait_that_succeeds),
        loss_test(zeroes_buffers_that_the_cpu_never_wrote),
        loss_test(gives_up_on_a_device_that_keeps_failing),
        loss_test(forgives_losses_that_are_far_apart),
        loss_test(survives_a_rebuild_that_fails),
        cmocka_unit_test_setup_teardown(leaves_a_hung_device_behind, open_to_leak, close_leaking),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
