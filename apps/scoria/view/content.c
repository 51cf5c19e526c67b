#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

/* The old model goes only once the new one is on the device. */
static bool show_model(viewer *view, fetch_job *job)
{
    const sco_model *model = job->model.model;
    sco_node root = sco_scene_add_model(
        view->stage.scene, model,
        SCO_ADD_MODEL_DESC(.detail_levels = job->model.settings->detail_levels), &job->model.error);
    if (!root.id) {
        show_problem(view, FETCH_MODEL, "%s: %s", job->path ? job->path : "the built-in scene",
                     job->model.error.message);
        return false;
    }
    sco_node_destroy(view->stage.scene, view->stage.root);
    view->stage.root = root;

    bool is_first = !view->model;
    size_t camera = view->model && view->file_camera
                        ? (size_t)(view->file_camera - shown_model(view)->cameras)
                        : SIZE_MAX;
    fetch_free(view->model);
    view->model = job;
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
    if (!sco_scene_set_environment(view->stage.scene, job->light.environment, &job->light.error)) {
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
