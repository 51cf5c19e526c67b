#include "pointer.h"

#include "window.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <string.h>

/* A device that moves the cursor. */
struct mouse {
    struct pointer *pointer;
    struct hooks hooks;
};

static struct hit find_target(struct pointer *pointer)
{
    struct server *server = pointer->server;
    const struct wlr_seat_pointer_state *state = &server->seat->pointer_state;
    const struct wlr_cursor *cursor = pointer->cursor;
    struct hit held = {0};
    /* A surface keeps the pointer while a button is down, other than in menus and drags. */
    if (state->button_count && state->focused_surface && !wlr_seat_pointer_has_grab(server->seat))
        held = window_locate(server, state->focused_surface, cursor->x, cursor->y);
    return held.surface ? held : window_at(server, cursor->x, cursor->y);
}

/* Returns whether it sent motion, which a frame must follow. */
static bool route(struct pointer *pointer, uint32_t time)
{
    struct wlr_seat *seat = pointer->server->seat;
    struct hit hit = find_target(pointer);
    if (!hit.surface) {
        wlr_seat_pointer_notify_clear_focus(seat);
        cursor_show(pointer, "left_ptr");
        return false;
    }
    const struct wlr_seat_client *before = seat->pointer_state.focused_client;
    wlr_seat_pointer_notify_enter(seat, hit.surface, hit.x, hit.y);
    if (seat->pointer_state.focused_client != before)
        cursor_show(pointer, "left_ptr"); /* until the client sets its own */
    if (hit.x == pointer->sent_x && hit.y == pointer->sent_y)
        return false;
    pointer->sent_x = hit.x;
    pointer->sent_y = hit.y;
    wlr_seat_pointer_notify_motion(seat, time, hit.x, hit.y);
    return true;
}

void pointer_refocus(struct pointer *pointer)
{
    if (pointer->devices && !pointer->grab.window &&
        route(pointer, (uint32_t)(sco_now() / 1000000)))
        wlr_seat_pointer_notify_frame(pointer->server->seat);
}

static void moved(struct pointer *pointer, uint32_t time)
{
    if (pointer->grab.window)
        pointer_follow_grab(pointer);
    else
        route(pointer, time);
    if (pointer->grab.window || pointer->server->seat->drag)
        outputs_schedule(pointer->server);
}

static void on_motion(void *owner, void *data)
{
    struct pointer *pointer = owner;
    const motion_event *event = data;
    wlr_cursor_move(pointer->cursor, DEVICE_OF(event), event->delta_x, event->delta_y);
    moved(pointer, event->time_msec);
}

static void on_position(void *owner, void *data)
{
    struct pointer *pointer = owner;
    const position_event *event = data;
    wlr_cursor_warp_absolute(pointer->cursor, DEVICE_OF(event), event->x, event->y);
    moved(pointer, event->time_msec);
}

static uint32_t nearest_corner(const struct wlr_cursor *cursor, struct wlr_box box)
{
    return (cursor->x < box.x + box.width / 2.0 ? WLR_EDGE_LEFT : WLR_EDGE_RIGHT) |
           (cursor->y < box.y + box.height / 2.0 ? WLR_EDGE_TOP : WLR_EDGE_BOTTOM);
}

static void press(struct pointer *pointer, uint32_t button)
{
    const struct wlr_cursor *cursor = pointer->cursor;
    struct window *window = window_at(pointer->server, cursor->x, cursor->y).window;
    pointer_refocus(pointer); /* a popup may have come or gone under it */
    if (!window)
        return;
    window_focus(window);
    if (keyboard_is_commanding(pointer->server) && button == BTN_LEFT)
        pointer_grab(pointer, window, WLR_EDGE_NONE);
    else if (keyboard_is_commanding(pointer->server) && button == BTN_RIGHT)
        pointer_grab(pointer, window, nearest_corner(cursor, window_box(window)));
}

static void on_button(void *owner, void *data)
{
    struct pointer *pointer = owner;
    const button_event *event = data;
    struct wlr_seat *seat = pointer->server->seat;
    bool is_press = (int)event->state == WL_POINTER_BUTTON_STATE_PRESSED;
    if (is_press && !seat->pointer_state.button_count && !pointer->grab.window)
        press(pointer, event->button);
    /* During a grab no client has the pointer, but the seat still counts its buttons. */
    wlr_seat_pointer_notify_button(seat, event->time_msec, event->button, event->state);
    if (!is_press && !seat->pointer_state.button_count) {
        pointer_release(pointer, pointer->grab.window);
        pointer_refocus(pointer);
    }
}

static void on_axis(void *owner, void *event)
{
    struct pointer *pointer = owner;
    pointer_refocus(pointer);
    compat_send_axis(pointer->server->seat, event);
}

static void on_frame(void *owner, void *event)
{
    struct pointer *pointer = owner;
    wlr_seat_pointer_notify_frame(pointer->server->seat);
}

static void on_unplug(void *owner, void *event)
{
    struct mouse *mouse = owner;
    struct pointer *pointer = mouse->pointer;
    hooks_clear(&mouse->hooks);
    free(mouse);
    if (--pointer->devices)
        return;
    pointer_release(pointer, pointer->grab.window);
    wlr_seat_pointer_notify_clear_focus(pointer->server->seat);
    cursor_show(pointer, NULL);
}

void pointer_add_device(struct pointer *pointer, struct wlr_input_device *device)
{
    struct mouse *mouse = calloc(1, sizeof *mouse);
    if (!mouse)
        return;
    mouse->pointer = pointer;
    hooks_add(&mouse->hooks, &device->events.destroy, on_unplug, mouse);
    wlr_cursor_attach_input_device(pointer->cursor, device);
    /* Each window of a nested back end has a pointer of its own. */
    const char *name = compat_output_name(device);
    struct output *output;
    wl_list_for_each (output, &pointer->server->outputs, link) {
        if (name && !strcmp(name, output->wlr->name))
            wlr_cursor_map_input_to_output(pointer->cursor, device, output->wlr);
    }
    pointer->devices++;
    pointer_refocus(pointer);
}

struct pointer *pointer_create(struct server *server)
{
    struct pointer *pointer = calloc(1, sizeof *pointer);
    if (!pointer)
        return NULL;
    pointer->server = server;
    struct wlr_cursor *cursor = pointer->cursor = wlr_cursor_create();
    if (!cursor || !cursor_init(pointer)) {
        pointer_destroy(pointer);
        return NULL;
    }
    wlr_cursor_attach_output_layout(cursor, server->layout);
    hooks_add(&pointer->hooks, &cursor->events.motion, on_motion, pointer);
    hooks_add(&pointer->hooks, &cursor->events.motion_absolute, on_position, pointer);
    hooks_add(&pointer->hooks, &cursor->events.button, on_button, pointer);
    hooks_add(&pointer->hooks, &cursor->events.axis, on_axis, pointer);
    hooks_add(&pointer->hooks, &cursor->events.frame, on_frame, pointer);
    return pointer;
}

void pointer_destroy(struct pointer *pointer)
{
    if (!pointer)
        return;
    hooks_clear(&pointer->hooks);
    hooks_clear(&pointer->image_hooks);
    if (pointer->enter_watch)
        wl_protocol_logger_destroy(pointer->enter_watch);
    if (pointer->cursor)
        wlr_cursor_destroy(pointer->cursor);
    if (pointer->theme)
        wlr_xcursor_manager_destroy(pointer->theme);
    free(pointer);
}
