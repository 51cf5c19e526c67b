/* Frames wait for other devices' work when they should, and only then. */
#include "gpu/kernel_buffers.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

/* Another device, which takes its time over a red buffer. */
typedef struct slow_work {
    kernel_buffer buffer;
    fence pending;
    bool is_write; /* it paints the buffer green */
    uint8_t green_found;
    pthread_t thread;
} slow_work;

static void *finish_slowly(void *user)
{
    slow_work *work = user;
    usleep(400000); /* several times what a frame takes that does not wait */
    work->green_found = texel_at(&work->buffer, 0, 0)[1];
    if (work->is_write)
        fill_buffer(&work->buffer, 0, 255, 0);
    signal_fence(work->pending);
    return NULL;
}

static kernel_buffer open_red_buffer(void)
{
    kernel_buffer buffer = open_buffer(ABGR8888, 0, 64);
    fill_buffer(&buffer, 255, 0, 0);
    return buffer;
}

static void start(slow_work *work)
{
    work->pending = attach_fence(&work->buffer, work->is_write);
    assert_int_equal(pthread_create(&work->thread, NULL, finish_slowly, work), 0);
}

static void finish(slow_work *work, sco_image image)
{
    pthread_join(work->thread, NULL);
    sco_image_destroy(gpu, image);
    close_buffer(&work->buffer);
}

static void reading_waits_for_a_writer(void **state)
{
    slow_work work = {open_red_buffer(), .is_write = true};
    sco_image image = import_image(.buffer = work.buffer.dmabuf);
    assert_pixel(sample(image), 255, 0, 0, 255, 0);
    start(&work);
    assert_pixel(sample(image), 0, 255, 0, 255, 0);
    finish(&work, image);
}

static void drawing_waits_for_a_reader(void **state)
{
    slow_work work = {open_red_buffer()};
    sco_image image = import_image(.buffer = work.buffer.dmabuf, .usage = SCO_IMAGE_TARGET);
    start(&work);
    assert_ok(run_pass(.colors = {{image, .clear = GREEN}}), &error);
    assert_pixel(read_image(image), 0, 255, 0, 255, 0);
    finish(&work, image);
    assert_int_equal(work.green_found, 0);
}

static void reading_does_not_wait_for_a_reader(void **state)
{
    kernel_buffer buffer = open_red_buffer();
    sco_image image = import_image(.buffer = buffer.dmabuf);
    fence reader = attach_fence(&buffer, false);
    assert_pixel(sample(image), 255, 0, 0, 255, 0);
    signal_fence(reader);
    sco_image_destroy(gpu, image);
    close_buffer(&buffer);
}

static void sync_files_replace_implicit_sync(void **state)
{
    slow_work work = {open_red_buffer(), .is_write = true};
    sco_image image = import_image(.buffer = work.buffer.dmabuf);
    sco_image target = make_image(.label = "target");
    fence ignored = attach_fence(&work.buffer, true);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_skip_implicit_sync(frame, image);
    add_sampling(frame, target, image);
    submit(frame);
    assert_pixel(read_image(target), 255, 0, 0, 255, 0);
    signal_fence(ignored);

    start(&work);
    frame = sco_frame_begin(gpu);
    sco_frame_skip_implicit_sync(frame, image);
    int acquire = sync_file_of(&work.buffer);
    sco_frame_wait_sync_file(frame, acquire);
    sco_frame_wait_sync_file(frame, acquire);
    assert_int_equal(close(acquire), 0);
    add_sampling(frame, target, image);
    submit(frame);
    assert_pixel(read_image(target), 0, 255, 0, 255, 0);
    finish(&work, image);
    sco_image_destroy(gpu, target);
}

static void a_frames_sync_file_follows_its_pixels(void **state)
{
    kernel_buffer buffer = open_red_buffer();
    sco_image image = import_image(.buffer = buffer.dmabuf, .usage = SCO_IMAGE_TARGET);
    for (int blue = 1; blue <= 4; blue++) {
        int done = 0;
        sco_frame *frame = sco_frame_begin(gpu);
        sco_frame_signal_sync_file(frame, &done);
        sco_frame_add_pass(frame,
                           SCO_PASS_DESC(.colors = {{image, .clear = {0, 0, blue / 255.0f, 1}}}));
        submit(frame);
        if (done != -1) {
            assert_int_equal(fcntl(done, F_GETFD), FD_CLOEXEC);
            assert_int_equal(poll(&(struct pollfd){done, POLLIN}, 1, 60000), 1);
            close(done);
        }
        assert_pixel(texel_at(&buffer, 7, 7), 0, 0, blue, 255, 0);
    }
    sco_image_destroy(gpu, image);
    close_buffer(&buffer);
}

int run_sync_tests(void)
{
    const struct CMUnitTest tests[] = {
        buffer_test(reading_waits_for_a_writer),
        buffer_test(drawing_waits_for_a_reader),
        buffer_test(reading_does_not_wait_for_a_reader),
        buffer_test(sync_files_replace_implicit_sync),
        buffer_test(a_frames_sync_file_follows_its_pixels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
