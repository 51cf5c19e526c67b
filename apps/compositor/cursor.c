/* The cursor's picture: the theme's, or that of the client which has the pointer. */
#include "pointer.h"

#include <stdlib.h>
#include <string.h>

static void forget_picture(struct pointer *pointer)
{
    hooks_clear(&pointer->image_hooks);
    pointer->image = NULL;
    pointer->name = NULL;
}

void cursor_show(struct pointer *pointer, const char *name)
{
    if (name && pointer->name && !strcmp(name, pointer->name))
        return;
    forget_picture(pointer);
    pointer->name = name;
    compat_name_cursor(pointer->cursor, pointer->theme, name);
}

static void on_image_destroy(void *pointer, void *event)
{
    cursor_show(pointer, "left_ptr");
}

/* wlroots does not give this serial out, and on its own sends an enter to a new wl_pointer. */
static void note_enter(void *user, enum wl_protocol_logger_type type,
                       const struct wl_protocol_logger_message *message)
{
    struct pointer *pointer = user;
    if (type == WL_PROTOCOL_LOGGER_EVENT && message->message_opcode == WL_POINTER_ENTER &&
        !strcmp(wl_resource_get_class(message->resource), "wl_pointer"))
        pointer->enter_serial = message->arguments[0].u;
}

static void on_request(void *owner, void *data)
{
    struct pointer *pointer = owner;
    const struct wlr_seat_pointer_request_set_cursor_event *event = data;
    if (event->seat_client != pointer->server->seat->pointer_state.focused_client ||
        event->serial != pointer->enter_serial)
        return;
    forget_picture(pointer);
    pointer->image = event->surface;
    wlr_cursor_set_surface(pointer->cursor, event->surface, event->hotspot_x, event->hotspot_y);
    if (event->surface)
        hooks_add(&pointer->image_hooks, &event->surface->events.destroy, on_image_destroy,
                  pointer);
}

void pointer_add_output(struct pointer *pointer, struct wlr_output *output)
{
    wlr_xcursor_manager_load(pointer->theme, output->scale);
    if (pointer->name)
        compat_name_cursor(pointer->cursor, pointer->theme, pointer->name);
}

bool cursor_init(struct pointer *pointer)
{
    const char *text = getenv("XCURSOR_SIZE");
    long size = text ? strtol(text, NULL, 10) : 0;
    pointer->theme = wlr_xcursor_manager_create(getenv("XCURSOR_THEME"),
                                                size > 0 && size <= 256 ? (uint32_t)size : 24);
    hooks_add(&pointer->hooks, &pointer->server->seat->events.request_set_cursor, on_request,
              pointer);
    pointer->enter_watch =
        wl_display_add_protocol_logger(pointer->server->display, note_enter, pointer);
    return pointer->theme && pointer->enter_watch;
}
