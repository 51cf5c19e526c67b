#include "wlroots/rig.h"

#include <fcntl.h>
#include <linux/udmabuf.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>
#if SCORIA_WLROOTS_MINOR > 15
#include <wlr/interfaces/wlr_buffer.h>
#endif

struct wlr_renderer *renderer;
sco_error error;
test_heap heap;

static sco_host *host;
static int fds_at_start;
static int fds_before_test;

static pthread_mutex_t log_lock = PTHREAD_MUTEX_INITIALIZER;
static struct logged {
    bool is_error;
    char text[1024];
} logged[256];
static size_t logged_count;

static void keep_message(void *user, sco_log_level level, const char *message)
{
    pthread_mutex_lock(&log_lock);
    bool is_error = level == SCO_LOG_ERROR;
    /* When it is full, only an error takes the last place. */
    logged_count -= is_error && logged_count == COUNT_OF(logged);
    if (logged_count < COUNT_OF(logged)) {
        logged[logged_count].is_error = is_error;
        snprintf(logged[logged_count++].text, sizeof logged[0].text, "%s", message);
    }
    pthread_mutex_unlock(&log_lock);
}

bool take_logged(const char *words)
{
    pthread_mutex_lock(&log_lock);
    bool found = false;
    size_t kept = 0;
    for (size_t i = 0; i < logged_count; i++) {
        bool matches = strstr(logged[i].text, words);
        found |= matches;
        if (logged[i].is_error && !matches)
            logged[kept++] = logged[i];
    }
    logged_count = kept;
    pthread_mutex_unlock(&log_lock);
    return found;
}

static bool report_errors(void)
{
    take_logged("\n");
    for (size_t i = 0; i < logged_count; i++)
        fprintf(stderr, "logged: %s\n", logged[i].text);
    return take_logged("");
}

/* Leaves out what drivers open when they please: a cache, and a file for compiled code. */
static int count_fds(void)
{
    return test_count_fds() - test_count_fds_of("cache") - test_count_fds_of("swiftshader_jit");
}

static bool report_fds(int before)
{
    int more = count_fds() - before;
    if (more)
        fprintf(stderr, "%d more fds are open\n", more);
    return more;
}

int open_renderer(void **state)
{
    return open_renderer_for(NULL);
}

int open_renderer_for(struct wlr_backend *backend)
{
    fds_at_start = count_fds();
    host = sco_host_create(SCO_HOST_DESC(.log = keep_message, .reallocate = test_heap_reallocate,
                                         .reallocate_user = &heap),
                           &error);
    renderer = sco_wlr_renderer_create(
        SCO_WLR_RENDERER_DESC(.backend = backend,
                              .gpu = SCO_GPU_DESC(.host = host, .profile = SCO_PROFILE_OFFSCREEN,
                                                  .validate = !getenv("SCORIA_TEST_UNVALIDATED"))),
        &error);
    if (!renderer)
        fprintf(stderr, "%s\n", error.message);
    return renderer && !report_errors() ? 0 : -1;
}

int close_renderer(void **state)
{
    wlr_renderer_destroy(renderer);
    sco_host_destroy(host);
    if (heap.live)
        fprintf(stderr, "%ld blocks were not freed\n", (long)heap.live);
    /* cmocka does not count a group's failed tear-down as a failure. */
    if (report_errors() || report_fds(fds_at_start) || heap.live)
        exit(EXIT_FAILURE);
    return 0;
}

int note_fds(void **state)
{
    fds_before_test = count_fds();
    return 0;
}

int check_renderer(void **state)
{
    /* What was destroyed goes with the first frame after its work is done. */
    heap.fail_at = 0;
    sco_gpu *gpu = sco_wlr_renderer_gpu(renderer);
    bool is_idle = true;
    for (int i = 0; i < 2; i++)
        is_idle &= sco_frame_submit(sco_frame_begin(gpu), &error) &&
                   sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error);
    return report_errors() || report_fds(fds_before_test) || !is_idle ? -1 : 0;
}

static void destroy_buffer(struct wlr_buffer *base)
{
    test_buffer *buffer = (test_buffer *)base;
#if SCORIA_WLROOTS_MINOR > 18
    wlr_buffer_finish(base);
#endif
    munmap(buffer->data, buffer->mapped);
    close(buffer->fd);
    free(buffer);
}

static bool get_shm(struct wlr_buffer *base, struct wlr_shm_attributes *file)
{
    const test_buffer *buffer = (test_buffer *)base;
    *file = (struct wlr_shm_attributes){buffer->fd, buffer->fourcc, base->width, base->height,
                                        (int)buffer->stride};
    return buffer->kind == MEMORY_FILE || buffer->kind == MEMORY_SEALED;
}

