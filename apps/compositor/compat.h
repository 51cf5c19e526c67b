/* wlroots, and one spelling for all that differs between its versions. Each version's header also
 * has the types of input events, compat_send_axis and two macros. */
#pragma once

#include "hooks.h"

#include <wlr/backend.h>
#include <wlr/backend/session.h>
#include <wlr/render/allocator.h>
#include <wlr/render/wlr_renderer.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_data_device.h>
#include <wlr/types/wlr_keyboard_group.h>
#include <wlr/types/wlr_output_layout.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_presentation_time.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_virtual_keyboard_v1.h>
#include <wlr/types/wlr_virtual_pointer_v1.h>
#include <wlr/types/wlr_xcursor_manager.h>
#include <wlr/types/wlr_xdg_decoration_v1.h>
#include <wlr/types/wlr_xdg_shell.h>
#include <wlr/util/log.h>

/* With no `mode`, the width and height apply if they are set. */
struct output_setup {
    struct wlr_output_mode *mode;
    int width;
    int height;
    float scale;
    enum wl_output_transform transform;
};

/* Starting. The session is NULL unless the back end drives the hardware. */
static inline struct wlr_backend *compat_backend(struct wl_display *display,
                                                 struct wlr_session **session);
static inline struct wlr_compositor *compat_compositor(struct wl_display *display,
                                                       struct wlr_renderer *renderer);
static inline struct wlr_xdg_shell *compat_shell(struct wl_display *display);
static inline struct wlr_output_layout *compat_layout(struct wl_display *display);

/* Outputs. A NULL output's box is that around all of them. */
static inline struct wlr_box compat_output_box(struct wlr_output_layout *layout,
                                               struct wlr_output *output);
static inline bool compat_enable_output(struct wlr_output *output,
                                        const struct output_setup *setup);
/* After a failure to enable it, so that the next try picks a format afresh. */
static inline void compat_forget_buffers(struct wlr_output *output);
/* Lets the window that holds a nested output resize it. */
static inline void compat_follow_resizes(struct wlr_output *output, struct hooks *hooks);
/* The buffer to draw next, or NULL. It must then be shown or dropped. */
static inline struct wlr_buffer *compat_next_buffer(struct wlr_output *output);
static inline bool compat_show_buffer(struct wlr_output *output, struct wlr_buffer *buffer,
                                      pixman_region32_t *damage);
static inline void compat_drop_buffer(struct wlr_output *output, struct wlr_buffer *buffer);

/* Surfaces. The signal comes when a subsurface or popup goes without a commit. It may be NULL. */
static inline struct wl_signal *compat_vanishing(struct wlr_surface *surface);
/* It comes before a commit is applied, while that can still be held back. It may be NULL. */
static inline struct wl_signal *compat_committing(struct wlr_surface *surface);
static inline void compat_prefer_scale(struct wlr_surface *surface, float scale);
static inline struct wlr_presentation_feedback *
compat_take_feedback(struct wlr_presentation *presentation, struct wlr_surface *surface);

/* The shell. The first two return NULL for a surface that has no such role. */
static inline struct wlr_xdg_toplevel *compat_toplevel_of(struct wlr_surface *surface);
static inline struct wlr_xdg_popup *compat_popup_of(struct wlr_surface *surface);
static inline struct wl_signal *compat_toplevel_end(struct wlr_xdg_toplevel *toplevel);
static inline bool compat_is_parent(struct wlr_xdg_toplevel *parent,
                                    struct wlr_xdg_toplevel *child);
static inline struct wlr_xdg_surface *
compat_decorated(struct wlr_xdg_toplevel_decoration_v1 *decoration);
static inline bool compat_is_mapped(struct wlr_xdg_surface *xdg);
static inline bool compat_may_configure(struct wlr_xdg_surface *xdg);

/* Input. A NULL name hides the cursor. */
static inline struct wlr_keyboard *compat_keyboard(struct wlr_input_device *device);
static inline struct wlr_input_device *compat_group_device(struct wlr_keyboard_group *group);
static inline struct wlr_input_device *compat_virtual_keyboard(struct wlr_virtual_keyboard_v1 *v);
static inline struct wlr_input_device *compat_virtual_pointer(struct wlr_virtual_pointer_v1 *v);
static inline const char *compat_output_name(struct wlr_input_device *pointer);
static inline void compat_use_keyboard(struct wlr_seat *seat, struct wlr_input_device *device);
static inline void compat_name_cursor(struct wlr_cursor *cursor, struct wlr_xcursor_manager *theme,
                                      const char *name);

#if SCORIA_WLROOTS_MINOR == 15
#include "wlroots_0_15.h"
#else
#include "wlroots_0_18.h"
#endif
