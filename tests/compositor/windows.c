/* Places, sizes, stacking and popups. A window of 80x60 opens at 80,50. */
#include "desktop.h"
#include "groups.h"

#define STATE(name) (1u << XDG_TOPLEVEL_STATE_##name)

static void windows_cascade_and_a_click_raises(void **state)
{
    window first = open_window(new_client(), 80, 60, RED);
    assert_int_equal(obey(&first), STATE(ACTIVATED));
    window second = open_window(new_client(), 80, 60, GREEN);
    assert_int_equal(obey(&first), 0);
    expect_screen({80, 50, 80, 60, RED}, {112, 82, 80, 60, GREEN});

    click(90, 60);
    unplug();
    assert_int_equal(obey(&first), STATE(ACTIVATED));
    assert_int_equal(obey(&second), 0);
    expect_screen({112, 82, 80, 60, GREEN}, {80, 50, 80, 60, RED});

    tap(SUPER, KEY_TAB);
    expect_screen({80, 50, 80, 60, RED}, {112, 82, 80, 60, GREEN});
    tap(ALT, KEY_F4);
    await(second.client, second.toplevel, "close");
    obey(&first);
    take_drawing();
    xdg_toplevel_destroy(second.toplevel);
    sync_client(second.client);
    await_drawing();
    assert_int_equal(obey(&first), STATE(ACTIVATED));
    expect_screen({80, 50, 80, 60, RED});
}

static void a_dialog_stays_above_its_parent(void **state)
{
    client *c = new_client();
    window parent = open_window(c, 80, 60, RED);
    window dialog = open_window(c, 40, 30, GREEN);
    xdg_toplevel_set_parent(dialog.toplevel, parent.toplevel);
    sync_client(c);
    click(85, 55);
    unplug();
    assert_int_equal(obey(&parent), STATE(ACTIVATED));
    expect_screen({80, 50, 80, 60, RED}, {100, 65, 40, 30, GREEN});
    tap(ALT, KEY_TAB);
    assert_int_equal(obey(&dialog), STATE(ACTIVATED));

    window inner = open_window(c, 20, 10, BLUE);
    tap(ALT, KEY_TAB);
    expect_screen({80, 50, 80, 60, RED}, {100, 65, 40, 30, GREEN});
    xdg_toplevel_set_parent(inner.toplevel, dialog.toplevel);
    sync_client(c);
    window *turns[] = {&dialog, &inner, &parent};
    for (size_t i = 0; i < COUNT_OF(turns); i++) {
        expect_screen({80, 50, 80, 60, RED}, {100, 65, 40, 30, GREEN}, {110, 75, 20, 10, BLUE});
        tap(ALT, KEY_TAB);
        assert_int_equal(obey(turns[i]), STATE(ACTIVATED));
    }
    expect_screen({80, 50, 80, 60, RED}, {100, 65, 40, 30, GREEN}, {110, 75, 20, 10, BLUE});

    if (WLROOTS_MINOR < 18) { /* which lets a ring of parents through */
        xdg_toplevel_set_parent(parent.toplevel, inner.toplevel);
        sync_client(c);
        tap(ALT, KEY_TAB);
        assert_int_equal(obey(&dialog), STATE(ACTIVATED));
    }
}

static void a_window_hides_and_comes_back(void **state)
{
    window w = open_window(new_client(), 80, 60, RED);
    xdg_toplevel_set_maximized(w.toplevel);
    obey(&w);
    present(w.client, w.surface, NULL);
    expect_screen({0});
    wl_surface_commit(w.surface);
    w.width = 40; /* which stands only if the configure names no size */
    w.height = 30;
    assert_int_equal(obey(&w), 0);
    expect_screen({100, 65, 40, 30, RED});
}

static void alt_drags_move_and_resize(void **state)
{
    window w = open_window(new_client(), 80, 60, RED);
    hold(ALT);
    point_at(100, 70);
    set_button(BTN_LEFT, true);
    nudge(-30, 12);
    set_button(BTN_LEFT, false);
    point_at(239, 159);
    expect_screen({50, 62, 80, 60, RED}, {200, 120, 40, 40, ANY});

    point_at(120, 110);
    set_button(BTN_RIGHT, true);
    nudge(15, -200);
    assert_int_equal(obey(&w), STATE(ACTIVATED) | STATE(RESIZING));
    set_button(BTN_RIGHT, false);
    assert_int_equal(obey(&w), STATE(ACTIVATED));
    unplug();
    expect_screen({50, 62, 95, 32, RED});
}

static void clients_move_and_resize_themselves(void **state)
{
    client *c = new_client();
    window w = open_window(c, 80, 60, RED);
    uint32_t serial = press_on(c, 100, 55);
    xdg_toplevel_move(w.toplevel, c->seat, serial);
    sync_client(c);
    nudge(10, 20);
    set_button(BTN_LEFT, false);
    /* With no button down, it is refused. */
    xdg_toplevel_move(w.toplevel, c->seat, serial);
    sync_client(c);
    nudge(5, 5);

    xdg_toplevel_set_max_size(w.toplevel, 100, 0);
    wl_surface_commit(w.surface);
    xdg_toplevel_resize(w.toplevel, c->seat, press_on(c, 91, 71),
                        XDG_TOPLEVEL_RESIZE_EDGE_TOP_LEFT);
    sync_client(c);
    nudge(-50, -15);
    set_button(BTN_LEFT, false);
    unplug();
    expect_screen({90, 70, 80, 60, RED});
    obey(&w);
    expect_screen({70, 55, 100, 75, RED});
}

