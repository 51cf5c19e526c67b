#include "output.h"

#include "pointer.h"
#include "report.h"
#include "surface.h"

#include <stdlib.h>

#include <wlr/backend/drm.h>

static void destroy(struct output *output)
{
    hooks_clear(&output->hooks);
    frames_finish(output);
    sights_prune(output);
    painter_destroy(output->painter);
    wl_list_remove(&output->link);
    free(output);
}

static void on_destroy(void *owner, void *event)
{
    struct output *output = owner;
    struct server *server = output->server;
    destroy(output);
    /* A monitor may be plugged in again, but a closed window does not come back. */
    if (wl_list_empty(&server->outputs) && !server->session)
        server_end(server, 0);
}

static struct output_setup choose_setup(const struct options *options, struct wlr_output *wlr,
                                        int index)
{
    index = index < MOST_OUTPUTS ? index : MOST_OUTPUTS - 1;
    struct output_setup setup = {.mode = wlr_output_preferred_mode(wlr),
                                 .width = options->width,
                                 .height = options->height,
                                 .scale = options->scales[index],
                                 .transform = options->transforms[index]};
    struct wlr_output_mode *mode;
    wl_list_for_each (mode, &wlr->modes, link) {
        if (mode->width == setup.width && mode->height == setup.height) {
            setup.mode = mode;
            break;
        }
    }
    return setup;
}

/* A display may refuse the layout that GBM likes best, as for want of bandwidth. wlroots would then
 * try an implicit one, but Vulkan cannot draw into that. */
static bool switch_on(struct wlr_output *wlr, const struct output_setup *setup)
{
    if (compat_enable_output(wlr, setup))
        return true;
    compat_forget_buffers(wlr);
    bool is_on =
        sco_wlr_renderer_set_linear(wlr->renderer, true, NULL) && compat_enable_output(wlr, setup);
    sco_wlr_renderer_set_linear(wlr->renderer, false, NULL); /* the output keeps its buffers */
    return is_on;
}

static bool enable(struct output *output)
{
    struct server *server = output->server;
    struct device *device = &server->device;
    struct output_setup setup =
        choose_setup(server->options, output->wlr, wl_list_length(&server->outputs) - 1);
    if (!wlr_output_init_render(output->wlr, device->allocator, device->renderer) ||
        !switch_on(output->wlr, &setup))
        return device_revive(device) && report_failure("cannot switch an output on");
    sco_error error;
    output->painter = painter_create(device, &error);
    if (!output->painter)
        report("%s: %s", output->wlr->name, error.message);
    return output->painter;
}

void output_add(struct server *server, struct wlr_output *wlr)
{
    if (wlr->non_desktop)
        return;
    struct output *output = calloc(1, sizeof *output);
    if (!output) {
        report("%s: out of memory", wlr->name);
        return;
    }
    output->server = server;
    output->wlr = wlr;
    wl_list_init(&output->sights);
    wl_list_init(&output->promises);
    wl_list_insert(server->outputs.prev, &output->link);
    if (!enable(output)) {
        destroy(output);
        if (!wlr_output_is_drm(wlr) ||
            server->device.is_dead) /* or other monitors may still work */
            server_end(server, STATUS_DEVICE);
        return;
    }
    hooks_add(&output->hooks, &wlr->events.destroy, on_destroy, output);
    compat_follow_resizes(wlr, &output->hooks);
    frames_init(output);
    wlr_output_layout_add_auto(server->layout, wlr); /* to the right of the others */
    pointer_add_output(server->pointer, wlr);
}

struct wlr_output *output_near(struct server *server, double x, double y, struct wlr_box *box)
{
    wlr_output_layout_closest_point(server->layout, NULL, x, y, &x, &y);
    struct wlr_output *output = wlr_output_layout_output_at(server->layout, x, y);
    *box = output ? compat_output_box(server->layout, output) : (struct wlr_box){0};
    return output;
}
