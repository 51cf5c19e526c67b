/* The host's worker threads. A job's memory is the caller's, so queueing one cannot fail. */
#pragma once

#include <scoria/base.h>

#include <pthread.h>
#include <stdatomic.h>

enum {
    SCO_MAX_THREADS = 32
};

typedef enum sco_job_state {
    SCO_JOB_DONE, /* zero, so that waiting for a job that was never started returns at once */
    SCO_JOB_QUEUED,
    SCO_JOB_RUNNING,
} sco_job_state;

typedef struct sco_job {
    void (*run)(void *user);
    void *user;
    _Atomic sco_job_state state;
    struct sco_job *previous;
    struct sco_job *next;
} sco_job;

typedef struct sco_jobs {
    pthread_mutex_t lock;
    pthread_cond_t queued;
    pthread_cond_t finished;
    sco_job queue; /* the head of a ring, oldest first */
    pthread_t workers[SCO_MAX_THREADS];
    uint32_t worker_count;
    uint32_t idle_count;
    uint32_t queued_count;
    uint32_t threads; /* the most workers, and the most threads that share one parallel loop */
    bool stopping;
} sco_jobs;

/* Workers start when there is first work for them. */
void sco_jobs_init(sco_jobs *jobs, uint32_t threads);
void sco_jobs_finish(sco_jobs *jobs);

/* `job` must stay where it is until it is done. */
void sco_job_start(sco_host *host, sco_job *job, void (*run)(void *user), void *user);
/* Runs the job here if no worker is free to. It never runs another, so a wait for a short job
 * cannot get stuck behind a long one. Several threads may wait for one job. */
void sco_job_wait(sco_host *host, sco_job *job);
/* Like sco_job_wait, but a job that has not begun is dropped. */
void sco_job_cancel(sco_host *host, sco_job *job);

static inline bool sco_job_is_done(const sco_job *job)
{
    return atomic_load_explicit(&job->state, memory_order_acquire) == SCO_JOB_DONE;
}
