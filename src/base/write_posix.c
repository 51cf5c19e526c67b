/* Writing a file whole or not at all.
 *
 * Where the file system allows it, the file has no name until it is complete, so a kill leaves
 * nothing behind. Elsewhere, and for the moment before it replaces another, it is .scoria-N.tmp in
 * the same folder. Its writer keeps it locked, so the next can tell an abandoned one and remove
 * it. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"

/* The static functions that return an int, other than a descriptor, return 0 or an errno value. */

enum {
    MOST_TEMPORARIES = 10000
};

typedef struct new_file {
    const char *path;
    const struct stat *old; /* the file whose permissions it takes over, or NULL */
    const sco_bytes *pieces;
    size_t count;
} new_file;

static int fill(int fd, const new_file *file)
{
    if (file->old)
        fchmod(fd, file->old->st_mode & 0777);
    for (const sco_bytes *piece = file->pieces; piece < file->pieces + file->count; piece++) {
        for (size_t done = 0; done < piece->size;) {
            ssize_t put = write(fd, (const char *)piece->data + done, piece->size - done);
            if (put >= 0)
                done += (size_t)put;
            else if (errno != EINTR)
                return errno;
        }
    }
    /* A network's file system may report a full disk only on closing. A copy keeps the lock. */
    int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    return copy >= 0 && close(copy) == 0 ? 0 : errno;
}

static bool name_sibling(char sibling[PATH_MAX], const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash - path) + 1 : 0;
    return snprintf(sibling, PATH_MAX, "%.*s%s", folder_length, path, name) < PATH_MAX;
}

static bool has_name(int fd, const char *path)
{
    struct stat opened;
    struct stat named;
    return fstat(fd, &opened) == 0 && lstat(path, &named) == 0 && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

static void remove_if_abandoned(const char *path)
{
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return;
    int fd = open(path, O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return;
    if (flock(fd, LOCK_EX | LOCK_NB) == 0 && has_name(fd, path))
        unlink(path);
    close(fd);
}

static int give_name(int fd, const char *path)
{
    char link[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    return linkat(AT_FDCWD, link, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0 ? 0 : errno;
}

static int create_locked(const char *path, int *fd)
{
    *fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (*fd < 0)
        return errno;
    /* Until it is locked, another writer may take it for abandoned. */
    bool is_taken = flock(*fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (!is_taken && has_name(*fd, path))
        return 0;
    close(*fd);
    *fd = -1;
    return EEXIST;
}

/* Gives the first free temporary name to `*fd`, or to a new file if that is -1. */
static int take_temporary(const char *path, char temporary[PATH_MAX], int *fd)
{
    int failure = EEXIST;
    for (unsigned number = 0; failure == EEXIST && number < MOST_TEMPORARIES; number++) {
        char name[32];
        snprintf(name, sizeof name, ".scoria-%u.tmp", number);
        if (!name_sibling(temporary, path, name))
            return ENAMETOOLONG;
        remove_if_abandoned(temporary);
        failure = *fd < 0 ? create_locked(temporary, fd) : give_name(*fd, temporary);
    }
    return failure;
}

/* `fd` is a complete file with no name, or -1 to make one. It is closed. */
static int replace_by_renaming(const new_file *file, int fd)
{
    bool is_filled = fd >= 0;
    char temporary[PATH_MAX];
    int failure = take_temporary(file->path, temporary, &fd);
    if (!failure) {
        failure = is_filled ? 0 : fill(fd, file);
        if (!failure && rename(temporary, file->path) != 0)
            failure = errno;
        if (failure)
            unlink(temporary);
    }
    if (fd >= 0)
        close(fd);
    return failure;
}

static int replace(const new_file *file)
{
    char folder[PATH_MAX];
    if (!name_sibling(folder, file->path, "."))
        return ENAMETOOLONG;
    int fd = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (fd < 0)
        return replace_by_renaming(file, -1);

    flock(fd, LOCK_EX | LOCK_NB);
    int failure = fill(fd, file);
    int naming = failure ? 0 : give_name(fd, file->path);
    if (naming == EEXIST)
        return replace_by_renaming(file, fd);
    close(fd);
    /* Naming needs /proc, and a file system with links. */
    return naming ? replace_by_renaming(file, -1) : failure;
}

static int write_in_place(const new_file *file)
{
    int fd = open(file->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return errno;
    int failure = fill(fd, file);
    close(fd);
    return failure;
}

bool sco_file_write(const char *path, const sco_bytes *pieces, size_t count, sco_error *error)
{
    new_file file = {.path = path, .pieces = pieces, .count = count};
    struct stat status;
    char resolved[PATH_MAX];
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISREG(status.st_mode)) {
        file.old = &status;
        /* A symbolic link stays, and the file that it names is replaced. */
        if (realpath(path, resolved))
            file.path = resolved;
    }
    int failure = exists && !file.old ? write_in_place(&file) : replace(&file);
    return !failure || sco_fail_file(error, path, "written", failure);
}

bool sco_file_replace(const char *path, const sco_bytes *pieces, size_t count, sco_error *error)
{
    rmdir(path);
    int failure = replace(&(new_file){.path = path, .pieces = pieces, .count = count});
    return !failure || sco_fail_file(error, path, "written", failure);
}

void sco_file_touch(const char *path)
{
    utimensat(AT_FDCWD, path, NULL, AT_SYMLINK_NOFOLLOW);
}
