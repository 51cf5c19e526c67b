/* Pixels into and out of real DMA-BUFs. It needs the machine of scripts/in-vm. */
#include "gpu/kernel_buffers.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "gpu/video_clip.h"

static bool is_listed(uint32_t usage, uint32_t fourcc, uint32_t plane_count)
{
    sco_dmabuf_format formats[64];
    size_t count = sco_dmabuf_formats(gpu, usage, formats, COUNT_OF(formats));
    assert_in_range(count, 1, COUNT_OF(formats));
    for (size_t i = 0; i < count; i++) {
        if (formats[i].fourcc == fourcc && formats[i].modifier == SCO_MODIFIER_LINEAR)
            return formats[i].plane_count == plane_count;
    }
    return false;
}

static void lists_tell_sampling_from_drawing(void **state)
{
    const uint32_t swizzled = SCO_FOURCC('R', 'A', '2', '4');
    assert_true(is_listed(SCO_IMAGE_SAMPLED, XRGB8888, 1));
    assert_true(is_listed(SCO_IMAGE_SAMPLED, swizzled, 1));
    assert_true(is_listed(SCO_IMAGE_SAMPLED, NV12, 2));
    assert_true(is_listed(SCO_IMAGE_TARGET, XRGB8888, 1));
    assert_false(is_listed(SCO_IMAGE_TARGET, swizzled, 1));
    assert_false(is_listed(SCO_IMAGE_TARGET, NV12, 2));

    sco_dmabuf_format two[2] = {0};
    assert_int_equal(sco_dmabuf_formats(gpu, 0, two, 1), sco_dmabuf_formats(gpu, 0, NULL, 0));
    assert_true(two[0].fourcc && !two[1].fourcc);
}

static const struct {
    uint32_t offset;
    uint32_t stride;
} layouts[] = {{0, 4 * SIDE}, {0, 256}, {4096, 64}, {16, 48}, {20, 44}};

/* The last is too crooked for a software device to write. */
enum {
    WRITABLE_LAYOUTS = COUNT_OF(layouts) - 1
};

static void each_layout_is_sampled(void **state)
{
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        kernel_buffer buffer = open_buffer(ABGR8888, layouts[i].offset, layouts[i].stride);
        uint8_t expected[SIDE * SIDE][4];
        for (size_t at = 0; at < COUNT_OF(expected); at++) {
            memcpy(expected[at], (uint8_t[]){at, 255 - at, 3 * at, 100 + at}, 4);
            memcpy(texel_at(&buffer, at % SIDE, at / SIDE), expected[at], 4);
        }
        sco_image image = import_image(.buffer = buffer.dmabuf);
        close_buffer(&buffer);
        assert_memory_equal(sample(image), expected, sizeof expected);
        if (i < WRITABLE_LAYOUTS)
            assert_memory_equal(read_image(image), expected, sizeof expected);
        sco_image_destroy(gpu, image);
    }
}

static void channels_come_in_order(void **state)
{
    static const struct {
        uint32_t fourcc;
        bool srgb;
        int expected[4];
        uint32_t usage;
    } cases[] = {
        {XRGB8888, false, {188, 20, 10, 40}, SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY},
        {SCO_FOURCC('R', 'A', '2', '4'), false, {40, 188, 20, 10}, SCO_IMAGE_SAMPLED},
        {SCO_FOURCC('R', 'G', '1', '6'),
         false,
         {16, 130, 82, 255},
         SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY},
        {ABGR8888, true, {1, 2, 128, 40}, SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        kernel_buffer buffer = open_buffer(cases[i].fourcc, 0, 64);
        memcpy(buffer.bytes, (uint8_t[]){10, 20, 188, 40}, 4);
        sco_image image = import_image(.buffer = buffer.dmabuf, .srgb = cases[i].srgb);
        check_pixel(sample(image), cases[i].expected, cases[i].srgb, __FILE__, __LINE__);
        sco_image_desc desc = {.struct_size = sizeof desc};
        assert_ok(sco_image_describe(gpu, image, &desc, &error), &error);
        assert_int_equal(desc.usage, cases[i].usage);
        sco_image_destroy(gpu, image);
        close_buffer(&buffer);
    }
}

static void drawing_changes_nothing_else(void **state)
{
    sco_image green = make_texture(0, 255, 0);
    for (size_t i = 0; i < WRITABLE_LAYOUTS; i++) {
        kernel_buffer buffer = open_buffer(ABGR8888, layouts[i].offset, layouts[i].stride);
        sco_image image = import_image(.buffer = buffer.dmabuf, .usage = SCO_IMAGE_TARGET);
        sco_frame *frame = sco_frame_begin(gpu);
        add_sampling(frame, image, green);
        submit(frame);
        assert_ok(run_pass(.colors = {{image, .clear = RED}}, .area = {2, 3, 1, 1}), &error);
        assert_ok(sco_image_write(gpu, image, SCO_TEXELS_DESC(.region = {7, 7, 1, 1}),
                                  (uint8_t[]){1, 2, 3, 4}, 4, &error),
                  &error);
        submit(sco_frame_begin(gpu));
        assert_ok(sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error), &error);

        kernel_buffer expected = open_buffer(ABGR8888, layouts[i].offset, layouts[i].stride);
        fill_buffer(&expected, 0, 255, 0);
        memcpy(texel_at(&expected, 2, 3), (uint8_t[]){255, 0, 0, 255}, 4);
        memcpy(texel_at(&expected, 7, 7), (uint8_t[]){1, 2, 3, 4}, 4);
        assert_memory_equal(buffer.bytes, expected.bytes, BUFFER_BYTES);
        sco_image_destroy(gpu, image);
        close_buffer(&buffer);
        close_buffer(&expected);
    }
    sco_image_destroy(gpu, green);
}

