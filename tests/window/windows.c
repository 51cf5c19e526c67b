/* Real windows on a real display server, judged by what its screen shows. */
#include "window/pane.h"

#include <SDL_vulkan.h>
#include <scoria/stats.h>

#define window_test(test) cmocka_unit_test_setup_teardown(test, open_first, close_panes)

static pane first;
static pane second;

static int open_first(void **state)
{
    first = (pane){.width = 96, .height = 64, .color = {0.5f, 0.2f, 0.05f}};
    second = (pane){.width = 40, .height = 30, .color = {0.05f, 0.2f, 0.5f}};
    pane_open(&first, 0);
    return 0;
}

static int close_panes(void **state)
{
    pane_close(&first);
    pane_close(&second);
    return check_device(state);
}

/* Shows a colour that no recent frame had, so that an old picture cannot pass for it. */
static void assert_shows_anew(pane *pane)
{
    pane->color[1] = pane->color[1] > 0.8f ? 0.1f : pane->color[1] + 0.07f;
    assert_true(pane_show(pane).id);
    assert_on_screen(pane, 0);
}

static void encodes_srgb_by_default(void **state)
{
    const sco_surface_info *info = sco_window_info(first.window);
    assert_non_null(strstr(sco_format_name(info->format), "SRGB"));
    assert_int_equal(info->width, 96);
    assert_int_equal(info->height, 64);
    assert_shows_anew(&first);
}

static void stores_values_as_they_are_on_request(void **state)
{
    second.no_srgb_encoding = true;
    pane_open(&second, 200);
    assert_null(strstr(sco_format_name(sco_window_info(second.window)->format), "SRGB"));
    assert_shows_anew(&second);
}

typedef struct holdings {
    long blocks;
    long descriptors;
    uint64_t device_bytes;
} holdings;

/* What is held after some steady frames. */
static holdings settle(void)
{
    for (int i = 0; i < 8; i++) {
        pane_show(&first);
        assert_ok(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error), &error);
    }
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return (holdings){device_heap.live, test_count_fds(), stats.memory_used};
}

static void follows_200_resizes_and_holds_no_more(void **state)
{
    sco_window_set_present_mode(first.window, SCO_PRESENT_IMMEDIATE);
    const sco_surface_info *info = sco_window_info(first.window);
    assert_shows_anew(&first);
    holdings before = settle();
    long most_blocks = 0;
    uint64_t seed = 1;
    /* Never above the first size, which Weston may have put at the edge of the screen. */
    for (int i = 1; i <= 200; i++) {
        pane_resize(&first, 16 + (int)test_random(&seed, 80), 16 + (int)test_random(&seed, 48));
        assert_true(pane_show(&first).id);
        assert_int_equal(info->width, first.width);
        assert_int_equal(info->height, first.height);
        most_blocks = device_heap.live > most_blocks ? device_heap.live : most_blocks;
        /* Presents are ordered only within a swapchain: an old one's may cover a newer picture. */
        if (i % 20 == 0) {
            settle();
            assert_shows_anew(&first);
        }
    }
    /* Old swapchains go during the resizes, not only after them. */
    assert_in_range(most_blocks, 0, before.blocks + 100);
    holdings after = settle();
    /* Each image gets its view when it is first drawn to, and the driver picks which are. */
    assert_in_range(after.blocks, 0, before.blocks + 4);
    assert_int_equal(after.descriptors, before.descriptors);
    assert_int_equal(after.device_bytes, before.device_bytes);
}

/* The modes that the surface offers, asked of the driver itself, as bits. */
static uint32_t offered_modes(void)
{
    const sco_vulkan_handles *vulkan = sco_vulkan_device(gpu);
#define FUNCTION(name) ((PFN_##name)vulkan->get_instance_proc_addr(vulkan->instance, #name))
    VkSurfaceKHR surface = create_surface(first.sdl, vulkan->instance);
    VkPresentModeKHR modes[16];
    uint32_t count = COUNT_OF(modes);
    VkResult result = FUNCTION(vkGetPhysicalDeviceSurfacePresentModesKHR)(vulkan->physical_device,
                                                                          surface, &count, modes);
    FUNCTION(vkDestroySurfaceKHR)(vulkan->instance, surface, NULL);
    assert_int_equal(result, VK_SUCCESS);
    uint32_t offered = 0;
    for (uint32_t i = 0; i < count; i++)
        offered |= modes[i] < 32 ? 1u << modes[i] : 0;
    return offered;
}

