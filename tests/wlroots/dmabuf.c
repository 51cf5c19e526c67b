/* The renderer's DMA-BUFs, under a back end that has vgem's DRM node. It needs scripts/in-vm. */
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wlr/backend/interface.h>

#include "layer/control.h"
#include "wlroots/rig.h"

enum {
    WIDTH = 16,
    HEIGHT = 8,
};

static const struct wlr_box all = {0, 0, WIDTH, HEIGHT};
static int card;

static test_buffer *make(memory_kind kind, uint32_t fourcc)
{
    return make_buffer(kind, fourcc, WIDTH, HEIGHT, 64);
}

/* As a display does. */
static void await_writers(const test_buffer *buffer)
{
    assert_int_equal(poll(&(struct pollfd){buffer->fd, POLLIN}, 1, 60000), 1);
}

static void show(test_buffer *target, struct wlr_texture *texture, struct wlr_box clip)
{
    assert_true(draw(renderer, &target->base, &(step){texture, .box = all, .clips = {clip}}, 1));
    if (target->kind == MEMORY_DMABUF)
        await_writers(target);
}

static void the_node_decides_what_is_offered(void **state)
{
    struct stat ours;
    struct stat render_node;
    assert_int_equal(fstat(wlr_renderer_get_drm_fd(renderer), &ours), 0);
    assert_int_equal(stat("/dev/dri/renderD128", &render_node), 0);
    assert_int_equal(ours.st_rdev, render_node.st_rdev);
    assert_true(wlr_drm_format_set_has(dmabuf_formats(), DRM_FORMAT_NV12, DRM_FORMAT_MOD_LINEAR));
    assert_false(
        wlr_drm_format_set_has(dmabuf_formats(), DRM_FORMAT_XRGB8888, DRM_FORMAT_MOD_INVALID));

    /* The test layer's card owns the node, and lavapipe only borrows it. */
    bool is_card = sco_gpu_info(sco_wlr_renderer_gpu(renderer))->type == SCO_DEVICE_DISCRETE;
    const struct wlr_drm_format_set *targets = renderer->impl->get_render_formats(renderer);
    assert_int_equal(buffer_caps(),
                     WLR_BUFFER_CAP_DATA_PTR | (is_card ? WLR_BUFFER_CAP_DMABUF : 0));
    assert_int_equal(wlr_drm_format_set_has(targets, DRM_FORMAT_XRGB8888, LAYER_MODIFIER), is_card);
    assert_int_equal(wlr_drm_format_set_has(targets, DRM_FORMAT_XRGB8888, DRM_FORMAT_MOD_INVALID),
                     !is_card);
    for (int is_linear = 1; is_linear >= 0; is_linear--) {
        assert_true(sco_wlr_renderer_set_linear(renderer, is_linear, NULL));
        assert_true(wlr_drm_format_set_has(targets, DRM_FORMAT_XRGB8888, DRM_FORMAT_MOD_LINEAR));
        assert_int_equal(wlr_drm_format_set_get(targets, DRM_FORMAT_XRGB8888)->len,
                         is_card && is_linear ? 1 : 2);
    }

    struct wl_display *display = wl_display_create();
    assert_true(wlr_renderer_init_wl_display(renderer, display));
    wl_display_destroy(display);
}

static void one_buffer_is_drawn_into_another(void **state)
{
    const struct wlr_box part = {3, 2, 9, 4};
    test_buffer *from = make(MEMORY_DMABUF, DRM_FORMAT_XRGB8888);
    test_buffer *target = make(MEMORY_DMABUF, DRM_FORMAT_XRGB8888);
    test_buffer *old = make(MEMORY_PLAIN, DRM_FORMAT_XRGB8888);
    memcpy(old->data, target->data, old->stride * HEIGHT);
    struct wlr_texture *texture = make_texture(renderer, from);
    sco_image image = sco_wlr_texture_image(texture).image;
    show(target, texture, part);
    assert_true(take_logged("as a DMA-BUF"));
    assert_shows(target, from, part, old);
    assert_false(update_texture(texture, old, all));

    /* The client gets it back with the texture's end, and draws again. */
    assert_int_equal(from->base.n_locks, 1);
    wlr_texture_destroy(texture);
    assert_int_equal(from->base.n_locks, 0);
    memset(from->data, 77, from->stride * 3);
    texture = make_texture(renderer, from);
    assert_int_equal(sco_wlr_texture_image(texture).image.id, image.id);
    wlr_buffer_drop(&from->base);
    show(target, texture, all);
    assert_shows(target, from, all, from);
    wlr_texture_destroy(texture);

    assert_true(read_pixels(&target->base, all, old));
    assert_shows(old, target, all, target);
    wlr_buffer_drop(&old->base);
    wlr_buffer_drop(&target->base);
}

