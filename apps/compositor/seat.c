#include "output.h"
#include "pointer.h"

#include <wlr/types/wlr_primary_selection.h>
#include <wlr/types/wlr_primary_selection_v1.h>

static void on_new_input(void *owner, void *data)
{
    struct server *server = owner;
    struct wlr_input_device *device = data;
    if (device->type == WLR_INPUT_DEVICE_KEYBOARD)
        keyboard_add(server, device);
    else if (device->type == WLR_INPUT_DEVICE_POINTER)
        pointer_add_device(server->pointer, device);
}

static void on_virtual_keyboard(void *server, void *keyboard)
{
    on_new_input(server, compat_virtual_keyboard(keyboard));
}

static void on_virtual_pointer(void *server, void *data)
{
    const struct wlr_virtual_pointer_v1_new_pointer_event *event = data;
    on_new_input(server, compat_virtual_pointer(event->new_pointer));
}

static void on_selection(void *seat, void *data)
{
    const struct wlr_seat_request_set_selection_event *event = data;
    wlr_seat_set_selection(seat, event->source, event->serial);
}

static void on_primary_selection(void *seat, void *data)
{
    const struct wlr_seat_request_set_primary_selection_event *event = data;
    wlr_seat_set_primary_selection(seat, event->source, event->serial);
}

static void on_drag_end(void *owner, void *event)
{
    struct server *server = owner;
    hooks_clear(&server->drag_hooks);
    outputs_schedule(server);
}

static void on_drag_request(void *owner, void *data)
{
    struct server *server = owner;
    const struct wlr_seat_request_start_drag_event *event = data;
    if (!wlr_seat_validate_pointer_grab_serial(server->seat, event->origin, event->serial)) {
        wlr_data_source_destroy(event->drag->source);
        return;
    }
    hooks_clear(&server->drag_hooks);
    hooks_add(&server->drag_hooks, &event->drag->events.destroy, on_drag_end, server);
    wlr_seat_start_pointer_drag(server->seat, event->drag, event->serial);
    outputs_schedule(server);
}

static void refocus(void *user)
{
    struct server *server = user;
    server->refocusing = NULL; /* an idle source removes itself */
    pointer_refocus(server->pointer);
    keyboard_refocus(server);
}

void seat_refocus_soon(struct server *server)
{
    if (!server->refocusing)
        server->refocusing =
            wl_event_loop_add_idle(wl_display_get_event_loop(server->display), refocus, server);
}

static void on_keyboard_grab_end(void *server, void *event)
{
    seat_refocus_soon(server);
}

static bool offer_virtual_input(struct server *server)
{
    struct wlr_virtual_keyboard_manager_v1 *keyboards =
        wlr_virtual_keyboard_manager_v1_create(server->display);
    struct wlr_virtual_pointer_manager_v1 *pointers =
        wlr_virtual_pointer_manager_v1_create(server->display);
    if (!keyboards || !pointers)
        return false;
    struct hooks *hooks = &server->seat_hooks;
    hooks_add(hooks, &keyboards->events.new_virtual_keyboard, on_virtual_keyboard, server);
    hooks_add(hooks, &pointers->events.new_virtual_pointer, on_virtual_pointer, server);
    return true;
}

bool seat_init(struct server *server, bool virtual_input)
{
    struct wlr_seat *seat = server->seat = wlr_seat_create(server->display, "seat0");
    server->pointer = seat ? pointer_create(server) : NULL;
    if (!server->pointer || !keyboards_init(server))
        return false;
    /* Always both, so that clients are listening by the time a device is plugged in. */
    wlr_seat_set_capabilities(seat, WL_SEAT_CAPABILITY_POINTER | WL_SEAT_CAPABILITY_KEYBOARD);

    struct hooks *hooks = &server->seat_hooks;
    hooks_add(hooks, &server->backend->events.new_input, on_new_input, server);
    hooks_add(hooks, &seat->events.request_set_selection, on_selection, seat);
    hooks_add(hooks, &seat->events.request_set_primary_selection, on_primary_selection, seat);
    hooks_add(hooks, &seat->events.request_start_drag, on_drag_request, server);
    hooks_add(hooks, &seat->events.keyboard_grab_end, on_keyboard_grab_end, server);
    return wlr_data_device_manager_create(server->display) &&
           wlr_primary_selection_v1_device_manager_create(server->display) &&
           (!virtual_input || offer_virtual_input(server));
}

void seat_finish(struct server *server)
{
    hooks_clear(&server->drag_hooks);
    if (server->refocusing)
        wl_event_source_remove(server->refocusing);
    pointer_destroy(server->pointer);
    if (server->seat)
        wlr_seat_destroy(server->seat);
    if (server->idle_keyboard)
        wlr_keyboard_group_destroy(server->idle_keyboard);
}
