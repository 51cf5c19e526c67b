/* An output's frames: when one starts, whether it needs drawing, and how it gets to the display. */
#include "output.h"
#include "report.h"
#include "surface.h"

#include <unistd.h>

#include <wlr/backend/drm.h>
#include <wlr/backend/x11.h>

enum {
    MOST_TRIES = 30 /* to show a frame, a refresh apart */
};

static void plan(struct output *output);

static struct wl_event_loop *loop_of(struct output *output)
{
    return wl_display_get_event_loop(output->server->display);
}

static void remove_source(struct wl_event_source **source)
{
    if (*source)
        wl_event_source_remove(*source);
    *source = NULL;
}

static bool fail(struct output *output, const sco_error *error)
{
    if (!device_survives(&output->server->device, error))
        server_end(output->server, STATUS_DEVICE);
    return false;
}

static int on_gpu_done(int fd, uint32_t mask, void *user)
{
    struct output *output = user;
    remove_source(&output->gpu_done);
    pacing_record(&output->pacing, sco_now() - output->started);

    /* The fd does not say whether the work failed. If so, the display has been given rubbish. */
    sco_gpu *gpu = output->server->device.gpu;
    sco_error error;
    bool is_done = sco_gpu_wait(gpu, output->ticket, &error) || fail(output, &error);
    if (!is_done || sco_gpu_failed_frames(gpu) != output->failed_frames)
        outputs_schedule(output->server);
    plan(output);
    return 0;
}

/* The next frame waits for this in the event loop, and so never in sco_frame_begin. */
static void watch_gpu(struct output *output)
{
    sco_gpu *gpu = output->server->device.gpu;
    output->ticket = sco_gpu_ticket(gpu);
    output->failed_frames = sco_gpu_failed_frames(gpu);
    int fd = sco_gpu_completion_fd(gpu, output->ticket, NULL);
    if (fd < 0) {
        if (sco_gpu_loss(gpu))
            outputs_schedule(output->server);
        return;
    }
    output->gpu_done =
        wl_event_loop_add_fd(loop_of(output), fd, WL_EVENT_READABLE, on_gpu_done, output);
    close(fd); /* the loop has a copy */
}

static bool draw(struct output *output, struct wlr_buffer *buffer)
{
    struct wlr_renderer *renderer = output->server->device.renderer;
    sco_composer *composer = output->painter->composer;
    sco_error error;
    const sco_wlr_frame *frame = sco_wlr_frame_begin(renderer, buffer, composer, &error);
    if (!frame)
        return fail(output, &error);
    sco_damage drawn =
        sco_composer_draw(composer, frame->frame,
                          SCO_COMPOSE_DESC(.target = frame->target, .age = frame->age,
                                           .ignores_alpha = frame->ignores_alpha));
    if (output->server->options->verbose) {
        long pixels = 0;
        for (size_t i = 0; i < drawn.count; i++)
            pixels += (long)drawn.rects[i].width * drawn.rects[i].height;
        report("%s draws %ld pixels", output->wlr->name, pixels);
    }
    return sco_wlr_frame_submit(renderer, &drawn, &error) || fail(output, &error);
}

/* `changed` is what differs from the last frame. An older buffer needs more than that drawn. */
static bool show(struct output *output, sco_damage changed)
{
    struct wlr_output *wlr = output->wlr;
    pixman_region32_t damage;
    pixman_region32_init(&damage);
    for (const sco_rect *r = changed.rects; changed.count--; r++)
        pixman_region32_union_rect(&damage, &damage, r->x, r->y, r->width, r->height);
    if (output->is_stale)
        pixman_region32_union_rect(&damage, &damage, 0, 0, wlr->width, wlr->height);

    bool is_shown = false;
    struct wlr_buffer *buffer = compat_next_buffer(wlr);
    if (buffer && draw(output, buffer)) {
        watch_gpu(output);
        is_shown = compat_show_buffer(wlr, buffer, &damage);
    } else if (buffer) {
        compat_drop_buffer(wlr, buffer);
    }
    pixman_region32_fini(&damage);
    output->is_stale = !is_shown;
    if (is_shown)
        output->tries = 0;
    return is_shown;
}

