/* The pointer and the keys, in a real window on X11. */
#include "session.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/rig.h"

/* The squares' red of 0.5, in sRGB. */
#define HALF_RED 0xbc0000

static void expect_home(void)
{
    xdotool("key Home");
    expect_box(HALF_RED, 130, 90, 60, 60);
}

static void the_pointer_moves_the_camera(void **state)
{
    start_viewer("", "squares.gltf" FRONT);
    expect_box(HALF_RED, 130, 90, 60, 60);

    /* A third of the height turns it by 60 degrees, and brings the left edge nearer. */
    xdotool("mousemove 100 200 mousedown 1 mousemove 180 200 mouseup 1");
    double near = 120 / (4 - sin(M_PI / 3)), far = 120 / (4 + sin(M_PI / 3));
    expect_box(HALF_RED, 160 - near / 2, 120 - near, (near + far) / 2, 2 * near);
    expect_home();

    xdotool("mousemove 100 200 mousedown 3 mousemove 140 180 mouseup 3");
    expect_box(HALF_RED, 170, 70, 60, 60);
    expect_home();

    /* The corner under the pointer stays. */
    xdotool("mousemove 190 90 click 4 click 4");
    double size = 60 / (0.85 * 0.85);
    expect_box(HALF_RED, 190 - size, 90, size, size);

    /* A fitted model takes 80%, also once the window has another shape. */
    xdotool("key f");
    expect_box(HALF_RED, 64, 24, 192, 192);
    xdotool("windowsize %lu 200 400", viewer_window);
    expect_box(HALF_RED, 20, 120, 160, 160);
    expect_box(BACKDROP, 0, 0, 200, 400);
    send_close();
    expect_exit();
}

static void keys_move_the_camera(void **state)
{
    start_viewer("", "squares.gltf" FRONT);
    expect_box(HALF_RED, 130, 90, 60, 60);
    xdotool("key c");
    expect_box(HALF_RED, 145, 105, 30, 30); /* from 8 away, with the --fov of 90 */
    xdotool("key c");
    expect_box(HALF_RED, 130, 105, 30, 30);
    expect_home();

    /* Flying backwards shrinks it, but only in perspective. */
    xdotool("key u Tab keydown s");
    uint64_t start = sco_now();
    while (look_for(HALF_RED).width > 50)
        assert_true(keep_waiting(start));
    xdotool("keyup s key o");
    expect_box(HALF_RED, 130, 90, 60, 60);
    xdotool("key ctrl+q");
    expect_exit();
}

static void keys_change_the_picture_and_the_panels(void **state)
{
    /* A panel lies 12 points from the edges, and has a border of 1. */
    const uint32_t panel = 0x131418;
    start_viewer("", "squares.gltf --ui-scale 2" FRONT);
    expect_color(HALF_RED, true);
    assert_int_equal(look_for(panel).x, 2 * 13);
    xdotool("key u");
    expect_box(HALF_RED, 130, 90, 60, 60);
    xdotool("key plus plus");
    expect_box(RED, 130, 90, 60, 60);
    xdotool("key 2");
    expect_box(0x8080ff, 130, 90, 60, 60);
    xdotool("key 1 b b");
    expect_box(0xcccccc, 0, 0, 320, 240);
    xdotool("key b h");
    expect_color(0x15161a, true);
    xdotool("key Escape");
    expect_box(RED, 130, 90, 60, 60);

    /* The overlay is 264 points wide. */
    xdotool("windowsize %lu 600 480 key i", viewer_window);
    uint64_t start = sco_now();
    while (abs(look_for(panel).width - 2 * (264 - 2)) > 2)
        assert_true(keep_waiting(start));

    /* Uncapped, the graph grows by itself: 4 pixels a frame, in green or orange. */
    xdotool("key v");
    while (look_for(0x6fc28b).width < 200 && look_for(ACCENT).width < 200)
        assert_true(keep_waiting(start));
    stop_viewer();
}

/* `other` may be larger. */
static int count_differences(const sco_picture *picture, const sco_picture *other)
{
    int count = 0;
    for (int y = 0; y < (int)picture->height; y++) {
        for (size_t i = 0; i < 4 * picture->width; i++)
            count += pixel_at(picture, 0, y)[i] != pixel_at(other, 0, y)[i];
    }
    return count;
}

/* The screenshot is what its command draws, and what the window shows. */
static void expect_reproduced(const char *file, const char *words)
{
    xdotool("key p");
    expect_output("viewer.out", words);
    sco_picture *saved = sco_picture_load(file, NULL, NULL);
    assert_non_null(saved);
    assert_int_equal(saved->width, 320);
    uint64_t start = sco_now();
    for (int count; (count = count_differences(saved, take_screenshot()));) {
        if (!keep_waiting(start))
            fail_msg("%d values of %s are not those on the screen", count, file);
    }

    assert_int_equal(unlink(file), 0);
    assert_int_equal(run("eval \"$(tail -n 1 viewer.out)\""), 0);
    assert_int_equal(count_differences(saved, load_picture(file)), 0);
    sco_picture_destroy(saved);
}

