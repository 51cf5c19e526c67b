#include "view/fetch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    /* Bounds the memory that holding an arrow key can take. */
    MOST_THREADS = 4,
    /* Each step redraws the window. */
    PERCENT_STEP = 5,
    STOP_NANOSECONDS = 200000000,
};

static bool on_progress(void *user, float done)
{
    fetch_job *job = user;
    int percent = (int)(done * 100);
    if (percent >= job->percent + PERCENT_STEP && !job->is_cancelled) {
        job->percent = percent;
        job->owner->wake(job->owner->user);
    }
    return !job->is_cancelled;
}

static void on_file(void *user, const char *path)
{
    fetch_job *job = user;
    if (!job->is_cancelled)
        watch_add(job->owner->watch, path, job->kind);
}

static void *run(void *user)
{
    fetch_job *job = user;
    if (job->kind == FETCH_MODEL) {
        read_model(&job->model,
                   (sco_model_load_desc){.progress = on_progress, .on_file = on_file, .user = job});
    } else {
        if (job->path && strcmp(job->path, NO_ENVIRONMENT) != 0)
            on_file(job, job->path);
        load_environment(&job->light);
    }
    job->is_done = true;
    job->owner->wake(job->owner->user);
    return NULL;
}

static void start_waiting(fetcher *owner)
{
    int running = 0;
    for (const fetch_job *job = owner->jobs; job; job = job->next)
        running += job->is_started && !job->is_done;
    for (fetch_job *job = owner->jobs; job && running < MOST_THREADS; job = job->next) {
        if (job->is_started || job->is_done)
            continue;
        running++;
        job->is_started = pthread_create(&job->thread, NULL, run, job) == 0;
        if (!job->is_started)
            run(job);
    }
}

static void cancel(fetcher *owner, unsigned kinds)
{
    for (fetch_job *job = owner->jobs; job; job = job->next) {
        if (!(job->kind & kinds))
            continue;
        job->is_cancelled = true;
        if (!job->is_started)
            job->is_done = true;
    }
}

bool fetch_request(fetcher *owner, fetch_kind kind, const char *path, bool is_reload)
{
    fetch_job *job = calloc(1, sizeof *job);
    char *copy = path ? strdup(path) : NULL;
    if (!job || (path && !copy)) {
        free(job);
        free(copy);
        return false;
    }
    job->kind = kind;
    job->path = copy;
    job->is_reload = is_reload;
    job->owner = owner;
    job->settings = *owner->settings;
    job->settings.model = copy;
    job->model = (model_load){.settings = &job->settings, .host = owner->host};
    job->light =
        (environment_load){.path = copy, .limits = job->settings.limits, .host = owner->host};

    cancel(owner, kind);
    watch_forget(owner->watch, kind);
    job->next = owner->jobs;
    owner->jobs = job;
    start_waiting(owner);
    return true;
}

fetch_job *fetch_take(fetcher *owner)
{
    start_waiting(owner);
    for (fetch_job **link = &owner->jobs; *link;) {
        fetch_job *job = *link;
        if (!job->is_done) {
            link = &job->next;
            continue;
        }
        *link = job->next;
        if (job->is_started)
            pthread_join(job->thread, NULL);
        if (!job->is_cancelled)
            return job;
        fetch_free(job);
    }
    return NULL;
}

void fetch_free(fetch_job *job)
{
    if (!job)
        return;
    if (job->model.model)
        release_model(&job->model);
    release_environment(&job->light);
    free(job->path);
    free(job);
}

const fetch_job *fetch_pending(const fetcher *owner, fetch_kind kind)
{
    const fetch_job *job = owner->jobs;
    while (job && (job->kind != kind || job->is_cancelled))
        job = job->next;
    return job;
}

bool fetch_stop(fetcher *owner)
{
    cancel(owner, ~0u);
    struct timespec limit;
    clock_gettime(CLOCK_REALTIME, &limit);
    limit.tv_nsec += STOP_NANOSECONDS;
    limit.tv_sec += limit.tv_nsec / 1000000000;
    limit.tv_nsec %= 1000000000;
    while (owner->jobs) {
        fetch_job *job = owner->jobs;
        if (job->is_started && pthread_timedjoin_np(job->thread, NULL, &limit) != 0)
            return false;
        owner->jobs = job->next;
        fetch_free(job);
    }
    return true;
}
