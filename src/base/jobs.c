#include "base/jobs.h"

#include "base/host.h"

/* The lock is held on entry to, and exit from, the next three functions. */

static void unlink_job(sco_jobs *jobs, sco_job *job)
{
    job->previous->next = job->next;
    job->next->previous = job->previous;
    jobs->queued_count--;
}

static void mark_done(sco_jobs *jobs, sco_job *job)
{
    job->state = SCO_JOB_DONE;
    pthread_cond_broadcast(&jobs->finished);
}

static void run_queued(sco_jobs *jobs, sco_job *job)
{
    unlink_job(jobs, job);
    job->state = SCO_JOB_RUNNING;
    pthread_mutex_unlock(&jobs->lock);
    job->run(job->user);
    pthread_mutex_lock(&jobs->lock);
    mark_done(jobs, job);
}

static void *work(void *user)
{
    sco_jobs *jobs = user;
    pthread_mutex_lock(&jobs->lock);
    while (jobs->queued_count || !jobs->stopping) {
        if (jobs->queued_count) {
            jobs->idle_count--;
            run_queued(jobs, jobs->queue.next);
            jobs->idle_count++;
        } else {
            pthread_cond_wait(&jobs->queued, &jobs->lock);
        }
    }
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}

void sco_jobs_init(sco_jobs *jobs, uint32_t threads)
{
    *jobs = (sco_jobs){.threads = threads};
    jobs->queue.previous = &jobs->queue;
    jobs->queue.next = &jobs->queue;
    pthread_mutex_init(&jobs->lock, NULL);
    pthread_cond_init(&jobs->queued, NULL);
    pthread_cond_init(&jobs->finished, NULL);
}

void sco_jobs_finish(sco_jobs *jobs)
{
    pthread_mutex_lock(&jobs->lock);
    jobs->stopping = true;
    pthread_cond_broadcast(&jobs->queued);
    pthread_mutex_unlock(&jobs->lock);
    for (uint32_t i = 0; i < jobs->worker_count; i++)
        pthread_join(jobs->workers[i], NULL);
    pthread_cond_destroy(&jobs->finished);
    pthread_cond_destroy(&jobs->queued);
    pthread_mutex_destroy(&jobs->lock);
}

void sco_job_start(sco_host *host, sco_job *job, void (*run)(void *user), void *user)
{
    sco_jobs *jobs = &host->jobs;
    pthread_mutex_lock(&jobs->lock);
    job->run = run;
    job->user = user;
    job->state = SCO_JOB_QUEUED;
    job->previous = jobs->queue.previous;
    job->next = &jobs->queue;
    job->previous->next = job;
    job->next->previous = job;
    jobs->queued_count++;

    if (jobs->queued_count > jobs->idle_count && jobs->worker_count < jobs->threads &&
        pthread_create(&jobs->workers[jobs->worker_count], NULL, work, jobs) == 0) {
        jobs->worker_count++;
        jobs->idle_count++;
    }
    if (jobs->worker_count)
        pthread_cond_signal(&jobs->queued);
    else
        run_queued(jobs, job); /* the system gives us no threads */
    pthread_mutex_unlock(&jobs->lock);
}

static bool is_due_to_idle_worker(const sco_jobs *jobs, const sco_job *job)
{
    const sco_job *ahead = jobs->queue.next;
    for (size_t i = 0; i < jobs->idle_count; i++, ahead = ahead->next) {
        if (ahead == job)
            return true;
    }
    return false;
}

static void settle(sco_jobs *jobs, sco_job *job, bool must_run)
{
    if (sco_job_is_done(job))
        return;
    pthread_mutex_lock(&jobs->lock);
    if (job->state == SCO_JOB_QUEUED && !must_run) {
        unlink_job(jobs, job);
        mark_done(jobs, job);
    } else if (job->state == SCO_JOB_QUEUED && !is_due_to_idle_worker(jobs, job)) {
        run_queued(jobs, job);
    }
    while (job->state != SCO_JOB_DONE)
        pthread_cond_wait(&jobs->finished, &jobs->lock);
    pthread_mutex_unlock(&jobs->lock);
}

void sco_job_wait(sco_host *host, sco_job *job)
{
    settle(&host->jobs, job, true);
}

void sco_job_cancel(sco_host *host, sco_job *job)
{
    settle(&host->jobs, job, false);
}
