/* Poses, numbered frames, turntables and video. */
#include "program.h"
#include "rig.h"
#include "squares.h"

#include <string.h>

#define RIG "rig.gltf --environment none --tonemap linear --size 32x32 "
/* 2 pixels to the metre, with the square at rest in the middle. */
#define FIXED RIG "--ortho --fov 90 --camera-orbit 0,90,8 --camera-target 100,0,0 "

static int set_up(void **state)
{
    int status = enter_folder(state);
    write_rig();
    write_squares();
    return status;
}

static void expect_box(const sco_picture *picture, box wanted, int tolerance)
{
    box found = covered_box(picture, 128);
    assert_near(found.left, wanted.left, tolerance);
    assert_near(found.top, wanted.top, tolerance);
    assert_near(found.right, wanted.right, tolerance);
    assert_near(found.bottom, wanted.bottom, tolerance);
}

static void a_still_shows_the_moment(void **state)
{
    expect_box(render(FIXED "--time 0.5"), (box){18, 14, 22, 18}, 0);
    expect_box(render(FIXED "--animation grow --time 7"), (box){14, 10, 18, 18}, 0);
    expect_box(render(RIG "--camera 0 --animation 2 --time 0.25"), (box){12, 14, 16, 18}, 0);
}

static void the_camera_frames_the_pose(void **state)
{
#define FRONT RIG "--size 100x100 --camera-orbit 0,90 "
    expect_box(render(FRONT), (box){4, 4, 96, 96}, 0);
    expect_box(render(FRONT "--animation grow --time 1"), (box){27, 4, 73, 96}, 0);
}

static void frames_share_one_camera(void **state)
{
    /* Over its frames the square covers 5 metres, which get 92 pixels. */
    assert_int_equal(run("scoria render " FRONT "--validate --fps 4 -o 'a%%02d.png'"), 0);
    expect_box(load_picture("a00.png"), (box){4, 32, 41, 68}, 1);
    expect_box(load_picture("a03.png"), (box){59, 32, 96, 68}, 1);
    assert_false(exists("a04.png"));

    assert_int_equal(run("scoria render " FIXED "--time 0.75 --fps 4 --frames 3 -o '%%s%%d.png'"),
                     0);
    expect_box(load_picture("%s1.png"), (box){22, 14, 26, 18}, 0);
    expect_box(load_picture("%s2.png"), (box){16, 14, 20, 18}, 0); /* it has started again */
}

static void a_turntable_goes_once_around(void **state)
{
    /* From above, the floor's diagonal must fit, and the green square goes round clockwise. */
    assert_int_equal(run("scoria render " SQUARES "--scene floor --size 100x100 --ortho "
                         "--camera-orbit 0,0 --turntable --frames 8 -o 't%%d.png'"),
                     0);
    uint32_t green = srgb_byte(0.25) << 16 | 0xff;
    expect_pixel(load_picture("t0.png"), 50, 26, green, 1);
    expect_box(load_picture("t1.png"), (box){4, 4, 96, 96}, 1);
    expect_pixel(load_picture("t2.png"), 74, 50, green, 1);
    expect_box(load_picture("t6.png"), (box){17, 17, 83, 83}, 1);
    assert_false(exists("t8.png"));
}

static void video_has_the_limited_range_of_bt601(void **state)
{
    assert_int_equal(run("scoria render " FIXED "--size 33x32 --fps 2.5 --frames 2 -o -"), 0);
    const char header[] = "YUV4MPEG2 W33 H32 F2500:1000 Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n";
    const size_t luma_size = (size_t)33 * 32;
    const size_t chroma_size = (size_t)17 * 16;
    const size_t frame_size = 6 + luma_size + 2 * chroma_size;
    assert_int_equal(last.out_size, strlen(header) + 2 * frame_size);
    assert_memory_equal(last.out, header, strlen(header));
    for (size_t frame = 0; frame < 2; frame++) {
        const uint8_t *bytes = (const uint8_t *)last.out + strlen(header) + frame * frame_size;
        assert_memory_equal(bytes, "FRAME\n", 6);
        const uint8_t *luma = bytes + 6;
        const uint8_t *blue = luma + luma_size;
        const uint8_t *red = blue + chroma_size;
        size_t x = frame ? 9 : 8; /* of a chroma sample within the square */
        assert_true(luma[16 * 33 + 2 * x] == 81 && blue[8 * 17 + x] == 90 &&
                    red[8 * 17 + x] == 240);
        assert_true(luma[32] == 235 && blue[16] == 128 && red[chroma_size - 1] == 128);
    }
}

static void a_reader_may_leave_but_a_write_may_not_fail(void **state)
{
    run("{ scoria render " RIG "--frames 1000000 -o -; echo status $? >&2; } | head -c 9");
    assert_string_equal(last.out, "YUV4MPEG2");
    assert_string_equal(last.err, "status 0\n");
    expect_failure(1, "standard output: cannot be written",
                   "scoria render " RIG "--frames 3 -o - >/dev/full");
}

static void mistakes_are_explained(void **state)
{
    expect_failure(2, "no animation 'run', only 0 'slide', 1 'grow', 2 'pan'",
                   "scoria render " RIG "--animation run -o x.png");
    expect_failure(2, "has no animations", "scoria render " SQUARES "--time 1 -o x.png");
    expect_failure(2, "without --turntable", "scoria render " SQUARES "--frames 2 -o -");
    expect_failure(2, "a pattern such as", "scoria render " RIG "--turntable -o x.png");
    expect_failure(2, "--camera and --turntable",
                   "scoria render " RIG "--turntable --camera 0 -o -");
    expect_failure(1, "cannot be written", "scoria render " RIG "--fps 1 -o 'none/%d.png'");
    assert_false(exists("x.png"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_still_shows_the_moment),
        cmocka_unit_test(the_camera_frames_the_pose),
        cmocka_unit_test(frames_share_one_camera),
        cmocka_unit_test(a_turntable_goes_once_around),
        cmocka_unit_test(video_has_the_limited_range_of_bt601),
        cmocka_unit_test(a_reader_may_leave_but_a_write_may_not_fail),
        cmocka_unit_test(mistakes_are_explained),
    };
    return cmocka_run_group_tests(tests, set_up, leave_folder);
}
