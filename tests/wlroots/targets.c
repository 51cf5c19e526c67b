/* How drawing gets into an output's buffer, and frames that the compositor draws itself. */
#include <stdlib.h>
#include <string.h>
#include <wlr/backend/headless.h>
#include <wlr/render/allocator.h>
#include <wlr/render/pixman.h>

#include "wlroots/groups.h"

/* Only the software drivers are known to take any memory. */
static bool shares_memory(void)
{
    const sco_device_info *device = sco_gpu_info(sco_wlr_renderer_gpu(renderer));
    return device->type == SCO_DEVICE_SOFTWARE && (device->features & SCO_FEATURE_HOST_MEMORY);
}

static void check_route(struct wlr_buffer *target, const char *route)
{
    test_buffer seen = {.base = *target};
    assert_true(wlr_buffer_begin_data_ptr_access(target, WLR_BUFFER_DATA_PTR_ACCESS_WRITE,
                                                 (void **)&seen.data, &seen.fourcc, &seen.stride));
    wlr_buffer_end_data_ptr_access(target);
    take_logged("is drawn");
    assert_true(draw(renderer, target, NULL, 0));
    assert_true(take_logged(shares_memory() ? route : "through a readback"));

    /* The renderer has not seen these bytes, so writing beside the damage would undo them. */
    test_buffer *old = make_buffer(MEMORY_PLAIN, seen.fourcc, target->width, 13, seen.stride);
    test_buffer *new = make_buffer(MEMORY_PLAIN, seen.fourcc, target->width, 13, seen.stride);
    memcpy(seen.data, old->data, seen.stride * 13);
    step part = {make_texture(renderer, new), .box = {0, 0, target->width, 13},
                 .clips = {{5, 7, 6, 6}}, .destroys = true};
    assert_true(draw(renderer, target, &part, 1));
    assert_shows(&seen, new, part.clips[0], old);
    wlr_buffer_drop(&old->base);
    wlr_buffer_drop(&new->base);
    wlr_buffer_drop(target);
}

void each_buffer_takes_the_shortest_safe_route(void **state)
{
    const uint32_t xrgb = DRM_FORMAT_XRGB8888;
    check_route(&make_buffer(MEMORY_SEALED, xrgb, 16, 13, 64)->base, "in place");
    check_route(&make_buffer(MEMORY_SEALED, xrgb, 16, 13, 68)->base, "a copy by the device");
    check_route(&make_buffer(MEMORY_SEALED, xrgb, 16, 13, 67)->base, "through a readback");
    check_route(&make_buffer(MEMORY_FILE, xrgb, 16, 13, 64)->base, "through a readback");
    check_route(&make_buffer(MEMORY_PLAIN, xrgb, 16, 13, 64)->base, "through a readback");

    struct wl_display *display = wl_display_create();
#if SCORIA_WLROOTS_MINOR == 15
    struct wlr_backend *backend = wlr_headless_backend_create(display);
#else
    struct wlr_backend *backend = wlr_headless_backend_create(wl_display_get_event_loop(display));
#endif
    struct wlr_allocator *allocator = wlr_allocator_autocreate(backend, renderer);
    struct wlr_drm_format_set formats = {0};
    assert_true(wlr_drm_format_set_add(&formats, xrgb, DRM_FORMAT_MOD_LINEAR));
    if (allocator->buffer_caps & WLR_BUFFER_CAP_SHM)
        check_route(
            wlr_allocator_create_buffer(allocator, 16, 13, wlr_drm_format_set_get(&formats, xrgb)),
            "in place");
    wlr_drm_format_set_finish(&formats);
    wlr_allocator_destroy(allocator);
    wlr_backend_destroy(backend);
    wl_display_destroy(display);
}

/* Clears the first pixel to red, and returns the age that the frame was given. */
static uint32_t mark(test_buffer *target, const void *owner)
{
    const sco_wlr_frame *begun = sco_wlr_frame_begin(renderer, &target->base, owner, &error);
    assert_ok(begun, &error);
    assert_int_equal(begun->ignores_alpha, target->fourcc == DRM_FORMAT_XRGB8888);
    uint32_t age = begun->age;
    const sco_rect drawn[] = {{0, 0, 1, 1}, {-4, 100, 9, 9}};
    sco_frame_add_pass(
        begun->frame,
        SCO_PASS_DESC(.colors = {{begun->target, .clear = {1, 0, 0, 1}}}, .area = drawn[0]));
    pixel_at(target, 0, 0)[2] = 0;
    assert_ok(sco_wlr_frame_submit(renderer, age % 2 ? NULL : &(sco_damage){drawn, 2}, &error),
              &error);
    assert_memory_equal(target->data, ((uint8_t[]){0, 0, 255}), 3);
    return age;
}

