#include "view/watch.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <scoria/base.h>

#include "view/playlist.h"

enum {
    /* Milliseconds of quiet: after a file was closed, as an exporter may write several, and while
     * one is still open, in case its writer never closes it. */
    QUIET_CLOSED = 100,
    QUIET_OPEN = 3000,
    MILLISECOND = 1000000,
};

typedef struct watched_file {
    struct watched_file *next;
    int folder; /* inotify's number for it */
    unsigned group;
    bool is_open; /* it was written, and not yet closed */
    char name[];
} watched_file;

struct file_watch {
    void (*wake)(void *user);
    void *user;
    int changes;
    int stop;
    pthread_t thread;

    pthread_mutex_t lock; /* guards the rest */
    watched_file *files;
    unsigned settling; /* groups */
    unsigned changed;
    uint64_t last_change;
};

static void note(file_watch *watch, const struct inotify_event *event)
{
    for (watched_file *file = watch->files; file; file = file->next) {
        bool is_it =
            event->len && event->wd == file->folder && strcmp(event->name, file->name) == 0;
        if (!is_it && !(event->mask & IN_Q_OVERFLOW))
            continue;
        file->is_open = event->mask & IN_MODIFY;
        watch->settling |= file->group;
        watch->last_change = sco_now();
    }
}

static void read_changes(file_watch *watch)
{
    alignas(struct inotify_event) char buffer[4096];
    ssize_t size = read(watch->changes, buffer, sizeof buffer);
    for (ssize_t at = 0; at < size;) {
        const struct inotify_event *event = (const struct inotify_event *)(buffer + at);
        note(watch, event);
        at += (ssize_t)(sizeof *event + event->len);
    }
}

/* Milliseconds until what is settling counts as changed, or -1 if nothing is. */
static int time_left(const file_watch *watch)
{
    if (!watch->settling)
        return -1;
    uint64_t quiet = QUIET_CLOSED;
    for (const watched_file *file = watch->files; file; file = file->next)
        quiet = file->is_open ? QUIET_OPEN : quiet;
    uint64_t passed = (sco_now() - watch->last_change) / MILLISECOND;
    return passed < quiet ? (int)(quiet - passed) : 0;
}

static void *run(void *user)
{
    file_watch *watch = user;
    int timeout = -1;
    for (;;) {
        struct pollfd sources[] = {{watch->stop, POLLIN}, {watch->changes, POLLIN}};
        if ((poll(sources, 2, timeout) < 0 && errno != EINTR) || sources[0].revents)
            return NULL;

        pthread_mutex_lock(&watch->lock);
        read_changes(watch);
        timeout = time_left(watch);
        if (timeout == 0) {
            watch->changed |= watch->settling;
            watch->settling = 0;
        }
        pthread_mutex_unlock(&watch->lock);
        if (timeout == 0)
            watch->wake(watch->user);
    }
}

static void release(file_watch *watch)
{
    if (watch->changes >= 0)
        close(watch->changes);
    if (watch->stop >= 0)
        close(watch->stop);
    free(watch);
}

file_watch *watch_create(void (*wake)(void *user), void *user)
{
    file_watch *watch = malloc(sizeof *watch);
    if (!watch)
        return NULL;
    *watch = (file_watch){
        .wake = wake,
        .user = user,
        .changes = inotify_init1(IN_NONBLOCK | IN_CLOEXEC),
        .stop = eventfd(0, EFD_CLOEXEC),
        .lock = PTHREAD_MUTEX_INITIALIZER,
    };
    bool is_open = watch->changes >= 0 && watch->stop >= 0;
    int failure = is_open ? pthread_create(&watch->thread, NULL, run, watch) : errno;
    if (is_open && !failure)
        return watch;
    release(watch);
    errno = failure;
    return NULL;
}

void watch_destroy(file_watch *watch)
{
    if (!watch)
        return;
    eventfd_write(watch->stop, 1);
    pthread_join(watch->thread, NULL);
    watch_forget(watch, ~0u);
    release(watch);
}

static bool add_name(file_watch *watch, const char *path, unsigned group)
{
    const char *name = path_name(path);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    size_t size = strlen(name) + 1;
    watched_file *file = calloc(1, sizeof *file + size);
    if (!file)
        return false;
    memcpy(file->name, name, size);
    file->group = group;

    pthread_mutex_lock(&watch->lock);
    file->folder = inotify_add_watch(watch->changes, folder,
                                     IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_TO | IN_CREATE);
    bool added = file->folder >= 0;
    if (added) {
        file->next = watch->files;
        watch->files = file;
    }
    pthread_mutex_unlock(&watch->lock);
    if (!added)
        free(file);
    return added;
}

bool watch_add(file_watch *watch, const char *path, unsigned group)
{
    if (!watch)
        return false;
    /* A symbolic link changes when it is replaced, and when what it points to is written. */
    char real[PATH_MAX];
    if (realpath(path, real) && strcmp(real, path) != 0)
        add_name(watch, real, group);
    return add_name(watch, path, group);
}

static bool uses_folder(const file_watch *watch, int folder)
{
    const watched_file *file = watch->files;
    while (file && file->folder != folder)
        file = file->next;
    return file;
}

void watch_forget(file_watch *watch, unsigned group)
{
    if (!watch)
        return;
    pthread_mutex_lock(&watch->lock);
    for (watched_file **link = &watch->files; *link;) {
        watched_file *file = *link;
        if (!(file->group & group)) {
            link = &file->next;
            continue;
        }
        *link = file->next;
        if (!uses_folder(watch, file->folder))
            inotify_rm_watch(watch->changes, file->folder);
        free(file);
    }
    watch->settling &= ~group;
    watch->changed &= ~group;
    pthread_mutex_unlock(&watch->lock);
}

unsigned watch_take(file_watch *watch)
{
    if (!watch)
        return 0;
    pthread_mutex_lock(&watch->lock);
    unsigned changed = watch->changed;
    watch->changed = 0;
    pthread_mutex_unlock(&watch->lock);
    return changed;
}
