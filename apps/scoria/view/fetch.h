/* Reads models and environments in the background. A newer request of a kind supersedes the older.
 *
 * Each has a thread of its own, not one of the host's workers, because a parser cannot be stopped
 * halfway: one that takes long is left to end by itself, and holds nothing else up. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "loading.h"
#include "view/watch.h"

/* Bits, as they are also the groups of the watch. */
typedef enum fetch_kind {
    FETCH_MODEL = 1,
    FETCH_LIGHT = 2,
} fetch_kind;

typedef struct fetch_job {
    fetch_kind kind;
    char *path;     /* NULL for the built-in one */
    bool is_reload; /* of the file that is shown */
    model_load model;
    environment_load light;
    atomic_int percent;

    struct fetch_job *next;
    struct fetcher *owner;
    cli_settings settings;
    pthread_t thread;
    bool is_started;
    atomic_bool is_cancelled;
    atomic_bool is_done;
} fetch_job;

/* Fill in all but `jobs`. */
typedef struct fetcher {
    sco_host *host;
    const cli_settings *settings;
    file_watch *watch;        /* gets the files that are read */
    void (*wake)(void *user); /* called from any thread, on progress and at the end */
    void *user;
    fetch_job *jobs;
} fetcher;

/* False for want of memory. */
bool fetch_request(fetcher *owner, fetch_kind kind, const char *path, bool is_reload);
/* Starts what is waiting, and hands over a job that has ended, well or badly; or NULL. */
fetch_job *fetch_take(fetcher *owner);
void fetch_free(fetch_job *job);
/* The request of this kind that has not been handed over yet, or NULL. */
const fetch_job *fetch_pending(const fetcher *owner, fetch_kind kind);

/* Cancels all. False if a thread would not end at once: it still uses the fetcher and all that was
 * filled in, so the process must end without freeing those. */
bool fetch_stop(fetcher *owner);
