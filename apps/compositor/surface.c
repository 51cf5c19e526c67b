#include "surface.h"

#include "window.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

static void update_scale(struct surface *surface)
{
    float scale = 0;
    struct sight *sight;
    wl_list_for_each (sight, &surface->sights, surface_link) {
        if (sight->is_on)
            scale = fmaxf(scale, sight->output->wlr->scale);
    }
    if (scale > 0)
        compat_prefer_scale(surface->wlr, scale);
}

static void free_sight(struct sight *sight)
{
    wl_list_remove(&sight->surface_link);
    wl_list_remove(&sight->output_link);
    pixman_region32_fini(&sight->damage);
    free(sight);
}

static void set_on(struct sight *sight, bool is_on)
{
    if (sight->is_on == is_on)
        return;
    sight->is_on = is_on;
    if (is_on)
        wlr_surface_send_enter(sight->surface->wlr, sight->output->wlr);
    else
        wlr_surface_send_leave(sight->surface->wlr, sight->output->wlr);
    update_scale(sight->surface);
}

static struct sight *find_or_add_sight(struct output *output, struct surface *surface)
{
    struct sight *sight;
    wl_list_for_each (sight, &surface->sights, surface_link) {
        if (sight->output == output)
            return sight;
    }
    sight = malloc(sizeof *sight);
    if (!sight)
        return NULL;
    /* It needs no damage yet: to the composer, all of a new layer is new. */
    *sight = (struct sight){.surface = surface, .output = output};
    pixman_region32_init(&sight->damage);
    wl_list_insert(&surface->sights, &sight->surface_link);
    wl_list_insert(&output->sights, &sight->output_link);
    return sight;
}

struct sight *sight_keep(struct output *output, struct surface *surface, bool is_on)
{
    struct sight *sight = find_or_add_sight(output, surface);
    if (!sight)
        return NULL;
    sight->is_listed = true;
    sight->is_behind = false;
    set_on(sight, is_on);
    return sight;
}

void sights_prune(struct output *output)
{
    struct sight *sight, *next;
    wl_list_for_each_safe (sight, next, &output->sights, output_link) {
        if (sight->is_listed) {
            sight->is_listed = false;
            continue;
        }
        set_on(sight, false);
        free_sight(sight);
    }
}

void sights_send_frame_done(struct output *output)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    struct sight *sight;
    wl_list_for_each (sight, &output->sights, output_link) {
        if (sight->is_on)
            wlr_surface_send_frame_done(sight->surface->wlr, &now);
    }
}

struct wlr_texture *surface_texture(struct wlr_surface *wlr)
{
    /* After a failed upload, wlroots keeps the old texture with the new buffer's size. */
    struct wlr_texture *texture = wlr_surface_get_texture(wlr);
    bool fits = texture && (int)texture->width == wlr->current.buffer_width &&
                (int)texture->height == wlr->current.buffer_height;
    return fits ? texture : NULL;
}

/* What wlroots lets through but cannot be drawn. NULL if all is well. */
static const char *find_fault(struct surface *surface)
{
    const struct wlr_surface_state *state = &surface->wlr->current;
    int most_texels = (int)sco_gpu_info(surface->server->device.gpu)->max_image_size;
    if (state->buffer_width > most_texels || state->buffer_height > most_texels)
        return "the buffer is larger than the device's images may be";
    if (state->width > MOST_UNITS || state->height > MOST_UNITS)
        return "the surface is larger than the compositor allows";
    struct wlr_fbox crop;
    wlr_surface_get_buffer_source_box(surface->wlr, &crop);
    if (state->buffer_width && (crop.x < 0 || crop.x + crop.width > state->buffer_width ||
                                crop.y < 0 || crop.y + crop.height > state->buffer_height))
        return "the viewport's source lies outside the buffer";
    return NULL;
}

static void add_damage(struct sight *sight, pixman_region32_t *damage)
{
    sight->is_behind = true;
    pixman_region32_union(&sight->damage, &sight->damage, damage);
    if (pixman_region32_n_rects(&sight->damage) > MOST_RECTS) {
        pixman_box32_t around = *pixman_region32_extents(&sight->damage);
        pixman_region32_reset(&sight->damage, &around);
    }
}

static void on_vanish(void *owner, void *event)
{
    struct surface *surface = owner;
    hooks_clear(&surface->role_hooks);
    seat_refocus_soon(surface->server);
    outputs_schedule(surface->server);
}

static void watch_role(struct surface *surface)
{
    struct wl_signal *vanishing = compat_vanishing(surface->wlr);
    if (vanishing && !surface->role_hooks.count)
        hooks_add(&surface->role_hooks, vanishing, on_vanish, surface);
}

static void on_new_subsurface(void *owner, void *event)
{
    struct wlr_subsurface *subsurface = event;
    if (subsurface->surface->data)
        watch_role(subsurface->surface->data);
}

static void on_commit(void *owner, void *event)
{
    struct surface *surface = owner;
    struct wlr_surface *wlr = surface->wlr;
    const char *fault = find_fault(surface);
    if (fault) {
        wl_resource_post_error(wlr->resource, WL_SURFACE_ERROR_INVALID_SIZE, "%s", fault);
        return;
    }
    surface->offset_x += wlr->current.dx;
    surface->offset_y += wlr->current.dy;
    struct sight *sight;
    wl_list_for_each (sight, &surface->sights, surface_link)
        add_damage(sight, &wlr->buffer_damage);
    watch_role(surface);

    struct wlr_xdg_toplevel *toplevel = compat_toplevel_of(wlr);
    struct wlr_xdg_popup *popup = compat_popup_of(wlr);
    if (toplevel)
        window_commit(surface, toplevel);
    else if (popup)
        popup_commit(surface->server, popup);
    seat_refocus_soon(surface->server);
    outputs_schedule(surface->server);
}

static void on_destroy(void *owner, void *event)
{
    struct surface *surface = owner;
    window_destroy(surface->window);
    struct sight *sight, *next;
    wl_list_for_each_safe (sight, next, &surface->sights, surface_link)
        free_sight(sight);
    holds_finish(surface);
    hooks_clear(&surface->hooks);
    hooks_clear(&surface->role_hooks);
    seat_refocus_soon(surface->server);
    outputs_schedule(surface->server);
    surface->wlr->data = NULL;
    free(surface);
}

void surface_add(struct server *server, struct wlr_surface *wlr)
{
    struct surface *surface = wlr->data = malloc(sizeof *surface);
    if (!surface) {
        wl_resource_post_no_memory(wlr->resource);
        return;
    }
    *surface = (struct surface){.server = server, .wlr = wlr, .id = ++server->last_id};
    wl_list_init(&surface->sights);
    holds_init(surface);
    hooks_add(&surface->hooks, &wlr->events.commit, on_commit, surface);
    hooks_add(&surface->hooks, &wlr->events.new_subsurface, on_new_subsurface, surface);
    hooks_add(&surface->hooks, &wlr->events.destroy, on_destroy, surface);
}