/* No frame event follows a frame that was not shown, and no other change need come. */
static void try_again(struct output *output)
{
    if (output->tries == MOST_TRIES)
        return;
    if (++output->tries == MOST_TRIES) {
        report("%s has taken none of %d frames; the next change will try again", output->wlr->name,
               MOST_TRIES);
        return;
    }
    output->is_wanted = true;
    plan(output);
}

static void run_frame(struct output *output)
{
    struct wlr_output *wlr = output->wlr;
    if (wlr->frame_pending) /* wlroots has made a commit of its own; on_frame will follow */
        return;
    output->is_wanted = false;
    if (!device_revive(&output->server->device)) {
        server_end(output->server, STATUS_DEVICE);
        return;
    }
    output->started = sco_now();

    layers_list(output);
    sco_damage changed = {0};
    sco_error error;
    if (!sco_composer_end(output->painter->composer, &changed, &error))
        fail(output, &error); /* the other layers can still be drawn */

    /* wlroots needs a frame for a screenshot, for example, even if nothing has changed. */
    bool is_needed = changed.count || wlr->needs_frame || output->is_stale;
    feedback_collect(output, is_needed);
    if (!is_needed || !show(output, changed)) {
        feedback_cancel(output);
        pacing_skip(&output->pacing, output->started);
    }
    if (output->is_stale)
        try_again(output);
    sights_send_frame_done(output);
}

static int on_timer(void *user)
{
    struct output *output = user;
    remove_source(&output->start);
    run_frame(output);
    return 0;
}

static void on_idle(void *user)
{
    struct output *output = user;
    output->start = NULL; /* an idle source removes itself */
    run_frame(output);
}

static void plan(struct output *output)
{
    struct wlr_output *wlr = output->wlr;
    struct server *server = output->server;
    bool is_busy = output->start || output->gpu_done || wlr->frame_pending;
    bool is_off =
        !wlr->enabled || server->is_ending || (server->session && !server->session->active);
    if (!output->is_wanted || is_busy || is_off)
        return;

    output->pacing.period = 1000000000000u / (wlr->refresh > 0 ? wlr->refresh : 60000);
    uint64_t now = sco_now();
    int milliseconds = (int)((pacing_start(&output->pacing, now) - now + 999999) / 1000000);
    if (!milliseconds)
        output->start = wl_event_loop_add_idle(loop_of(output), on_idle, output);
    else if ((output->start = wl_event_loop_add_timer(loop_of(output), on_timer, output)))
        wl_event_source_timer_update(output->start, milliseconds);
}

static void on_change(void *owner, void *event)
{
    struct output *output = owner;
    output->is_wanted = true;
    plan(output);
}

/* The display is ready for another frame. */
static void on_frame(void *owner, void *event)
{
    struct output *output = owner;
    output->is_wanted |= output->wlr->needs_frame;
    plan(output);
}

static void on_present(void *owner, void *data)
{
    struct output *output = owner;
    const struct wlr_output_event_present *event = data;
    /* A nested output's deadline is some unknown time before its host's. */
    if (event->presented && wlr_output_is_drm(output->wlr))
        output->pacing.vblank = event->when->tv_sec * 1000000000ull + event->when->tv_nsec;
    /* The X11 back end numbers a commit before it has been counted. */
    feedback_resolve(output, event->commit_seq + wlr_output_is_x11(output->wlr), event);
}

/* Another session has had the display. */
static void on_session(void *owner, void *event)
{
    struct output *output = owner;
    output->is_stale = true;
    output->tries = 0;
    on_change(output, NULL);
}

void frames_init(struct output *output)
{
    struct wlr_output *wlr = output->wlr;
    hooks_add(&output->hooks, &wlr->events.frame, on_frame, output);
    hooks_add(&output->hooks, &wlr->events.present, on_present, output);
    hooks_add(&output->hooks, &wlr->events.needs_frame, on_change, output);
    hooks_add(&output->hooks, &wlr->events.damage, on_change, output); /* from the cursor */
    if (output->server->session)
        hooks_add(&output->hooks, &output->server->session->events.active, on_session, output);
}

void frames_finish(struct output *output)
{
    remove_source(&output->start);
    remove_source(&output->gpu_done);
    feedback_finish(output);
}

void outputs_schedule(struct server *server)
{
    struct output *output;
    wl_list_for_each (output, &server->outputs, link)
        on_change(output, NULL);
}
