/* What the parts of the compositor share. Places are in the desktop's units. */
#pragma once

#include "compat.h"
#include "device.h"
#include "options.h"

struct server {
    const struct options *options;
    struct wl_display *display;
    struct wlr_backend *backend;
    struct wlr_session *session;
    struct device device;
    struct wlr_output_layout *layout;
    struct wlr_presentation *presentation;
    struct hooks hooks;

    struct wl_list outputs;
    struct wl_list windows; /* those that are mapped, from the bottom up */
    struct window *focused;
    uint64_t last_turn; /* of a window */
    uint64_t last_id;   /* of a surface */

    struct wlr_seat *seat;
    struct hooks seat_hooks;
    struct hooks drag_hooks;
    struct wlr_keyboard_group *idle_keyboard; /* the seat's while no real one is */
    uint32_t keys[WLR_KEYBOARD_KEYS_CAP];     /* those that the focused client knows to be down */
    size_t key_count;
    struct pointer *pointer;
    struct wl_event_source *refocusing; /* an idle source */

    struct wl_event_source *tidying; /* a timer */
    bool is_ending;
    int status;
};

/* On failure it has said why and set the status. server_finish must follow either way. */
bool server_init(struct server *server, const struct options *options, struct wl_display *display);
void server_finish(struct server *server);
/* Gives freed memory back to the system, once things have been quiet for a moment. */
void server_tidy_soon(struct server *server);
/* The first status stands. */
void server_end(struct server *server, int status);

/* seat.c: the seat, its devices, the clipboard, and drag and drop. */
bool seat_init(struct server *server, bool virtual_input);
void seat_finish(struct server *server);
/* To be called when a surface changes, moves or is about to go. */
void seat_refocus_soon(struct server *server);

/* keyboard.c */
bool keyboards_init(struct server *server);
void keyboard_add(struct server *server, struct wlr_input_device *device);
/* Closes any menu, and gives the keys to the focused window. */
void keyboard_focus(struct server *server);
/* Gives them to that window's topmost menu, or back to the window. */
void keyboard_refocus(struct server *server);
/* Whether Alt or Super is held. */
bool keyboard_is_commanding(struct server *server);
