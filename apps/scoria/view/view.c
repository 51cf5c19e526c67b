/* scoria view: start, loop and end. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "figures.h"
#include "output.h"
#include "view/viewer.h"

static const uint64_t toast_nanoseconds = 1800000000;
static const int hidden_milliseconds = 250;
/* A frame that took longer than this does not throw the camera or the animation further. */
static const double longest_flight = 0.25;

/* For a change to the panels alone, which leaves refining be. */
static void repaint(viewer *view)
{
    if (!view->frames_due)
        view->frames_due = 1;
}

void redraw(viewer *view)
{
    resting_disturb(view);
    repaint(view);
}

void show_toast(viewer *view, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(view->toast, sizeof view->toast, format, arguments);
    va_end(arguments);
    make_printable(view->toast);
    view->toast_end = sco_now() + toast_nanoseconds;
    redraw(view);
}

void show_problem(viewer *view, fetch_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(view->problem.message, sizeof view->problem.message, format, arguments);
    va_end(arguments);
    make_printable(view->problem.message);
    view->problem.code = SCO_ERROR_IO;
    view->problem_kind = kind;
    report(STATUS_FILE, "%s", view->problem.message);
    redraw(view);
}

static bool is_counting(const viewer *view)
{
    return view->look.quit_after && view->percent < 0;
}

/* Whether each frame differs from the last with no event between them. */
static bool is_animating(const viewer *view)
{
    return view->controls.held || playback_is_running(&view->play) || view->look.uncapped ||
           is_counting(view);
}

static bool wants_frame(const viewer *view)
{
    return view->shape.size.width && (view->frames_due || is_animating(view));
}

static void take_news(viewer *view)
{
    input_event event;
    while (display_next_event(view->display, 0, &event))
        handle_event(view, &event);
    content_update(view);
    if (view->toast[0] && sco_now() >= view->toast_end) {
        view->toast[0] = '\0';
        repaint(view);
    }
    if (is_animating(view))
        resting_disturb(view);
    else
        resting_update(view);
}

/* Sleeps until there is an event, the toast has had its time, refining begins, or a hidden window
 * is worth another try: no event need tell that it shows again. */
static void rest(viewer *view)
{
    int timeout = -1;
    uint64_t now = sco_now();
    if (view->toast[0])
        timeout = view->toast_end > now ? (int)((view->toast_end - now) / 1000000) + 1 : 0;
    int calm = resting_timeout(view);
    if (calm >= 0 && (timeout < 0 || calm < timeout))
        timeout = calm;
    if (wants_frame(view))
        timeout = hidden_milliseconds;
    input_event event;
    if (display_next_event(view->display, timeout, &event))
        handle_event(view, &event);
}

/* With --quit-after, the figures leave out the first frame, which compiles the pipelines. */
static void count_frame(viewer *view, int *counted)
{
    if (*counted == 0)
        sco_gpu_reset_stats(view->stage.gpu);
    if ((*counted)++ == view->look.quit_after)
        view->is_quitting = true;
}

static exit_status run_loop(viewer *view)
{
    uint64_t last_end = sco_now();
    uint64_t last_flight = last_end;
    int counted = 0;
    while (!view->is_quitting) {
        sco_error error;
        if (!wants_frame(view) && !stage_settle(view, &error))
            return report_device_error(&error);
        if (!wants_frame(view) || view->is_hidden) {
            rest(view);
            last_end = last_flight = sco_now();
        }
        /* Input is read after the pause, so that the frame shows the freshest. */
        if (wants_frame(view))
            sco_window_pace(view->stage.window);
        take_news(view);
        if (view->is_quitting || !wants_frame(view))
            continue;

        uint64_t now = sco_now();
        double seconds = fmin((double)(now - last_flight) / 1e9, longest_flight);
        controls_fly(&view->controls, seconds, &view->rig);
        playback_advance(&view->play, seconds);
        last_flight = now;

        if (!stage_draw(view, &error))
            return report_device_error(&error);
        now = sco_now();
        frame_history *history = &view->history;
        history->milliseconds[history->count++ % HISTORY_SIZE] = (float)(now - last_end) / 1e6f;
        last_end = now;
        if (is_counting(view))
            count_frame(view, &counted);
        if (view->rest.is_refining)
            resting_update(view);
    }
    if (view->look.quit_after && !view->model)
        return STATUS_FILE;
    return figures_save(view->stage.gpu, view->asked->stats);
}

/* The files load while the device starts. */
static exit_status start(viewer *view)
{
    const cli_settings *asked = view->asked;
    sco_error error;
    view->display = display_open(asked->size, &error);
    if (!view->display)
        return report_device_error(&error);
    if (asked->full_screen)
        display_set_full_screen(view->display, true);

    view->watch = watch_create(display_wake, view->display);
    if (!view->watch)
        report(STATUS_DONE, "warning: files that change will not be reloaded: %s", strerror(errno));
    view->loads = (fetcher){view->host, asked, view->watch, display_wake, view->display};
    content_open(view, asked->paths, asked->path_count);
    content_light(view, asked->environment);

    if (!stage_open(view, &error))
        return report_device_error(&error);
    /* In software a step takes so long that the next drag would start late. */
    if (view->look.quality == QUALITY_UNSET &&
        sco_gpu_info(view->stage.gpu)->type != SCO_DEVICE_SOFTWARE)
        view->look.quality = QUALITY_BEST;
    redraw(view);
    return STATUS_DONE;
}

/* For when a load will not stop, and so neither the host nor the display may be freed. */
static _Noreturn void leave_at_once(const viewer *view, exit_status status)
{
    status = save_trace(view->host, view->asked->trace, status);
    fflush(NULL);
    _exit(status);
}

exit_status run_view(const cli_settings *settings, sco_host *host)
{
    viewer view = {.asked = settings, .look = *settings, .host = host};
    /* As the two options that it stands for, so that the keys can change it. */
    if (settings->quality == QUALITY_FAST) {
        view.look.quality = QUALITY_DEFAULT;
        view.look.samples = 1;
        view.look.fxaa = true;
    }
    exit_status status = start(&view);
    if (status == STATUS_DONE)
        status = run_loop(&view);

    bool has_stopped = fetch_stop(&view.loads);
    stage_close(&view.stage);
    if (!has_stopped)
        leave_at_once(&view, status);
    watch_destroy(view.watch);
    display_close(view.display);
    fetch_free(view.model);
    fetch_free(view.light);
    free(view.light_path);
    path_list_clear(&view.dropped);
    playlist_finish(&view.files);
    return status;
}
