/* Several outputs, their scales and their transforms. */
#include "desktop.h"
#include "groups.h"

/* Whichever output looks first, the one that changes must answer. */
static void expect_feedback_from_each(window *w)
{
    client *c = w->client;
    buffer b = make_buffer(c, 80, 60, w->color);
    present(c, w->surface, b.wl);
    look(0);
    look(1);
    for (int i = 0; i < 4; i++) {
        void *feedback = watch(c, wp_presentation_feedback(c->presentation, w->surface));
        void *callback = watch(c, wl_surface_frame(w->surface));
        wl_surface_attach(w->surface, b.wl, 0, 0);
        wl_surface_damage_buffer(w->surface, i % 2 * 70, 20, 10, 10);
        wl_surface_commit(w->surface);
        assert_ptr_equal(await(c, feedback, NULL).object, c->outputs[i % 2]);
        assert_string_equal(await(c, feedback, NULL).name, "presented");
        await(c, callback, "done");
    }
    void *feedback = watch(c, wp_presentation_feedback(c->presentation, w->surface));
    wl_surface_commit(w->surface);
    assert_string_equal(await(c, feedback, NULL).name, "discarded");
}

/* The second output has 160x240 pixels once it is turned, and starts at x = 240. */
static void a_window_spans_a_plain_and_a_turned_dense_output(void **state)
{
    start_compositor(PLAIN "--no-effects --outputs 2 --scale 1,2 --transform normal,90");
    client *c = new_client();
    window w = open_window(c, 80, 60, RED);
    assert_ptr_equal(await(c, w.surface, "enter").object, c->outputs[0]);
    expect_output(0, {80, 50, 80, 60, RED});
    expect_output(1, {0});

    hold(ALT);
    point_at(75, 60); /* the desktop is 320 wide, so this is x = 100 */
    set_button(BTN_LEFT, true);
    nudge(130, -10);
    set_button(BTN_LEFT, false);
    unplug();
    assert_ptr_equal(await(c, w.surface, "enter").object, c->outputs[1]);
    /* Turned counter-clockwise, x runs up from the bottom of the buffer and y to the right. */
    for (uint32_t color = RED; color; color = color == RED ? GREEN : 0) {
        paint(c, w.surface, 80, 60, color);
        expect_output(0, {210, 40, 30, 60, color});
        expect_output(1, {80, 60, 120, 100, color});
    }
    expect_feedback_from_each(&w);

    xdg_toplevel_set_maximized(w.toplevel);
    obey(&w);
    assert_int_equal(w.width, 80);
    assert_int_equal(w.height, 120);
    assert_ptr_equal(await(c, w.surface, "leave").object, c->outputs[0]);
    expect_output(1, {0, 0, 240, 160, RED});
    xdg_toplevel_set_fullscreen(w.toplevel, c->outputs[0]);
    obey(&w);
    expect_output(0, {0, 0, 240, 160, RED});
    expect_output(1, {0});
}

static void drag_by(int dx)
{
    set_button(BTN_LEFT, true);
    nudge(dx, 0);
    set_button(BTN_LEFT, false);
    look(1);
}

static void a_shadow_does_not_put_a_window_on_an_output(void **state)
{
    start_compositor(PLAIN "--size 120x80 --outputs 2 --scale 1,2");
    client *c = new_client();
    window w = open_window(c, 80, 60, RED); /* 20 short of the second output */
    void *scale =
        c->scales
            ? watch(c, wp_fractional_scale_manager_v1_get_fractional_scale(c->scales, w.surface))
            : NULL;
    look(0);
    look(1);
    assert_ptr_equal(await(c, w.surface, "enter").object, c->outputs[0]);
    assert_null(latest(c, w.surface, "enter").name);
    if (scale)
        assert_int_equal(latest(c, scale, "preferred_scale").numbers[0], 120);

    hold(ALT);
    point_at(80, 60);
    drag_by(21);
    assert_ptr_equal(latest(c, w.surface, "enter").object, c->outputs[1]);
    if (scale)
        assert_int_equal(latest(c, scale, "preferred_scale").numbers[0], 240);
    drag_by(-1);
    assert_ptr_equal(latest(c, w.surface, "leave").object, c->outputs[1]);
    if (scale)
        assert_int_equal(latest(c, scale, "preferred_scale").numbers[0], 120);
}

static void a_fractional_scale_is_sharp(void **state)
{
    start_compositor(PLAIN "--no-effects --size 240x180 --scale 1.5");
    client *c = new_client();
    window w = ready_window(c);
    buffer b = make_buffer(c, 120, 90, RED);
    fill(b, 7, 0, 1, 90, GREEN);
    wp_viewport_set_destination(wp_viewporter_get_viewport(c->viewporter, w.surface), 80, 60);
    present(c, w.surface, b.wl);
    expect_screen({60, 45, 120, 90, RED}, {67, 45, 1, 90, GREEN});
    if (WLROOTS_MINOR >= 18) {
        void *scale =
            watch(c, wp_fractional_scale_manager_v1_get_fractional_scale(c->scales, w.surface));
        assert_int_equal(await(c, scale, "preferred_scale").numbers[0], 180); /* in 120ths */
    }
}

int test_outputs(void)
{
    const struct CMUnitTest tests[] = {
        ALONE(a_window_spans_a_plain_and_a_turned_dense_output),
        ALONE(a_shadow_does_not_put_a_window_on_an_output),
        ALONE(a_fractional_scale_is_sharp),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
