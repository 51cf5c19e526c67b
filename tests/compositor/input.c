/* Keys, the pointer and its cursor, the clipboard, and drag and drop. */
#include "desktop.h"
#include "groups.h"

#include <fcntl.h>
#include <unistd.h>

static void keys_go_to_the_focus(void **state)
{
    client *first = new_client();
    client *second = new_client();
    struct wl_keyboard *first_keys = watch(first, wl_seat_get_keyboard(first->seat));
    struct wl_keyboard *second_keys = watch(second, wl_seat_get_keyboard(second->seat));
    await(first, first_keys, "keymap"); /* though there is no keyboard yet */
    open_window(first, 80, 60, RED);
    open_window(second, 40, 30, GREEN);
    tap(0, KEY_A);
    assert_int_equal(await(second, second_keys, "key").numbers[2], KEY_A);
    assert_int_equal(await(second, second_keys, "key").numbers[3], WL_KEYBOARD_KEY_STATE_RELEASED);
    assert_null(latest(first, first_keys, "key").name);

    set_key(KEY_C, true);
    await(second, second_keys, "key");
    tap(ALT, KEY_TAB);
    set_key(KEY_C, false);
    tap(CTRL | ALT, KEY_F2); /* with no session it does nothing, but it is ours */
    assert_null(latest(first, first_keys, "key").name);
    tap(ALT, KEY_B);
    assert_int_equal(await(first, first_keys, "key").numbers[2], KEY_B);
    assert_null(latest(second, second_keys, "key").name);
}

static void the_topmost_menu_has_the_keys(void **state)
{
    client *c = new_client();
    struct wl_keyboard *keys = watch(c, wl_seat_get_keyboard(c->seat));
    window w = open_window(c, 80, 60, RED);
    window tooltip = open_popup(&w, 50, 0, 10, 10, WHITE);
    assert_ptr_equal(latest(c, keys, "enter").object, w.surface);
    xdg_popup_destroy(tooltip.popup);

    set_key(KEY_A, true);
    w.grab_serial = await(c, keys, "key").numbers[0];
    window menu = open_popup(&w, 10, 10, 30, 30, GREEN);
    event enter = latest(c, keys, "enter");
    assert_ptr_equal(enter.object, menu.surface);
    assert_int_equal(enter.numbers[2], 1 << KEY_A);
    set_key(KEY_A, false);
    assert_int_equal(await(c, keys, "key").numbers[3], WL_KEYBOARD_KEY_STATE_RELEASED);

    menu.grab_serial = w.grab_serial;
    window submenu = open_popup(&menu, 20, 10, 30, 30, BLUE);
    assert_ptr_equal(latest(c, keys, "enter").object, submenu.surface);
    xdg_popup_destroy(submenu.popup);
    assert_ptr_equal(latest(c, keys, "enter").object, menu.surface);
    click(5, 5);
    assert_ptr_equal(latest(c, keys, "enter").object, w.surface);
}

static void expect_place(event e, int first, int x, int y)
{
    assert_non_null(e.name);
    assert_near(wl_fixed_to_double(e.numbers[first]), x, 0.01);
    assert_near(wl_fixed_to_double(e.numbers[first + 1]), y, 0.01);
}

static void the_pointer_goes_to_what_is_under_it(void **state)
{
    client *c = new_client();
    struct wl_pointer *pointer = watch(c, wl_seat_get_pointer(c->seat));
    point_at(0, 0);
    window w = open_window(c, 80, 60, RED);
    window menu = open_popup(&w, 70, 10, 50, 40, GREEN);
    point_at(90, 75);
    event enter = latest(c, pointer, "enter");
    assert_ptr_equal(enter.object, w.surface);
    expect_place(enter, 2, 10, 25);
    scroll(7);
    assert_int_equal(latest(c, pointer, "axis").numbers[2], wl_fixed_from_int(7));

    set_button(BTN_LEFT, true);
    point_at(165, 65);
    expect_place(latest(c, pointer, "motion"), 1, 85, 15);
    assert_null(latest(c, pointer, "enter").name);
    set_button(BTN_LEFT, false);
    enter = latest(c, pointer, "enter");
    assert_ptr_equal(enter.object, menu.surface);
    expect_place(enter, 2, 15, 5);
}

