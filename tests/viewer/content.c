/* Folders, drops, bad files and files that change, in a real window on X11. */
#include "session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/damaged.h"

static void expect_fitted(uint32_t color)
{
    expect_box(color, 64, 24, 192, 192);
}

static void arrows_step_through_a_folder_and_past_a_bad_file(void **state)
{
    write_square("set/1.gltf", RED);
    write_text("set/2.gltf", "{ damaged");
    write_square("set/10.gltf", GREEN);
    assert_int_equal(link("squares.bin", "set/squares.bin"), 0);
    start_viewer("", "set" FRONT);
    expect_box(RED, 130, 90, 60, 60);

    xdotool("key Right");
    expect_color(ERROR_MARK, true);
    expect_color(RED, true);
    expect_output("viewer.err", "scoria: set/2.gltf: ");
    xdotool("key Right");
    expect_fitted(GREEN);
    expect_color(ERROR_MARK, false);
    xdotool("getwindowname %lu", viewer_window);
    expect_words(last.out, "10.gltf — Scoria");

    xdotool("key Left Left");
    expect_fitted(RED);
    stop_viewer();
}

/* The second model's vertices take 6 MB, and four samples leave no room for the error's text. */
static void it_keeps_to_a_budget_and_past_a_model_that_cannot(void **state)
{
    write_square("tight/1.gltf", RED);
    write_text(
        "tight/2.gltf",
        "{\"asset\":{\"version\":\"2.0\"},\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"mesh\":0}],"
        "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0},\"mode\":0}]}],"
        "\"accessors\":[{\"componentType\":5126,\"count\":500000,\"type\":\"VEC3\"}]}");
    assert_int_equal(run("cp squares.bin tight/"), 0);
    start_viewer("", "tight" FRONT " --msaa 4 --memory-budget 3.5M");
    expect_box(RED, 130, 90, 60, 60);

    xdotool("key Right");
    expect_output("viewer.err", "of a budget of 3.50 MB");
    expect_color(ERROR_MARK, true);
    expect_color(RED, true);
    expect_output("viewer.err", "samples are reduced");
    stop_viewer();
}

static void changed_files_are_reloaded_under_the_same_camera(void **state)
{
    write_square("edit/a.gltf", RED);
    assert_int_equal(run("cp squares.bin edit/"), 0);
    start_viewer("", "edit/a.gltf" FRONT);
    expect_box(RED, 130, 90, 60, 60);

    write_square("edit/a.gltf", GREEN);
    expect_box(GREEN, 130, 90, 60, 60);
    write_text("edit/a.gltf", "");
    expect_color(ERROR_MARK, true);
    expect_color(GREEN, true);
    write_square("edit/new", BLUE);
    assert_int_equal(rename("edit/new", "edit/a.gltf"), 0);
    expect_box(BLUE, 130, 90, 60, 60);
    expect_color(ERROR_MARK, false);

    static const float wider[4][5] = {{-2, -1}, {2, -1}, {-2, 1}, {2, 1}};
    test_write("edit/squares.bin", wider, sizeof wider);
    expect_box(BLUE, 100, 90, 120, 60);
    stop_viewer();
}

/* With one sample an edge has no shades between, until the steps have been averaged. The square's
 * edges lie in the middle of pixels, so its full colour shrinks by one. */
static void the_picture_refines_at_rest_and_after_a_change(void **state)
{
    write_square("still.gltf", RED);
    start_viewer("",
                 "still.gltf" FRONT " --camera-target 0.0167,0.0167,0 --quality best --steps 4");
    expect_area(RED, 59 * 59);
    write_square("still.gltf", GREEN);
    expect_area(GREEN, 59 * 59);
    xdotool("key Return");
    expect_area(GREEN, 60 * 60);
    stop_viewer();
}

static void write_sky(uint32_t color)
{
    uint8_t texels[8][4];
    for (size_t i = 0; i < COUNT_OF(texels); i++)
        memcpy(texels[i], (uint8_t[]){color >> 16, color >> 8, color, 255}, 4);
    assert_true(
        sco_picture_save(&(sco_picture){4, 2, SCO_PIXEL_RGBA8, texels}, "sky.png", NULL, NULL));
}

