#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "film.h"
#include "recovery.h"
#include "view/viewer.h"

static void request(viewer *view, fetch_kind kind, const char *path)
{
    const fetch_job *shown = kind == FETCH_MODEL ? view->model : view->light;
    bool is_reload =
        shown && (path && shown->path ? strcmp(path, shown->path) == 0 : path == shown->path);
    if (!fetch_request(&view->loads, kind, path, is_reload))
        show_problem(view, kind, "there is no memory to load another file");
    redraw(view);
}

/* With no paths at all, that is the built-in scene. */
static void request_current(viewer *view)
{
    const playlist *files = &view->files;
    const char *path = playlist_current(files);
    if (!path && files->sources.count) {
        show_problem(view, FETCH_MODEL, "%s: no model files were found there",
                     files->sources.items[0]);
        return;
    }
    char title[320] = "Scoria";
    if (path)
        snprintf(title, sizeof title, "%.255s — Scoria", path_name(path));
    make_printable(title);
    display_set_title(view->display, title);
    request(view, FETCH_MODEL, path);
}

void content_open(viewer *view, char *const *paths, size_t count)
{
    if (playlist_open(&view->files, paths, count))
        request_current(view);
    else
        show_problem(view, FETCH_MODEL, "there is no memory to list the files");
}

void content_light(viewer *view, const char *path)
{
    char *copy = path ? strdup(path) : NULL;
    if (path && !copy) {
        show_problem(view, FETCH_LIGHT, "there is no memory to load another file");
        return;
    }
    free(view->light_path);
    view->light_path = copy;
    request(view, FETCH_LIGHT, copy);
}

void content_step(viewer *view, bool forwards)
{
    size_t before = view->files.models.count;
    if (!playlist_step(&view->files, forwards))
        show_problem(view, FETCH_MODEL, "there is no memory to list the files");
    else if (view->files.models.count == before && before < 2)
        show_toast(view, "There are no other models");
    else
        request_current(view);
}

void content_reload(viewer *view, unsigned kinds)
{
    if (kinds & FETCH_MODEL)
        request_current(view);
    if (kinds & FETCH_LIGHT)
        request(view, FETCH_LIGHT, view->light_path);
}

void content_drop(viewer *view, const char *path)
{
    if (is_picture_path(path))
        content_light(view, path);
    else if (!path_list_add(&view->dropped, path))
        show_problem(view, FETCH_MODEL, "there is no memory to list the files");
}

void content_end_drop(viewer *view)
{
    if (view->dropped.count)
        content_open(view, view->dropped.items, view->dropped.count);
    path_list_clear(&view->dropped);
}

/* A reload goes on where it was. Like a camera's place, --time is meant for the first model. */
static void start_playback(viewer *view, bool is_first, bool is_reload)
{
    const sco_model *model = shown_model(view);
    const cli_settings *asked = view->asked;
    playback before = view->play;
    playback *play = &view->play;
    *play = (playback){.clips = model->animations, .clip_count = model->animation_count};
    if (is_reload && before.clip < before.clip_count && before.clip < play->clip_count) {
        play->clip = before.clip;
        play->is_paused = before.is_paused;
        playback_seek(play, before.time);
        return;
    }
    if (asked->animation && !find_animation(model, asked->animation, &play->clip)) {
        play->clip = 0;
        show_toast(view, "The model has no animation '%s'", asked->animation);
    }
    play->is_paused = is_first && asked->time >= 0;
    playback_seek(play, play->is_paused ? asked->time : 0);
}

/* After the next one would not go on the stage. */
static void bring_back_model(viewer *view)
{
    if (!view->model || stage_set_model(&view->stage, &view->model->model, &(sco_error){0}))
        return;
    fetch_free(view->model);
    view->model = NULL;
    view->file_camera = NULL;
    view->play = (playback){0};
}

static bool show_model(viewer *view, fetch_job *job)
{
    if (!stage_set_model(&view->stage, &job->model, &job->model.error)) {
        show_problem(view, FETCH_MODEL, "%s: %s", job->path ? job->path : "the built-in scene",
                     job->model.error.message);
        bring_back_model(view);
        return false;
    }

    bool is_first = !view->model;
    size_t camera = view->model && view->file_camera
                        ? (size_t)(view->file_camera - shown_model(view)->cameras)
                        : SIZE_MAX;
    fetch_free(view->model);
    view->model = job;
    start_playback(view, is_first, job->is_reload);
    if (job->is_reload) {
        viewpoint_use_camera(view, camera);
        show_toast(view, "Reloaded");
    } else {
        viewpoint_reset(view, is_first);
    }
    return true;
}

static bool show_light(viewer *view, fetch_job *job)
{
    bool is_set;
    unsigned tries = 0;
    do
        is_set =
            sco_scene_set_environment(view->stage.scene, job->light.environment, &job->light.error);
    while (!is_set && (make_room(view->stage.scene, &job->light.error) ||
                       recover(view->stage.gpu, &tries, &job->light.error)));
    if (!is_set) {
        show_problem(view, FETCH_LIGHT, "%s", job->light.error.message);
        return false;
    }
    if (view->light && job->path && !job->is_reload)
        show_toast(view, "Lit by %s", path_name(job->path));
    fetch_free(view->light);
    view->light = job;
    return true;
}

static void take_job(viewer *view, fetch_job *job)
{
    bool is_model = job->kind == FETCH_MODEL;
    const sco_error *error = is_model ? &job->model.error : &job->light.error;
    /* The studio that stands in for a bad environment does not put that right. */
    if (view->problem_kind == job->kind && (is_model || job->path))
        view->problem.code = SCO_OK;
    redraw(view);

    if (error->code != SCO_OK)
        show_problem(view, job->kind, "%s", error->message);
    else if (is_model ? show_model(view, job) : show_light(view, job))
        return;
    bool needs_studio = !is_model && !view->light && job->path;
    fetch_free(job);
    if (needs_studio) {
        request(view, FETCH_LIGHT, NULL);
        watch_add(view->watch, view->light_path, FETCH_LIGHT);
    }
}

void content_update(viewer *view)
{
    content_reload(view, watch_take(view->watch));
    for (fetch_job *job; (job = fetch_take(&view->loads));)
        take_job(view, job);

    const fetch_job *pending = fetch_pending(&view->loads, FETCH_MODEL);
    pending = pending ? pending : fetch_pending(&view->loads, FETCH_LIGHT);
    int percent = pending ? pending->percent : -1;
    if (percent != view->percent)
        redraw(view);
    view->percent = percent;
}
