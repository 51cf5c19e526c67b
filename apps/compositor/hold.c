/* Holds a commit back until the client's GPU has finished its buffer. A frame that read the buffer
 * sooner would wait for it, and so would every other window in that frame. */
#include "surface.h"

#include <poll.h>
#include <stdlib.h>

/* One for each plane that is not ready. wlroots counts the locks, and keeps the commits in order.
 */
struct hold {
    struct wl_list link;
    struct wlr_surface *surface;
    struct wl_event_source *source;
    uint32_t commit;
};

static void free_hold(struct hold *hold)
{
    wl_event_source_remove(hold->source);
    wl_list_remove(&hold->link);
    free(hold);
}

static int on_ready(int fd, uint32_t mask, void *user)
{
    struct hold hold = *(struct hold *)user;
    free_hold(user);
    wlr_surface_unlock_cached(hold.surface, hold.commit);
    return 0;
}

/* If this fails, the picture is still right, as the frame waits. */
static void add_hold(struct surface *surface, int fd)
{
    struct hold *hold = malloc(sizeof *hold);
    struct wl_event_loop *loop = wl_display_get_event_loop(surface->server->display);
    struct wl_event_source *source =
        hold ? wl_event_loop_add_fd(loop, fd, WL_EVENT_READABLE, on_ready, hold) : NULL;
    if (!source) {
        free(hold);
        return;
    }
    *hold = (struct hold){.surface = surface->wlr,
                          .source = source,
                          .commit = wlr_surface_lock_pending(surface->wlr)};
    wl_list_insert(&surface->holds, &hold->link);
}

static void on_committing(void *owner, void *event)
{
    struct surface *surface = owner;
    const struct wlr_surface_state *pending = &surface->wlr->pending;
    struct wlr_dmabuf_attributes dmabuf;
    if (!(pending->committed & WLR_SURFACE_STATE_BUFFER) || !pending->buffer ||
        !wlr_buffer_get_dmabuf(pending->buffer, &dmabuf))
        return;
    /* A DMA-BUF is readable once all who write it have finished. */
    for (int i = 0; i < dmabuf.n_planes; i++) {
        if (poll(&(struct pollfd){.fd = dmabuf.fd[i], .events = POLLIN}, 1, 0) == 0)
            add_hold(surface, dmabuf.fd[i]);
    }
}

void holds_init(struct surface *surface)
{
    wl_list_init(&surface->holds);
    struct wl_signal *committing = compat_committing(surface->wlr);
    if (committing)
        hooks_add(&surface->hooks, committing, on_committing, surface);
}

void holds_finish(struct surface *surface)
{
    struct hold *hold, *next;
    wl_list_for_each_safe (hold, next, &surface->holds, link)
        free_hold(hold);
}
