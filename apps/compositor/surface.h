/* Follows each wl_surface: which outputs it is on, and what they have yet to see of it. */
#pragma once

#include "output.h"

enum {
    /* No surface or window may be wider, higher or farther from its own origin. */
    MOST_UNITS = 1 << 15,
    /* A region of more rectangles than this is simplified. */
    MOST_RECTS = 32,
};

/* It is the `data` of its wlr_surface, unless memory ran out. */
struct surface {
    struct server *server;
    struct wlr_surface *wlr;
    uint64_t id;
    struct hooks hooks;
    struct hooks role_hooks;
    struct wl_list sights;
    struct wl_list holds;
    struct window *window; /* if it is a toplevel */
    double offset_x;       /* the sum of its commits' offsets, which move a drag icon */
    double offset_y;
};

/* A surface in an output's list of layers. Outputs draw at their own pace, so each has its own
 * damage. */
struct sight {
    struct surface *surface;
    struct output *output;
    struct wl_list surface_link;
    struct wl_list output_link;
    pixman_region32_t damage; /* in texels, since the output's last list of layers */
    bool is_listed;
    bool is_on;     /* or else only its shadow is, and the client is told nothing */
    bool is_behind; /* the surface has committed since that list */
};

void surface_add(struct server *server, struct wlr_surface *wlr);
/* NULL if it has none, or if its last buffer could not be used. */
struct wlr_texture *surface_texture(struct wlr_surface *wlr);

/* hold.c */
void holds_init(struct surface *surface);
void holds_finish(struct surface *surface);

/* Notes that the surface is in the list that is being made. NULL if memory is short. */
struct sight *sight_keep(struct output *output, struct surface *surface, bool is_on);
/* Ends the sights that were not kept since the last call. */
void sights_prune(struct output *output);
void sights_send_frame_done(struct output *output);
