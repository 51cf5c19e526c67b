#include "client.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static struct connection {
    client client;
    buffer buffers[128];
    size_t buffer_count;
} connections[8];

static void forget(client *c, size_t index)
{
    memmove(&c->events[index], &c->events[index + 1], (--c->event_count - index) * sizeof(event));
}

static int keep_event(const void *user, void *target, uint32_t opcode,
                      const struct wl_message *message, union wl_argument *arguments)
{
    client *c = (client *)user;
    event e = {.target = target, .name = message->name};
    int i = 0;
    for (const char *type = message->signature; *type; type++) {
        if (strchr("iufh", *type)) {
            e.numbers[i] = arguments[i].i;
        } else if (*type == 's' && arguments[i].s) {
            snprintf(e.text, sizeof e.text, "%s", arguments[i].s);
        } else if (*type == 'o' || *type == 'n') {
            e.object = *type == 'n' ? watch(c, arguments[i].o) : arguments[i].o;
        } else if (*type == 'a') {
            for (size_t k = 0; k < arguments[i].a->size / 4; k++)
                e.numbers[i] |= 1 << ((uint32_t *)arguments[i].a->data)[k] % 31;
        }
        i += *type >= 'a';
    }
    if (!strcmp(e.name, "keymap"))
        close(e.numbers[1]);
    if (c->event_count == COUNT_OF(c->events))
        forget(c, 0);
    c->events[c->event_count++] = e;
    return 0;
}

void *watch(client *c, void *object)
{
    wl_proxy_add_dispatcher(object, keep_event, c, NULL);
    return object;
}

static event take(client *c, void *target, const char *name)
{
    for (size_t i = 0; i < c->event_count; i++) {
        event e = c->events[i];
        if (e.target == target && (!name || !strcmp(e.name, name))) {
            forget(c, i);
            return e;
        }
    }
    return (event){0};
}

/* The name is NULL if the connection has ended. */
static event try_await(client *c, void *target, const char *name)
{
    for (;;) {
        event e = take(c, target, name);
        if (e.name)
            return e;
        wl_display_flush(c->display);
        struct pollfd socket = {.fd = wl_display_get_fd(c->display), .events = POLLIN};
        if (poll(&socket, 1, 60000) != 1)
            fail_msg("no '%s' came for a %s", name ? name : "event", wl_proxy_get_class(target));
        if (wl_display_dispatch(c->display) < 0)
            return e;
    }
}

event await(client *c, void *target, const char *name)
{
    event e = try_await(c, target, name);
    if (!e.name)
        fail_msg("the connection ended: %s", strerror(wl_display_get_error(c->display)));
    return e;
}

/* Twice, because wlroots sends configures when it is next idle. */
static bool try_sync(client *c)
{
    bool ok = true;
    for (int i = 0; i < 2 && ok; i++) {
        struct wl_callback *callback = watch(c, wl_display_sync(c->display));
        ok = try_await(c, callback, "done").name;
        wl_callback_destroy(callback);
    }
    return ok;
}

void sync_client(client *c)
{
    assert_true(try_sync(c));
}

event latest(client *c, void *target, const char *name)
{
    sync_client(c);
    event last = {0};
    for (event e; (e = take(c, target, name)).name;)
        last = e;
    return last;
}

void expect_protocol_error(client *c, const char *interface)
{
    assert_false(try_sync(c));
    const struct wl_interface *culprit = NULL;
    wl_display_get_protocol_error(c->display, &culprit, NULL);
    assert_non_null(culprit);
    if (!strstr(interface, culprit->name))
        fail_msg("the error is about a %s, not a %s", culprit->name, interface);
    disconnect(c);
}

static void bind_global(client *c, struct wl_registry *registry, event global)
{
#define BIND(field, type, version)                                                            \
    if (!strcmp(global.text, #type) && !c->field) {                                           \
        c->field = wl_registry_bind(registry, global.numbers[0], &type##_interface, version); \
        return;                                                                               \
    }
    BIND(compositor, wl_compositor, 4)
    BIND(subcompositor, wl_subcompositor, 1)
    BIND(shm, wl_shm, 1)
    BIND(seat, wl_seat, 5)
    BIND(data, wl_data_device_manager, 3)
    BIND(primary, zwp_primary_selection_device_manager_v1, 1)
    BIND(scales, wp_fractional_scale_manager_v1, 1)
    BIND(shell, xdg_wm_base, 1)
    BIND(viewporter, wp_viewporter, 1)
    BIND(presentation, wp_presentation, 1)
    BIND(decorations, zxdg_decoration_manager_v1, 1)
    BIND(dmabuf, zwp_linux_dmabuf_v1, 3)
    BIND(screencopy, zwlr_screencopy_manager_v1, 1)
    BIND(pointers, zwlr_virtual_pointer_manager_v1, 1)
    BIND(keyboards, zwp_virtual_keyboard_manager_v1, 1)
    BIND(outputs[0], wl_output, 2)
    BIND(outputs[1], wl_output, 2)
}

/* The tests provoke errors on purpose. */
static void say_nothing(const char *format, va_list arguments)
{
}

client *connect_client(const char *socket)
{
    wl_log_set_handler_client(say_nothing);
    size_t slot = 0;
    while (connections[slot].client.display)
        assert_true(++slot < COUNT_OF(connections));
    client *c = &connections[slot].client;
    c->display = wl_display_connect(socket);
    assert_non_null(c->display);
    struct wl_registry *registry = watch(c, wl_display_get_registry(c->display));
    sync_client(c);
    for (event e; (e = take(c, registry, "global")).name;)
        bind_global(c, registry, e);
    sync_client(c);
    return c;
}

void disconnect(client *c)
{
    struct connection *connection = (struct connection *)c;
    for (size_t i = 0; i < connection->buffer_count; i++) {
        buffer b = connection->buffers[i];
        munmap(b.pixels, (size_t)b.width * b.height * 4);
        close(b.fd);
    }
    if (c->display)
        wl_display_disconnect(c->display);
    memset(connection, 0, sizeof *connection);
}

void disconnect_all(void)
{
    for (size_t i = 0; i < COUNT_OF(connections); i++)
        disconnect(&connections[i].client);
}

buffer make_buffer(client *c, int width, int height, uint32_t color)
{
    struct connection *connection = (struct connection *)c;
    assert_true(connection->buffer_count < COUNT_OF(connection->buffers));
    int size = width * height * 4;
    buffer b = {.width = width, .height = height, .fd = memfd_create("buffer", MFD_CLOEXEC)};
    assert_int_equal(ftruncate(b.fd, size), 0);
    b.pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, b.fd, 0);
    assert_true(b.pixels != MAP_FAILED);
    fill(b, 0, 0, width, height, color);
    struct wl_shm_pool *pool = wl_shm_create_pool(c->shm, b.fd, size);
    uint32_t format = color >> 24 == 255 ? WL_SHM_FORMAT_XRGB8888 : WL_SHM_FORMAT_ARGB8888;
    b.wl = wl_shm_pool_create_buffer(pool, 0, width, height, width * 4, format);
    wl_shm_pool_destroy(pool);
    return connection->buffers[connection->buffer_count++] = b;
}
