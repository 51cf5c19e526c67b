/* Shared memory, copied and in place. tests/wlroots samples every format. */
#include <fcntl.h>
#include <pthread.h>
#include <scoria/shm.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/device.h"

#define ARGB SCO_FOURCC('A', 'R', '2', '4')
#define XRGB SCO_FOURCC('X', 'R', '2', '4')
#define RGBA SCO_FOURCC('R', 'A', '2', '4')
#define BGRA SCO_FOURCC('B', 'A', '2', '4')

enum {
    WIDTH = 16,
    HEIGHT = 9,
    ROW = WIDTH * 4,
    SIZE = ROW * HEIGHT,
    STRIDE = ROW + 3,
};

static void fill(uint8_t *bytes, size_t size, uint64_t seed)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)test_random(&seed, 256);
}

static sco_shm_desc describe(const uint8_t *data)
{
    return *SCO_SHM_DESC(.label = "window", .fourcc = ARGB, .width = WIDTH, .height = HEIGHT,
                         .stride = STRIDE, .data = data, .size = STRIDE * (HEIGHT - 1) + ROW);
}

static void the_common_formats_can_be_copied(void **state)
{
    uint8_t data[STRIDE * HEIGHT] = {0};
    const uint32_t fourccs[] = {ARGB, XRGB, RGBA};
    for (size_t i = 0; i < COUNT_OF(fourccs); i++) {
        sco_shm_desc desc = describe(data);
        desc.fourcc = fourccs[i];
        sco_image_desc *made = SCO_IMAGE_DESC();
        assert_ok(sco_image_describe(gpu, sco_shm_upload(gpu, &desc, &error), made, &error),
                  &error);
        assert_int_equal(made->format, i < 2 ? SCO_FORMAT_BGRA8 : SCO_FORMAT_RGBA8);
        assert_int_equal(made->usage, SCO_IMAGE_SAMPLED | (i < 2 ? SCO_IMAGE_COPY : 0));
    }
    uint32_t listed[3] = {0};
    assert_true(sco_fourcc_list(gpu, SCO_IMAGE_TARGET, listed, 2) > 2);
    assert_memory_equal(listed, ((uint32_t[]){ARGB, XRGB, 0}), sizeof listed);
    assert_false(sco_fourcc_is_supported(gpu, RGBA, SCO_IMAGE_TARGET));
}

/* Updates an image with `damage`, and expects just `changed` to be new. */
static void check_update(const sco_rect *damage, size_t count, const sco_rect *changed,
                         size_t changed_count)
{
    uint8_t data[2][STRIDE * HEIGHT];
    fill(data[0], sizeof data, 1);
    sco_shm_desc old = describe(data[0]);
    sco_shm_desc new = describe(data[1]);
    sco_image image = sco_shm_upload(gpu, &old, &error);
    assert_ok(image.id && sco_shm_update(gpu, image, &new, damage, count, &error), &error);
    const uint8_t *actual = read_image(image);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int x = i % WIDTH;
        int y = i / WIDTH;
        bool is_new = false;
        for (const sco_rect *r = changed; r < changed + changed_count; r++)
            is_new |= x >= r->x && x < r->x + r->width && y >= r->y && y < r->y + r->height;
        assert_memory_equal(actual + i * 4, data[is_new] + y * STRIDE + x * 4, 4);
    }
    sco_image_destroy(gpu, image);
}

static void only_the_damage_is_copied(void **state)
{
    const sco_rect all = {0, 0, WIDTH, HEIGHT};
    check_update(NULL, 0, &all, 1);
    check_update(&all, 0, &all, 0);
    const sco_rect wild[] = {{2, 1, 3, 2},  {12, 7, INT32_MAX, INT32_MAX},
                             {-5, 4, 7, 1}, {5, 5, 0, 2},
                             {9, 3, -4, 2}, {40, 0, 2, 2}};
    check_update(wild, COUNT_OF(wild), (sco_rect[]){{2, 1, 3, 2}, {12, 7, 4, 2}, {0, 4, 2, 1}}, 3);

    sco_rect many[65];
    for (int i = 0; i < 65; i++)
        many[i] = (sco_rect){1 + i % 7 * 2, 2 + i % 3 * 2, 1, 1};
    check_update(many, 64, many, 64);
    check_update(many, 65, &(sco_rect){1, 2, 13, 5}, 1);
}

static void assert_refused(sco_image image, sco_shm_desc desc, sco_error_code code,
                           const char *words)
{
    assert_false(sco_shm_upload(gpu, &desc, &error).id);
    assert_error(&error, code, words);
    assert_false(sco_shm_update(gpu, image, &desc, NULL, 0, &error));
    assert_error(&error, code, words);
}

