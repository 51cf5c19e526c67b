/* A client that misbehaves harms only itself. After each, a bystander's window is still right. */
#include "desktop.h"
#include "groups.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

static window bystander;
static client *bad;

static int open_bystander(void **state)
{
    bystander = open_window(new_client(), 100, 80, BLUE);
    bad = new_client();
    return 0;
}

static void expect_no_harm(void)
{
    disconnect(bad);
    sync_client(bystander.client);
    expect_screen({70, 40, 100, 80, bystander.color});
    bystander.color ^= 0x808080;
    paint(bystander.client, bystander.surface, 100, 80, bystander.color);
    expect_screen({70, 40, 100, 80, bystander.color});
    bad = new_client();
}

static void commit(window *w, struct wl_buffer *wl)
{
    wl_surface_attach(w->surface, wl, 0, 0);
    wl_surface_damage(w->surface, 0, 0, 1000, 1000);
    wl_surface_commit(w->surface);
}

/* From a file of zeros, which takes no memory. */
static struct wl_buffer *odd_buffer(int size, int offset, int width, int height, int stride)
{
    int fd = memfd_create("odd", MFD_CLOEXEC);
    assert_int_equal(ftruncate(fd, size), 0);
    struct wl_shm_pool *pool = wl_shm_create_pool(bad->shm, fd, size);
    close(fd);
    return wl_shm_pool_create_buffer(pool, offset, width, height, stride, WL_SHM_FORMAT_XRGB8888);
}

static void one_is_killed_mid_frame(void **state)
{
    for (int commits = 1; commits <= 9; commits += 4) {
        window w = open_window(bad, 200, 140, RED);
        open_popup(&w, 5, 5, 30, 30, GREEN);
        buffer b = make_buffer(bad, 200, 140, GREEN);
        pid_t pid = fork();
        if (!pid) {
            for (int i = 0; i < commits; i++) {
                wl_surface_frame(w.surface);
                wp_presentation_feedback(bad->presentation, w.surface);
                commit(&w, b.wl);
            }
            wl_surface_attach(w.surface, b.wl, 0, 0);
            wl_display_flush(bad->display);
            /* Half a request. */
            ssize_t written = write(wl_display_get_fd(bad->display), "\1\0\0\0\0", 5);
            raise(written == 5 ? SIGKILL : SIGTERM);
        }
        assert_int_equal(await_program(pid), 128 + SIGKILL);
        expect_no_harm();
    }
}

static void one_shrinks_its_pool(void **state)
{
    /* Before its first upload, and before one into a texture that it has. */
    for (int has_texture = 0; has_texture < 2; has_texture++) {
        window w = has_texture ? open_window(bad, 200, 140, RED) : ready_window(bad);
        buffer b = make_buffer(bad, 200, 140, GREEN);
        sync_client(bad);
        assert_int_equal(ftruncate(b.fd, 4096), 0);
        commit(&w, b.wl);
        wl_display_roundtrip(bad->display); /* wlroots 0.15 ends it, and 0.18 shows it black */
        look(0);
        expect_no_harm();
    }
    /* And after it. */
    window w = ready_window(bad);
    buffer b = make_buffer(bad, 200, 140, GREEN);
    present(bad, w.surface, b.wl);
    assert_int_equal(ftruncate(b.fd, 0), 0);
    look(0);
    expect_no_harm();
}

static void one_sends_a_bad_stride(void **state)
{
    /* libwayland only checks that it is as many bytes as there are pixels. Were the rows read
     * anyway, the last would run off the end of the pool. */
    for (int has_texture = 0; has_texture < 2; has_texture++) {
        window w = has_texture ? open_window(bad, 4096, 2, RED) : ready_window(bad);
        commit(&w, odd_buffer(8192, 0, 4096, 2, 4096));
        wl_display_roundtrip(bad->display);
        look(0);
        expect_no_harm();
    }
    odd_buffer(4096, 0, 16, 16, -64);
    expect_protocol_error(bad, "wl_shm_pool");
    expect_no_harm();
}

static void one_sends_a_bad_size(void **state)
{
    static const int sizes[][3] = {{0, 16, 17}, {4, 16, 16}, {0, 0, 16}, {0, 16, -1}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        odd_buffer(1024, sizes[i][0], sizes[i][1], sizes[i][2], 64);
        expect_protocol_error(bad, "wl_shm_pool");
        expect_no_harm();
    }
}

static void one_sends_a_huge_buffer(void **state)
{
    for (int has_texture = 0; has_texture < 2; has_texture++) {
        window w = has_texture ? open_window(bad, 20, 20, RED) : ready_window(bad);
        commit(&w, odd_buffer(2000000000, 0, 25000, 20000, 100000));
        expect_protocol_error(bad, "wl_surface");
        expect_no_harm();
    }
}

