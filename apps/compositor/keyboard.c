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

/* Returns whether the key was noted as down. */
static bool forget_key(struct server *server, uint32_t key)
{
    for (size_t i = 0; i < server->key_count; i++) {
        if (server->keys[i] == key) {
            server->keys[i] = server->keys[--server->key_count];
            return true;
        }
    }
    return false;
}

/* Returns whether there was room. */
static bool note_key(struct server *server, uint32_t key)
{
    forget_key(server, key);
    if (server->key_count == WLR_KEYBOARD_KEYS_CAP)
        return false;
    server->keys[server->key_count++] = key;
    return true;
}

static void on_key(void *owner, void *data)
{
    struct keyboard *keyboard = owner;
    const key_event *event = data;
    struct server *server = keyboard->server;
    compat_use_keyboard(server->seat, keyboard->device);
    /* A client gets a release if and only if it got the press. In a drag it gets no presses. */
    uint32_t key = event->keycode;
    bool is_for_client = event->state == WL_KEYBOARD_KEY_STATE_PRESSED
                             ? !obey(server, compat_keyboard(keyboard->device), key) &&
                                   !server->seat->drag && note_key(server, key)
                             : forget_key(server, key);
    if (is_for_client)
        wlr_seat_keyboard_send_key(server->seat, event->time_msec, key, event->state);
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

/* The topmost popup that has asked for a grab, or else `xdg` itself. */
static struct wlr_xdg_surface *top_menu(struct wlr_xdg_surface *xdg)
{
    struct wlr_xdg_popup *popup;
    wl_list_for_each (popup, &xdg->popups, link) {
        if (popup->seat && compat_is_mapped(popup->base))
            return top_menu(popup->base);
    }
    return xdg;
}

void keyboard_refocus(struct server *server)
{
    struct wlr_seat *seat = server->seat;
    if (!server->focused) {
        wlr_seat_keyboard_clear_focus(seat);
        return;
    }
    struct wlr_xdg_surface *xdg = server->focused->toplevel->base;
    if (wlr_seat_keyboard_has_grab(seat))
        xdg = top_menu(xdg);
    /* Keys that went down for another client, or for us, are none of this one's business. */
    const struct wlr_seat_client *before = seat->keyboard_state.focused_client;
    if (!before || before->client != wl_resource_get_client(xdg->resource))
        server->key_count = 0;
    /* A menu's grab would swallow wlr_seat_keyboard_notify_enter. */
    struct wlr_keyboard *keyboard = wlr_seat_get_keyboard(seat);
    wlr_seat_keyboard_enter(seat, xdg->surface, server->keys, server->key_count,
                            keyboard ? &keyboard->modifiers : NULL);
}

void keyboard_focus(struct server *server)
{
    if (wlr_seat_keyboard_has_grab(server->seat))
        wlr_seat_keyboard_end_grab(server->seat);
    keyboard_refocus(server);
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
