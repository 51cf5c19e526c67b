/* Where the camera options put a model in the picture. */
#include "program.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "squares.h"

static void expect_box(const sco_picture *picture, int left, int top, int right, int bottom)
{
    box found = covered_box(picture, 127);
    if (found.left != left || found.top != top || found.right != right || found.bottom != bottom)
        fail_msg("the model covers %d,%d to %d,%d, not %d,%d to %d,%d", found.left, found.top,
                 found.right, found.bottom, left, top, right, bottom);
}

/* It fills 92% of the picture one way, no more the other way, and is in the middle. */
static void expect_fitted(const sco_picture *picture)
{
    box found = covered_box(picture, 1);
    double across = (found.right - found.left) / (double)picture->width;
    double down = (found.bottom - found.top) / (double)picture->height;
    assert_near(fmax(across, down), 0.92, 0.015);
    assert_near(found.left + found.right, picture->width, 2);
    assert_near(found.top + found.bottom, picture->height, 2);
}

static void default_view_fits_at_any_shape(void **state)
{
    expect_fitted(render(SQUARES "--scene layers --size 200x200"));
    expect_fitted(render(SQUARES "--scene layers --size 1200x200"));
    expect_fitted(render(SQUARES "--scene floor --size 200x1000 --fov 70"));
    expect_fitted(render(SQUARES "--scene layers --size 600x200 --ortho"));
    expect_fitted(render(SQUARES "--scene far --size 200x200"));
}

static void vertices_that_are_not_drawn_are_not_framed(void **state)
{
    write_text("stray.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 9 9 0\n"
                            "f 1 2 3\nf 1 3 4\nf 1 4 2\nf 2 4 3\n");
    expect_fitted(render("stray.obj --size 200x200"));
}

static const sco_picture *render_wedge(double size, double at)
{
    char text[512];
    snprintf(text, sizeof text, "v %.17g %.17g 0\nv %.17g %.17g 0\nv %.17g %.17g %.17g\nf 1 2 3\n",
             at, at, at + size, at, at, at + size, size / 2);
    write_text("wedge.obj", text);
    return render("wedge.obj --size 32x32");
}

static void any_size_and_place_give_the_same_picture(void **state)
{
    uint8_t expected[32 * 32 * 4];
    const sco_picture *picture = render_wedge(1, 0);
    assert_true(covered_box(picture, 255).bottom > 16);
    memcpy(expected, picture->pixels, sizeof expected);
    const double cases[][2] = {{1e-6, 0}, {1e5, 0}, {0.01, 6.4e6}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const uint8_t *pixels = render_wedge(cases[i][0], cases[i][1])->pixels;
        for (size_t byte = 0; byte < sizeof expected; byte++)
            assert_near(pixels[byte], expected[byte], 2);
    }
}

/* At 90 degrees, the view from 4 away is 8 high: a unit is 8 of the 64 pixels. */
static void orbit_and_target_place_the_eye(void **state)
{
    expect_box(
        render(SQUARES "--size 128x64 --fov 90 --camera-orbit 0,90,4 --camera-target -2,1,0"), 72,
        32, 88, 48);
    expect_box(
        render(SQUARES "--size 64x64 --fov 90 --camera-orbit 180,90,4 --camera-target 2,0,0"), 40,
        24, 56, 40);
    /* Turned by 60 degrees, a unit along X shows as half of one. */
    expect_box(render(SQUARES "--size 64x64 --fov 90 --camera-orbit 60,90,4 --ortho"), 28, 24, 36,
               40);
}

/* The far side is 3 from the target and takes 46 pixels, so a unit takes 15 and a third. */
static void fitting_keeps_a_target_in_the_middle(void **state)
{
    expect_box(render(SQUARES "--size 100x100 --camera-orbit 0,90 --camera-target 2,0,0"), 4, 35,
               35, 65);
    expect_box(render(SQUARES "--size 100x100 --camera-orbit 0,90 --camera-target 2,0,0 --ortho"),
               4, 35, 35, 65);
}

static void orbits_reach_the_poles(void **state)
{
    uint32_t red = srgb_byte(0.5) << 24 | 0xff;
    uint32_t green = srgb_byte(0.25) << 16 | 0xff;
    const sco_picture *above = render(SQUARES "--scene floor --size 50x50 --camera-orbit 0,0");
    expect_box(above, 2, 2, 48, 48);
    expect_pixel(above, 25, 7, green, 1);
    expect_pixel(above, 25, 42, red, 1);

    /* With the eye turned towards +X, -Z is to the right. */
    expect_pixel(render(SQUARES "--scene floor --size 50x50 --camera-orbit 90,0"), 42, 25, green,
                 1);

    const sco_picture *below = render(SQUARES "--scene floor --size 50x50 --camera-orbit 0,180");
    expect_box(below, 2, 2, 48, 48);
    expect_pixel(below, 25, 42, red, 1);
}

static void a_models_cameras_are_found(void **state)
{
    expect_box(render(SQUARES "--size 64x64 --camera long"), 16, 16, 48, 48);
    expect_box(render(SQUARES "--size 64x64 --camera 1"), 16, 24, 32, 40);
    /* Both are square, and neither a tall picture nor a wide one crops them. */
    expect_box(render(SQUARES "--size 64x128 --camera long"), 16, 48, 48, 80);
    expect_box(render(SQUARES "--size 64x128 --camera 1"), 16, 56, 32, 72);
    expect_box(render(SQUARES "--size 128x64 --camera long"), 48, 16, 80, 48);
    expect_box(render(SQUARES "--size 64x64 --camera long --fov 90"), 28, 28, 36, 36);
    expect_failure(2, "squares.gltf: has no camera '2'",
                   "scoria render squares.gltf --camera 2 -o none.png");
    assert_false(exists("none.png"));
}

static void up_turns_the_model(void **state)
{
    expect_box(render(SQUARES "--up z --size 50x50 --camera-orbit 0,0"), 2, 2, 48, 48);
}

static void an_empty_scene_shows_the_background(void **state)
{
    assert_int_equal(run("scoria render " SQUARES
                         "--validate --scene nothing --size 1x1 --background 102030 -o empty.png"),
                     0);
    expect_words(last.err, "nothing to draw");
    expect_pixel(load_picture("empty.png"), 0, 0, 0x102030ff, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(default_view_fits_at_any_shape),
        cmocka_unit_test(vertices_that_are_not_drawn_are_not_framed),
        cmocka_unit_test(any_size_and_place_give_the_same_picture),
        cmocka_unit_test(orbit_and_target_place_the_eye),
        cmocka_unit_test(fitting_keeps_a_target_in_the_middle),
        cmocka_unit_test(orbits_reach_the_poles),
        cmocka_unit_test(a_models_cameras_are_found),
        cmocka_unit_test(up_turns_the_model),
        cmocka_unit_test(an_empty_scene_shows_the_background),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
