/* The client of churn.sh: opens and closes windows, and weighs its parent's memory. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <xdg-shell-client.h>

enum {
    AT_ONCE = 20,
    WARM_UP = 500,
    WINDOWS = 10000,
    LARGEST = 160, /* pixels a side */
};

struct desktop {
    struct wl_display *display;
    struct wl_compositor *compositor;
    struct wl_shm *shm;
    struct xdg_wm_base *shell;
    int pixels; /* a file that all of the pools map */
    int shown;
};

struct window {
    struct wl_surface *surface;
    struct xdg_surface *xdg;
    struct xdg_toplevel *toplevel;
    struct wl_buffer *buffer;
    bool is_configured;
};

static void require(bool ok, const char *what)
{
    if (!ok) {
        fprintf(stderr, "bench-churn: cannot %s\n", what);
        exit(1);
    }
}

static void on_global(void *user, struct wl_registry *registry, uint32_t name, const char *type,
                      uint32_t version)
{
    struct desktop *desktop = user;
    if (!strcmp(type, "wl_compositor"))
        desktop->compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 1);
    else if (!strcmp(type, "wl_shm"))
        desktop->shm = wl_registry_bind(registry, name, &wl_shm_interface, 1);
    else if (!strcmp(type, "xdg_wm_base"))
        desktop->shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
}

static void on_configure(void *user, struct xdg_surface *xdg, uint32_t serial)
{
    struct window *window = user;
    xdg_surface_ack_configure(xdg, serial);
    window->is_configured = true;
}

static void on_shown(void *user, struct wl_callback *callback, uint32_t time)
{
    struct desktop *desktop = user;
    wl_callback_destroy(callback);
    desktop->shown++;
}

static void dispatch(struct desktop *desktop)
{
    require(wl_display_dispatch(desktop->display) >= 0, "talk to the compositor");
}

/* Sizes vary, so that freed memory is not simply the right size for the next. */
static void open_window(struct desktop *desktop, struct window *window, int number)
{
    static const struct xdg_surface_listener configured = {on_configure};
    static const struct wl_callback_listener shown = {on_shown};
    *window = (struct window){.surface = wl_compositor_create_surface(desktop->compositor)};
    window->xdg = xdg_wm_base_get_xdg_surface(desktop->shell, window->surface);
    xdg_surface_add_listener(window->xdg, &configured, window);
    window->toplevel = xdg_surface_get_toplevel(window->xdg);
    wl_surface_commit(window->surface);
    while (!window->is_configured)
        dispatch(desktop);

    int width = LARGEST - number * 7 % 101;
    int height = LARGEST - number * 11 % 103;
    uint32_t format = number % 4 ? WL_SHM_FORMAT_XRGB8888 : WL_SHM_FORMAT_ARGB8888;
    struct wl_shm_pool *pool =
        wl_shm_create_pool(desktop->shm, desktop->pixels, width * height * 4);
    window->buffer = wl_shm_pool_create_buffer(pool, 0, width, height, width * 4, format);
    wl_shm_pool_destroy(pool);
    wl_surface_attach(window->surface, window->buffer, 0, 0);
    wl_surface_damage(window->surface, 0, 0, width, height);
    wl_callback_add_listener(wl_surface_frame(window->surface), &shown, desktop);
    wl_surface_commit(window->surface);
}

/* Returns once `total` windows have been in a frame, and all are closed. */
static void churn(struct desktop *desktop, int total)
{
    while (desktop->shown < total) {
        struct window windows[AT_ONCE];
        int first = desktop->shown;
        for (int i = 0; i < AT_ONCE; i++)
            open_window(desktop, &windows[i], first + i);
        while (desktop->shown < first + AT_ONCE)
            dispatch(desktop);
        for (int i = 0; i < AT_ONCE; i++) {
            xdg_toplevel_destroy(windows[i].toplevel);
            xdg_surface_destroy(windows[i].xdg);
            wl_surface_destroy(windows[i].surface);
            wl_buffer_destroy(windows[i].buffer);
        }
    }
    require(wl_display_roundtrip(desktop->display) >= 0, "talk to the compositor");
}

static long resident_kilobytes(void)
{
    sleep(1); /* for the compositor to come to rest */
    char line[256];
    snprintf(line, sizeof line, "/proc/%d/smaps_rollup", (int)getppid());
    FILE *file = fopen(line, "re");
    require(file, "read the compositor's memory");
    long kilobytes = 0;
    while (!kilobytes && fgets(line, sizeof line, file))
        kilobytes = strncmp(line, "Rss:", 4) ? 0 : strtol(line + 4, NULL, 10);
    fclose(file);
    return kilobytes;
}

int main(void)
{
    static const struct wl_registry_listener listener = {on_global};
    struct desktop desktop = {.display = wl_display_connect(NULL)};
    require(desktop.display, "connect to a compositor");
    wl_registry_add_listener(wl_display_get_registry(desktop.display), &listener, &desktop);
    wl_display_roundtrip(desktop.display);
    require(desktop.compositor && desktop.shm && desktop.shell, "find xdg-shell");
    static char grey[LARGEST * LARGEST * 4];
    memset(grey, 0x80, sizeof grey);
    desktop.pixels = memfd_create("pixels", MFD_CLOEXEC);
    require(write(desktop.pixels, grey, sizeof grey) == sizeof grey, "make a buffer");

    for (int done = 0; done <= WINDOWS; done += WINDOWS / 4) {
        churn(&desktop, WARM_UP + done);
        printf("resident %d %ld\n", done, resident_kilobytes());
        fflush(stdout);
    }
    return 0;
}
