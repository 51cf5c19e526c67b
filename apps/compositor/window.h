/* xdg-shell's windows. A window's box is its xdg geometry, which leaves out a client's shadow. */
#pragma once

#include "surface.h"

struct window {
    struct server *server;
    struct wl_list link;
    struct surface *surface;
    struct wlr_xdg_toplevel *toplevel;
    struct hooks hooks;
    bool is_mapped;
    uint64_t turn; /* higher for one that got the focus later */
    /* Where it is, or returns to from being maximised or full screen. */
    struct wlr_box floating;
    /* The edges that are being dragged. The opposite ones stay put as the client changes size. */
    uint32_t resized_edges;

    /* What the client has been asked to be. */
    bool is_maximized;
    bool is_fullscreen;
    bool is_resizing;
};

/* window.c: a window's life, and the stack. The first commit makes the window, and
 * unmapping ends it. */
void window_commit(struct surface *surface, struct wlr_xdg_toplevel *toplevel);
void window_destroy(struct window *window);
/* Raises it too. */
void window_focus(struct window *window);

struct hit {
    struct window *window;
    struct wlr_surface *surface;
    double x; /* in the surface */
    double y;
};
/* What takes input at a point. Zero if nothing does. */
struct hit window_at(struct server *server, double x, double y);
/* The same for one surface, which need not be at the point. Zero if no window shows it. */
struct hit window_locate(struct server *server, struct wlr_surface *surface, double x, double y);

/* placement.c: places and sizes. */
/* The geometry of a window or popup, from the top left of its surface. */
struct wlr_box shell_geometry(struct wlr_xdg_surface *xdg);
struct wlr_box window_box(struct window *window);
struct wlr_output *window_output(struct window *window, struct wlr_box *box);
void window_place_new(struct window *window);
void window_send_to(struct window *window, struct wlr_output *output);
/* Takes on the size that the client has committed. */
void window_follow_size(struct window *window);
/* Asks the client to be what `is_maximized` and `is_fullscreen` say. */
void window_configure(struct window *window);
/* After the outputs have changed. */
void windows_fit(struct server *server);
void popup_commit(struct server *server, struct wlr_xdg_popup *popup);

/* decoration.c */
void decoration_add(struct wlr_xdg_toplevel_decoration_v1 *wlr);