static void surfaces_change_under_a_still_pointer(void **state)
{
    client *c = new_client();
    struct wl_pointer *pointer = watch(c, wl_seat_get_pointer(c->seat));
    window w = open_window(c, 80, 60, RED);
    point_at(100, 70);
    struct wl_surface *knob;
    struct wl_subsurface *sub = add_subsurface(&w, &knob, 15, 10);
    paint(c, knob, 20, 20, GREEN);
    wl_surface_commit(w.surface);
    event enter = latest(c, pointer, "enter");
    assert_ptr_equal(enter.object, knob);
    expect_place(enter, 2, 5, 10);
    latest(c, pointer, "frame");
    wl_surface_commit(w.surface);
    assert_null(latest(c, pointer, "frame").name);

    set_button(BTN_LEFT, true);
    wl_subsurface_set_position(sub, 40, 30);
    wl_surface_commit(w.surface);
    expect_place(latest(c, pointer, "motion"), 1, -20, -10);
    nudge(25, 12);
    expect_place(latest(c, pointer, "motion"), 1, 5, 2);
    set_button(BTN_LEFT, false);

    wl_subsurface_destroy(sub);
    assert_ptr_equal(latest(c, pointer, "enter").object, w.surface);
    window menu = open_popup(&w, 40, 30, 20, 20, BLUE);
    assert_ptr_equal(latest(c, pointer, "enter").object, menu.surface);
    xdg_popup_destroy(menu.popup);
    assert_ptr_equal(latest(c, pointer, "enter").object, w.surface);
}

/* Themes differ, but any arrow covers part of the square whose top left corner it points at. */
static void expect_arrow(int x, int y, uint32_t behind)
{
    buffer shot = look(0);
    int covered = 0;
    for (int i = 0; i < 12 * 12; i++)
        covered += color_at(shot, x + i % 12, y + i / 12) != behind;
    assert_in_range(covered, 30, 140);
}

static void the_cursor_is_the_themes_or_the_clients(void **state)
{
    client *c = new_client();
    struct wl_pointer *pointer = watch(c, wl_seat_get_pointer(c->seat));
    open_window(c, 80, 60, RED);
    point_at(30, 20);
    expect_arrow(30, 20, BACKGROUND);
    expect_screen({80, 50, 80, 60, RED}, {22, 12, 40, 40, ANY});

    point_at(90, 60);
    uint32_t stale = latest(c, pointer, "enter").numbers[0];
    point_at(30, 20);
    point_at(90, 60);
    struct wl_surface *image = wl_compositor_create_surface(c->compositor);
    wl_pointer_set_cursor(pointer, latest(c, pointer, "enter").numbers[0], image, 3, 2);
    paint(c, image, 8, 6, GREEN);
    expect_screen({80, 50, 80, 60, RED}, {87, 58, 8, 6, GREEN});
    wl_pointer_set_cursor(pointer, stale, NULL, 0, 0); /* which is ignored */
    paint(c, image, 8, 6, BLUE);
    expect_screen({80, 50, 80, 60, RED}, {87, 58, 8, 6, BLUE});
    take_drawing();
    nudge(20, 10);
    await_drawing();
    expect_screen({80, 50, 80, 60, RED}, {107, 68, 8, 6, BLUE});

    wl_surface_destroy(image);
    sync_client(c);
    expect_arrow(110, 70, RED);
    unplug();
    expect_screen({80, 50, 80, 60, RED});
}

static struct wl_data_device *open_data_device(client *c)
{
    return watch(c, wl_data_device_manager_get_data_device(c->data, c->seat));
}

static struct wl_data_source *offer_text(client *c)
{
    struct wl_data_source *source = watch(c, wl_data_device_manager_create_data_source(c->data));
    wl_data_source_offer(source, "text/plain");
    return source;
}

static void expect_transfer(client *from, struct wl_data_source *source, client *to,
                            struct wl_data_offer *offer)
{
    assert_non_null(offer);
    assert_string_equal(await(to, offer, "offer").text, "text/plain");
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC | O_NONBLOCK), 0);
    wl_data_offer_receive(offer, "text/plain", ends[1]);
    sync_client(to);
    int fd = await(from, source, "send").numbers[1];
    assert_int_equal(write(fd, "basalt", 7), 7);
    char text[8] = "";
    assert_int_equal(read(ends[0], text, 7), 7);
    assert_string_equal(text, "basalt");
    close(fd);
    close(ends[0]);
    close(ends[1]);
}