static void one_sends_a_bad_fd(void **state)
{
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    wl_shm_create_pool(bad->shm, ends[0], 4096);
    close(ends[0]);
    close(ends[1]);
    expect_protocol_error(bad, "wl_shm");
    expect_no_harm();
}

static void one_crops_outside_its_buffer(void **state)
{
    window w = open_window(bad, 20, 20, RED);
    struct wp_viewport *viewport = wp_viewporter_get_viewport(bad->viewporter, w.surface);
    wp_viewport_set_source(viewport, wl_fixed_from_int(15), 0, wl_fixed_from_int(10),
                           wl_fixed_from_int(10));
    wl_surface_commit(w.surface);
    expect_protocol_error(bad, "wl_surface or wp_viewport");
    expect_no_harm();
}

static void one_stretches_without_end(void **state)
{
    window w = open_window(bad, 20, 20, RED);
    struct wp_viewport *viewport = wp_viewporter_get_viewport(bad->viewporter, w.surface);
    wp_viewport_set_destination(viewport, 32000, 32000);
    wl_surface_commit(w.surface);
    sync_client(bad);
    expect_screen({70, 40, 100, 80, BLUE}, {110, 70, 130, 90, RED});
    wp_viewport_set_destination(viewport, INT32_MAX, INT32_MAX);
    wl_surface_commit(w.surface);
    expect_protocol_error(bad, "wl_surface");
    expect_no_harm();
}

static void one_goes_to_absurd_places(void **state)
{
    static const int places[] = {INT32_MAX, INT32_MIN, 1 << 30, -(1 << 24)};
    struct wl_pointer *pointer = watch(bad, wl_seat_get_pointer(bad->seat));
    window w = open_window(bad, 20, 20, RED);
    struct wl_surface *far;
    struct wl_subsurface *sub = add_subsurface(&w, &far, 0, 0);
    paint(bad, far, 10, 10, GREEN);
    point_at(115, 75);
    uint32_t serial = latest(bad, pointer, "enter").numbers[0];
    struct wl_surface *cursor = wl_compositor_create_surface(bad->compositor);
    paint(bad, cursor, 8, 8, GREEN);
    for (size_t i = 0; i < 2 * COUNT_OF(places); i++) {
        int place = places[i % COUNT_OF(places)];
        wl_subsurface_set_position(sub, place, place);
        if (i >= COUNT_OF(places))
            xdg_surface_set_window_geometry(w.xdg, place, place, INT32_MAX, 5);
        wl_surface_damage(w.surface, place, place, 1, 1);
        wl_surface_commit(w.surface);
        event enter = latest(bad, pointer, "enter");
        serial = enter.name ? (uint32_t)enter.numbers[0] : serial;
        wl_pointer_set_cursor(pointer, serial, cursor, place, place);
        sync_client(bad);
        nudge(0, 0);
        expect_color(look(0), 75, 45, BLUE, 0);
    }
    open_popup(&w, INT32_MAX - 1, INT32_MIN, 10, 10, GREEN);
    look(0);
    unplug();
    expect_no_harm();
}

static void one_destroys_things_out_of_order(void **state)
{
    window w = open_window(bad, 40, 40, RED);
    struct wl_surface *child;
    add_subsurface(&w, &child, 5, 5);
    paint(bad, child, 10, 10, GREEN);
    window menu = open_popup(&w, 5, 5, 30, 30, GREEN);
    open_popup(&menu, 5, 5, 30, 30, GREEN);
    wl_surface_commit(w.surface);
    sync_client(bad);
    look(0);
    wl_surface_destroy(menu.surface);
    wl_surface_destroy(w.surface);
    wl_surface_commit(child);
    wl_display_roundtrip(bad->display);
    look(0);
    expect_no_harm();
}

#define WATCHED(test) cmocka_unit_test_setup_teardown(test, open_bystander, clear_desktop)

int test_bad_clients(void)
{
    const struct CMUnitTest tests[] = {
        WATCHED(one_is_killed_mid_frame),      WATCHED(one_shrinks_its_pool),
        WATCHED(one_sends_a_bad_stride),       WATCHED(one_sends_a_bad_size),
        WATCHED(one_sends_a_huge_buffer),      WATCHED(one_sends_a_bad_fd),
        WATCHED(one_crops_outside_its_buffer), WATCHED(one_stretches_without_end),
        WATCHED(one_goes_to_absurd_places),    WATCHED(one_destroys_things_out_of_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
