#include "server.h"

#include "output.h"
#include "report.h"
#include "surface.h"
#include "window.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <wlr/backend/headless.h>
#include <wlr/backend/multi.h>
#include <wlr/types/wlr_screencopy_v1.h>
#include <wlr/types/wlr_viewporter.h>
#include <wlr/types/wlr_xdg_output_v1.h>

/* wlroots takes the first of Wayland, X11 and DRM that the environment leads to. Naming one in
 * WLR_BACKENDS would be simpler, but 0.15 then aborts if it cannot be opened. */
static void choose_backend(const char *name)
{
    unsetenv("WLR_BACKENDS");
    if (!strcmp(name, "headless")) {
        setenv("WLR_BACKENDS", name, true);
    } else if (!strcmp(name, "wayland")) {
        setenv("WAYLAND_DISPLAY", "wayland-0", false);
    } else {
        unsetenv("WAYLAND_DISPLAY");
        unsetenv("WAYLAND_SOCKET");
        if (!strcmp(name, "x11"))
            setenv("DISPLAY", "", false);
        else
            unsetenv("DISPLAY");
    }
}

/* wlroots' variables are removed again, so that the command does not inherit them. */
static bool create_backend(struct server *server)
{
    static const char *const counts[] = {"WLR_HEADLESS_OUTPUTS", "WLR_WL_OUTPUTS",
                                         "WLR_X11_OUTPUTS"};
    const struct options *options = server->options;
    if (options->backend)
        choose_backend(options->backend);
    char count[16];
    snprintf(count, sizeof count, "%d", options->outputs);
    for (int i = 0; i < 3 && options->outputs; i++)
        setenv(counts[i], count, true);

    server->backend = compat_backend(server->display, &server->session);

    unsetenv("WLR_BACKENDS");
    for (int i = 0; i < 3; i++)
        unsetenv(counts[i]);
    return server->backend || report_failure("cannot open a display (try --backend headless)");
}

static void note_if_headless(struct wlr_backend *backend, void *is_headless)
{
    *(bool *)is_headless &= wlr_backend_is_headless(backend);
}

static void on_new_output(void *server, void *output)
{
    output_add(server, output);
}

static void on_new_surface(void *server, void *surface)
{
    surface_add(server, surface);
}

static void on_new_decoration(void *server, void *decoration)
{
    decoration_add(decoration);
}

static void on_layout_change(void *server, void *event)
{
    windows_fit(server);
    seat_refocus_soon(server);
    outputs_schedule(server);
}

static bool create_globals(struct server *server)
{
    struct wl_display *display = server->display;
    struct wlr_compositor *compositor = compat_compositor(display, server->device.renderer);
    struct wlr_xdg_decoration_manager_v1 *decorations =
        wlr_xdg_decoration_manager_v1_create(display);
    server->layout = compat_layout(display);
    server->presentation = wlr_presentation_create(display, server->backend);
    if (!compositor || !decorations || !server->layout || !server->presentation)
        return false;

    struct hooks *hooks = &server->hooks;
    hooks_add(hooks, &server->backend->events.new_output, on_new_output, server);
    hooks_add(hooks, &server->layout->events.change, on_layout_change, server);
    hooks_add(hooks, &compositor->events.new_surface, on_new_surface, server);
    hooks_add(hooks, &decorations->events.new_toplevel_decoration, on_new_decoration, server);

    /* With no display there is no other input, and nobody's typing to interfere with. */
    bool is_headless = true;
    wlr_multi_for_each_backend(server->backend, note_if_headless, &is_headless);

    /* The renderer brings wl_shm, and linux-dmabuf if the device can import. */
    return wlr_renderer_init_wl_display(server->device.renderer, display) &&
           compat_shell(display) && wlr_viewporter_create(display) &&
           wlr_screencopy_manager_v1_create(display) &&
           wlr_xdg_output_manager_v1_create(display, server->layout) &&
           seat_init(server, server->options->virtual_input || is_headless);
}

/* Closed windows leave empty blocks, and holes in the heaps, which would stay resident. */
static int tidy(void *user)
{
    const struct server *server = user;
    sco_gpu_trim(server->device.gpu);
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
    malloc_trim(0);
    if (server->options->verbose) {
        struct mallinfo2 heaps = mallinfo2();
        report("%zu kB are allocated", (heaps.uordblks + heaps.hblkhd) / 1024);
    }
#endif
    return 0;
}

void server_tidy_soon(struct server *server)
{
    if (!server->tidying)
        server->tidying =
            wl_event_loop_add_timer(wl_display_get_event_loop(server->display), tidy, server);
    if (server->tidying)
        wl_event_source_timer_update(server->tidying, 500);
}

static bool start(struct server *server)
{
    if (!create_backend(server) || !device_init(&server->device, server->backend, server->options))
        return false;
    if (!create_globals(server))
        return report_failure("cannot set up the Wayland protocols");
    if (!wlr_backend_start(server->backend))
        return report_failure("cannot start the back end");
    return !server->is_ending;
}

bool server_init(struct server *server, const struct options *options, struct wl_display *display)
{
    *server = (struct server){.options = options, .display = display};
    wl_list_init(&server->outputs);
    wl_list_init(&server->windows);
    if (!start(server))
        server_end(server, STATUS_DEVICE);
    return !server->is_ending;
}

void server_end(struct server *server, int status)
{
    if (!server->is_ending)
        server->status = status;
    server->is_ending = true;
    wl_display_terminate(server->display);
}

void server_finish(struct server *server)
{
    server->is_ending = true;
    wl_display_destroy_clients(server->display);
    if (server->tidying)
        wl_event_source_remove(server->tidying);
    hooks_clear(&server->hooks);
    hooks_clear(&server->seat_hooks);
    if (server->backend)
        wlr_backend_destroy(server->backend); /* with the outputs and input devices */
    seat_finish(server);
    if (server->layout)
        wlr_output_layout_destroy(server->layout);
    wl_display_destroy(server->display);
    if (!device_finish(&server->device))
        server->status = STATUS_DEVICE;
}
