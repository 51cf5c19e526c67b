#include "window.h"

#include "pointer.h"

#include <stdlib.h>

/* Its dialogs, and theirs, that are below it go just above it. Each moves once, so this ends even
 * if a client has made a ring of parents. */
static void lift_dialogs(struct window *window)
{
    struct wl_list *last = &window->link;
    for (struct wl_list *link = last; link != last->next; link = link->next) {
        struct window *parent = wl_container_of(link, parent, link);
        struct window *other, *next;
        wl_list_for_each_safe (other, next, &window->server->windows, link) {
            if (other == window)
                break;
            if (!compat_is_parent(parent->toplevel, other->toplevel))
                continue;
            wl_list_remove(&other->link);
            wl_list_insert(last, &other->link);
            last = &other->link;
        }
    }
}

static void raise_window(struct window *window)
{
    wl_list_remove(&window->link);
    wl_list_insert(window->server->windows.prev, &window->link);
    lift_dialogs(window);
}

void window_focus(struct window *window)
{
    struct server *server = window->server;
    if (server->focused == window)
        return;
    if (server->focused)
        wlr_xdg_toplevel_set_activated(TOPLEVEL(server->focused->toplevel), false);
    server->focused = window;
    window->turn = ++server->last_turn;
    wlr_xdg_toplevel_set_activated(TOPLEVEL(window->toplevel), true);
    raise_window(window);
    keyboard_focus(server);
    pointer_refocus(server->pointer);
    outputs_schedule(server);
}

struct hit window_at(struct server *server, double x, double y)
{
    struct hit hit;
    wl_list_for_each_reverse (hit.window, &server->windows, link) {
        struct wlr_xdg_surface *xdg = hit.window->toplevel->base;
        struct wlr_box box = window_box(hit.window);
        struct wlr_box geometry = shell_geometry(xdg);
        hit.surface = wlr_xdg_surface_surface_at(xdg, x - box.x + geometry.x,
                                                 y - box.y + geometry.y, &hit.x, &hit.y);
        if (hit.surface)
            return hit;
        /* The black around a small full-screen window hides those below. */
        if (hit.window->toplevel->current.fullscreen &&
            window_output(hit.window, &box) == wlr_output_layout_output_at(server->layout, x, y))
            break;
    }
    return (struct hit){0};
}

struct search {
    struct wlr_surface *surface;
    bool is_found;
    int x;
    int y;
};

static void note_place(struct wlr_surface *surface, int x, int y, void *user)
{
    struct search *search = user;
    if (surface == search->surface)
        *search = (struct search){surface, true, x, y};
}

struct hit window_locate(struct server *server, struct wlr_surface *surface, double x, double y)
{
    struct search search = {.surface = surface};
    struct window *window;
    wl_list_for_each_reverse (window, &server->windows, link) {
        wlr_xdg_surface_for_each_surface(window->toplevel->base, note_place, &search);
        if (!search.is_found)
            continue;
        struct wlr_box box = window_box(window);
        struct wlr_box geometry = shell_geometry(window->toplevel->base);
        return (struct hit){window, surface, x - box.x + geometry.x - search.x,
                            y - box.y + geometry.y - search.y};
    }
    return (struct hit){0};
}

static void map(struct window *window)
{
    window_place_new(window);
    window->is_mapped = true;
    wl_list_insert(window->server->windows.prev, &window->link);
    window_focus(window);
}

static void unmap(struct window *window)
{
    struct server *server = window->server;
    window->is_mapped = false;
    wl_list_remove(&window->link);
    pointer_release(server->pointer, window);
    if (server->focused == window) {
        server->focused = NULL;
        if (wl_list_empty(&server->windows))
            keyboard_focus(server);
        else
            window_focus(wl_container_of(server->windows.prev, window, link));
    }
    pointer_refocus(server->pointer);
    outputs_schedule(server);
}

