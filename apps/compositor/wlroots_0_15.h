/* compat.h for wlroots 0.15. */
#pragma once

typedef struct wlr_event_keyboard_key key_event;
typedef struct wlr_event_pointer_motion motion_event;
typedef struct wlr_event_pointer_motion_absolute position_event;
typedef struct wlr_event_pointer_button button_event;
typedef struct wlr_event_pointer_axis axis_event;

/* What wlr_xdg_toplevel_set_size and its like take. */
#define TOPLEVEL(toplevel) ((toplevel)->base)
/* The device that a motion or position event came from. */
#define DEVICE_OF(event) ((event)->device)

static inline struct wlr_backend *compat_backend(struct wl_display *display,
                                                 struct wlr_session **session)
{
    struct wlr_backend *backend = wlr_backend_autocreate(display);
    *session = backend ? wlr_backend_get_session(backend) : NULL;
    return backend;
}

static inline struct wlr_compositor *compat_compositor(struct wl_display *display,
                                                       struct wlr_renderer *renderer)
{
    return wlr_compositor_create(display, renderer);
}

static inline struct wlr_xdg_shell *compat_shell(struct wl_display *display)
{
    return wlr_xdg_shell_create(display);
}

static inline struct wlr_output_layout *compat_layout(struct wl_display *display)
{
    return wlr_output_layout_create();
}

static inline struct wlr_box compat_output_box(struct wlr_output_layout *layout,
                                               struct wlr_output *output)
{
    const struct wlr_box *box = wlr_output_layout_get_box(layout, output);
    return box ? *box : (struct wlr_box){0};
}

static inline bool compat_enable_output(struct wlr_output *output, const struct output_setup *setup)
{
    wlr_output_enable(output, true);
    if (setup->mode)
        wlr_output_set_mode(output, setup->mode);
    else if (setup->width)
        wlr_output_set_custom_mode(output, setup->width, setup->height, 0);
    wlr_output_set_scale(output, setup->scale);
    wlr_output_set_transform(output, setup->transform);
    return wlr_output_commit(output);
}

/* wlroots exports this, but installs no header for it. */
void wlr_swapchain_destroy(struct wlr_swapchain *swapchain);

static inline void compat_forget_buffers(struct wlr_output *output)
{
    wlr_output_rollback(output);
    wlr_swapchain_destroy(output->swapchain);
    output->swapchain = NULL;
}

static inline void compat_follow_resizes(struct wlr_output *output, struct hooks *hooks)
{
    /* The back ends do it without asking. */
}

static inline struct wlr_buffer *compat_next_buffer(struct wlr_output *output)
{
    return wlr_output_attach_render(output, NULL) ? output->back_buffer : NULL;
}

static inline bool compat_show_buffer(struct wlr_output *output, struct wlr_buffer *buffer,
                                      pixman_region32_t *damage)
{
    wlr_output_set_damage(output, damage);
    if (wlr_output_commit(output))
        return true;
    wlr_output_rollback(output);
    return false;
}

static inline void compat_drop_buffer(struct wlr_output *output, struct wlr_buffer *buffer)
{
    wlr_output_rollback(output);
}

static inline struct wl_signal *compat_vanishing(struct wlr_surface *surface)
{
    struct wlr_xdg_popup *popup = compat_popup_of(surface);
    if (popup && popup->base->added) /* or else its end is not announced */
        return &popup->base->events.destroy;
    struct wlr_subsurface *subsurface =
        wlr_surface_is_subsurface(surface) ? wlr_subsurface_from_wlr_surface(surface) : NULL;
    return subsurface ? &subsurface->events.destroy : NULL;
}

static inline struct wl_signal *compat_committing(struct wlr_surface *surface)
{
    return NULL;
}

static inline void compat_prefer_scale(struct wlr_surface *surface, float scale)
{
    /* Clients go by the outputs that they have entered. */
}

static inline struct wlr_presentation_feedback *
compat_take_feedback(struct wlr_presentation *presentation, struct wlr_surface *surface)
{
    return wlr_presentation_surface_sampled(presentation, surface);
}

static inline struct wlr_xdg_surface *xdg_with_role(struct wlr_surface *surface,
                                                    enum wlr_xdg_surface_role role)
{
    struct wlr_xdg_surface *xdg =
        wlr_surface_is_xdg_surface(surface) ? wlr_xdg_surface_from_wlr_surface(surface) : NULL;
    return xdg && xdg->role == role ? xdg : NULL;
}

static inline struct wlr_xdg_toplevel *compat_toplevel_of(struct wlr_surface *surface)
{
    struct wlr_xdg_surface *xdg = xdg_with_role(surface, WLR_XDG_SURFACE_ROLE_TOPLEVEL);
    return xdg ? xdg->toplevel : NULL;
}

static inline struct wlr_xdg_popup *compat_popup_of(struct wlr_surface *surface)
{
    struct wlr_xdg_surface *xdg = xdg_with_role(surface, WLR_XDG_SURFACE_ROLE_POPUP);
    return xdg ? xdg->popup : NULL;
}

static inline struct wl_signal *compat_toplevel_end(struct wlr_xdg_toplevel *toplevel)
{
    return &toplevel->base->events.destroy;
}

static inline bool compat_is_parent(struct wlr_xdg_toplevel *parent, struct wlr_xdg_toplevel *child)
{
    return child->parent == parent->base;
}

static inline struct wlr_xdg_surface *
compat_decorated(struct wlr_xdg_toplevel_decoration_v1 *decoration)
{
    return decoration->surface;
}

static inline bool compat_is_mapped(struct wlr_xdg_surface *xdg)
{
    return xdg->mapped;
}

static inline bool compat_may_configure(struct wlr_xdg_surface *xdg)
{
    return xdg->added;
}

static inline struct wlr_keyboard *compat_keyboard(struct wlr_input_device *device)
{
    return device->keyboard;
}

static inline struct wlr_input_device *compat_group_device(struct wlr_keyboard_group *group)
{
    return group->input_device;
}

static inline struct wlr_input_device *compat_virtual_keyboard(struct wlr_virtual_keyboard_v1 *v)
{
    return &v->input_device;
}

static inline struct wlr_input_device *compat_virtual_pointer(struct wlr_virtual_pointer_v1 *v)
{
    return &v->input_device;
}

static inline const char *compat_output_name(struct wlr_input_device *pointer)
{
    return pointer->output_name;
}

static inline void compat_use_keyboard(struct wlr_seat *seat, struct wlr_input_device *device)
{
    wlr_seat_set_keyboard(seat, device);
}

static inline void compat_send_axis(struct wlr_seat *seat, const axis_event *event)
{
    wlr_seat_pointer_notify_axis(seat, event->time_msec, event->orientation, event->delta,
                                 event->delta_discrete, event->source);
}

static inline void compat_name_cursor(struct wlr_cursor *cursor, struct wlr_xcursor_manager *theme,
                                      const char *name)
{
    if (name)
        wlr_xcursor_manager_set_cursor_image(theme, name, cursor);
    else
        wlr_cursor_set_image(cursor, NULL, 0, 0, 0, 0, 0, 0);
}
