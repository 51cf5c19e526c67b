#pragma once

#include <scoria/base.h>

#include "base/jobs.h"

struct sco_host {
    void *(*reallocate)(void *user, void *memory, size_t size);
    void *reallocate_user;
    void (*log)(void *user, sco_log_level level, const char *message);
    void *log_user;
    pthread_mutex_t log_lock;
    char *cache_dir;         /* NULL: nothing is cached on disk */
    struct sco_trace *trace; /* NULL: no trace is kept */
    sco_jobs jobs;
};
