/* The program where a window cannot be had. */
#include "cli/program.h"

static void with_no_display_it_points_to_render(void **state)
{
    expect_failure(3, "there is no display",
                   "unset DISPLAY WAYLAND_DISPLAY WAYLAND_SOCKET; scoria view");
    expect_words(last.err, "'scoria render'");
}

static void only_the_viewer_needs_sdl(void **state)
{
    assert_int_equal(run("LD_LIBRARY_PATH='" BROKEN "' scoria info squares.gltf"), 0);
    expect_failure(3, "the viewer needs the SDL2 library",
                   "LD_LIBRARY_PATH='" BROKEN "' DISPLAY=unused scoria view");
}

static void its_options_are_its_own(void **state)
{
    expect_failure(2, "--profile takes performance or low-power",
                   "scoria view --profile offscreen");
    expect_failure(2, "render has no option --overlay", "scoria render -o a.png --overlay");
    assert_int_equal(run("scoria view --help"), 0);
    expect_words(last.out, "1200x750");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_no_display_it_points_to_render),
        cmocka_unit_test(only_the_viewer_needs_sdl),
        cmocka_unit_test(its_options_are_its_own),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