static void an_export_is_shared_both_ways(void **state)
{
    const uint64_t modifiers[] = {SCO_MODIFIER_IMPLICIT, 0x0100000000000001, SCO_MODIFIER_LINEAR};
    sco_dmabuf dmabuf;
    sco_image image = sco_dmabuf_export(
        gpu,
        SCO_DMABUF_EXPORT_DESC(.width = 5, .height = 3, .fourcc = XRGB8888, .modifiers = modifiers,
                               .modifier_count = COUNT_OF(modifiers)),
        &dmabuf, &error);
    assert_ok(image.id, &error);
    assert_true(dmabuf.width == 5 && dmabuf.height == 3 && dmabuf.fourcc == XRGB8888);
    assert_true(dmabuf.modifier == SCO_MODIFIER_LINEAR && dmabuf.plane_count == 1);
    assert_int_equal(fcntl(dmabuf.planes[0].fd, F_GETFD), FD_CLOEXEC);

    kernel_buffer buffer = map_buffer(dmabuf);
    memcpy(texel_at(&buffer, 0, 0), (uint8_t[]){30, 20, 10, 255}, 4);
    /* It is imported again, contents and all. */
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_ok(run_pass(.colors = {{image, .clear = RED}}, .area = {4, 2, 1, 1}), &error);
    assert_pixel(sample(image), 10, 20, 30, 255, 0);
    assert_pixel(texel_at(&buffer, 4, 2), 0, 0, 255, 255, 0);

    sco_image_destroy(gpu, image);
    sco_image again = import_image(.buffer = dmabuf);
    assert_pixel(sample(again) + (ptrdiff_t)4 * 14, 255, 0, 0, 255, 0);
    sco_image_destroy(gpu, again);
    close_buffer(&buffer);
}

/* Each picture is put in place after the import, as a player that reuses its buffers does. */
static void check_nv12(const sco_video_desc *desc, bool is_one_buffer)
{
    kernel_buffer luma = open_buffer(NV12, 64, 48);
    kernel_buffer chroma = open_buffer(NV12, 2048, 32);
    sco_dmabuf dmabuf = {
        desc->width, desc->height,        NV12,
        2,           SCO_MODIFIER_LINEAR, {luma.dmabuf.planes[0], chroma.dmabuf.planes[0]}};
    if (is_one_buffer)
        dmabuf.planes[1].fd = dmabuf.planes[0].fd;
    sco_image image = import_image(.buffer = dmabuf, .matrix = desc->matrix, .siting = desc->siting,
                                   .full_range = desc->full_range);
    uint8_t *second = is_one_buffer ? luma.bytes : chroma.bytes;
    clip expected = {*desc, .picture.planes = {{luma.bytes + 64, 0, 48}, {second + 2048, 0, 32}}};
    for (uint64_t picture = 1, seed = 1; picture <= 2; picture++) {
        for (size_t at = 0; at < BUFFER_BYTES; at++) {
            luma.bytes[at] = (uint8_t)test_random(&seed, 256);
            chroma.bytes[at] = (uint8_t)test_random(&seed, 256);
        }
        assert_shows(&expected, sample(image));
    }
    sco_image_destroy(gpu, image);
    close_buffer(&luma);
    close_buffer(&chroma);
}

static void nv12_is_converted_in_each_frame(void **state)
{
    check_nv12(SCO_VIDEO_DESC(.width = 16, .height = 8), true);
    check_nv12(SCO_VIDEO_DESC(.width = 13, .height = 7, .matrix = SCO_VIDEO_BT601,
                              .siting = SCO_CHROMA_CENTER, .full_range = true),
               false);
}

/* The device's tear-down fails if a block is left. */
static void leave_images_to_the_gpu(void **state)
{
    kernel_buffer buffer = open_buffer(NV12, 0, 64);
    sco_dmabuf video = buffer.dmabuf;
    video.planes[video.plane_count++] = video.planes[0];
    import_image(.buffer = video);
    close_buffer(&buffer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        buffer_test(lists_tell_sampling_from_drawing), buffer_test(each_layout_is_sampled),
        buffer_test(channels_come_in_order),           buffer_test(drawing_changes_nothing_else),
        buffer_test(an_export_is_shared_both_ways),    buffer_test(nv12_is_converted_in_each_frame),
        device_test(leave_images_to_the_gpu),
    };
    if (open_device(NULL))
        return EXIT_FAILURE;
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    failed += run_misuse_tests();
    failed += run_sync_tests();
    if (getenv("SCORIA_LAYER_DRIVER"))
        failed += run_layer_tests();
    close_device(NULL);
    return failed;
}
