/* What video says when it is used wrongly, or memory runs out. */
#include "gpu/video_clip.h"

#define assert_refused(code, words, ...)                                                       \
    do {                                                                                       \
        assert_null(sco_video_create(gpu, SCO_VIDEO_DESC(.label = "v", __VA_ARGS__), &error)); \
        assert_error(&error, code, "video \"v\": " words);                                     \
    } while (0)

static void wrong_descriptions_are_refused(void **state)
{
    assert_refused(SCO_ERROR_USAGE, "its size is 4x0", .width = 4);
    assert_refused(SCO_ERROR_UNSUPPORTED, "4294967295x2 is larger", .width = UINT32_MAX,
                   .height = 2);
    assert_refused(SCO_ERROR_USAGE, "2 is not a layout", .width = 2, .height = 2, .layout = 2);
    assert_refused(SCO_ERROR_USAGE, "2 is not a matrix", .width = 2, .height = 2, .matrix = 2);
    assert_refused(SCO_ERROR_USAGE, "3 is not a chroma siting", .width = 2, .height = 2,
                   .siting = 3);
    sco_video_destroy(NULL);
}

static void assert_write_fails(const clip *noise, const sco_planes_desc *desc, const char *words)
{
    assert_false(sco_video_write(noise->video, desc, &error));
    assert_error(&error, SCO_ERROR_USAGE, words);
}

static void wrong_planes_leave_the_last_picture(void **state)
{
    static const uint8_t zeros[32];
    const sco_plane good = {zeros, sizeof zeros};
    clip noise = open_clip(.label = "v", .width = 5, .height = 3, .siting = SCO_CHROMA_TOP_LEFT);
    write_noise(&noise, 1);
    assert_write_fails(&noise, NULL, "video \"v\": plane 0 of its 2 has no data");
    assert_write_fails(&noise, SCO_PLANES_DESC(.planes = {good}), "plane 1 of its 2 has no data");
    assert_write_fails(&noise, SCO_PLANES_DESC(.planes = {good, good, good}),
                       "NV12 has two planes, and three were given");
    assert_write_fails(&noise, SCO_PLANES_DESC(.planes = {good, {zeros, 32, 5}}),
                       "a row pitch of 5 does not suit plane 1's rows of 6 bytes");
    assert_write_fails(&noise, SCO_PLANES_DESC(.planes = {{zeros, 32, (size_t)-5}, good}),
                       "does not suit plane 0's rows of 5 bytes");
    assert_write_fails(&noise, SCO_PLANES_DESC(.planes = {good, {zeros, 13, 8}}),
                       "plane 1 takes 14 bytes, and only 13 were given");
    convert(&noise);
    assert_shows(&noise, read_image(sco_video_image(noise.video)));
    close_clip(&noise);
}

static void misuse_while_recording(sco_commands *commands, void *user)
{
    clip *noise = user;
    assert_write_fails(noise, &noise->picture, "sco_video_write");
    assert_null(sco_video_create(gpu, &noise->desc, &error));
    assert_error(&error, SCO_ERROR_USAGE, "sco_video_create");
    sco_video_destroy(noise->video);
    assert_true(take_logged("cannot destroy a video"));
}

static void calls_at_the_wrong_time_are_reported(void **state)
{
    clip noise = open_clip(.label = "v", .width = 2, .height = 2);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_video_convert(noise.video, frame);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, "video \"v\": no picture has been written");

    write_noise(&noise, 1);
    frame = sco_frame_begin(gpu);
    sco_frame_add_pass(
        frame, SCO_PASS_DESC(.keep = true, .record = misuse_while_recording, .user = &noise));
    assert_ok(sco_frame_submit(frame, &error), &error);

    sco_gpu *other = sco_gpu_create(SCO_GPU_DESC(.profile = SCO_PROFILE_OFFSCREEN), &error);
    assert_ok(other, &error);
    frame = sco_frame_begin(other);
    sco_video_convert(noise.video, frame);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, "the frame is another gpu's");
    sco_gpu_destroy(other);

    frame = sco_frame_begin(gpu);
    sco_video_convert(noise.video, frame);
    close_clip(&noise);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_STALE_HANDLE, "pass \"video\"");
}

static bool play(clip *noise)
{
    noise->video = sco_video_create(gpu, &noise->desc, &error);
    if (!noise->video || !sco_video_write(noise->video, &noise->picture, &error))
        return false;
    sco_frame *frame = sco_frame_begin(gpu);
    sco_video_convert(noise->video, frame);
    return sco_frame_submit(frame, &error);
}

static void any_allocation_may_fail(void **state)
{
    clip noise = {*SCO_VIDEO_DESC(.width = 6, .height = 5, .layout = SCO_VIDEO_I420,
                                  .siting = SCO_CHROMA_TOP_LEFT, .mips = true)};
    make_noise(&noise, 1);
    long failures = 0;
    for (long count = 1;; count++) {
        device_heap.fail_at = device_heap.calls + count;
        bool played = play(&noise);
        bool was_short = device_heap.calls >= device_heap.fail_at;
        device_heap.fail_at = 0;
        if (played && !was_short)
            break;
        if (!played)
            assert_error(&error, SCO_ERROR_HOST_MEMORY, "memory");
        failures += !played;
        sco_video_destroy(noise.video);
    }
    assert_true(failures > 3);
    assert_shows(&noise, read_image(sco_video_image(noise.video)));
    close_clip(&noise);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(any_allocation_may_fail),
        device_test(wrong_descriptions_are_refused),
        device_test(wrong_planes_leave_the_last_picture),
        device_test(calls_at_the_wrong_time_are_reported),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}
