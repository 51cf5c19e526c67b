/* Moving and resizing a window with the pointer. */
#include "pointer.h"
#include "window.h"

#include <math.h>

enum {
    LEAST_SIZE = 32
};

void pointer_grab(struct pointer *pointer, struct window *window, uint32_t edges)
{
    if (pointer->grab.window || !window->is_mapped || window->is_maximized || window->is_fullscreen)
        return;
    pointer->grab = (struct grab){.window = window,
                                  .edges = edges,
                                  .box = window->floating,
                                  .x = pointer->cursor->x,
                                  .y = pointer->cursor->y};
    wlr_seat_pointer_notify_clear_focus(pointer->server->seat);
    cursor_show(pointer, edges ? wlr_xcursor_get_resize_name(edges) : "grabbing");
    if (edges) {
        window->resized_edges = edges;
        window->is_resizing = true;
        wlr_xdg_toplevel_set_resizing(TOPLEVEL(window->toplevel), true);
    }
}

void pointer_request_grab(struct pointer *pointer, struct window *window, uint32_t serial,
                          uint32_t edges)
{
    struct wlr_seat *seat = pointer->server->seat;
    struct wlr_surface *pressed = seat->pointer_state.focused_surface;
    if (pressed && wlr_surface_get_root_surface(pressed) == window->surface->wlr &&
        wlr_seat_validate_pointer_grab_serial(seat, pressed, serial))
        pointer_grab(pointer, window, edges);
}

/* The client's limits are 0 where it has none. */
static int limit_size(int size, double least, double most)
{
    most = most > 0 ? fmin(most, MOST_UNITS) : MOST_UNITS;
    return (int)fmin(fmax(size, least > 0 ? least : LEAST_SIZE), most);
}

void pointer_follow_grab(struct pointer *pointer)
{
    const struct grab *grab = &pointer->grab;
    struct window *window = grab->window;
    int dx = (int)lround(pointer->cursor->x - grab->x);
    int dy = (int)lround(pointer->cursor->y - grab->y);
    if (!grab->edges) {
        window->floating.x = grab->box.x + dx;
        window->floating.y = grab->box.y + dy;
        return;
    }
    /* The window moves only when the client has drawn the new size; see window_follow_size. */
    dx = grab->edges & WLR_EDGE_LEFT ? -dx : grab->edges & WLR_EDGE_RIGHT ? dx : 0;
    dy = grab->edges & WLR_EDGE_TOP ? -dy : grab->edges & WLR_EDGE_BOTTOM ? dy : 0;
    const struct wlr_xdg_toplevel_state *state = &window->toplevel->current;
    wlr_xdg_toplevel_set_size(
        TOPLEVEL(window->toplevel),
        limit_size(grab->box.width + dx, state->min_width, state->max_width),
        limit_size(grab->box.height + dy, state->min_height, state->max_height));
}

void pointer_release(struct pointer *pointer, struct window *window)
{
    if (!window || pointer->grab.window != window)
        return;
    if (window->is_resizing && window->is_mapped)
        wlr_xdg_toplevel_set_resizing(TOPLEVEL(window->toplevel), false);
    window->is_resizing = false;
    pointer->grab.window = NULL;
}
