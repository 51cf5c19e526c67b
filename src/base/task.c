/* The public face of the job pool. */
#include "base/host.h"
#include "base/memory.h"
#include "base/util.h"

struct sco_task {
    sco_host *host;
    sco_job job;
};

sco_task *sco_task_start(sco_host *host, void (*run)(void *user), void *user)
{
    sco_task *task = SCO_NEW(host, sco_task);
    if (!task) {
        run(user);
        return NULL;
    }
    task->host = host;
    sco_job_start(host, &task->job, run, user);
    return task;
}

void sco_task_finish(sco_task *task)
{
    if (!task)
        return;
    sco_job_wait(task->host, &task->job);
    sco_free(task->host, task);
}

typedef struct shared_loop {
    void (*run)(void *user, size_t index);
    void *user;
    size_t count;
    atomic_size_t next;
} shared_loop;

static void take_turns(void *user)
{
    shared_loop *loop = user;
    for (size_t index = loop->next++; index < loop->count; index = loop->next++)
        loop->run(loop->user, index);
}

void sco_parallel_for(sco_host *host, size_t count, void (*run)(void *user, size_t index),
                      void *user)
{
    shared_loop loop = {.run = run, .user = user, .count = count};
    sco_job helpers[SCO_MAX_THREADS];
    size_t threads = SCO_MIN(count, host->jobs.threads);
    for (size_t i = 1; i < threads; i++)
        sco_job_start(host, &helpers[i], take_turns, &loop);
    take_turns(&loop);
    for (size_t i = 1; i < threads; i++)
        sco_job_cancel(host, &helpers[i]);
}
