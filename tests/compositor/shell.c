/* The part of client.h that draws. */
#include "client.h"

void fill(buffer b, int x, int y, int width, int height, uint32_t color)
{
    for (int i = 0; i < width * height; i++)
        b.pixels[(y + i / width) * b.width + x + i % width] = color;
}

void present(client *c, struct wl_surface *surface, struct wl_buffer *wl)
{
    wl_surface_attach(surface, wl, 0, 0);
    wl_surface_damage_buffer(surface, 0, 0, INT32_MAX, INT32_MAX);
    wl_surface_commit(surface);
    sync_client(c);
}

void paint(client *c, struct wl_surface *surface, int width, int height, uint32_t color)
{
    present(c, surface, make_buffer(c, width, height, color).wl);
}

static window new_surface(client *c, int width, int height, uint32_t color)
{
    window w = {.client = c, .width = width, .height = height, .color = color};
    w.surface = watch(c, wl_compositor_create_surface(c->compositor));
    w.xdg = watch(c, xdg_wm_base_get_xdg_surface(c->shell, w.surface));
    return w;
}

window new_window(client *c, int width, int height, uint32_t color)
{
    window w = new_surface(c, width, height, color);
    w.toplevel = watch(c, xdg_surface_get_toplevel(w.xdg));
    return w;
}

static void acknowledge(window *w)
{
    event configure = latest(w->client, w->xdg, "configure");
    assert_non_null(configure.name);
    xdg_surface_ack_configure(w->xdg, configure.numbers[0]);
}

window ready_window(client *c)
{
    window w = new_window(c, 0, 0, 0);
    wl_surface_commit(w.surface);
    acknowledge(&w);
    return w;
}

uint32_t obey(window *w)
{
    event asked = latest(w->client, w->toplevel, "configure");
    acknowledge(w);
    w->width = asked.numbers[0] ? asked.numbers[0] : w->width;
    w->height = asked.numbers[1] ? asked.numbers[1] : w->height;
    paint(w->client, w->surface, w->width, w->height, w->color);
    return asked.numbers[2];
}

window open_window(client *c, int width, int height, uint32_t color)
{
    window w = new_window(c, width, height, color);
    wl_surface_commit(w.surface);
    obey(&w);
    return w;
}

window open_popup(window *parent, int x, int y, int width, int height, uint32_t color)
{
    client *c = parent->client;
    struct xdg_positioner *rules = xdg_wm_base_create_positioner(c->shell);
    xdg_positioner_set_size(rules, width, height);
    xdg_positioner_set_anchor_rect(rules, x, y, 1, 1);
    xdg_positioner_set_anchor(rules, XDG_POSITIONER_ANCHOR_TOP_LEFT);
    xdg_positioner_set_gravity(rules, XDG_POSITIONER_GRAVITY_BOTTOM_RIGHT);
    xdg_positioner_set_constraint_adjustment(rules,
                                             XDG_POSITIONER_CONSTRAINT_ADJUSTMENT_SLIDE_X |
                                                 XDG_POSITIONER_CONSTRAINT_ADJUSTMENT_SLIDE_Y);
    window w = new_surface(c, width, height, color);
    w.popup = watch(c, xdg_surface_get_popup(w.xdg, parent->xdg, rules));
    if (parent->grab_serial)
        xdg_popup_grab(w.popup, c->seat, parent->grab_serial);
    wl_surface_commit(w.surface);
    acknowledge(&w);
    paint(c, w.surface, width, height, color);
    return w;
}

struct wl_subsurface *add_subsurface(window *parent, struct wl_surface **surface, int x, int y)
{
    client *c = parent->client;
    *surface = wl_compositor_create_surface(c->compositor);
    struct wl_subsurface *sub =
        wl_subcompositor_get_subsurface(c->subcompositor, *surface, parent->surface);
    wl_subsurface_set_position(sub, x, y);
    return sub;
}
