/* Frames that show a window, while the layer holds the compiler up or upsets the surface. */
#include "gpu/drawing.h"

#include <scoria/stats.h>
#include <scoria/vulkan.h>

#include <pthread.h>
#include <unistd.h>

#include "layer/control.h"

#define window_test(test) cmocka_unit_test_setup_teardown(test, open_window, close_window)

static sco_window *window;
static sco_image target;
static int surfaces_made;

static VkSurfaceKHR create_surface(void *user, VkInstance instance)
{
    PFN_vkCreateHeadlessSurfaceEXT create =
        (PFN_vkCreateHeadlessSurfaceEXT)sco_vulkan_device(gpu)->get_instance_proc_addr(
            instance, "vkCreateHeadlessSurfaceEXT");
    VkHeadlessSurfaceCreateInfoEXT info = {VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    VkSurfaceKHR surface;
    surfaces_made++;
    return create && create(instance, &info, NULL, &surface) == VK_SUCCESS ? surface
                                                                           : VK_NULL_HANDLE;
}

static int open_interactive_device(void **state)
{
    return open_device_with((sco_gpu_desc){.profile = SCO_PROFILE_PERFORMANCE});
}

static int open_window(void **state)
{
    window = sco_window_create(
        gpu, SCO_WINDOW_DESC(.create_surface = create_surface, .width = SIDE, .height = SIDE),
        &error);
    assert_ok(window, &error);
    target = make_image();
    layer_reset();
    surfaces_made = 0;
    return 0;
}

static int close_window(void **state)
{
    layer_switch.hold_compiles = false;
    sco_pipeline_wait_all(gpu);
    layer_reset();
    sco_window_destroy(window);
    return check_device(state);
}

/* Clears the window, and draws white on a black `target` if there is a pipeline. Returns whether
 * the window gave an image. */
static bool show(sco_pipeline pipeline)
{
    one_draw draw = {pipeline, {WHOLE, {1, 1, 1, 1}}};
    sco_frame *frame = sco_frame_begin(gpu);
    sco_image image = sco_frame_window(frame, window);
    if (image.id)
        sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{image}}));
    if (pipeline.id)
        sco_frame_add_pass(
            frame, SCO_PASS_DESC(.colors = {{target}}, .record = record_one_draw, .user = &draw));
    submit(frame);
    return image.id;
}

static const sco_pipeline nothing;

/* It scales colours by a hair over 1, as no other does, so it must be compiled. */
#define FLOAT_ONE 0x3f800000
#define new_pipeline(...) \
    make_pipeline(.constant_count = 1, .constants = {FLOAT_ONE + __LINE__}, __VA_ARGS__)

/* Compiled already. It writes only red, which tells it from the others. */
static sco_pipeline ready_fallback(void)
{
    sco_pipeline fallback =
        make_pipeline(.blend = {{.masked = SCO_CHANNEL_G | SCO_CHANNEL_B}}, .wait = true);
    show(fallback);
    return fallback;
}

static uint32_t late_pipelines(void)
{
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return stats.late_pipelines;
}

static void the_fallback_draws_until_the_pipeline_is_ready(void **state)
{
    sco_pipeline fallback = ready_fallback();
    layer_switch.hold_compiles = true;
    sco_pipeline slow = new_pipeline(.fallback = fallback);
    show(slow);
    assert_int_equal(late_pipelines(), 1);
    assert_pixel(pixel_of(target, 1, 1), 255, 0, 0, 255, 0);

    layer_switch.hold_compiles = false;
    sco_pipeline_wait_all(gpu);
    show(slow);
    assert_int_equal(late_pipelines(), 0);
    assert_pixel(pixel_of(target, 1, 1), 255, 255, 255, 255, 0);
}

static void without_a_fallback_the_draw_is_skipped(void **state)
{
    layer_switch.hold_compiles = true;
    show(new_pipeline(.label = "slow"));
    assert_int_equal(late_pipelines(), 1);
    assert_pixel(pixel_of(target, 1, 1), 0, 0, 0, 0, 0);
}

static void the_fallback_stands_in_for_a_failure(void **state)
{
    sco_pipeline fallback = ready_fallback();
    layer_switch.compile_result = VK_ERROR_UNKNOWN;
    sco_pipeline doomed = new_pipeline(.fallback = fallback);
    show(doomed);
    sco_pipeline_wait_all(gpu);
    show(doomed);
    assert_int_equal(late_pipelines(), 0);
    assert_pixel(pixel_of(target, 1, 1), 255, 0, 0, 255, 0);
    assert_true(take_logged("its fallback stands in"));
}