static void text_is_copied_and_pasted(void **state)
{
    client *from = new_client();
    struct wl_keyboard *keys = watch(from, wl_seat_get_keyboard(from->seat));
    struct wl_data_device *device = open_data_device(from);
    open_window(from, 80, 60, RED);
    struct wl_data_source *source = offer_text(from);
    tap(CTRL, KEY_C);
    wl_data_device_set_selection(device, source, await(from, keys, "key").numbers[0]);
    sync_client(from);

    client *to = new_client();
    device = open_data_device(to);
    open_window(to, 40, 30, GREEN);
    expect_transfer(from, source, to, latest(to, device, "selection").object);
}

static void selected_text_is_offered(void **state)
{
    client *c = new_client();
    void *device =
        watch(c, zwp_primary_selection_device_manager_v1_get_device(c->primary, c->seat));
    open_window(c, 80, 60, RED);
    void *source = zwp_primary_selection_device_manager_v1_create_source(c->primary);
    zwp_primary_selection_source_v1_offer(source, "text/plain");
    zwp_primary_selection_device_v1_set_selection(device, source, press_on(c, 90, 60));
    set_button(BTN_LEFT, false);
    void *offer = latest(c, device, "selection").object;
    assert_non_null(offer);
    assert_string_equal(await(c, offer, "offer").text, "text/plain");
}

static void text_is_dragged_with_an_icon(void **state)
{
    client *to = new_client();
    struct wl_data_device *target = open_data_device(to);
    open_window(to, 200, 140, BLUE);
    client *from = new_client();
    struct wl_data_device *device = open_data_device(from);
    window w = open_window(from, 80, 60, RED);
    struct wl_data_source *source = offer_text(from);
    wl_data_source_set_actions(source, WL_DATA_DEVICE_MANAGER_DND_ACTION_COPY);
    struct wl_surface *icon = wl_compositor_create_surface(from->compositor);
    wl_data_device_start_drag(device, source, w.surface, icon, press_on(from, 90, 60));
    wl_surface_attach(icon, make_buffer(from, 10, 10, GREEN).wl, -20, -15);
    wl_surface_commit(icon);
    sync_client(from);
    point_at(60, 40);
    expect_screen({20, 10, 200, 140, BLUE}, {80, 50, 80, 60, RED}, {40, 25, 10, 10, GREEN},
                  {52, 32, 40, 40, ANY});

    event enter = await(to, target, "enter");
    expect_place(enter, 2, 40, 30);
    wl_data_offer_accept(enter.object, enter.numbers[0], "text/plain");
    wl_data_offer_set_actions(enter.object, WL_DATA_DEVICE_MANAGER_DND_ACTION_COPY,
                              WL_DATA_DEVICE_MANAGER_DND_ACTION_COPY);
    sync_client(to);
    set_button(BTN_LEFT, false);
    await(to, target, "drop");
    expect_transfer(from, source, to, enter.object);
    unplug();
    expect_screen({20, 10, 200, 140, BLUE}, {80, 50, 80, 60, RED});
}

int test_input(void)
{
    const struct CMUnitTest tests[] = {
        SHARING(keys_go_to_the_focus),
        SHARING(the_topmost_menu_has_the_keys),
        SHARING(the_pointer_goes_to_what_is_under_it),
        SHARING(surfaces_change_under_a_still_pointer),
        SHARING(the_cursor_is_the_themes_or_the_clients),
        SHARING(text_is_copied_and_pasted),
        SHARING(selected_text_is_offered),
        SHARING(text_is_dragged_with_an_icon),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

static void a_key_quits(void **state)
{
    window w = open_window(new_client(), 80, 60, RED);
    open_popup(&w, 0, 0, 20, 20, GREEN);
    point_at(100, 100);
    tap(CTRL | ALT, KEY_BACKSPACE);
    assert_int_equal(await_compositor(), 0);
}

int test_quitting(void)
{
    const struct CMUnitTest tests[] = {ALONE(a_key_quits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