static void a_screenshots_command_draws_the_same(void **state)
{
    assert_int_equal(link("squares.gltf", "it's.gltf"), 0);
    start_viewer("", "\"it's.gltf\"" FRONT);
    expect_color(HALF_RED, true);
    xdotool(
        "mousemove 100 200 mousedown 1 mousemove 137 221 mouseup 1 click 4 key u g m t minus z");
    expect_reproduced("it's-1.png",
                      "--tonemap neutral --exposure -0.5 --msaa 4 --no-depth-test --grid");
    xdotool("key z g x n 3 c");
    expect_reproduced("it's-2.png", "--anisotropy 2 --debug-view uvs --wireframe --camera=long");
    xdotool("key x 1 l j k y");
    expect_reproduced("it's-3.png", "--ambient-occlusion --bloom --shadows off --ground");
    stop_viewer();
}

static json_int_t frames_drawn(void)
{
    return json_integer_value(json_object_get(expect_json("cat stats.json"), "frames"));
}

static void a_still_scene_draws_nothing(void **state)
{
    start_viewer("", "squares.gltf --stats stats.json --trace trace.json" FRONT);
    expect_box(HALF_RED, 130, 90, 60, 60);
    for (int i = 0; i < 30; i++)
        xdotool("mousemove %d 100 sleep 0.01", 5 * i);
    stop_viewer();
    /* At most one for each step of the load, and for each time that the window was uncovered. */
    assert_in_range(frames_drawn(), 1, 12);
    expect_output("trace.json", "draw the window");

    assert_int_equal(run("scoria view squares.gltf --uncapped --overlay --quit-after 20 --validate "
                         "--stats stats.json" FRONT),
                     0);
    assert_int_equal(frames_drawn(), 20);
}

#define RIG "rig.gltf --camera-target 100,0,0" FRONT

static void animations_play_pause_and_scrub(void **state)
{
    write_rig();
    start_viewer("", RIG " --time 0.5 --shading deferred");
    expect_box(RED, 190, 90, 60, 60);
    xdotool("key period period comma");
    expect_box(RED, 194, 90, 60, 60);

    /* The track runs from 112 to 232. */
    xdotool("mousemove 200 215 mousedown 1 mousemove 142 20 mouseup 1");
    expect_box(RED, 160, 90, 60, 60);
    xdotool("key Down mousemove 172 215 click 1");
    expect_box(RED, 130, 60, 60, 90);

    /* The file's camera moves too: it is 5 away, and ends 4 to the right. */
    xdotool("key Down comma c z u");
    expect_box(RED, 40, 96, 48, 48);
    expect_reproduced("rig-1.png", "--animation=pan --time 1 ");

    xdotool("key space");
    uint64_t start = sco_now();
    while (look_for(RED).x < 50)
        assert_true(keep_waiting(start));
    stop_viewer();
}

static void a_screenshot_can_have_the_best_quality(void **state)
{
    start_viewer("", "squares.gltf --quality best --steps 3" FRONT " --camera-orbit 30,70,4");
    expect_color(HALF_RED, true);
    xdotool("key p");
    expect_output("viewer.out", "--quality best --steps 3");
    stop_viewer();
    assert_int_equal(run("mv squares-1.png saved.png && eval \"$(cat viewer.out)\" && "
                         "cmp squares-1.png saved.png"),
                     0);
}

static void a_paused_animation_draws_nothing(void **state)
{
    write_rig();
    start_viewer("", RIG " --animation grow --time 0.5 --stats stats.json");
    expect_box(RED, 130, 60, 60, 90);
    xdotool("sleep 0.5");
    stop_viewer();
    assert_in_range(frames_drawn(), 1, 12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(the_pointer_moves_the_camera, kill_viewer),
        cmocka_unit_test_teardown(keys_move_the_camera, kill_viewer),
        cmocka_unit_test_teardown(keys_change_the_picture_and_the_panels, kill_viewer),
        cmocka_unit_test_teardown(a_screenshots_command_draws_the_same, kill_viewer),
        cmocka_unit_test_teardown(animations_play_pause_and_scrub, kill_viewer),
        cmocka_unit_test_teardown(a_screenshot_can_have_the_best_quality, kill_viewer),
        cmocka_unit_test_teardown(a_paused_animation_draws_nothing, kill_viewer),
        cmocka_unit_test_teardown(a_still_scene_draws_nothing, kill_viewer),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
