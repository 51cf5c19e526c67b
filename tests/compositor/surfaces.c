/* What surfaces show, and when. A window of 80x60 opens at 80,50. */
#include "desktop.h"
#include "groups.h"

static void await_callback(window *w)
{
    struct wl_callback *callback = watch(w->client, wl_surface_frame(w->surface));
    wl_surface_commit(w->surface);
    await(w->client, callback, "done");
    wl_callback_destroy(callback);
}

static void translucent_windows_blend(void **state)
{
    open_window(new_client(), 80, 60, 0x80402000);
    /* Each channel is the window's, and 127/255 of the background's. */
    expect_color(look(0), 100, 70, 0xff605040, 1);
}

static void only_damage_is_drawn(void **state)
{
    client *c = new_client();
    window w = open_window(c, 80, 60, RED);
    /* The buffer is green all over, so any excess would show. */
    buffer b = make_buffer(c, 80, 60, GREEN);
    for (int i = 0; i < 8; i++) {
        if (i == 6) /* by now every buffer of the output has had the whole window */
            take_drawing();
        wl_surface_attach(w.surface, b.wl, 0, 0);
        wl_surface_damage_buffer(w.surface, 10, 20, 5, 4);
        await_callback(&w);
    }
    drawing drawn = take_drawing();
    assert_int_equal(drawn.frames, 2);
    assert_in_range(drawn.pixels, 2 * 5 * 4, 2 * 7 * 6);
    expect_screen({80, 50, 80, 60, RED}, {90, 70, 5, 4, GREEN});
}

static void damage_adds_up_between_frames(void **state)
{
    client *c = new_client();
    window w = open_window(c, 80, 60, RED);
    buffer b = make_buffer(c, 80, 60, RED);
    look(0);
    /* More pieces than the compositor keeps apart. */
    block blocks[41] = {{80, 50, 80, 60, RED}};
    for (int i = 0; i < 40; i++) {
        fill(b, 2 * i, i, 1, 1, BLUE);
        blocks[i + 1] = (block){80 + 2 * i, 50 + i, 1, 1, BLUE};
        wl_surface_attach(w.surface, b.wl, 0, 0);
        wl_surface_damage_buffer(w.surface, 2 * i, i, 1, 1);
        wl_surface_commit(w.surface);
    }
    sync_client(c);
    check_output(0, blocks, COUNT_OF(blocks), __FILE__, __LINE__);
}

static void callbacks_come_with_no_frame(void **state)
{
    window w = open_window(new_client(), 80, 60, RED);
    await_callback(&w);
    take_drawing();
    for (int i = 0; i < 3; i++)
        await_callback(&w);
    assert_int_equal(take_drawing().frames, 0);
}

static void a_covered_window_costs_no_frame(void **state)
{
    client *c = new_client();
    window below = open_window(c, 40, 30, RED);
    window above = ready_window(c);
    struct wl_region *all = wl_compositor_create_region(c->compositor);
    wl_region_add(all, 0, 0, 80, 60);
    wl_surface_set_opaque_region(above.surface, all);
    buffer with_alpha = make_buffer(c, 80, 60, 0);
    fill(with_alpha, 0, 0, 80, 60, GREEN);
    present(c, above.surface, with_alpha.wl);
    await_callback(&above);
    take_drawing();
    paint(c, below.surface, 40, 30, BLUE);
    await_callback(&below);
    assert_int_equal(take_drawing().frames, 0);
    present(c, above.surface, NULL);
    expect_screen({100, 65, 40, 30, BLUE});
}

static void feedback_tells_when_a_commit_showed(void **state)
{
    client *c = new_client();
    window w = open_window(c, 80, 60, RED);
    uint64_t before = clock_now();
    void *feedback = watch(c, wp_presentation_feedback(c->presentation, w.surface));
    paint(c, w.surface, 80, 60, GREEN);
    assert_ptr_equal(await(c, feedback, NULL).object, c->outputs[0]);
    event shown = await(c, feedback, NULL);
    assert_string_equal(shown.name, "presented");
    uint64_t when = (uint32_t)shown.numbers[1] * 1000000000ull + shown.numbers[2];
    assert_in_range(when, before, clock_now());

    /* A commit that changes nothing gets its answer too. */
    feedback = watch(c, wp_presentation_feedback(c->presentation, w.surface));
    wl_surface_commit(w.surface);
    assert_string_equal(await(c, feedback, NULL).name, "discarded");
}

static void subsurfaces_stack_move_and_go(void **state)
{
    client *c = new_client();
    window w = open_window(c, 80, 60, RED);
    struct wl_surface *upper, *lower;
    struct wl_subsurface *over = add_subsurface(&w, &upper, 70, 10);
    wl_subsurface_place_below(add_subsurface(&w, &lower, -10, -10), w.surface);
    xdg_surface_set_window_geometry(w.xdg, 0, 0, 80, 60);
    paint(c, upper, 20, 20, GREEN);
    paint(c, lower, 20, 20, BLUE);
    expect_screen({80, 50, 80, 60, RED});
    wl_surface_commit(w.surface);
    sync_client(c);
    expect_screen({70, 40, 20, 20, BLUE}, {80, 50, 80, 60, RED}, {150, 60, 20, 20, GREEN});

    wl_subsurface_set_position(over, 5, 30);
    await_callback(&w);
    expect_screen({70, 40, 20, 20, BLUE}, {80, 50, 80, 60, RED}, {85, 80, 20, 20, GREEN});

    take_drawing();
    wl_subsurface_destroy(over);
    sync_client(c);
    await_drawing();
    expect_screen({70, 40, 20, 20, BLUE}, {80, 50, 80, 60, RED});
}

static void viewports_crop_and_scale(void **state)
{
    client *c = new_client();
    window w = ready_window(c);
    buffer b = make_buffer(c, 16, 16, RED);
    fill(b, 4, 6, 4, 3, GREEN);
    struct wp_viewport *viewport = wp_viewporter_get_viewport(c->viewporter, w.surface);
    wp_viewport_set_source(viewport, wl_fixed_from_int(4), wl_fixed_from_int(6),
                           wl_fixed_from_int(4), wl_fixed_from_int(3));
    wp_viewport_set_destination(viewport, 80, 60);
    present(c, w.surface, b.wl);
    expect_screen({80, 50, 80, 60, GREEN});
}

static void buffers_are_turned_back_and_scaled(void **state)
{
    client *c = new_client();
    window w = ready_window(c);
    /* Turned counter-clockwise, the window's top left corner is the buffer's bottom left. */
    buffer b = make_buffer(c, 120, 160, RED);
    fill(b, 0, 120, 20, 40, GREEN);
    wl_surface_set_buffer_transform(w.surface, WL_OUTPUT_TRANSFORM_90);
    wl_surface_set_buffer_scale(w.surface, 2);
    present(c, w.surface, b.wl);
    expect_screen({80, 50, 80, 60, RED}, {80, 50, 20, 10, GREEN});
}

int test_surfaces(void)
{
    const struct CMUnitTest tests[] = {
        SHARING(translucent_windows_blend),          SHARING(only_damage_is_drawn),
        SHARING(damage_adds_up_between_frames),      SHARING(callbacks_come_with_no_frame),
        SHARING(a_covered_window_costs_no_frame),    SHARING(feedback_tells_when_a_commit_showed),
        SHARING(subsurfaces_stack_move_and_go),      SHARING(viewports_crop_and_scale),
        SHARING(buffers_are_turned_back_and_scaled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