void ages_count_the_frames_of_one_owner(void **state)
{
    test_buffer *a = make_buffer(MEMORY_SEALED, DRM_FORMAT_XRGB8888, 16, 4, 64);
    test_buffer *b = make_buffer(MEMORY_PLAIN, DRM_FORMAT_XRGB8888, 16, 4, 64);
    test_buffer *c = make_buffer(MEMORY_SEALED, DRM_FORMAT_ARGB8888, 16, 4, 68);
    const char owners[2] = {0};
    assert_int_equal(mark(a, &owners[0]), 0);
    assert_int_equal(mark(a, &owners[0]), 1);
    assert_int_equal(mark(b, &owners[0]), 0);
    assert_int_equal(mark(c, &owners[1]), 0);
    assert_int_equal(mark(a, &owners[0]), 2);
    assert_int_equal(mark(c, &owners[1]), 1);
    assert_int_equal(mark(c, &owners[0]), 0);
    assert_int_equal(mark(b, &owners[0]), 3);
    /* As a software cursor does. */
    assert_true(draw(renderer, &b->base, &(step){.box = {4, 0, 2, 2}, .replaces = true}, 1));
    assert_int_equal(mark(b, &owners[0]), 0);
    assert_int_equal(mark(b, NULL), 0);
    assert_int_equal(mark(b, NULL), 0);

    const sco_wlr_frame *begun = sco_wlr_frame_begin(renderer, &a->base, &owners[0], &error);
    assert_int_equal(begun->age, 4);
    sco_frame_fail(begun->frame, &(sco_error){SCO_ERROR_USAGE, "a wrong layer"});
    assert_false(sco_wlr_frame_submit(renderer, NULL, &error));
    assert_error(&error, SCO_ERROR_USAGE, "a wrong layer");
    assert_int_equal(mark(a, &owners[0]), 0);
    wlr_buffer_drop(&a->base);
    wlr_buffer_drop(&b->base);
    wlr_buffer_drop(&c->base);
}

void misuse_is_named(void **state)
{
    test_buffer *target = make_buffer(MEMORY_PLAIN, DRM_FORMAT_XRGB8888, 16, 4, 64);
    struct wlr_renderer *pixman = wlr_pixman_renderer_create();
    struct wlr_texture *foreign = make_texture(pixman, target);
    assert_null(sco_wlr_renderer_gpu(pixman));
    assert_false(sco_wlr_texture_image(foreign).image.id || sco_wlr_texture_image(NULL).image.id);
    assert_null(sco_wlr_frame_begin(pixman, &target->base, NULL, &error));
    assert_error(&error, SCO_ERROR_USAGE, "not Scoria's");
    wlr_texture_destroy(foreign);
    wlr_renderer_destroy(pixman);

    setenv("WLR_RENDER_DRM_DEVICE", "/", 1);
    assert_null(sco_wlr_renderer_create(NULL, &error));
    unsetenv("WLR_RENDER_DRM_DEVICE");
    assert_error(&error, SCO_ERROR_NO_DEVICE, "WLR_RENDER_DRM_DEVICE: / is not a device");

    assert_false(sco_wlr_frame_submit(renderer, NULL, &error));
    assert_error(&error, SCO_ERROR_USAGE, "no frame was begun");
    assert_null(sco_wlr_frame_begin(renderer, NULL, NULL, &error));
    assert_error(&error, SCO_ERROR_USAGE, "the buffer is NULL");
    assert_ok(sco_wlr_frame_begin(renderer, &target->base, NULL, &error), &error);
    assert_null(sco_wlr_frame_begin(renderer, &target->base, NULL, &error));
    assert_error(&error, SCO_ERROR_USAGE, "not finished");
    draw(renderer, &target->base, &(step){.box = {0, 0, 2, 2}}, 1);
    assert_true(take_logged("sco_wlr_frame_submit has to come first"));
    /* The frame keeps it alive. */
    wlr_buffer_drop(&target->base);
    assert_ok(sco_wlr_frame_submit(renderer, NULL, &error), &error);
}

static void draw_with_failure(memory_kind kind, size_t stride, long failure, bool *has_failed)
{
    const struct wlr_box all = {0, 0, 16, 4};
    test_buffer *from = make_buffer(MEMORY_PLAIN, DRM_FORMAT_XRGB8888, 16, 4, 64);
    test_buffer *target = make_buffer(kind, DRM_FORMAT_XRGB8888, 16, 4, stride);
    long last = heap.calls + failure;
    heap.fail_at = last;
    step shown = {wlr_texture_from_buffer(renderer, &from->base), .box = all};
    bool drawn = shown.texture && draw(renderer, &target->base, &shown, 1);
    heap.fail_at = 0;
    *has_failed = heap.calls >= last;
    if (take_logged("out of memory")) {
        assert_true(*has_failed);
        shown.texture = shown.texture ? shown.texture : make_texture(renderer, from);
        drawn = draw(renderer, &target->base, &shown, 1);
    }
    assert_true(drawn);
    assert_shows(target, from, all, from);
    wlr_texture_destroy(shown.texture);
    wlr_buffer_drop(&from->base);
    wlr_buffer_drop(&target->base);
}

void any_allocation_may_fail(void **state)
{
    for (int route = 0; route < (shares_memory() ? 3 : 1); route++) {
        bool has_failed = true;
        long failure = 1;
        for (; has_failed; failure++)
            draw_with_failure(route ? MEMORY_SEALED : MEMORY_PLAIN, route == 2 ? 68 : 64, failure,
                              &has_failed);
        assert_true(failure > 5);
    }
}
