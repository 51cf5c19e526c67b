/* Input and camera maths, against values worked out by hand. */
#include "support/test.h"

#include "view/controls.h"
#include "view/playback.h"

static view_controls controls;
static camera_rig rig;

/* At (0, 0, 4), seeing 4 up and down at the origin: 25 pixels to a metre. */
static int set_up(void **state)
{
    controls = (view_controls){.width = 400, .height = 200};
    rig = (camera_rig){.phi = 90, .fov = 90, .radius = 4, .model_size = 10};
    return 0;
}

#define SEND(...) controls_handle(&controls, &(input_event){__VA_ARGS__}, &rig)
#define assert_vector(v, a, b, c) \
    (assert_near((v).x, a, 1e-9), assert_near((v).y, b, 1e-9), assert_near((v).z, c, 1e-9))

static void drag(pointer_button button, bool shift, double right, double down)
{
    SEND(EVENT_PRESS, .button = button, .x = 50, .y = 50);
    assert_int_equal(SEND(EVENT_MOTION, .shift = shift, .x = 50 + right, .y = 50 + down),
                     ACTION_MOVED);
    SEND(EVENT_RELEASE, .button = button);
    assert_int_equal(SEND(EVENT_MOTION, .x = 7), ACTION_NONE);
}

static void a_drag_orbits_and_stops_at_the_pole(void **state)
{
    drag(BUTTON_LEFT, false, 100, 0);
    assert_vector(rig_eye(&rig), -4, 0, 0);
    drag(BUTTON_LEFT, false, 0, 500);
    assert_vector(rig_eye(&rig), 0, 4, 0);
}

static void the_model_follows_a_pan(void **state)
{
    drag(BUTTON_RIGHT, false, 25, 50);
    assert_vector(rig.target, -1, 2, 0);
    drag(BUTTON_LEFT, true, 25, 0);
    drag(BUTTON_MIDDLE, false, 25, 0);
    assert_vector(rig_eye(&rig), -3, 2, 4);
}

static void the_wheel_zooms_towards_the_pointer_within_limits(void **state)
{
    /* The pointer is on (2, 1, 0), and the eye goes 15% of the way there. */
    SEND(EVENT_WHEEL, .notches = 1, .x = 250, .y = 75);
    assert_vector(rig_eye(&rig), 0.3, 0.15, 3.4);
    SEND(EVENT_WHEEL, .notches = 1e6, .x = 200, .y = 100);
    assert_near(rig.radius, 1e-3, 1e-12);
    SEND(EVENT_WHEEL, .notches = -1e6, .x = 200, .y = 100);
    assert_near(rig.radius, 1e5, 1e-6);
}

static void held_keys_fly_until_the_focus_goes(void **state)
{
    SEND(EVENT_KEY_DOWN, .key = 'w', .place = 'w');
    assert_int_equal(controls.held, 0);
    assert_int_equal(SEND(EVENT_KEY_DOWN, .key = '\t'), ACTION_FLY);
    /* On a French keyboard that key says Z, which would switch the depth test. */
    assert_int_equal(SEND(EVENT_KEY_DOWN, .key = 'z', .place = 'w'), ACTION_MOVED);
    controls_fly(&controls, 0.5, &rig);
    assert_vector(rig_eye(&rig), 0, 0, 2);

    SEND(EVENT_KEY_UP, .place = 'w');
    SEND(EVENT_KEY_DOWN, .place = 'a', .shift = true);
    assert_int_equal(SEND(EVENT_WHEEL, .notches = -2), ACTION_SPEED);
    controls_fly(&controls, 0.5, &rig);
    assert_vector(rig_eye(&rig), -4, 0, 2);

    SEND(EVENT_UNFOCUS);
    controls_fly(&controls, 1, &rig);
    drag(BUTTON_LEFT, false, 100, 0);
    assert_vector(rig_eye(&rig), -4, 0, 2);
    assert_vector(rig.target, 0, 0, 2);
}

