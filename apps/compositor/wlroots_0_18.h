/* compat.h for wlroots 0.18. */
#pragma once

#include <math.h>

#include <wlr/render/swapchain.h>
#include <wlr/types/wlr_fractional_scale_v1.h>
#include <wlr/types/wlr_subcompositor.h>
#include <wlr/util/transform.h>

typedef struct wlr_keyboard_key_event key_event;
typedef struct wlr_pointer_motion_event motion_event;
typedef struct wlr_pointer_motion_absolute_event position_event;
typedef struct wlr_pointer_button_event button_event;
typedef struct wlr_pointer_axis_event axis_event;

/* What wlr_xdg_toplevel_set_size and its like take. */
#define TOPLEVEL(toplevel) (toplevel)
/* The device that a motion or position event came from. */
#define DEVICE_OF(event) (&(event)->pointer->base)

static inline struct wlr_backend *compat_backend(struct wl_display *display,
                                                 struct wlr_session **session)
{
    return wlr_backend_autocreate(wl_display_get_event_loop(display), session);
}

static inline struct wlr_compositor *compat_compositor(struct wl_display *display,
                                                       struct wlr_renderer *renderer)
{
    if (!wlr_subcompositor_create(display) || !wlr_fractional_scale_manager_v1_create(display, 1))
        return NULL;
    return wlr_compositor_create(display, 6, renderer);
}

static inline struct wlr_xdg_shell *compat_shell(struct wl_display *display)
{
    return wlr_xdg_shell_create(display, 2);
}

static inline struct wlr_output_layout *compat_layout(struct wl_display *display)
{
    return wlr_output_layout_create(display);
}

static inline struct wlr_box compat_output_box(struct wlr_output_layout *layout,
                                               struct wlr_output *output)
{
    struct wlr_box box;
    wlr_output_layout_get_box(layout, output, &box);
    return box;
}

static inline bool commit_and_finish(struct wlr_output *output, struct wlr_output_state *state)
{
    bool ok = wlr_output_commit_state(output, state);
    wlr_output_state_finish(state);
    return ok;
}

static inline bool compat_enable_output(struct wlr_output *output, const struct output_setup *setup)
{
    struct wlr_output_state state;
    wlr_output_state_init(&state);
    wlr_output_state_set_enabled(&state, true);
    if (setup->mode)
        wlr_output_state_set_mode(&state, setup->mode);
    else if (setup->width)
        wlr_output_state_set_custom_mode(&state, setup->width, setup->height, 0);
    wlr_output_state_set_scale(&state, setup->scale);
    wlr_output_state_set_transform(&state, setup->transform);
    return commit_and_finish(output, &state);
}

static inline void compat_forget_buffers(struct wlr_output *output)
{
    wlr_swapchain_destroy(output->swapchain);
    output->swapchain = NULL;
}

static inline void grant_state(void *output, void *event)
{
    wlr_output_commit_state(output, ((struct wlr_output_event_request_state *)event)->state);
}

static inline void compat_follow_resizes(struct wlr_output *output, struct hooks *hooks)
{
    hooks_add(hooks, &output->events.request_state, grant_state, output);
}

static inline struct wlr_buffer *compat_next_buffer(struct wlr_output *output)
{
    if (!wlr_output_configure_primary_swapchain(output, NULL, &output->swapchain))
        return NULL;
    return wlr_swapchain_acquire(output->swapchain, NULL);
}

static inline bool compat_show_buffer(struct wlr_output *output, struct wlr_buffer *buffer,
                                      pixman_region32_t *damage)
{
    struct wlr_output_state state;
    wlr_output_state_init(&state);
    wlr_output_state_set_buffer(&state, buffer);
    wlr_output_state_set_damage(&state, damage);
    wlr_buffer_unlock(buffer);
    return commit_and_finish(output, &state);
}

static inline void compat_drop_buffer(struct wlr_output *output, struct wlr_buffer *buffer)
{
    wlr_buffer_unlock(buffer);
}

static inline struct wl_signal *compat_vanishing(struct wlr_surface *surface)
{
    return &surface->events.unmap;
}

static inline struct wl_signal *compat_committing(struct wlr_surface *surface)
{
    return &surface->events.client_commit;
}

static inline void compat_prefer_scale(struct wlr_surface *surface, float scale)
{
    wlr_fractional_scale_v1_notify_scale(surface, scale);
    wlr_surface_set_preferred_buffer_scale(surface, (int32_t)ceilf(scale));
}

static inline struct wlr_presentation_feedback *
compat_take_feedback(struct wlr_presentation *presentation, struct wlr_surface *surface)
{
    return wlr_presentation_surface_sampled(surface);
}

static inline struct wlr_xdg_toplevel *compat_toplevel_of(struct wlr_surface *surface)
{
    return wlr_xdg_toplevel_try_from_wlr_surface(surface);
}

static inline struct wlr_xdg_popup *compat_popup_of(struct wlr_surface *surface)
{
    return wlr_xdg_popup_try_from_wlr_surface(surface);
}

static inline struct wl_signal *compat_toplevel_end(struct wlr_xdg_toplevel *toplevel)
{
    return &toplevel->events.destroy;
}

static inline bool compat_is_parent(struct wlr_xdg_toplevel *parent, struct wlr_xdg_toplevel *child)
{
    return child->parent == parent;
}

static inline struct wlr_xdg_surface *
compat_decorated(struct wlr_xdg_toplevel_decoration_v1 *decoration)
{
    return decoration->toplevel->base;
}

static inline bool compat_is_mapped(struct wlr_xdg_surface *xdg)
{
    return xdg->surface->mapped;
}

static inline bool compat_may_configure(struct wlr_xdg_surface *xdg)
{
    return xdg->initialized;
}

static inline struct wlr_keyboard *compat_keyboard(struct wlr_input_device *device)
{
    return wlr_keyboard_from_input_device(device);
}

static inline struct wlr_input_device *compat_group_device(struct wlr_keyboard_group *group)
{
    return &group->keyboard.base;
}

static inline struct wlr_input_device *compat_virtual_keyboard(struct wlr_virtual_keyboard_v1 *v)
{
    return &v->keyboard.base;
}

static inline struct wlr_input_device *compat_virtual_pointer(struct wlr_virtual_pointer_v1 *v)
{
    return &v->pointer.base;
}

static inline const char *compat_output_name(struct wlr_input_device *pointer)
{
    return wlr_pointer_from_input_device(pointer)->output_name;
}

static inline void compat_use_keyboard(struct wlr_seat *seat, struct wlr_input_device *device)
{
    wlr_seat_set_keyboard(seat, compat_keyboard(device));
}

static inline void compat_send_axis(struct wlr_seat *seat, const axis_event *event)
{
    wlr_seat_pointer_notify_axis(seat, event->time_msec, event->orientation, event->delta,
                                 event->delta_discrete, event->source, event->relative_direction);
}

static inline void compat_name_cursor(struct wlr_cursor *cursor, struct wlr_xcursor_manager *theme,
                                      const char *name)
{
    if (name)
        wlr_cursor_set_xcursor(cursor, theme, name);
    else
        wlr_cursor_unset_image(cursor);
}
