/* Presentation time. wlroots' own helper is not used, because it leaves a client waiting when a
 * commit needs no frame, and on 0.15 when the output is headless. */
#include "output.h"
#include "surface.h"

#include <stdlib.h>

struct promise {
    struct wl_list link;
    struct wlr_presentation_feedback *feedback;
    uint32_t commit; /* the output's */
};

/* Unless it was sent as presented, the client hears that it was discarded. */
static void end(struct promise *promise)
{
    wlr_presentation_feedback_destroy(promise->feedback);
    wl_list_remove(&promise->link);
    free(promise);
}

static bool may_yet_be_shown(struct surface *surface)
{
    struct sight *sight;
    wl_list_for_each (sight, &surface->sights, surface_link) {
        if (sight->is_on && sight->is_behind)
            return true;
    }
    return false;
}

void feedback_collect(struct output *output, bool will_commit)
{
    struct sight *sight;
    wl_list_for_each (sight, &output->sights, output_link) {
        if (!sight->is_on || (!will_commit && may_yet_be_shown(sight->surface)))
            continue;
        struct wlr_presentation_feedback *feedback =
            compat_take_feedback(output->server->presentation, sight->surface->wlr);
        struct promise *promise = feedback ? malloc(sizeof *promise) : NULL;
        if (!promise) {
            wlr_presentation_feedback_destroy(feedback);
            continue;
        }
        *promise = (struct promise){.feedback = feedback, .commit = output->wlr->commit_seq + 1};
        wl_list_insert(output->promises.prev, &promise->link);
    }
}

void feedback_cancel(struct output *output)
{
    struct promise *promise, *next;
    wl_list_for_each_safe (promise, next, &output->promises, link) {
        if (promise->commit == output->wlr->commit_seq + 1)
            end(promise);
    }
}

void feedback_resolve(struct output *output, uint32_t commit,
                      const struct wlr_output_event_present *event)
{
    struct promise *promise, *next;
    wl_list_for_each_safe (promise, next, &output->promises, link) {
        if ((int32_t)(promise->commit - commit) > 0)
            break;
        if (event->presented && promise->commit == commit) {
            struct wlr_presentation_event presented;
            wlr_presentation_event_from_output(&presented, event);
            wlr_presentation_feedback_send_presented(promise->feedback, &presented);
        }
        end(promise);
    }
}

void feedback_finish(struct output *output)
{
    struct promise *promise, *next;
    wl_list_for_each_safe (promise, next, &output->promises, link)
        end(promise);
}