static void switches_present_modes_while_running(void **state)
{
    uint32_t offered = offered_modes();
    sco_present_mode relaxed =
        offered >> VK_PRESENT_MODE_FIFO_RELAXED_KHR & 1 ? SCO_PRESENT_RELAXED : SCO_PRESENT_FIFO;
    sco_present_mode mailbox =
        offered >> VK_PRESENT_MODE_MAILBOX_KHR & 1 ? SCO_PRESENT_MAILBOX : SCO_PRESENT_FIFO;
    sco_present_mode immediate =
        offered >> VK_PRESENT_MODE_IMMEDIATE_KHR & 1 ? SCO_PRESENT_IMMEDIATE : mailbox;
    const sco_present_mode cases[][2] = {
        {SCO_PRESENT_FIFO, SCO_PRESENT_FIFO}, {SCO_PRESENT_MAILBOX, mailbox},
        {SCO_PRESENT_RELAXED, relaxed},       {SCO_PRESENT_IMMEDIATE, immediate},
        {SCO_PRESENT_DEFAULT, relaxed},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sco_window_set_present_mode(first.window, cases[i][0]);
        for (int frame = 0; frame < 5; frame++)
            assert_true(pane_show(&first).id);
        assert_int_equal(sco_window_info(first.window)->present_mode, cases[i][1]);
        assert_shows_anew(&first);
    }
}

static void gives_no_image_while_minimised(void **state)
{
    pane_show(&first);
    sco_window_resize(first.window, 0, 0);
    for (int i = 0; i < 4; i++)
        assert_false(pane_show(&first).id);
    sco_window_resize(first.window, first.width, first.height);
    assert_shows_anew(&first);

    sco_window_resize(first.window, first.width, 0);
    assert_false(pane_show(&first).id);
    pane_resize(&first, 50, 60);
    assert_shows_anew(&first);
}

static void show_two_windows(bool in_one_frame)
{
    /* The second opens last, so that it is on top where the server chooses their places. */
    pane_show(&first);
    pane_open(&second, 200);
    for (int i = 1; i <= 6; i++) {
        first.color[1] = second.color[1] = 0.1f * (float)i;
        sco_frame *frame = sco_frame_begin(gpu);
        assert_true(pane_draw(&first, frame).id);
        if (!in_one_frame) {
            assert_ok(sco_frame_submit(frame, &error), &error);
            frame = sco_frame_begin(gpu);
        }
        assert_true(pane_draw(&second, frame).id);
        assert_ok(sco_frame_submit(frame, &error), &error);
    }
    assert_on_screen(&first, is_wayland() ? second.width * second.height : 0);
    assert_on_screen(&second, 0);
}

static void shows_two_windows_in_one_frame(void **state)
{
    show_two_windows(true);
}

static void shows_two_windows_in_alternate_frames(void **state)
{
    show_two_windows(false);
}

static void survives_frames_that_draw_nothing(void **state)
{
    /* More of them than there are images. */
    for (int i = 0; i < 8; i++) {
        sco_frame *frame = sco_frame_begin(gpu);
        sco_image image = sco_frame_window(frame, first.window);
        assert_true(image.id);
        assert_int_equal(sco_frame_window(frame, first.window).id, image.id);
        assert_ok(sco_frame_submit(frame, &error), &error);
    }
    assert_shows_anew(&first);
}

static void may_be_destroyed_in_an_open_frame(void **state)
{
    for (int has_passes = 0; has_passes < 2; has_passes++) {
        pane_open(&second, 200);
        pane_show(&second);
        first.color[0] += 0.2f;
        sco_frame *frame = sco_frame_begin(gpu);
        pane_draw(&first, frame);
        assert_true(
            (has_passes ? pane_draw(&second, frame) : sco_frame_window(frame, second.window)).id);
        pane_close(&second);
        assert_int_equal(sco_frame_submit(frame, &error), !has_passes);
        if (has_passes)
            assert_error(&error, SCO_ERROR_STALE_HANDLE, "destroyed");
        assert_on_screen(&first, 0);
    }
}

static void may_be_destroyed_before_its_first_frame(void **state)
{
    for (int i = 0; i < 10; i++) {
        pane_open(&second, 200);
        pane_close(&second);
    }
    assert_shows_anew(&first);
}

static void refuses_the_last_frames_image(void **state)
{
    sco_image old = pane_show(&first);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{old}}));
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_STALE_HANDLE, "\"pane\" is a window's, from an earlier frame");
    assert_shows_anew(&first);
}