static void filling_the_screen_ends_a_resize(void **state)
{
    window w = open_window(new_client(), 80, 60, RED);
    point_at(150, 100);
    for (uint32_t key = KEY_F10; key; key = key == KEY_F10 ? KEY_F11 : 0) {
        hold(ALT);
        set_button(BTN_RIGHT, true);
        assert_int_equal(obey(&w), STATE(ACTIVATED) | STATE(RESIZING));
        tap(ALT, key);
        nudge(2, 2);
        assert_int_equal(obey(&w), STATE(ACTIVATED) |
                                       (key == KEY_F10 ? STATE(MAXIMIZED) : STATE(FULLSCREEN)));
        assert_int_equal(w.width, 240);
        set_button(BTN_RIGHT, false);
        tap(ALT, key);
        obey(&w);
        assert_int_equal(w.width, 80);
    }
}

static void a_window_closes_while_it_is_dragged(void **state)
{
    window w = open_window(new_client(), 80, 60, RED);
    hold(ALT);
    point_at(100, 70);
    set_button(BTN_RIGHT, true);
    disconnect(w.client);
    nudge(5, 5);
    set_button(BTN_RIGHT, false);
    unplug();
    expect_screen({0});
}

static void windows_fill_the_screen_and_return(void **state)
{
    window w = open_window(new_client(), 80, 60, RED);
    xdg_toplevel_set_maximized(w.toplevel);
    assert_int_equal(obey(&w), STATE(ACTIVATED) | STATE(MAXIMIZED));
    expect_screen({0, 0, 240, 160, RED});
    tap(ALT, KEY_F10);
    assert_int_equal(obey(&w), STATE(ACTIVATED));
    expect_screen({80, 50, 80, 60, RED});

    tap(ALT, KEY_F11);
    assert_int_equal(obey(&w), STATE(ACTIVATED) | STATE(FULLSCREEN));
    expect_screen({0, 0, 240, 160, RED});
    paint(w.client, w.surface, 100, 160, GREEN);
    expect_screen({0, 0, 240, 160, BLACK}, {70, 0, 100, 160, GREEN});
    xdg_toplevel_unset_fullscreen(w.toplevel);
    obey(&w);
    expect_screen({80, 50, 80, 60, RED});
}

static void a_window_opens_full_screen(void **state)
{
    window w = new_window(new_client(), 80, 60, RED);
    xdg_toplevel_set_fullscreen(w.toplevel, NULL);
    wl_surface_commit(w.surface);
    assert_int_equal(obey(&w), STATE(FULLSCREEN));
    expect_screen({0, 0, 240, 160, RED});
    xdg_toplevel_unset_fullscreen(w.toplevel);
    w.width = 40;
    w.height = 30;
    obey(&w);
    expect_screen({100, 65, 40, 30, RED});
}

static void popups_stay_on_the_screen(void **state)
{
    window w = open_window(new_client(), 80, 60, RED);
    window menu = open_popup(&w, 70, 10, 50, 40, GREEN);
    window submenu = open_popup(&menu, 45, 30, 60, 90, BLUE);
    expect_screen({80, 50, 80, 60, RED}, {150, 60, 50, 40, GREEN}, {180, 70, 60, 90, BLUE});
    take_drawing();
    xdg_popup_destroy(submenu.popup);
    sync_client(w.client);
    await_drawing();
    expect_screen({80, 50, 80, 60, RED}, {150, 60, 50, 40, GREEN});
}

static void a_click_elsewhere_closes_a_menu(void **state)
{
    window other = open_window(new_client(), 200, 140, BLUE);
    window w = open_window(new_client(), 80, 60, RED);
    for (int x = 5; x <= 30; x += 25) { /* on the background, and on the other window */
        w.grab_serial = press_on(w.client, 90, 60);
        set_button(BTN_LEFT, false);
        window menu = open_popup(&w, 10, 10, 30, 30, GREEN);
        click(100, 70);
        assert_null(latest(w.client, menu.popup, "popup_done").name);
        click(x, 30);
        await(w.client, menu.popup, "popup_done");
    }
    assert_int_equal(obey(&other), STATE(ACTIVATED));
}

static void clients_are_told_to_draw_no_frame(void **state)
{
    client *c = new_client();
    window w = new_window(c, 80, 60, RED);
    struct zxdg_toplevel_decoration_v1 *decoration =
        watch(c, zxdg_decoration_manager_v1_get_toplevel_decoration(c->decorations, w.toplevel));
    wl_surface_commit(w.surface);
    obey(&w);
    assert_int_equal(latest(c, decoration, "configure").numbers[0],
                     ZXDG_TOPLEVEL_DECORATION_V1_MODE_SERVER_SIDE);
}

int test_windows(void)
{
    const struct CMUnitTest tests[] = {
        SHARING(windows_cascade_and_a_click_raises), SHARING(a_dialog_stays_above_its_parent),
        SHARING(a_window_hides_and_comes_back),      SHARING(windows_fill_the_screen_and_return),
        SHARING(a_window_opens_full_screen),         SHARING(alt_drags_move_and_resize),
        SHARING(clients_move_and_resize_themselves), SHARING(a_window_closes_while_it_is_dragged),
        SHARING(popups_stay_on_the_screen),          SHARING(a_click_elsewhere_closes_a_menu),
        SHARING(clients_are_told_to_draw_no_frame),  SHARING(filling_the_screen_ends_a_resize),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