void window_destroy(struct window *window)
{
    if (!window)
        return;
    if (window->is_mapped)
        unmap(window);
    hooks_clear(&window->hooks);
    window->surface->window = NULL;
    server_tidy_soon(window->server);
    free(window);
}

static void on_end(void *window, void *event)
{
    window_destroy(window);
}

static void on_move_request(void *owner, void *data)
{
    struct window *window = owner;
    const struct wlr_xdg_toplevel_move_event *event = data;
    pointer_request_grab(window->server->pointer, window, event->serial, WLR_EDGE_NONE);
}

static void on_resize_request(void *owner, void *data)
{
    struct window *window = owner;
    const struct wlr_xdg_toplevel_resize_event *event = data;
    if (event->edges)
        pointer_request_grab(window->server->pointer, window, event->serial, event->edges);
}

static void on_maximize_request(void *owner, void *event)
{
    struct window *window = owner;
    window->is_maximized = window->toplevel->requested.maximized;
    window_configure(window);
}

static void on_fullscreen_request(void *owner, void *event)
{
    struct window *window = owner;
    const struct wlr_xdg_toplevel_requested *requested = &window->toplevel->requested;
    window->is_fullscreen = requested->fullscreen;
    if (requested->fullscreen && requested->fullscreen_output)
        window_send_to(window, requested->fullscreen_output);
    window_configure(window);
}

static void on_new_parent(void *owner, void *event)
{
    struct window *window = owner;
    struct window *parent;
    wl_list_for_each (parent, &window->server->windows, link) {
        if (compat_is_parent(parent->toplevel, window->toplevel)) {
            lift_dialogs(parent);
            seat_refocus_soon(window->server);
            outputs_schedule(window->server);
            return;
        }
    }
}

static struct window *create(struct surface *surface, struct wlr_xdg_toplevel *toplevel)
{
    struct window *window = malloc(sizeof *window);
    if (!window)
        return NULL;
    const struct wlr_cursor *cursor = surface->server->pointer->cursor;
    *window = (struct window){.server = surface->server,
                              .surface = surface,
                              .toplevel = toplevel,
                              .floating = {(int)cursor->x, (int)cursor->y}};
    struct hooks *hooks = &window->hooks;
    hooks_add(hooks, compat_toplevel_end(toplevel), on_end, window);
    hooks_add(hooks, &toplevel->events.request_move, on_move_request, window);
    hooks_add(hooks, &toplevel->events.request_resize, on_resize_request, window);
    hooks_add(hooks, &toplevel->events.request_maximize, on_maximize_request, window);
    hooks_add(hooks, &toplevel->events.request_fullscreen, on_fullscreen_request, window);
    hooks_add(hooks, &toplevel->events.set_parent, on_new_parent, window);
    return window;
}

/* An unmapped toplevel is as good as new, but wlroots keeps some of what its client had set. */
static void start_afresh(struct window *window)
{
    struct wlr_xdg_toplevel *toplevel = window->toplevel;
    window_destroy(window);
    toplevel->requested.maximized = toplevel->requested.fullscreen = false;
    toplevel->scheduled.activated = toplevel->scheduled.resizing = false;
    toplevel->current = toplevel->pending = (struct wlr_xdg_toplevel_state){0};
}

void window_commit(struct surface *surface, struct wlr_xdg_toplevel *toplevel)
{
    if (!surface->window)
        surface->window = create(surface, toplevel);
    struct window *window = surface->window;
    if (!window) {
        wl_resource_post_no_memory(surface->wlr->resource);
        return;
    }
    bool is_mapped = compat_is_mapped(toplevel->base);
    if (is_mapped)
        window_follow_size(window);
    if (is_mapped && !window->is_mapped) {
        map(window);
    } else if (!is_mapped && window->is_mapped) {
        start_afresh(window);
    } else if (!toplevel->base->configured) {
        /* The first configure grants what the client asked for before its first commit. */
        window->is_maximized = toplevel->requested.maximized;
        on_fullscreen_request(window, NULL);
    }
}