static bool get_dmabuf(struct wlr_buffer *base, struct wlr_dmabuf_attributes *attributes)
{
    const test_buffer *buffer = (test_buffer *)base;
    uint32_t stride = (uint32_t)buffer->stride;
    bool is_video = buffer->fourcc == DRM_FORMAT_NV12;
    *attributes = (struct wlr_dmabuf_attributes){.width = base->width,
                                                 .height = base->height,
                                                 .format = buffer->fourcc,
                                                 .modifier = buffer->modifier,
                                                 .n_planes = is_video ? 2 : 1,
                                                 .offset = {0, stride * (uint32_t)base->height},
                                                 .stride = {stride, stride},
                                                 .fd = {buffer->fd, buffer->fd}};
    return buffer->kind == MEMORY_DMABUF;
}

static bool begin_access(struct wlr_buffer *base, uint32_t flags, void **data, uint32_t *fourcc,
                         size_t *stride)
{
    const test_buffer *buffer = (test_buffer *)base;
    *data = buffer->data;
    *fourcc = buffer->fourcc;
    *stride = buffer->stride;
    return buffer->kind != MEMORY_DMABUF || buffer->is_dumb;
}

static void end_access(struct wlr_buffer *base)
{
}

static int to_dmabuf(int file, size_t size)
{
    int device = open("/dev/udmabuf", O_RDWR | O_CLOEXEC);
    struct udmabuf_create request = {(uint32_t)file, UDMABUF_FLAGS_CLOEXEC, 0, size};
    int fd = ioctl(device, UDMABUF_CREATE, &request);
    assert_true(fd >= 0);
    close(device);
    close(file);
    return fd;
}

test_buffer *make_buffer(memory_kind kind, uint32_t fourcc, int width, int height, size_t stride)
{
    static const struct wlr_buffer_impl impl = {.destroy = destroy_buffer,
                                                .get_dmabuf = get_dmabuf,
                                                .get_shm = get_shm,
                                                .begin_data_ptr_access = begin_access,
                                                .end_data_ptr_access = end_access};
    static uint64_t seed;
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t size = stride * (size_t)height * (fourcc == DRM_FORMAT_NV12 ? 2 : 1);
    size_t pages = (size + page - 1) / page * page;
    test_buffer *buffer = calloc(1, sizeof *buffer);
    *buffer =
        (test_buffer){.kind = kind, .fourcc = fourcc, .stride = stride, .mapped = pages + page};
    wlr_buffer_init(&buffer->base, &impl, width, height);

    buffer->fd = memfd_create("buffer", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    assert_int_equal(ftruncate(buffer->fd, (off_t)(kind == MEMORY_DMABUF ? pages : size)), 0);
    assert_int_equal(fcntl(buffer->fd, F_ADD_SEALS, kind >= MEMORY_SEALED ? F_SEAL_SHRINK : 0), 0);
    buffer->data = mmap(NULL, buffer->mapped, PROT_READ | PROT_WRITE, MAP_SHARED, buffer->fd, 0);
    assert_true(buffer->data != MAP_FAILED);
    for (size_t i = 0; i < size; i++)
        buffer->data[i] = (uint8_t)test_random(&seed, 256);
    if (kind == MEMORY_DMABUF)
        buffer->fd = to_dmabuf(buffer->fd, pages);
    return buffer;
}

void premultiply(test_buffer *buffer)
{
    for (int i = 0; i < buffer->base.width * buffer->base.height; i++) {
        uint8_t *pixel = pixel_at(buffer, i % buffer->base.width, i / buffer->base.width);
        for (size_t channel = 0; channel < 3; channel++)
            pixel[channel] = (uint8_t)(pixel[channel] * pixel[3] / 255);
    }
}

struct wlr_texture *make_texture(struct wlr_renderer *owner, test_buffer *buffer)
{
    struct wlr_texture *texture = wlr_texture_from_buffer(owner, &buffer->base);
    if (!texture) {
        report_errors();
        fail_msg("no texture was made");
    }
    return texture;
}

void assert_shows(const test_buffer *target, const test_buffer *inside, struct wlr_box box,
                  const test_buffer *outside)
{
    for (int i = 0; i < target->base.width * target->base.height; i++) {
        int x = i % target->base.width;
        int y = i / target->base.width;
        const test_buffer *from = wlr_box_contains_point(&box, x, y) ? inside : outside;
        if (memcmp(pixel_at(target, x, y), pixel_at(from, x, y), 3) != 0)
            fail_msg("the pixel at %d,%d is wrong", x, y);
    }
}
