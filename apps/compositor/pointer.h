/* The cursor, which all pointing devices move. */
#pragma once

#include "server.h"

/* A window that is being moved, or resized by `edges`. */
struct grab {
    struct window *window;
    uint32_t edges;
    struct wlr_box box; /* the window's, and the cursor's place, when it began */
    double x;
    double y;
};

struct pointer {
    struct server *server;
    struct wlr_cursor *cursor;
    struct wlr_xcursor_manager *theme;
    struct hooks hooks;
    int devices; /* with none, the cursor is hidden */

    /* The cursor is a client's surface, or else the theme's picture of this name, or else hidden.
     */
    struct wlr_surface *image;
    struct hooks image_hooks;
    const char *name;

    struct wl_protocol_logger *enter_watch;
    uint32_t enter_serial; /* of the latest wl_pointer.enter */

    double sent_x; /* in the last motion, so that a commit which moves nothing sends nothing */
    double sent_y;
    struct grab grab;
};

/* pointer.c */
struct pointer *pointer_create(struct server *server);
void pointer_destroy(struct pointer *pointer);
void pointer_add_device(struct pointer *pointer, struct wlr_input_device *device);
/* Gives the pointer to what is under it now. */
void pointer_refocus(struct pointer *pointer);

/* cursor.c: its picture. */
bool cursor_init(struct pointer *pointer);
void cursor_show(struct pointer *pointer, const char *name);
void pointer_add_output(struct pointer *pointer, struct wlr_output *output);

/* grab.c: moving and resizing. */
void pointer_grab(struct pointer *pointer, struct window *window, uint32_t edges);
/* Grabs only if the window's client got the press, with this serial, of a button that is down. */
void pointer_request_grab(struct pointer *pointer, struct window *window, uint32_t serial,
                          uint32_t edges);
void pointer_follow_grab(struct pointer *pointer);
/* Ends the grab, if it is of this window. */
void pointer_release(struct pointer *pointer, struct window *window);