static void only_steps_repeat(void **state)
{
    assert_int_equal(SEND(EVENT_KEY_DOWN, .key = 'g'), ACTION_GRID);
    assert_int_equal(SEND(EVENT_KEY_DOWN, .place = 'g'), ACTION_GRID);
    assert_int_equal(SEND(EVENT_KEY_DOWN, .key = 'g', .is_repeat = true), ACTION_NONE);
    assert_int_equal(SEND(EVENT_KEY_DOWN, .key = 'g', .control = true), ACTION_NONE);
    assert_int_equal(SEND(EVENT_KEY_DOWN, .key = KEY_RIGHT, .is_repeat = true), ACTION_NEXT);
    assert_int_equal(SEND(EVENT_PRESS, .button = BUTTON_LEFT, .clicks = 2), ACTION_FIT);
}

static void a_camera_becomes_a_rig(void **state)
{
    const sco_camera side = {.eye = {5, 1, 0}, .target = {4, 1, 0}, .fov_y = M_PI / 2};
    rig = rig_from_camera(&side, (vector){2, 0, 7}, 10);
    assert_vector(rig.target, 2, 1, 0);
    assert_vector(rig_eye(&rig), 5, 1, 0);
    /* With the model behind it. */
    rig = rig_from_camera(&side, (vector){9, 0, 0}, 10);
    assert_vector(rig.target, 0, 1, 0);

    const sco_camera above = {
        .eye = {0, 3, 0}, .up = {-1, 0, 0}, .fov_y = M_PI / 2, .half_height = 8};
    rig = rig_from_camera(&above, (vector){0}, 10);
    assert_true(rig.orthographic);
    assert_vector(((vector){rig.theta, rig.phi, rig.radius}), 90, 0, 8);
}

static void rounding_suits_the_scale(void **state)
{
    rig.target = (vector){100000.123456789, 0, 0};
    rig.radius = 0.0212345678;
    rig_round(&rig);
    assert_near(rig.target.x, 100000.123457, 0);
    assert_near(rig.radius, 0.021235, 0);
}

static void a_drag_on_the_timeline_leaves_the_camera(void **state)
{
    controls.timeline = (timeline_place){100, 300, 150, 190, 130, 140, 100};
    assert_int_equal(SEND(EVENT_PRESS, .button = BUTTON_LEFT, .x = 110, .y = 160), ACTION_PAUSE);
    SEND(EVENT_RELEASE, .button = BUTTON_LEFT, .x = 110, .y = 160);
    assert_int_equal(SEND(EVENT_PRESS, .button = BUTTON_LEFT, .x = 165, .y = 160), ACTION_SCRUB);
    assert_near(controls.scrubbed, 0.25, 0);
    SEND(EVENT_MOTION, .x = 399, .y = 0);
    assert_near(controls.scrubbed, 1, 0);
    SEND(EVENT_RELEASE, .button = BUTTON_LEFT, .x = 399, .y = 0);
    assert_vector(rig_eye(&rig), 0, 0, 4);
    drag(BUTTON_LEFT, false, 100, 110);
}

static void playback_loops_and_steps_by_frames(void **state)
{
    static const sco_model_animation clips[] = {{.duration = 0.25f}, {.duration = 0}};
    playback play = {clips, 2};
    playback_advance(&play, 0.3);
    assert_near(play.time, 0.05, 1e-9);

    /* The end is a step of its own, as it lies between two frames. */
    static const double frames[] = {1, 0, 7.5, 7, 7.5, 0, 1};
    for (int i = 0; i < 7; i++) {
        playback_step(&play, i >= 4);
        playback_advance(&play, 0.1);
        assert_near(play.time, frames[i] / 30, 1e-9);
    }

    play.is_paused = false;
    playback_change_clip(&play, false);
    assert_int_equal(play.clip, 1);
    assert_false(playback_is_running(&play));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_drag_orbits_and_stops_at_the_pole, set_up),
        cmocka_unit_test_setup(the_model_follows_a_pan, set_up),
        cmocka_unit_test_setup(the_wheel_zooms_towards_the_pointer_within_limits, set_up),
        cmocka_unit_test_setup(held_keys_fly_until_the_focus_goes, set_up),
        cmocka_unit_test_setup(a_drag_on_the_timeline_leaves_the_camera, set_up),
        cmocka_unit_test(playback_loops_and_steps_by_frames),
        cmocka_unit_test_setup(only_steps_repeat, set_up),
        cmocka_unit_test_setup(a_camera_becomes_a_rig, set_up),
        cmocka_unit_test_setup(rounding_suits_the_scale, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