/* The calls that go to the image at once would touch it while the display owns it. */
static void refuses_to_change_or_read_its_image_outside_passes(void **state)
{
    static uint8_t pixels[96 * 64 * 4];
    sco_image old = pane_show(&first);
    assert_false(sco_image_read(gpu, old, NULL, pixels, sizeof pixels, &error));
    assert_error(&error, SCO_ERROR_USAGE, "sco_image_read cannot be given image \"pane\"");
    assert_false(sco_image_write(gpu, old, NULL, pixels, sizeof pixels, &error));
    assert_error(&error, SCO_ERROR_USAGE, "sco_image_write cannot be given image \"pane\"");
    assert_false(sco_image_resize(gpu, old, 8, 8, &error));
    assert_error(&error, SCO_ERROR_USAGE, "sco_image_resize cannot be given image \"pane\"");
    assert_shows_anew(&first);
}

static void refuses_an_offscreen_gpu_and_no_surface(void **state)
{
    sco_gpu *offscreen = sco_gpu_create(SCO_GPU_DESC(.profile = SCO_PROFILE_OFFSCREEN), &error);
    assert_ok(offscreen, &error);
    assert_null(sco_window_create(
        offscreen, SCO_WINDOW_DESC(.create_surface = create_surface, .user = first.sdl), &error));
    assert_error(&error, SCO_ERROR_USAGE, "offscreen profile shows no windows");

    sco_frame *frame = sco_frame_begin(offscreen);
    assert_false(sco_frame_window(frame, first.window).id);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, "another gpu's");
    sco_gpu_destroy(offscreen);

    assert_null(sco_window_create(gpu, SCO_WINDOW_DESC(.width = 8), &error));
    assert_error(&error, SCO_ERROR_USAGE, "needs a create_surface");
    assert_null(sco_window_create(gpu, SCO_WINDOW_DESC(.create_surface = create_surface), &error));
    assert_error(&error, SCO_ERROR_DEVICE, "gave no surface");
}

static void paces_frames_by_the_refresh_rate(void **state)
{
    if (sco_gpu_info(gpu)->features & SCO_FEATURE_PRESENT_TIMING) {
        /* The device knows better than the toolkit. tests/gpu/interactive.c paces by it. */
        double rate = sco_window_info(first.window)->refresh_rate;
        sco_window_set_refresh_rate(first.window, 2);
        assert_true(rate > 2);
        assert_near(sco_window_info(first.window)->refresh_rate, rate, 0);
        return;
    }
    sco_window_set_present_mode(first.window, SCO_PRESENT_MAILBOX);
    for (int i = 0; i < 6; i++)
        pane_show(&first);
    uint64_t start = sco_window_next_start(first.window);
    assert_in_range(start, 1, sco_now());

    /* So slow a display that a frame fits in a refresh even on a busy machine. The planned start
     * of the frame after one that kept its plan is a refresh later, so it is still to come. */
    sco_window_set_refresh_rate(first.window, 2);
    assert_near(sco_window_info(first.window)->refresh_rate, 2, 1e-6);
    start = sco_window_next_start(first.window);
    sco_window_pace(first.window);
    assert_true(sco_now() >= start);
    pane_show(&first);
    assert_true(sco_window_next_start(first.window) > start);

    pane_resize(&first, 60, 60);
    assert_shows_anew(&first);
    assert_near(sco_window_info(first.window)->refresh_rate, 2, 1e-6);
}

static int open_window_device(void **state)
{
    return open_device_with((sco_gpu_desc){.profile = SCO_PROFILE_PERFORMANCE});
}

int main(void)
{
    if (SDL_Init(SDL_INIT_VIDEO) != 0) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return EXIT_FAILURE;
    }
    if (SDL_Vulkan_LoadLibrary(NULL) != 0) {
        fprintf(stderr, "skipped: %s\n", SDL_GetError());
        SDL_Quit();
        return 77;
    }
    const struct CMUnitTest tests[] = {
        window_test(encodes_srgb_by_default),
        window_test(stores_values_as_they_are_on_request),
        window_test(follows_200_resizes_and_holds_no_more),
        window_test(switches_present_modes_while_running),
        window_test(gives_no_image_while_minimised),
        window_test(shows_two_windows_in_one_frame),
        window_test(shows_two_windows_in_alternate_frames),
        window_test(survives_frames_that_draw_nothing),
        window_test(may_be_destroyed_in_an_open_frame),
        window_test(may_be_destroyed_before_its_first_frame),
        window_test(refuses_the_last_frames_image),
        window_test(refuses_to_change_or_read_its_image_outside_passes),
        window_test(refuses_an_offscreen_gpu_and_no_surface),
        window_test(paces_frames_by_the_refresh_rate),
    };
    int failures = cmocka_run_group_tests(tests, open_window_device, close_device);
    SDL_Quit();
    return failures;
}