static void video_is_opaque_rgb(void **state)
{
    /* Red, in BT.709's limited range. */
    test_buffer *video = make(MEMORY_DMABUF, DRM_FORMAT_NV12);
    size_t plane = video->stride * HEIGHT;
    memset(video->data, 63, plane);
    for (size_t i = 0; i < plane; i++)
        video->data[plane + i] = i % 2 ? 240 : 102;
    test_buffer *target = make(MEMORY_PLAIN, DRM_FORMAT_ARGB8888);
    struct wlr_texture *texture = make_texture(renderer, video);
    assert_int_equal(sco_wlr_texture_image(texture).alpha, SCO_IMAGE_OPAQUE);
    show(target, texture, all);
    for (size_t i = 0; i < 4; i++)
        assert_near(pixel_at(target, 9, 5)[i], i < 2 ? 0 : 255, 2);
    wlr_texture_destroy(texture);
    wlr_buffer_drop(&video->base);
    wlr_buffer_drop(&target->base);
}

static void what_cannot_be_imported_needs_a_pointer(void **state)
{
    test_buffer *implicit = make(MEMORY_DMABUF, DRM_FORMAT_XRGB8888);
    test_buffer *from = make(MEMORY_PLAIN, DRM_FORMAT_XRGB8888);
    implicit->modifier = DRM_FORMAT_MOD_INVALID;
    assert_null(wlr_texture_from_buffer(renderer, &implicit->base));
    assert_true(take_logged("modifier"));
    assert_false(draw(renderer, &implicit->base, NULL, 0));
    assert_true(take_logged("modifier"));
    assert_int_equal(implicit->base.n_locks, 0);

    implicit->is_dumb = true;
    struct wlr_texture *texture = make_texture(renderer, from);
    show(implicit, texture, all);
    assert_true(take_logged("through a readback"));
    assert_shows(implicit, from, all, from);
    wlr_texture_destroy(texture);
    wlr_buffer_drop(&from->base);
    wlr_buffer_drop(&implicit->base);
}

static uint32_t backend_caps;

static uint32_t get_buffer_caps(struct wlr_backend *backend)
{
    return backend_caps;
}

/* Headless, it takes DMA-BUFs. Nested, it may take only shared memory. */
static void a_back_end_with_no_node_may_get_gbm(void **state)
{
    static const struct wlr_backend_impl impl = {.get_buffer_caps = get_buffer_caps};
    if (!(buffer_caps() & WLR_BUFFER_CAP_DMABUF))
        return;
    struct wlr_backend backend;
    wlr_backend_init(&backend, &impl);
    for (int takes_dmabufs = 0; takes_dmabufs < 2; takes_dmabufs++) {
        backend_caps = WLR_BUFFER_CAP_SHM | (takes_dmabufs ? WLR_BUFFER_CAP_DMABUF : 0);
        struct wlr_renderer *other =
            sco_wlr_renderer_create(SCO_WLR_RENDERER_DESC(.backend = &backend), NULL);
        assert_non_null(other);
        assert_int_equal(wlr_drm_format_set_has(other->impl->get_render_formats(other),
                                                DRM_FORMAT_XRGB8888, DRM_FORMAT_MOD_INVALID),
                         !takes_dmabufs);
        wlr_renderer_destroy(other);
    }
}

static int get_drm_fd(struct wlr_backend *backend)
{
    return card;
}

static int open_on_vgem(void **state)
{
    static const struct wlr_backend_impl impl = {.get_drm_fd = get_drm_fd};
    struct wlr_backend backend;
    wlr_backend_init(&backend, &impl);
    layer_switch.has_first_drm_nodes = true;
    card = open("/dev/dri/card0", O_RDWR | O_CLOEXEC);
    return card < 0 ? -1 : open_renderer_for(&backend);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        renderer_test(the_node_decides_what_is_offered),
        renderer_test(one_buffer_is_drawn_into_another),
        renderer_test(video_is_opaque_rgb),
        renderer_test(what_cannot_be_imported_needs_a_pointer),
        renderer_test(a_back_end_with_no_node_may_get_gbm),
    };
    return cmocka_run_group_tests(tests, open_on_vgem, close_renderer);
}
