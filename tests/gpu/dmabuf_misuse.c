/* Wrong buffers and failed allocations end in a clear error, and leave nothing behind. */
#include "gpu/kernel_buffers.h"

#include <sys/mman.h>
#include <unistd.h>

static void check_refused(sco_dmabuf dmabuf, uint32_t usage, sco_error_code code, const char *words)
{
    const sco_dmabuf_import_desc *desc =
        SCO_DMABUF_IMPORT_DESC(.label = "client", .buffer = dmabuf, .usage = usage);
    assert_int_equal(sco_dmabuf_import(gpu, desc, &error).id, 0);
    assert_error(&error, code, words);
    assert_error(&error, code, "DMA-BUF \"client\": ");
}

/* `good`, once it has been changed, is refused. */
#define assert_refused(change, code, words)             \
    do {                                                \
        sco_dmabuf bad = good;                          \
        (change);                                       \
        check_refused(bad, 0, SCO_ERROR_##code, words); \
    } while (0)

static void wrong_buffers_are_refused(void **state)
{
    kernel_buffer buffer = open_buffer(XRGB8888, 0, 64);
    const sco_dmabuf good = buffer.dmabuf;
    int file = memfd_create("not a DMA-BUF", 0);
    assert_int_equal(ftruncate(file, BUFFER_BYTES), 0);

    assert_refused(bad.planes[0].fd = -1, USAGE, "fd -1 is not open");
    assert_refused(bad.planes[0].fd = file, USAGE, "is not a DMA-BUF");
    assert_refused(bad.width = 0, USAGE, "its size is 0x8");
    assert_refused(bad.height = UINT32_MAX, UNSUPPORTED, "larger than the device's limit");
    assert_refused(bad.height = 129, USAGE, "take 8224 bytes, and its buffer has 8192");
    assert_refused(bad.fourcc = SCO_FOURCC('Y', 'U', 'Y', 1), UNSUPPORTED, "(YUY?)");
    assert_refused(bad.modifier = SCO_MODIFIER_IMPLICIT, UNSUPPORTED, "the implicit one");
    assert_refused(bad.modifier = 77, UNSUPPORTED, "modifier 0x000000000000004d");
    assert_refused(bad.plane_count = 0, USAGE, "it has 0 planes");
    assert_refused(bad.plane_count = 5, USAGE, "it has 5 planes");
    assert_refused(bad.planes[bad.plane_count++] = good.planes[0], USAGE, "its modifier takes 1");
    assert_refused(bad.planes[0].stride = 0, USAGE, "its stride is 0");
    assert_refused(bad.planes[0].stride = (uint32_t)-64, USAGE, "its stride is 4294967232");
    assert_refused(bad.planes[0].stride = 28, USAGE, "too short for rows of 32 bytes");
    assert_refused(bad.planes[0].stride = 34, USAGE, "whole texels");
    assert_refused(bad.planes[0].stride = 1u << 30, USAGE, "take 7516192800 bytes");
    assert_refused(bad.planes[0].offset = 2, USAGE, "whole texels");
    assert_refused(bad.planes[0].offset = UINT32_MAX - 3, USAGE, "lies outside its buffer");
    assert_refused(bad.planes[0].offset = 7716, USAGE, "take 8196 bytes");
    /* The rows fit, but this driver rounds their number up to four. */
    assert_refused((bad.height = 1, bad.planes[0].stride = 4096), USAGE, "with its padding");
    assert_refused((bad.height = 1, bad.planes[0].offset = 8128), USAGE, "with its padding");
    check_refused(good, 1u << 9, SCO_ERROR_USAGE, "0x200 is not an image's usage");
    if (sco_gpu_info(gpu)->type == SCO_DEVICE_SOFTWARE) {
        buffer.dmabuf.planes[0].stride = 44;
        check_refused(buffer.dmabuf, SCO_IMAGE_TARGET, SCO_ERROR_UNSUPPORTED, "multiples of 16");
    }
    buffer.dmabuf.fourcc = SCO_FOURCC('R', 'A', '2', '4');
    check_refused(buffer.dmabuf, SCO_IMAGE_TARGET, SCO_ERROR_UNSUPPORTED, "RGBA8888 cannot have");
    close(file);
    close_buffer(&buffer);
}

static void one_that_is_sampled_is_never_written(void **state)
{
    kernel_buffer buffer = open_buffer(XRGB8888, 0, 64);
    sco_image image = import_image(.buffer = buffer.dmabuf);
    assert_false(sco_image_write(gpu, image, NULL, buffer.bytes, BUFFER_BYTES, &error));
    assert_error(&error, SCO_ERROR_USAGE, "imported only to be read");
    assert_false(run_pass(.copy = true, .writes = {image}));
    assert_error(&error, SCO_ERROR_USAGE, "imported only to be read");
    sco_image_destroy(gpu, image);
    close_buffer(&buffer);
}

static sco_dmabuf as_nv12(const kernel_buffer *buffer)
{
    sco_dmabuf_plane plane = buffer->dmabuf.planes[0];
    return (sco_dmabuf){SIDE, SIDE, NV12, 2, SCO_MODIFIER_LINEAR, {plane, {plane.fd, 4096, 64}}};
}

static void wrong_nv12_is_refused(void **state)
{
    kernel_buffer buffer = open_buffer(NV12, 0, 64);
    const sco_dmabuf good = as_nv12(&buffer);
    assert_refused(bad.plane_count = 1, USAGE, "NV12 takes 2");
    assert_refused(bad.width = 0, USAGE, "its size is 0x8");
    assert_refused(bad.planes[1].fd = -1, USAGE, "plane 1: fd -1 is not open");
    assert_refused(bad.planes[1].stride = 6, USAGE, "plane 1: a stride of 6 is too short");
    assert_refused(bad.planes[1].offset = 8000, USAGE, "plane 1: its offset and rows take 8200");
    check_refused(good, SCO_IMAGE_TARGET, SCO_ERROR_UNSUPPORTED, "NV12 can only be sampled");

    sco_image image = import_image(.buffer = good);
    assert_false(sco_image_resize(gpu, image, 4, 4, &error));
    assert_error(&error, SCO_ERROR_USAGE, "a DMA-BUF cannot be resized");
    assert_false(sco_image_write(gpu, image, NULL, buffer.bytes, BUFFER_BYTES, &error));
    assert_error(&error, SCO_ERROR_USAGE, "needs SCO_IMAGE_COPY");
    sco_image_destroy(gpu, image);
    close_buffer(&buffer);
}

static void wrong_exports_are_refused(void **state)
{
    sco_dmabuf dmabuf = {.plane_count = 1};
    sco_dmabuf_export_desc *desc =
        SCO_DMABUF_EXPORT_DESC(.width = 4, .height = 4, .fourcc = XRGB8888, .modifier_count = 2);
    assert_int_equal(sco_dmabuf_export(gpu, desc, &dmabuf, &error).id, 0);
    assert_error(&error, SCO_ERROR_USAGE, "its list of modifiers is NULL");
    assert_int_equal(dmabuf.plane_count, 0);
    const uint64_t unknown[] = {77, SCO_MODIFIER_IMPLICIT};
    desc->modifiers = unknown;
    assert_int_equal(sco_dmabuf_export(gpu, desc, &dmabuf, &error).id, 0);
    assert_error(&error, SCO_ERROR_UNSUPPORTED, "none of its 2 modifiers");
}

static bool share(const kernel_buffer *buffer, int way)
{
    sco_dmabuf made = {0};
    sco_image image =
        way == 0
            ? sco_dmabuf_export(gpu,
                                SCO_DMABUF_EXPORT_DESC(.width = 4, .height = 4, .fourcc = XRGB8888),
                                &made, &error)
            : sco_dmabuf_import(
                  gpu,
                  SCO_DMABUF_IMPORT_DESC(.buffer = way == 1 ? buffer->dmabuf : as_nv12(buffer)),
                  &error);
    sco_image_destroy(gpu, image);
    if (made.plane_count)
        close(made.planes[0].fd);
    return image.id;
}

static void any_allocation_may_fail(void **state)
{
    kernel_buffer buffer = open_buffer(XRGB8888, 0, 64);
    for (int way = 0; way < 3; way++) {
        long failures = 0;
        for (device_heap.fail_at = device_heap.calls + 1; !share(&buffer, way);) {
            assert_error(&error, SCO_ERROR_HOST_MEMORY, "memory");
            device_heap.fail_at = device_heap.calls + 1 + ++failures;
        }
        assert_true(failures >= 3);
    }
    close_buffer(&buffer);
}

int run_misuse_tests(void)
{
    const struct CMUnitTest tests[] = {
        buffer_test(wrong_buffers_are_refused), buffer_test(one_that_is_sampled_is_never_written),
        buffer_test(wrong_nv12_is_refused),     buffer_test(wrong_exports_are_refused),
        buffer_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