static void models_and_environments_can_be_dropped(void **state)
{
    write_square("first.gltf", RED);
    write_square("dropped.gltf", GREEN);
    write_sky(BLUE);
    write_text("bad.hdr", "not a picture");
    start_viewer("", "first.gltf" FRONT);
    expect_color(RED, true);
    send_drop("dropped.gltf");
    expect_fitted(GREEN);

    send_drop("bad.hdr");
    expect_color(ERROR_MARK, true);
    send_drop("sky.png");
    xdotool("key b");
    expect_box(BLUE, 0, 0, 320, 240);
    expect_color(ERROR_MARK, false);
    write_sky(RED);
    expect_box(RED, 0, 0, 320, 240);
    stop_viewer();
}

static void a_load_that_never_ends_holds_nothing_up(void **state)
{
    write_square("good.gltf", GREEN);
    start_viewer("LD_PRELOAD=\"$LD_PRELOAD " STUCK_LOAD "\"", "stuck.gltf good.gltf" FRONT);
    /* Half of the bar in the empty window, and then of the one along the top. */
    expect_box(ACCENT, 40.5, 120, 119, 4);
    xdotool("key Right");
    expect_box(GREEN, 130, 90, 60, 60);
    expect_color(ACCENT, false);
    xdotool("key Right");
    expect_box(ACCENT, 0, 0, 160, 3);
    send_close();
    expect_exit();
}

static void the_studio_stands_in_for_a_bad_environment(void **state)
{
    write_square("lit.gltf", RED);
    start_viewer("", "lit.gltf" FRONT " --environment lost.hdr");
    expect_color(ERROR_MARK, true);
    expect_color(RED, true);
    xdotool("key p");
    expect_output("viewer.out", "scoria render lit.gltf --size");
    xdotool("key Escape");
    expect_color(ERROR_MARK, false);
    stop_viewer();
}

static void it_goes_on_past_a_crash_and_names_stay_text(void **state)
{
    write_text("odd/1.dae", CRASHING_COLLADA);
    write_square("odd/2'%n\033[2J\xff.gltf", GREEN);
    assert_int_equal(link("squares.bin", "odd/squares.bin"), 0);
    start_viewer("", "odd" FRONT);
    expect_output("viewer.err", "scoria: odd/1.dae: ");
    xdotool("key Right");
    expect_color(GREEN, true);
    xdotool("getwindowname %lu", viewer_window);
    expect_words(last.out, "2'%n?[2J?.gltf — Scoria");
    xdotool("key p");
    expect_output("viewer.out", "scoria render $'odd/2\\047\\045n\\033\\1332J\\377.gltf' ");
    stop_viewer();
}

static void it_carries_on_after_a_lost_device(void **state)
{
    if (!getenv("SCORIA_LAYER_DRIVER"))
        skip();
    write_square("lost/a.gltf", RED);
    assert_int_equal(run("cp squares.bin lost/"), 0);
    start_viewer("SCORIA_LAYER_LOSE_FILE=lose", "lost/a.gltf" FRONT);
    expect_box(RED, 130, 90, 60, 60);
    write_text("lose", "");
    xdotool("key u");
    expect_output("viewer.err", "the device was lost");
    xdotool("key f");
    expect_fitted(RED);
    stop_viewer();
}

static void with_no_file_it_shows_the_built_in_scene(void **state)
{
    assert_int_equal(run("scoria view --size 48x48 --quit-after 1 --stats stats.json --msaa 1 "
                         "--environment none --debug-view normals"),
                     0);
    json_t *draws = json_object_get(expect_json("cat stats.json"), "draws");
    assert_true(json_integer_value(draws) > 5);
    expect_failure(1, "lost.glb: ", "scoria view lost.glb --quit-after 1" FRONT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(arrows_step_through_a_folder_and_past_a_bad_file, kill_viewer),
        cmocka_unit_test_teardown(it_keeps_to_a_budget_and_past_a_model_that_cannot, kill_viewer),
        cmocka_unit_test_teardown(changed_files_are_reloaded_under_the_same_camera, kill_viewer),
        cmocka_unit_test_teardown(the_picture_refines_at_rest_and_after_a_change, kill_viewer),
        cmocka_unit_test_teardown(models_and_environments_can_be_dropped, kill_viewer),
        cmocka_unit_test_teardown(a_load_that_never_ends_holds_nothing_up, kill_viewer),
        cmocka_unit_test_teardown(the_studio_stands_in_for_a_bad_environment, kill_viewer),
        cmocka_unit_test_teardown(it_goes_on_past_a_crash_and_names_stay_text, kill_viewer),
        cmocka_unit_test_teardown(it_carries_on_after_a_lost_device, kill_viewer),
        cmocka_unit_test(with_no_file_it_shows_the_built_in_scene),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
