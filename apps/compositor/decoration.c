/* Tells the clients that ask to draw no title bar or frame: the border is all that they get. */
#include "window.h"

#include <stdlib.h>

struct decoration {
    struct wlr_xdg_toplevel_decoration_v1 *wlr;
    struct hooks hooks;
};

static void on_request(void *owner, void *event)
{
    struct decoration *decoration = owner;
    if (compat_may_configure(compat_decorated(decoration->wlr))) {
        wlr_xdg_toplevel_decoration_v1_set_mode(decoration->wlr,
                                                WLR_XDG_TOPLEVEL_DECORATION_V1_MODE_SERVER_SIDE);
    }
}

/* A request that came before the window's first commit is answered now. */
static void on_commit(void *owner, void *event)
{
    struct decoration *decoration = owner;
    if (!compat_decorated(decoration->wlr)->configured)
        on_request(decoration, NULL);
}

static void on_destroy(void *owner, void *event)
{
    struct decoration *decoration = owner;
    hooks_clear(&decoration->hooks);
    free(decoration);
}

void decoration_add(struct wlr_xdg_toplevel_decoration_v1 *wlr)
{
    struct decoration *decoration = calloc(1, sizeof *decoration);
    if (!decoration) {
        wl_resource_post_no_memory(wlr->resource);
        return;
    }
    decoration->wlr = wlr;
    struct wlr_surface *surface = compat_decorated(wlr)->surface;
    hooks_add(&decoration->hooks, &wlr->events.request_mode, on_request, decoration);
    hooks_add(&decoration->hooks, &wlr->events.destroy, on_destroy, decoration);
    hooks_add(&decoration->hooks, &surface->events.commit, on_commit, decoration);
    on_request(decoration, NULL);
}
