/* linux-dmabuf, from a client that uses /dev/udmabuf. It runs in scripts/in-vm. */
#include "desktop.h"
#include "gpu/vgem.h"
#include "groups.h"

#include <drm_fourcc.h>
#include <fcntl.h>
#include <linux/udmabuf.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    WIDTH = 64,
    HEIGHT = 48,
    SIZE = WIDTH * HEIGHT * 4,
};

static buffer make_dmabuf(uint32_t color)
{
    int memory = memfd_create("pixels", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    assert_int_equal(ftruncate(memory, SIZE), 0);
    assert_int_equal(fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK), 0);
    int device = open("/dev/udmabuf", O_RDWR | O_CLOEXEC);
    struct udmabuf_create request = {memory, UDMABUF_FLAGS_CLOEXEC, 0, SIZE};
    buffer b = {.width = WIDTH, .height = HEIGHT, .fd = ioctl(device, UDMABUF_CREATE, &request)};
    assert_true(b.fd >= 0);
    b.pixels = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    assert_true(b.pixels != MAP_FAILED);
    fill(b, 0, 0, WIDTH, HEIGHT, color);
    close(device);
    close(memory);
    return b;
}

/* The compositor's answer: "created", with the wl_buffer, or "failed". */
static event offer(client *c, int fd, int stride)
{
    struct zwp_linux_buffer_params_v1 *params =
        watch(c, zwp_linux_dmabuf_v1_create_params(c->dmabuf));
    zwp_linux_buffer_params_v1_add(params, fd, 0, 0, stride, 0, DRM_FORMAT_MOD_LINEAR);
    zwp_linux_buffer_params_v1_create(params, WIDTH, HEIGHT, DRM_FORMAT_XRGB8888, 0);
    return await(c, params, NULL);
}

static void a_clients_dmabuf_shows(void **state)
{
    /* A software driver has no node of its own for linux-dmabuf to name. */
    setenv("WLR_RENDER_DRM_DEVICE", "/dev/dri/renderD128", false);
    start_compositor(PLAIN "--no-effects");
    client *c = new_client();
    assert_non_null(c->dmabuf);
    window w = ready_window(c);
    buffer b = make_dmabuf(RED);
    fill(b, 8, 4, 10, 6, GREEN);
    event answer = offer(c, b.fd, WIDTH * 4);
    assert_string_equal(answer.name, "created");
    present(c, w.surface, answer.object);
    expect_screen({88, 56, WIDTH, HEIGHT, RED}, {96, 60, 10, 6, GREEN});

    /* wlroots takes a stride that is too small, but the import does not. */
    client *bad = new_client();
    event narrow = offer(bad, b.fd, WIDTH);
    present(bad, ready_window(bad).surface, narrow.object);
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    assert_string_equal(offer(bad, ends[0], WIDTH * 4).name, "failed");

    fill(b, 30, 20, 5, 5, BLUE);
    wl_surface_attach(w.surface, answer.object, 0, 0);
    wl_surface_damage_buffer(w.surface, 30, 20, 5, 5);
    wl_surface_commit(w.surface);
    sync_client(c);
    expect_screen({88, 56, WIDTH, HEIGHT, RED}, {96, 60, 10, 6, GREEN}, {118, 76, 5, 5, BLUE});
}

static void an_unfinished_buffer_holds_up_only_its_window(void **state)
{
    client *slow = new_client();
    client *gone = new_client();
    window w = open_window(slow, WIDTH, HEIGHT, RED);
    window quick = open_window(new_client(), 20, 20, WHITE);
    struct wl_surface *doomed = ready_window(gone).surface;
    buffer b = make_dmabuf(BLACK);
    struct wl_buffer *offers[] = {offer(slow, b.fd, WIDTH * 4).object,
                                  offer(gone, b.fd, WIDTH * 4).object};
    expect_screen({88, 56, WIDTH, HEIGHT, RED}, {110, 70, 20, 20, WHITE});

    fence drawing = attach_fence_to(b.fd, true);
    present(slow, w.surface, offers[0]);
    present(gone, doomed, offers[1]);
    disconnect(gone);
    paint(quick.client, quick.surface, 20, 20, BLUE);
    expect_screen({88, 56, WIDTH, HEIGHT, RED}, {110, 70, 20, 20, BLUE});
    fill(b, 0, 0, WIDTH, HEIGHT, GREEN);
    signal_fence(drawing);
    sync_client(slow);
    expect_screen({88, 56, WIDTH, HEIGHT, GREEN}, {110, 70, 20, 20, BLUE});
}

int test_dmabuf(void)
{
    const struct CMUnitTest tests[] = {
        SHARING(a_clients_dmabuf_shows),
        ALONE(an_unfinished_buffer_holds_up_only_its_window),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