static void *release_compiler(void *unused)
{
    usleep(100000);
    layer_switch.hold_compiles = false;
    return NULL;
}

static void hold_compiler_briefly(void)
{
    layer_switch.hold_compiles = true;
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, release_compiler, NULL), 0);
    pthread_detach(thread);
}

static void a_pipeline_may_ask_to_be_waited_for(void **state)
{
    sco_pipeline fallback = ready_fallback();
    hold_compiler_briefly();
    show(new_pipeline(.fallback = fallback, .wait = true));
    assert_int_equal(late_pipelines(), 0);
    assert_pixel(pixel_of(target, 1, 1), 255, 255, 255, 255, 0);
}

static void a_frame_that_shows_no_window_waits(void **state)
{
    sco_pipeline fallback = ready_fallback();
    hold_compiler_briefly();
    one_draw draw = {new_pipeline(.fallback = fallback), {WHOLE, GREEN}};
    assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
    assert_pixel(pixel_of(target, 1, 1), 0, 255, 0, 255, 0);
}

static void surface_faults_cost_no_frame(void **state)
{
    const VkResult faults[] = {VK_ERROR_OUT_OF_DATE_KHR, VK_SUBOPTIMAL_KHR,
                               VK_ERROR_SURFACE_LOST_KHR};
    atomic_int *calls[] = {&layer_switch.acquire_result, &layer_switch.present_result};
    for (size_t i = 0; i < COUNT_OF(faults) * COUNT_OF(calls); i++) {
        VkResult fault = faults[i / COUNT_OF(calls)];
        layer_reset();
        surfaces_made = 0;
        *calls[i % COUNT_OF(calls)] = fault;
        for (int frame = 0; frame < 4; frame++)
            assert_true(show(nothing));
        assert_int_equal(layer_count.presents, 4);
        assert_int_equal(layer_count.swapchains, 1);
        assert_int_equal(surfaces_made, fault == VK_ERROR_SURFACE_LOST_KHR);
        /* For the old swapchain's presentations to end; the other frames wait for nothing. */
        assert_int_equal(layer_count.idle_waits, 1);
    }
}

static void a_surface_with_no_extent_gives_no_image(void **state)
{
    layer_switch.zero_extent = true;
    layer_switch.acquire_result = VK_ERROR_OUT_OF_DATE_KHR;
    assert_false(show(nothing));
    assert_false(show(nothing));
    assert_int_equal(layer_count.swapchains, 0);
    layer_switch.zero_extent = false;
    assert_true(show(nothing));
    assert_int_equal(layer_count.presents, 1);
}

/* The display is so slow that it does not matter how long the test takes. */
static void pacing_follows_the_displays_beat(void **state)
{
    const uint64_t second = 1000000000;
    uint64_t refresh = sco_now();
    layer_switch.refresh_period = 100000 * second;
    layer_switch.refresh_phase = refresh;
    sco_window_resize(window, SIDE + 1, SIDE);
    for (int frame = 0; frame < 6; frame++)
        assert_true(show(nothing));
    assert_near(sco_window_info(window)->refresh_rate, 1e-5, 1e-9);
    uint64_t lead = refresh + layer_switch.refresh_period - sco_window_next_start(window);
    assert_in_range(lead, 1, sco_now() - refresh + second);
}

static void a_hung_device_keeps_its_windows(void **state)
{
    close_device(state);
    test_watch_for_leaks(false);
    open_interactive_device(state);
    open_window(state);
    assert_true(show(nothing));
    assert_ok(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error), &error);
    layer_switch.hang = true;
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    layer_switch.hang = false;
    test_watch_for_leaks(true);
    assert_true(take_logged("still busy"));

    sco_frame *frame = sco_frame_begin(gpu);
    assert_false(sco_frame_window(frame, window).id);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_DEVICE, "open a new native window");
    assert_int_equal(surfaces_made, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        window_test(the_fallback_draws_until_the_pipeline_is_ready),
        window_test(without_a_fallback_the_draw_is_skipped),
        window_test(the_fallback_stands_in_for_a_failure),
        window_test(a_pipeline_may_ask_to_be_waited_for),
        window_test(a_frame_that_shows_no_window_waits),
        window_test(surface_faults_cost_no_frame),
        window_test(a_surface_with_no_extent_gives_no_image),
        window_test(pacing_follows_the_displays_beat),
        cmocka_unit_test_teardown(a_hung_device_keeps_its_windows, close_window),
    };
    return cmocka_run_group_tests(tests, open_interactive_device, close_device);
}
