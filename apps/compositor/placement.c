/* Where windows and popups go, and how large they are asked to be. */
#include "pointer.h"
#include "window.h"

#include <math.h>

enum {
    CASCADE_STEP = 32
};

static bool is_within_limits(int start, int size)
{
    return start >= -MOST_UNITS && start <= MOST_UNITS && size > 0 && size <= MOST_UNITS;
}

struct wlr_box shell_geometry(struct wlr_xdg_surface *xdg)
{
    /* It takes in subsurfaces, which a client can put anywhere. */
    struct wlr_box box;
    wlr_xdg_surface_get_geometry(xdg, &box);
    if (is_within_limits(box.x, box.width) && is_within_limits(box.y, box.height))
        return box;
    const struct wlr_surface_state *state = &xdg->surface->current;
    return (struct wlr_box){0, 0, (int)fmin(state->width, MOST_UNITS),
                            (int)fmin(state->height, MOST_UNITS)};
}

struct wlr_output *window_output(struct window *window, struct wlr_box *box)
{
    const struct wlr_box *floating = &window->floating;
    return output_near(window->server, floating->x + floating->width / 2.0,
                       floating->y + floating->height / 2.0, box);
}

/* In the middle, but with its top left corner inside. */
static void centre(struct wlr_box *box, struct wlr_box in)
{
    box->x = in.x + (in.width > box->width ? (in.width - box->width) / 2 : 0);
    box->y = in.y + (in.height > box->height ? (in.height - box->height) / 2 : 0);
}

/* This goes by the state that the client has committed, so a window moves and changes size in the
 * same frame. */
static bool fills_output(const struct window *window)
{
    return window->toplevel->current.maximized || window->toplevel->current.fullscreen;
}

struct wlr_box window_box(struct window *window)
{
    if (!fills_output(window))
        return window->floating;
    struct wlr_box screen;
    window_output(window, &screen);
    struct wlr_box box = shell_geometry(window->toplevel->base);
    centre(&box, screen);
    return box;
}

void window_send_to(struct window *window, struct wlr_output *output)
{
    centre(&window->floating, compat_output_box(window->server->layout, output));
}

static bool is_taken(const struct window *window)
{
    struct window *other;
    wl_list_for_each (other, &window->server->windows, link) {
        if (other != window && other->floating.x == window->floating.x &&
            other->floating.y == window->floating.y)
            return true;
    }
    return false;
}

void window_place_new(struct window *window)
{
    struct wlr_box screen;
    struct wlr_box *box = &window->floating;
    output_near(window->server, box->x, box->y, &screen);
    centre(box, screen);
    while (is_taken(window) && box->x + box->width + CASCADE_STEP <= screen.x + screen.width &&
           box->y + box->height + CASCADE_STEP <= screen.y + screen.height) {
        box->x += CASCADE_STEP;
        box->y += CASCADE_STEP;
    }
}

void window_follow_size(struct window *window)
{
    if (fills_output(window))
        return;
    struct wlr_box *box = &window->floating;
    struct wlr_box size = shell_geometry(window->toplevel->base);
    /* One that began by filling the output has only a point so far. */
    if (window->is_mapped && !box->width) {
        box->width = size.width;
        box->height = size.height;
        window_place_new(window);
    }
    if (window->resized_edges & WLR_EDGE_LEFT)
        box->x += box->width - size.width;
    if (window->resized_edges & WLR_EDGE_TOP)
        box->y += box->height - size.height;
    box->width = size.width;
    box->height = size.height;
    if (!window->is_resizing && !window->toplevel->current.resizing)
        window->resized_edges = WLR_EDGE_NONE;
}

void window_configure(struct window *window)
{
    struct wlr_xdg_toplevel *toplevel = window->toplevel;
    if (!compat_may_configure(toplevel->base))
        return;
    struct wlr_box size;
    struct wlr_output *output = window_output(window, &size);
    if (window->is_maximized || window->is_fullscreen)
        pointer_release(window->server->pointer, window);
    else
        size = window->floating; /* at first 0, which leaves it to the client */
    if (output && !window->is_mapped)
        compat_prefer_scale(window->surface->wlr, output->scale);
    wlr_xdg_toplevel_set_maximized(TOPLEVEL(toplevel), window->is_maximized);
    wlr_xdg_toplevel_set_fullscreen(TOPLEVEL(toplevel), window->is_fullscreen);
    wlr_xdg_toplevel_set_size(TOPLEVEL(toplevel), size.width, size.height);
}

void windows_fit(struct server *server)
{
    struct window *window;
    wl_list_for_each (window, &server->windows, link) {
        struct wlr_box screen;
        if (!window_output(window, &screen))
            return;
        if (!wlr_output_layout_intersects(server->layout, NULL, &window->floating))
            centre(&window->floating, screen);
        if (window->is_maximized || window->is_fullscreen)
            window_configure(window);
    }
}

/* Looks down from the window, because a popup's parent need not be anything sensible. */
static bool holds(struct wlr_xdg_surface *xdg, const struct wlr_xdg_popup *popup)
{
    struct wlr_xdg_popup *child;
    wl_list_for_each (child, &xdg->popups, link) {
        if (child == popup || holds(child->base, popup))
            return true;
    }
    return false;
}

void popup_commit(struct server *server, struct wlr_xdg_popup *popup)
{
    if (popup->base->configured || !compat_may_configure(popup->base))
        return;
    struct window *window;
    wl_list_for_each (window, &server->windows, link) {
        if (!holds(window->toplevel->base, popup))
            continue;
        /* The popup is flipped, slid or shrunk into this, as far as its client allows. */
        struct wlr_box screen;
        window_output(window, &screen);
        struct wlr_box box = window_box(window);
        struct wlr_box geometry = shell_geometry(window->toplevel->base);
        screen.x -= box.x - geometry.x;
        screen.y -= box.y - geometry.y;
        wlr_xdg_popup_unconstrain_from_box(popup, &screen);
    }
    wlr_xdg_surface_schedule_configure(popup->base);
}