static void bad_buffers_are_refused_unread(void **state)
{
    uint8_t data[STRIDE * HEIGHT] = {0};
    sco_shm_desc good = describe(data);
    good.fourcc = RGBA;
    sco_image image = sco_shm_upload(gpu, &good, &error);
    assert_ok(image.id, &error);
    void *unreadable = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    good.data = unreadable;

#define REFUSE(change, code, words)                          \
    do {                                                     \
        sco_shm_desc bad = good;                             \
        bad.change;                                          \
        assert_refused(image, bad, SCO_ERROR_##code, words); \
    } while (0)
    REFUSE(stride = WIDTH, USAGE, "a stride of 16 bytes does not suit rows of 16 pixels of RGBA");
    REFUSE(stride = SIZE_MAX / 2, USAGE, "does not suit rows");
    REFUSE(size--, USAGE, "9 rows with a stride of 67 do not fit in 599 bytes");
    REFUSE(height = UINT32_MAX, USAGE, "do not fit");
    REFUSE(width = 0, USAGE, "image \"window\": its size is 0x9");
    REFUSE(fourcc = 1, UNSUPPORTED, "the fourcc 0x00000001 is unknown");
    REFUSE(data = NULL, USAGE, "the data is NULL");

    sco_shm_desc other = good;
    other.fourcc = BGRA;
    assert_false(sco_shm_update(gpu, image, &other, NULL, 0, &error));
    assert_error(&error, SCO_ERROR_USAGE, "differs in size or format from 16x9 pixels of BGRA8888");
    good.height--;
    assert_false(sco_shm_update(gpu, image, &good, NULL, 0, &error));
    assert_error(&error, SCO_ERROR_USAGE, "differs in size");
    munmap(unreadable, 4096);
}

static int make_file(size_t size, int seals)
{
    int fd = memfd_create("shared", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    assert_int_equal(ftruncate(fd, (off_t)size), 0);
    assert_int_equal(fcntl(fd, F_ADD_SEALS, seals), 0);
    return fd;
}

enum {
    POOL_SIZE = 1024 * 1024 * 4
};
static void *pool;
static pthread_t faulted;

/* As libwayland's. */
static void replace_pool(int signal)
{
    faulted = pthread_self();
    /* NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c): it is a bare system call */
    (void)mmap(pool, POOL_SIZE, PROT_READ, MAP_PRIVATE | MAP_FIXED | MAP_ANONYMOUS, -1, 0);
}

static void a_shrunken_pool_faults_during_the_call(void **state)
{
    int fd = make_file(POOL_SIZE, 0);
    pool = mmap(NULL, POOL_SIZE, PROT_READ, MAP_SHARED, fd, 0);
    assert_int_equal(ftruncate(fd, POOL_SIZE - 8192), 0);
    struct sigaction before;
    sigaction(SIGBUS, &(struct sigaction){.sa_handler = replace_pool}, &before);
    sco_image image = sco_shm_upload(gpu,
                                     SCO_SHM_DESC(.fourcc = XRGB, .width = 1024, .height = 1024,
                                                  .data = pool, .size = POOL_SIZE),
                                     &error);
    sigaction(SIGBUS, &before, NULL);
    munmap(pool, POOL_SIZE);
    close(fd);
    assert_ok(image.id, &error);
    assert_true(pthread_equal(faulted, pthread_self()));
    assert_pixel(read_image(image), 0, 0, 0, 0, 0);
    sco_image_destroy(gpu, image);
}

/* Skips the rest unless the device takes memory in place. */
static void need_imports(void)
{
    int fd = make_file(SIZE, F_SEAL_SHRINK);
    sco_buffer buffer =
        sco_shm_import_buffer(gpu, SCO_SHM_IMPORT_DESC(.fd = fd, .size = SIZE), &error);
    close(fd);
    sco_buffer_destroy(gpu, buffer);
    const sco_device_info *device = sco_gpu_info(gpu);
    if (!(device->features & SCO_FEATURE_HOST_MEMORY))
        assert_error(&error, SCO_ERROR_UNSUPPORTED, "host-memory");
    else if (device->type != SCO_DEVICE_SOFTWARE && !buffer.id)
        assert_error(&error, SCO_ERROR_UNSUPPORTED, "the driver cannot use its memory in place");
    else
        assert_ok(buffer.id, &error);
    if (!buffer.id)
        skip();
}

typedef struct copy {
    sco_image image;
    sco_buffer buffer;
} copy;

static void copy_in(sco_commands *commands, void *user)
{
    const copy *job = user;
    sco_copy_to_image(commands, job->image, NULL, (sco_range){job->buffer});
}

static void one_file_is_copied_into_another_in_place(void **state)
{
    need_imports();
    enum {
        OFFSET = 4096 + 256
    };
    uint8_t expected[SIZE];
    uint8_t actual[SIZE];
    fill(expected, SIZE, 2);
    int from = make_file(OFFSET + SIZE + 100, F_SEAL_SHRINK);
    int to = make_file(SIZE, 0);
    copy job = {
        sco_shm_import_image(gpu,
                             SCO_SHM_IMPORT_DESC(.fd = to, .size = SIZE, .trusted = true,
                                                 .fourcc = ARGB, .width = WIDTH, .height = HEIGHT),
                             &error),
        sco_shm_import_buffer(gpu, SCO_SHM_IMPORT_DESC(.fd = from, .offset = OFFSET, .size = SIZE),
                              &error)};
    assert_ok(job.image.id && job.buffer.id, &error);
    assert_false(sco_image_resize(gpu, job.image, 4, 4, &error));
    assert_error(&error, SCO_ERROR_USAGE, "cannot be resized");
    assert_false(sco_buffer_resize(gpu, job.buffer, 4, &error));
    assert_error(&error, SCO_ERROR_USAGE, "cannot be resized");

    assert_ok(sco_gpu_rebuild(gpu, &error), &error);

    /* After the import, which a copy would miss. */
    assert_int_equal(pwrite(from, expected, SIZE, OFFSET), SIZE);
    close(from);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.copy = true, .record = copy_in, .user = &job,
                                            .read_buffers = {job.buffer}, .writes = {job.image}));
    assert_ok(sco_frame_submit(frame, &error), &error);
    sco_image_destroy(gpu, job.image);
    sco_buffer_destroy(gpu, job.buffer);
    assert_ok(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error), &error);
    assert_int_equal(pread(to, actual, SIZE, 0), SIZE);
    assert_memory_equal(actual, expected, SIZE);
    close(to);
}

