/* What only the test layer shows: a modifier with two planes, changes of owner, a frame's end that
 * is still to come, and a driver that cannot take or give a sync file. */
#include "gpu/kernel_buffers.h"

#include <poll.h>
#include <unistd.h>

#include "layer/control.h"

static void a_modifier_may_add_a_plane(void **state)
{
    kernel_buffer texels = open_buffer(ABGR8888, 0, 64);
    kernel_buffer extra = open_buffer(0, 4096, 16);
    fill_buffer(&texels, 1, 2, 3);
    sco_dmabuf dmabuf = {SIDE, SIDE,           ABGR8888,
                         2,    LAYER_MODIFIER, {texels.dmabuf.planes[0], extra.dmabuf.planes[0]}};
    assert_int_equal(sco_dmabuf_import(gpu, SCO_DMABUF_IMPORT_DESC(.buffer = dmabuf), &error).id,
                     0);
    assert_error(&error, SCO_ERROR_UNSUPPORTED, "must lie in one buffer");

    dmabuf.planes[1].fd = dup(dmabuf.planes[0].fd);
    sco_image image = import_image(.buffer = dmabuf);
    close(dmabuf.planes[1].fd);
    assert_pixel(sample(image), 1, 2, 3, 255, 0);
    assert_false(sco_image_read(gpu, image, NULL, extra.bytes, BUFFER_BYTES, &error));
    assert_error(&error, SCO_ERROR_USAGE, "lacks SCO_IMAGE_COPY");
    sco_image_destroy(gpu, image);

    dmabuf.planes[1] = (sco_dmabuf_plane){dmabuf.planes[0].fd, BUFFER_BYTES, 16};
    assert_int_equal(sco_dmabuf_import(gpu, SCO_DMABUF_IMPORT_DESC(.buffer = dmabuf), &error).id,
                     0);
    assert_error(&error, SCO_ERROR_USAGE, "plane 1: an offset of 8192 lies outside");
    close_buffer(&texels);
    close_buffer(&extra);
}

static void the_driver_picks_an_exports_modifier(void **state)
{
    const uint64_t modifiers[] = {SCO_MODIFIER_LINEAR, LAYER_MODIFIER};
    sco_dmabuf dmabuf;
    layer_reset();
    sco_image image =
        sco_dmabuf_export(gpu,
                          SCO_DMABUF_EXPORT_DESC(.width = SIDE, .height = SIDE, .fourcc = ABGR8888,
                                                 .modifiers = modifiers, .modifier_count = 2),
                          &dmabuf, &error);
    assert_ok(image.id, &error);
    assert_int_equal(layer_count.foreign_releases, 1);
    assert_true(dmabuf.modifier == LAYER_MODIFIER && dmabuf.plane_count == 2);
    assert_int_equal(dmabuf.planes[1].stride, LAYER_EXTRA_STRIDE);
    assert_ok(run_pass(.colors = {{image, .clear = BLUE}}), &error);
    sco_image again = import_image(.buffer = dmabuf);
    assert_pixel(sample(again), 0, 0, 255, 255, 0);
    assert_true(close(dmabuf.planes[0].fd) == 0 && close(dmabuf.planes[1].fd) == 0);
    sco_image_destroy(gpu, image);
    sco_image_destroy(gpu, again);
}

static void a_frame_takes_a_buffer_once_and_hands_it_back(void **state)
{
    kernel_buffer buffer = open_buffer(ABGR8888, 0, 64);
    sco_image image = import_image(.buffer = buffer.dmabuf, .usage = SCO_IMAGE_TARGET);
    sco_image target = make_image(.label = "target");
    layer_reset();
    for (int frames = 1; frames <= 2; frames++) {
        sco_frame *frame = sco_frame_begin(gpu);
        sco_frame_add_pass(frame, SCO_PASS_DESC(.reads = {image}, .async = true, .keep = true));
        sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{image, .clear = BLUE}}));
        add_sampling(frame, target, image);
        submit(frame);
        assert_int_equal(layer_count.foreign_acquires, frames);
        assert_int_equal(layer_count.foreign_releases, frames);
    }
    assert_int_equal(layer_count.submits[LAYER_COMPUTE], 0);
    assert_pixel(read_image(target), 0, 0, 255, 255, 0);
    sco_image_destroy(gpu, image);
    sco_image_destroy(gpu, target);
    close_buffer(&buffer);
}

/* lavapipe gives a sync file only once the frame is over, so the layer swaps it for a fence. */
static void others_wait_for_the_frame(void **state)
{
    kernel_buffer buffers[4]; /* read, drawn into, read explicitly, and one to hold the fence */
    sco_image images[4];
    for (size_t i = 0; i < 4; i++) {
        buffers[i] = open_buffer(ABGR8888, 0, 64);
        images[i] = import_image(.buffer = buffers[i].dmabuf, .usage = SCO_IMAGE_TARGET);
    }
    fence end = attach_fence(&buffers[3], true);
    layer_switch.next_sync_file = sync_file_of(&buffers[3]);
    int done = -1;
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_signal_sync_file(frame, &done);
    sco_frame_skip_implicit_sync(frame, images[2]);
    sco_frame_add_pass(frame,
                       SCO_PASS_DESC(.colors = {{images[1]}}, .reads = {images[0], images[2]}));
    submit(frame);

    assert_true(done >= 0 && !is_ready(done, POLLIN));
    assert_true(is_ready(buffers[0].dmabuf.planes[0].fd, POLLIN));
    assert_false(is_ready(buffers[0].dmabuf.planes[0].fd, POLLOUT));
    assert_false(is_ready(buffers[1].dmabuf.planes[0].fd, POLLIN));
    assert_true(is_ready(buffers[2].dmabuf.planes[0].fd, POLLOUT));
    signal_fence(end);
    assert_true(is_ready(done, POLLIN));
    close(done);
    for (size_t i = 0; i < 4; i++) {
        assert_true(is_ready(buffers[i].dmabuf.planes[0].fd, POLLOUT));
        sco_image_destroy(gpu, images[i]);
        close_buffer(&buffers[i]);
    }
}

static void the_cpu_waits_for_a_limited_time(void **state)
{
    kernel_buffer buffer = open_buffer(ABGR8888, 0, 64);
    sco_image image = import_image(.buffer = buffer.dmabuf, .usage = SCO_IMAGE_TARGET);
    fence stuck = attach_fence(&buffer, true);
    layer_switch.refuse_sync_files = true;
    int done = 0;
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_signal_sync_file(frame, &done);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{image, .clear = BLUE}}));
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_TIMEOUT, "did not signal within 2 seconds");
    assert_int_equal(done, -1);
    assert_pixel(texel_at(&buffer, 0, 0), 0, 0, 255, 255, 0);
    signal_fence(stuck);
    layer_reset();
    sco_image_destroy(gpu, image);
    close_buffer(&buffer);
}

int run_layer_tests(void)
{
    const struct CMUnitTest tests[] = {
        buffer_test(the_cpu_waits_for_a_limited_time),
        buffer_test(a_modifier_may_add_a_plane),
        buffer_test(the_driver_picks_an_exports_modifier),
        buffer_test(a_frame_takes_a_buffer_once_and_hands_it_back),
        buffer_test(others_wait_for_the_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
