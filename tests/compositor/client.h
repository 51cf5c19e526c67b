/* A Wayland client that tests script. It has no listeners: events are kept until asked for. */
#pragma once

#include "support/test.h"

#include <fractional-scale-v1-client.h>
#include <linux-dmabuf-unstable-v1-client.h>
#include <presentation-time-client.h>
#include <primary-selection-unstable-v1-client.h>
#include <viewporter-client.h>
#include <wlr-client.h>
#include <xdg-decoration-unstable-v1-client.h>
#include <xdg-shell-client.h>

/* As 0xAARRGGBB. */
#define RED 0xffe02010u
#define GREEN 0xff10c030u
#define BLUE 0xff2030f0u
#define WHITE 0xffffffffu
#define BLACK 0xff000000u

typedef struct event {
    void *target;
    const char *name; /* NULL if there was no such event */
    /* By position. An array of small numbers becomes a set of bits. */
    int32_t numbers[8];
    void *object;
    char text[64];
} event;

typedef struct client {
    struct wl_display *display;
    struct wl_compositor *compositor;
    struct wl_subcompositor *subcompositor;
    struct wl_shm *shm;
    struct wl_seat *seat;
    struct wl_data_device_manager *data;
    struct zwp_primary_selection_device_manager_v1 *primary;
    struct wp_fractional_scale_manager_v1 *scales;
    struct xdg_wm_base *shell;
    struct wp_viewporter *viewporter;
    struct wp_presentation *presentation;
    struct zxdg_decoration_manager_v1 *decorations;
    struct zwp_linux_dmabuf_v1 *dmabuf;
    struct zwlr_screencopy_manager_v1 *screencopy;
    struct zwlr_virtual_pointer_manager_v1 *pointers;
    struct zwp_virtual_keyboard_manager_v1 *keyboards;
    struct wl_output *outputs[2];
    event events[256];
    size_t event_count;
} client;

client *connect_client(const char *socket);
void disconnect(client *c);
void disconnect_all(void);

/* Keeps the events of an object, and returns it. */
void *watch(client *c, void *object);
/* Returns once the compositor has answered all that was sent. */
void sync_client(client *c);
/* Waits for the next such event; with a NULL name, for any. */
event await(client *c, void *target, const char *name);
/* The last of those that have come, after a sync. */
event latest(client *c, void *target, const char *name);
/* Fails unless the compositor ends the connection with an error about this kind of object. */
void expect_protocol_error(client *c, const char *interface);

typedef struct buffer {
    struct wl_buffer *wl;
    uint32_t *pixels;
    int width;
    int height;
    int fd; /* this and the pixels last until the client disconnects */
} buffer;

/* XRGB8888 if the colour is opaque, and else ARGB8888. */
buffer make_buffer(client *c, int width, int height, uint32_t color);
void fill(buffer b, int x, int y, int width, int height, uint32_t color);
/* Attaches, damages all, commits and syncs. */
void present(client *c, struct wl_surface *surface, struct wl_buffer *wl);
void paint(client *c, struct wl_surface *surface, int width, int height, uint32_t color);

typedef struct window {
    client *client;
    struct wl_surface *surface;
    struct xdg_surface *xdg;
    struct xdg_toplevel *toplevel;
    struct xdg_popup *popup;
    int width;
    int height;
    uint32_t color;
    uint32_t grab_serial; /* if set, its popups take a grab */
} window;

/* Gives it its role, and commits nothing. */
window new_window(client *c, int width, int height, uint32_t color);
/* Takes it as far as the first configure, so that it may be given a buffer. */
window ready_window(client *c);
window open_window(client *c, int width, int height, uint32_t color);
/* Does what the last configure asks, and returns its states as bits. */
uint32_t obey(window *w);
/* Below and to the right of a point of its parent, and slid to fit. */
window open_popup(window *parent, int x, int y, int width, int height, uint32_t color);
struct wl_subsurface *add_subsurface(window *parent, struct wl_surface **surface, int x, int y);
