/* The viewer's state, and the parts that work on it. Events and loads change the state and ask for
 * a frame; a frame only reads it. */
#pragma once

#include <scoria/canvas.h>
#include <scoria/refine.h>

#include "demo/demo.h"
#include "view/controls.h"
#include "view/display.h"
#include "view/fetch.h"
#include "view/playback.h"
#include "view/playlist.h"

typedef struct staged_model {
    const sco_model *source; /* for a rebuild */
    sco_node root;
    sco_node *nodes;     /* one for each of the model's */
    demo_extras *extras; /* of the built-in scene, or NULL */
} staged_model;

/* All that lives on the device. The rest of the viewer can fill a new one. */
typedef struct view_stage {
    sco_gpu *gpu;
    sco_window *window;
    sco_scene *scene;
    staged_model model;
    sco_refiner *refiner; /* or NULL */
    sco_canvas *canvas;
    bool has_fonts;
    sco_font bold;
    sco_font mono;
} view_stage;

enum {
    HISTORY_SIZE = 120
};

typedef struct frame_history {
    float milliseconds[HISTORY_SIZE]; /* a ring */
    size_t count;                     /* of all frames so far */
} frame_history;

typedef struct viewer {
    const cli_settings *asked;
    cli_settings look; /* the same, as the keys have changed it */
    sco_host *host;
    view_display *display;
    display_shape shape;
    view_stage stage;

    playlist files;
    path_list dropped;
    file_watch *watch;
    fetcher loads;
    fetch_job *model; /* those that are shown, or NULL */
    fetch_job *light;
    char *light_path; /* the last that was asked for; NULL for the studio */
    int percent;      /* of the load in progress, or -1 */

    playback play;
    view_controls controls;
    camera_rig rig;
    const sco_model_camera *file_camera; /* in place of the rig, or NULL */
    bool is_fitted;                      /* and not moved since, so it follows the window's shape */

    char toast[160];
    uint64_t toast_end;
    sco_error problem;       /* shown while its code is not SCO_OK */
    fetch_kind problem_kind; /* a load of this kind puts it right; or 0 */
    bool shows_help;
    bool hides_panels;
    frame_history history;

    struct {
        uint64_t starts_at; /* unless something changes before */
        bool is_refining;
    } rest;
    int frames_due;
    bool is_hidden; /* the last frame got no image to draw to, and is still due */
    bool is_quitting;
} viewer;

static inline const sco_model *shown_model(const viewer *view)
{
    return view->model ? view->model->model.model : NULL;
}

/* The first model waits for its light, or it would show black for a moment. */
static inline bool has_picture(const viewer *view)
{
    return view->model && (view->light || !fetch_pending(&view->loads, FETCH_LIGHT));
}

/* view.c */
void redraw(viewer *view);
void show_toast(viewer *view, const char *format, ...) PRINTF_LIKE(2);
/* In the window, and on standard error. */
void show_problem(viewer *view, fetch_kind kind, const char *format, ...) PRINTF_LIKE(3);

/* actions.c */
void handle_event(viewer *view, const input_event *event);

/* content.c: which model and environment are shown. */
void content_open(viewer *view, char *const *paths, size_t count);
void content_light(viewer *view, const char *path);
void content_step(viewer *view, bool forwards);
void content_reload(viewer *view, unsigned kinds);
void content_drop(viewer *view, const char *path);
void content_end_drop(viewer *view);
/* Takes in what the loads and the watch have for it. */
void content_update(viewer *view);

/* viewpoint.c: where the camera is. Each does nothing while there is no model. */
void viewpoint_reset(viewer *view, bool is_first_model);
void viewpoint_fit(viewer *view);
/* An index that the model lacks goes back to the rig. */
void viewpoint_use_camera(viewer *view, size_t index);
/* Keeps the rig at a file's camera that moves, so that a drag goes on from there. */
bool viewpoint_follow(viewer *view, sco_error *error);
/* The options that make `scoria render` draw what the window shows, but for a file's camera. */
cli_settings viewpoint_settings(const viewer *view);
sco_camera viewpoint_camera(const viewer *view);

/* stage.c */
bool stage_open(viewer *view, sco_error *error);
void stage_close(view_stage *stage);
/* Hands the device the window's shape, and the options that it must know of. */
void stage_configure(viewer *view);
/* The old model goes first, so after a failure there is none. */
bool stage_set_model(view_stage *stage, const model_load *load, sco_error *error);
/* Poses the scene for the playback's time. */
bool stage_pose(viewer *view, sco_error *error);
/* Adds the passes that draw it as posed. */
void stage_add_scene(const viewer *view, sco_frame *frame, const sco_draw_desc *drawing);
/* Both outlast a lost device. The second waits for the last frame, lest it never show. */
bool stage_draw(viewer *view, sco_error *error);
bool stage_settle(viewer *view, sco_error *error);

/* resting.c */
void resting_disturb(viewer *view);
/* The milliseconds until refining is to begin, or -1. */
int resting_timeout(const viewer *view);
/* Asks for a frame if a step is due. */
void resting_update(viewer *view);

/* timeline.c */
timeline_place place_timeline(const viewer *view);

/* screenshot.c */
void take_screenshot(viewer *view);
