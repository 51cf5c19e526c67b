/* Not every driver can export a semaphore as a file, so a thread waits and signals an eventfd. */
#include "gpu/completion.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

typedef struct watch {
    uint64_t ticket;
    int fd; /* our own copy, so that the caller may close theirs */
} watch;

struct sco_completions {
    sco_gpu *gpu;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    SCO_ARRAY(watch) watches;
    bool is_stopping;
};

/* Waits for the next ticket of all, since an earlier one may be asked for meanwhile. Returns the
 * latest that is done; if the device has failed, every ticket counts as done. */
static uint64_t await_progress(const sco_gpu *gpu, uint64_t known)
{
    VkSemaphore timeline = gpu->timeline.semaphores[SCO_QUEUE_GRAPHICS];
    uint64_t value = known + 1;
    VkSemaphoreWaitInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, .semaphoreCount = 1,
                                .pSemaphores = &timeline, .pValues = &value};
    if (gpu->vk.vkWaitSemaphores(gpu->device, &info, gpu->timeline.patience) != VK_SUCCESS ||
        gpu->vk.vkGetSemaphoreCounterValue(gpu->device, timeline, &value) != VK_SUCCESS)
        return UINT64_MAX;
    return value;
}

static void signal_watches(struct sco_completions *completions, uint64_t done)
{
    size_t kept = 0;
    SCO_EACH (item, &completions->watches) {
        if (item->ticket > done) {
            completions->watches.items[kept++] = *item;
            continue;
        }
        eventfd_write(item->fd, 1);
        close(item->fd);
    }
    completions->watches.count = kept;
}

static void *watch_timeline(void *user)
{
    struct sco_completions *completions = user;
    uint64_t known = 0;
    pthread_mutex_lock(&completions->lock);
    while (true) {
        signal_watches(completions, completions->is_stopping ? UINT64_MAX : known);
        if (completions->is_stopping)
            break;
        if (!completions->watches.count) {
            known = known == UINT64_MAX ? 0 : known;
            pthread_cond_wait(&completions->changed, &completions->lock);
            continue;
        }
        pthread_mutex_unlock(&completions->lock);
        known = await_progress(completions->gpu, known);
        pthread_mutex_lock(&completions->lock);
    }
    pthread_mutex_unlock(&completions->lock);
    return NULL;
}

static void destroy(struct sco_completions *completions)
{
    sco_host *host = completions->gpu->host;
    pthread_cond_destroy(&completions->changed);
    pthread_mutex_destroy(&completions->lock);
    sco_array_free(host, &completions->watches);
    sco_free(host, completions);
}

/* Returns 0 or an errno value. */
static int start_thread(sco_gpu *gpu)
{
    struct sco_completions *completions = SCO_NEW(gpu->host, struct sco_completions);
    if (!completions)
        return ENOMEM;
    completions->gpu = gpu;
    pthread_mutex_init(&completions->lock, NULL);
    pthread_cond_init(&completions->changed, NULL);
    int failure = pthread_create(&completions->thread, NULL, watch_timeline, completions);
    if (failure)
        destroy(completions);
    else
        gpu->completions = completions;
    return failure;
}

/* Returns 0 or an errno value. */
static int add_watch(sco_gpu *gpu, uint64_t ticket, int fd)
{
    int failure = gpu->completions ? 0 : start_thread(gpu);
    if (failure)
        return failure;
    watch item = {ticket, fcntl(fd, F_DUPFD_CLOEXEC, 0)};
    if (item.fd < 0)
        return errno;
    struct sco_completions *completions = gpu->completions;
    pthread_mutex_lock(&completions->lock);
    bool added = sco_array_push(gpu->host, &completions->watches, item);
    pthread_cond_signal(&completions->changed);
    pthread_mutex_unlock(&completions->lock);
    if (!added)
        close(item.fd);
    return added ? 0 : ENOMEM;
}

int sco_gpu_completion_fd(sco_gpu *gpu, uint64_t ticket, sco_error *error)
{
    if (!sco_timeline_check_ticket(gpu, ticket, error))
        return -1;
    bool is_over = sco_gpu_is_done(gpu, ticket) || gpu->loss.is_lost;
    int fd = eventfd(is_over, EFD_CLOEXEC | EFD_NONBLOCK);
    int failure = fd < 0 ? errno : 0;
    if (!failure && !is_over)
        failure = add_watch(gpu, ticket, fd);
    if (!failure)
        return fd;
    if (fd >= 0)
        close(fd);
    sco_error_set(error, failure == ENOMEM ? SCO_ERROR_HOST_MEMORY : SCO_ERROR_IO,
                  "cannot make a completion fd: %s", strerror(failure));
    return -1;
}

void sco_completions_finish(sco_gpu *gpu)
{
    struct sco_completions *completions = gpu->completions;
    if (!completions)
        return;
    pthread_mutex_lock(&completions->lock);
    completions->is_stopping = true;
    pthread_cond_signal(&completions->changed);
    pthread_mutex_unlock(&completions->lock);
    pthread_join(completions->thread, NULL);
    destroy(completions);
    gpu->completions = NULL;
}
