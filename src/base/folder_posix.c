/* The kernel is only ever given one name at a time, in a folder that is already open, and is told
 * not to follow it. Linux's openat2 would do that in one call, but it refuses absolute paths and
 * links that lead inside, and sandboxes often lack it. */
#include "base/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"

#ifdef O_PATH
#define OPEN_FOLDER (O_PATH | O_DIRECTORY | O_CLOEXEC)
#else
#define OPEN_FOLDER (O_RDONLY | O_DIRECTORY | O_CLOEXEC)
#endif

enum {
    MAX_LINKS = 40
};

/* The root becomes "", so that a slash and a name can follow any result. */
static bool resolve(const char *path, char resolved[PATH_MAX])
{
    if (!realpath(path, resolved))
        return false;
    if (!resolved[1])
        resolved[0] = '\0';
    return true;
}

bool sco_folder_init(sco_folder *folder, const char *path, sco_error *error)
{
    folder->fd = resolve(path, folder->path) ? open(path, OPEN_FOLDER) : -1;
    return folder->fd >= 0 ||
           sco_fail(error, SCO_ERROR_IO, "%.200s: cannot be the folder to confine to: %s", path,
                    strerror(errno));
}

void sco_folder_finish(sco_folder *folder)
{
    close(folder->fd);
}

/* Whether a resolved path is the folder's, or lies below it. */
static bool is_inside(const sco_folder *folder, const char *path)
{
    size_t length = strlen(folder->path);
    return strncmp(path, folder->path, length) == 0 && (!path[length] || path[length] == '/');
}

int sco_folder_locate(const sco_folder *folder, const char *path, char located[PATH_MAX])
{
    /* Up to its last "..", a path may pass through the folder without meaning to stay. */
    const char *rest = path + (path[0] == '/');
    for (const char *up = path; (up = strstr(up, "../")); up += 3) {
        if (up == path || up[-1] == '/')
            rest = up + 3;
    }
    for (;; rest = strchr(rest, '/') + 1) {
        char start[PATH_MAX];
        if (snprintf(start, PATH_MAX, "%.*s.", (int)(rest - path), path) >= PATH_MAX)
            return ENAMETOOLONG;
        if (!resolve(start, located))
            return errno;
        bool has_entered = is_inside(folder, located);
        if (!has_entered && strchr(rest, '/'))
            continue;
        size_t length = strlen(located);
        if (length + 1 + strlen(rest) >= PATH_MAX)
            return ENAMETOOLONG;
        located[length] = '/';
        memcpy(located + length + 1, rest, strlen(rest) + 1);
        return has_entered ? 0 : SCO_OUTSIDE;
    }
}

typedef struct path_walk {
    const sco_folder *folder;
    char done[PATH_MAX]; /* resolved. Outside the folder it is only text */
    int fd;              /* of `done`, or -1 until it is needed */
    char left[PATH_MAX];
    const char *next; /* in `left` */
    int link_count;
} path_walk;

static void set_fd(path_walk *walk, int fd)
{
    int number = errno;
    if (walk->fd >= 0)
        close(walk->fd);
    walk->fd = fd;
    errno = number;
}

/* Comes down from the top. The kernel's ".." would lead outside from a folder that was moved. */
static bool open_done(path_walk *walk)
{
    if (walk->fd >= 0)
        return true;
    set_fd(walk, openat(walk->folder->fd, ".", OPEN_FOLDER));
    for (const char *at = walk->done + strlen(walk->folder->path); *at && walk->fd >= 0;) {
        char name[NAME_MAX + 1];
        size_t length = strcspn(++at, "/");
        snprintf(name, sizeof name, "%.*s", (int)length, at);
        set_fd(walk, openat(walk->fd, name, OPEN_FOLDER | O_NOFOLLOW));
        at += length;
    }
    return walk->fd >= 0;
}

/* Puts the link's target before what is left. Returns 0 or an errno value: EINVAL for no link. */
static int follow_link(path_walk *walk, const char *name)
{
    char target[PATH_MAX];
    ssize_t length = readlinkat(walk->fd, name, target, sizeof target);
    if (length < 0)
        return errno;
    if (++walk->link_count > MAX_LINKS)
        return ELOOP;
    size_t rest = strlen(walk->next) + 1;
    if ((size_t)length + rest > PATH_MAX)
        return ENAMETOOLONG;
    memmove(walk->left + length, walk->next, rest);
    walk->next = memcpy(walk->left, target, (size_t)length);
    if (walk->left[0] == '/') {
        walk->done[0] = '\0';
        set_fd(walk, -1);
    }
    return 0;
}

static int go_down(path_walk *walk, const char *name)
{
    size_t length = strlen(walk->done);
    if (length + 1 + strlen(name) >= PATH_MAX)
        return ENAMETOOLONG;
    walk->done[length] = '/';
    memcpy(walk->done + length + 1, name, strlen(name) + 1);
    if (walk->fd < 0)
        return 0;
    set_fd(walk, openat(walk->fd, name, OPEN_FOLDER | O_NOFOLLOW));
    return walk->fd < 0 ? errno : 0;
}

static void go_up(path_walk *walk)
{
    char *slash = strrchr(walk->done, '/');
    if (slash)
        *slash = '\0';
    set_fd(walk, -1);
}

/* Ends with `fd` as the folder that has `name`. */
static int walk_to_end(path_walk *walk, char name[NAME_MAX + 1])
{
    int failure = 0;
    while (!failure && *(walk->next += strspn(walk->next, "/"))) {
        size_t length = strcspn(walk->next, "/");
        if (length > NAME_MAX)
            return ENAMETOOLONG;
        memcpy(name, walk->next, length);
        name[length] = '\0';
        walk->next += length;

        if (strcmp(name, ".") == 0)
            continue;
        if (strcmp(name, "..") == 0) {
            go_up(walk);
        } else if (!is_inside(walk->folder, walk->done)) {
            failure = go_down(walk, name);
        } else if (!open_done(walk)) {
            return errno;
        } else if ((failure = follow_link(walk, name)) == EINVAL) {
            if (!*walk->next)
                return 0;
            failure = go_down(walk, name);
        }
    }
    if (failure)
        return failure;
    if (!is_inside(walk->folder, walk->done))
        return SCO_OUTSIDE;
    memcpy(name, ".", 2);
    return open_done(walk) ? 0 : errno;
}

int sco_folder_find(const sco_folder *folder, const char *path, sco_folder_entry *entry)
{
    path_walk walk = {.folder = folder, .fd = -1};
    walk.next = walk.left;
    int failure = snprintf(walk.left, PATH_MAX, "%s", path) < PATH_MAX
                      ? walk_to_end(&walk, entry->name)
                      : ENAMETOOLONG;
    if (failure)
        set_fd(&walk, -1);
    entry->parent = walk.fd;
    return failure;
}

int sco_folder_probe(const sco_folder *folder, const char *path)
{
    if (!folder)
        return access(path, F_OK) == 0 ? 0 : errno;
    sco_folder_entry entry;
    int failure = sco_folder_find(folder, path, &entry);
    if (!failure)
        close(entry.parent);
    return failure;
}

DIR *sco_folder_list(const sco_folder *folder, const char *path)
{
    if (!folder)
        return opendir(path);
    sco_folder_entry entry;
    if (sco_folder_find(folder, path, &entry) != 0)
        return NULL;
    int fd = openat(entry.parent, entry.name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    close(entry.parent);
    DIR *list = fd < 0 ? NULL : fdopendir(fd);
    if (!list && fd >= 0)
        close(fd);
    return list;
}
