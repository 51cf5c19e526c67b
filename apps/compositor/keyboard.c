/* Keyboards, their focus, and the compositor's own keys. */
#include "window.h"

#include <stdlib.h>

struct keyboard {
    struct server *server;
    struct wlr_input_device *device;
    struct hooks hooks;
};

bool keyboard_is_commanding(struct server *server)
{
    struct wlr_keyboard *keyboard = wlr_seat_get_keyboard(server->seat);
    return keyboard &&
           wlr_keyboard_get_modifiers(keyboard) & (WLR_MODIFIER_ALT | WLR_MODIFIER_LOGO);
}

/* The one that has waited longest. Going by the stack would leave out some dialogs. */
static void focus_next(struct server *server)
{
    struct window *next = server->focused;
    struct window *window;
    wl_list_for_each (window, &server->windows, link) {
        if (window->turn < next->turn)
            next = window;
    }
    window_focus(next);
}

static bool obey_for_window(struct window *window, xkb_keysym_t symbol)
{
    switch (symbol) {
    case XKB_KEY_Tab:
        focus_next(window->server);
        return true;
    case XKB_KEY_F4:
        wlr_xdg_toplevel_send_close(TOPLEVEL(window->toplevel));
        return true;
    case XKB_KEY_F10:
        window->is_maximized = !window->is_maximized;
        window_configure(window);
        return true;
    case XKB_KEY_F11:
        window->is_fullscreen = !window->is_fullscreen;
        window_configure(window);
        return true;
    default:
        return false;
    }
}

/* Returns whether the key is one of the compositor's. */
static bool obey(struct server *server, struct wlr_keyboard *keyboard, uint32_t key)
{
    /* XKB's key codes are 8 above the kernel's. */
    xkb_keysym_t symbol = xkb_state_key_get_one_sym(keyboard->xkb_state, key + 8);
    if (symbol >= XKB_KEY_XF86Switch_VT_1 && symbol <= XKB_KEY_XF86Switch_VT_12) {
        if (server->session)
            wlr_session_change_vt(server->session, symbol - XKB_KEY_XF86Switch_VT_1 + 1);
        return true;
    }
    if (!keyboard_is_commanding(server))
        return false;
    if (wlr_keyboard_get_modifiers(keyboard) & WLR_MODIFIER_CTRL &&
        (symbol == XKB_KEY_BackSpace || symbol == XKB_KEY_Terminate_Server)) {
        server_end(server, 0);
        return true;
    }
    return server->focused && obey_for_window(server->focused, symbol);
}

static void on_key(void *owner, void *data)
{
    struct keyboard *keyboard = owner;
    const key_event *event = data;
    struct server *server = keyboard->server;
    compat_use_keyboard(server->seat, keyboard->device);
    bool is_press = event->state == WL_KEYBOARD_KEY_STATE_PRESSED;
    if (!is_press || !obey(server, compat_keyboard(keyboard->device), event->keycode))
        wlr_seat_keyboard_notify_key(server->seat, event->time_msec, event->keycode, event->state);
}

static void on_modifiers(void *owner, void *event)
{
    struct keyboard *keyboard = owner;
    compat_use_keyboard(keyboard->server->seat, keyboard->device);
    wlr_seat_keyboard_notify_modifiers(keyboard->server->seat,
                                       &compat_keyboard(keyboard->device)->modifiers);
}

static void on_unplug(void *owner, void *event)
{
    struct keyboard *keyboard = owner;
    struct server *server = keyboard->server;
    struct wlr_keyboard *current = wlr_seat_get_keyboard(server->seat);
    if (!current || current == compat_keyboard(keyboard->device))
        compat_use_keyboard(server->seat, compat_group_device(server->idle_keyboard));
    hooks_clear(&keyboard->hooks);
    free(keyboard);
}

void keyboard_add(struct server *server, struct wlr_input_device *device)
{
    struct wlr_keyboard *wlr = compat_keyboard(device);
    struct keyboard *keyboard = calloc(1, sizeof *keyboard);
    /* A virtual keyboard replaces the keymap with its own. */
    if (!keyboard || !wlr_keyboard_set_keymap(wlr, server->idle_keyboard->keyboard.keymap)) {
        free(keyboard);
        return;
    }
    keyboard->server = server;
    keyboard->device = device;
    hooks_add(&keyboard->hooks, &wlr->events.key, on_key, keyboard);
    hooks_add(&keyboard->hooks, &wlr->events.modifiers, on_modifiers, keyboard);
    hooks_add(&keyboard->hooks, &device->events.destroy, on_unplug, keyboard);
}

void keyboard_focus(struct server *server, struct wlr_surface *surface)
{
    struct wlr_seat *seat = server->seat;
    if (wlr_seat_keyboard_has_grab(seat))
        wlr_seat_keyboard_end_grab(seat); /* which closes a menu */
    struct wlr_keyboard *keyboard = wlr_seat_get_keyboard(seat);
    /* The keys that are down are left out: they were meant for the last window, or for us. */
    if (surface)
        wlr_seat_keyboard_notify_enter(seat, surface, NULL, 0,
                                       keyboard ? &keyboard->modifiers : NULL);
    else
        wlr_seat_keyboard_notify_clear_focus(seat);
}

/* Clients ignore focus until they have a keymap, so the seat has one before any keyboard comes.
 * XKB_DEFAULT_LAYOUT and its like choose it. */
bool keyboards_init(struct server *server)
{
    struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_FLAGS);
    struct xkb_keymap *keymap =
        context ? xkb_keymap_new_from_names(context, NULL, XKB_KEYMAP_COMPILE_NO_FLAGS) : NULL;
    server->idle_keyboard = keymap ? wlr_keyboard_group_create() : NULL;
    bool ok =
        server->idle_keyboard && wlr_keyboard_set_keymap(&server->idle_keyboard->keyboard, keymap);
    if (ok)
        compat_use_keyboard(server->seat, compat_group_device(server->idle_keyboard));
    xkb_keymap_unref(keymap);
    xkb_context_unref(context);
    return ok;
}
