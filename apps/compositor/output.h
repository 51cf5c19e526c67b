/* A screen, or a window that stands for one. */
#pragma once

#include "pacing.h"
#include "server.h"

struct output {
    struct server *server;
    struct wl_list link;
    struct wlr_output *wlr;
    struct hooks hooks;
    struct painter *painter;
    struct wl_list sights;   /* of the surfaces that it draws */
    struct wl_list promises; /* presentation feedback that waits for a frame to show */

    struct pacing pacing;
    struct wl_event_source *start;    /* a timer or an idle source, while a frame is planned */
    struct wl_event_source *gpu_done; /* while the GPU works on a frame */
    uint64_t ticket;                  /* of that frame */
    uint64_t failed_frames;           /* the gpu's count, as it was then */
    uint64_t started;
    int tries;      /* frames in a row that were not shown */
    bool is_wanted; /* something may have changed since the last frame */
    bool is_stale;  /* the last frame was not shown */
};

/* output.c */
void output_add(struct server *server, struct wlr_output *wlr);
/* The output nearest to a point, and its box. NULL and empty if there is none. */
struct wlr_output *output_near(struct server *server, double x, double y, struct wlr_box *box);

/* frame.c */
void frames_init(struct output *output);
void frames_finish(struct output *output);
/* To be called after any change. It is cheap, as the composers find what really differs. */
void outputs_schedule(struct server *server);

/* layers.c: gives the output's composer all that is on the desktop. */
void layers_list(struct output *output);

/* feedback.c: tells clients when their commits were shown. What is collected waits for the output's
 * next commit, unless that is cancelled. An output that will not commit leaves a surface's
 * feedback to any other that has yet to look at it. */
void feedback_collect(struct output *output, bool will_commit);
void feedback_cancel(struct output *output);
void feedback_resolve(struct output *output, uint32_t commit,
                      const struct wlr_output_event_present *event);
void feedback_finish(struct output *output);