static void unsafe_files_are_not_used_in_place(void **state)
{
    need_imports();
    int loose = make_file(8192, F_SEAL_GROW);
    int frozen = make_file(8192, F_SEAL_SHRINK | F_SEAL_WRITE);
    int sealed = make_file(8192, F_SEAL_SHRINK);
    const struct {
        sco_shm_import_desc desc;
        sco_error_code code;
        const char *words;
    } cases[] = {
        {{.fd = loose, .size = SIZE}, SCO_ERROR_UNSUPPORTED, "its file may shrink"},
        {{.fd = -1, .size = SIZE}, SCO_ERROR_IO, "its file: "},
        {{.fd = frozen, .size = 8192}, SCO_ERROR_IO, "cannot be mapped"},
        {{.fd = sealed, .size = 8193}, SCO_ERROR_USAGE, "outside its file of 8192"},
        {{.fd = sealed, .offset = UINT64_MAX, .size = SIZE}, SCO_ERROR_USAGE, "outside its file"},
        {{.fd = sealed, .offset = 1, .size = 4096}, SCO_ERROR_UNSUPPORTED, "a multiple of"},
        {{.fd = sealed}, SCO_ERROR_USAGE, "buffer"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sco_shm_import_desc desc = cases[i].desc;
        desc.struct_size = sizeof desc;
        assert_false(sco_shm_import_buffer(gpu, &desc, &error).id);
        assert_error(&error, cases[i].code, cases[i].words);
    }
    sco_shm_import_desc *image = SCO_SHM_IMPORT_DESC(.fd = sealed, .size = 8192, .fourcc = ARGB,
                                                     .width = WIDTH, .height = 9, .stride = STRIDE);
    assert_false(sco_shm_import_image(gpu, image, &error).id);
    assert_error(&error, SCO_ERROR_UNSUPPORTED, "needs a stride of 64 bytes, not 67");
    /* lavapipe draws whole blocks of rows. */
    image->stride = ROW;
    image->size = SIZE;
    assert_false(sco_shm_import_image(gpu, image, &error).id);
    assert_error(&error, SCO_ERROR_UNSUPPORTED, "over what follows in its file");
    close(loose);
    close(frozen);
    close(sealed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(the_common_formats_can_be_copied),
        device_test(only_the_damage_is_copied),
        device_test(bad_buffers_are_refused_unread),
        device_test(a_shrunken_pool_faults_during_the_call),
        device_test(one_file_is_copied_into_another_in_place),
        device_test(unsafe_files_are_not_used_in_place),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
