/* Every kind of handle works after the device has been rebuilt. */
#include "gpu/drawing.h"

#include <scoria/stats.h>
#include <scoria/video.h>

#include "table.frag.h"
#include "texture.frag.h"

static int refills;

static bool refill_texel(void *texel, uint64_t id, sco_error *failure)
{
    refills++;
    return sco_image_write(gpu, (sco_image){id}, NULL, texel, 4, failure);
}

static bool refill_word(void *word, uint64_t id, sco_error *failure)
{
    refills++;
    return sco_buffer_write(gpu, (sco_buffer){id}, 0, word, 4, failure);
}

static sco_image make_refilled_texture(void)
{
    static uint8_t texel[] = {10, 20, 30, 255};
    return make_image(.width = 1, .height = 1, .data = texel, .data_size = 4,
                      .refill = {refill_texel, texel});
}

static void draws_the_same_with_the_same_handles(void **state)
{
    sco_image texture = make_refilled_texture();
    sco_image target = make_image();
    one_draw draw = {make_pipeline(.fragment = SCO_SPIRV(texture_frag)),
                     {WHOLE},
                     sco_image_create_view(gpu, texture, SCO_VIEW_DESC(.swizzle = "bgra"), &error),
                     sco_sampler_get(gpu, SCO_SAMPLER_DESC(.wrap_u = SCO_WRAP_MIRROR), &error)};
    sco_gpu_set_measuring(gpu, true);
    refills = 0;
    for (int round = 0; round < 2; round++) {
        /* The rebuild meets this frame in flight. */
        assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
        uint64_t ticket = sco_gpu_ticket(gpu), failed = sco_gpu_failed_frames(gpu);
        assert_ok(sco_gpu_rebuild(gpu, &error), &error);
        assert_int_equal(refills, round + 1);
        assert_true(sco_gpu_is_done(gpu, ticket) && sco_gpu_failed_frames(gpu) > failed);
        assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
        assert_true(sco_gpu_ticket(gpu) > ticket);
        assert_pixel(pixel_of(target, 3, 3), 30, 20, 10, 255, 0);
    }
    sco_gpu_set_measuring(gpu, false);
    sco_image_destroy(gpu, texture);
}

static bool refuse(void *user, uint64_t id, sco_error *failure)
{
    assert_false(sco_gpu_rebuild(gpu, failure));
    assert_error(failure, SCO_ERROR_USAGE, "from a refill");
    sco_buffer_destroy(gpu, (sco_buffer){id});
    *failure = (sco_error){SCO_ERROR_IO, "its file is gone"};
    return false;
}

static void refills_or_zeroes_each_buffer(void **state)
{
    uint32_t words[] = {7, 8};
    make_buffer(.size = 4, .refill = {refuse});
    sco_buffer kept = make_buffer(.size = 4, .data = words, .refill = {refill_word, words});
    sco_buffer forgotten = make_buffer(.size = 8, .data = words);
    assert_ok(sco_buffer_resize(gpu, kept, 64, &error), &error);
    assert_false(sco_gpu_rebuild(gpu, &error));
    assert_error(&error, SCO_ERROR_IO, "cannot rebuild the device: its file is gone");
    assert_true(take_logged("1 buffers and images had data and no `refill`"));
    assert_null(sco_gpu_loss(gpu));

    uint32_t read[2];
    assert_ok(sco_buffer_read(gpu, kept, 0, read, 4, &error), &error);
    assert_int_equal(read[0], 7);
    assert_ok(sco_buffer_read(gpu, forgotten, 0, read, 8, &error), &error);
    assert_true(read[0] == 0 && read[1] == 0);
    sco_buffer_destroy(gpu, kept);
    sco_buffer_destroy(gpu, forgotten);

    sco_frame *frame = sco_frame_begin(gpu);
    assert_false(sco_gpu_rebuild(gpu, &error));
    assert_error(&error, SCO_ERROR_USAGE, "while a frame is open");
    submit(frame);
}

static void keeps_the_texture_table(void **state)
{
    if (!(sco_gpu_info(gpu)->features & SCO_FEATURE_TEXTURE_TABLE))
        skip();
    sco_image texture = make_refilled_texture();
    uint32_t index = sco_table_add(gpu, texture, (sco_sampler){0}, &error);
    sco_image target = make_image();
    one_draw draw = {make_pipeline(.fragment = SCO_SPIRV(table_frag)),
                     {WHOLE, {(float)index, (float)index}}};
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
    assert_pixel(pixel_of(target, 3, 3), 10, 20, 30, 255, 0);
    sco_image_destroy(gpu, texture);
}

static bool write_grey(void *user, uint64_t id, sco_error *failure)
{
    sco_video *const *video = user;
    refills += id == sco_video_image(*video).id;
    return sco_video_write(*video, SCO_PLANES_DESC(.planes = {{"dddd", 4}, {"\x80\x80", 2}}),
                           failure);
}

static void asks_a_video_for_its_picture(void **state)
{
    sco_video *video = sco_video_create(
        gpu,
        SCO_VIDEO_DESC(.width = 2, .height = 2, .full_range = true, .refill = {write_grey, &video}),
        &error);
    refills = 0;
    assert_ok(video && sco_gpu_rebuild(gpu, &error), &error);
    assert_int_equal(refills, 1);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_video_convert(video, frame);
    submit(frame);
    assert_pixel(read_image(sco_video_image(video)), 'd', 'd', 'd', 255, 1);
    sco_video_destroy(video);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(draws_the_same_with_the_same_handles),
        device_test(refills_or_zeroes_each_buffer),
        device_test(keeps_the_texture_table),
        device_test(asks_a_video_for_its_picture),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
