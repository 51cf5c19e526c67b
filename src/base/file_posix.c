#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"

static bool fail_errno(sco_error *error, const char *path, const char *verb, int number)
{
    sco_error_set(error, SCO_ERROR_IO, "cannot be %s: %s", verb, strerror(number));
    sco_error_prefix(error, "%s", path);
    return false;
}

static bool check_readable(const struct stat *status, const char *path, size_t limit,
                           sco_error *error)
{
    if (S_ISDIR(status->st_mode))
        sco_error_set(error, SCO_ERROR_IO, "is a folder, not a file");
    else if (!S_ISREG(status->st_mode))
        sco_error_set(error, SCO_ERROR_IO, "is a pipe, socket or device, not a file");
    else if ((uint64_t)status->st_size > limit)
        sco_error_set(error, SCO_ERROR_LIMIT, "has %lld bytes, over the file size limit of %zu",
                      (long long)status->st_size, limit);
    else
        return true;
    sco_error_prefix(error, "%s", path);
    return false;
}

/* Reads `*size` bytes, or fewer if the file has shrunk. */
static void *read_contents(sco_host *host, int fd, const char *path, size_t *size, sco_error *error)
{
    char *data = sco_alloc(host, *size + 1);
    if (!data) {
        sco_fail_memory(error);
        return NULL;
    }
    size_t done = 0;
    while (done < *size) {
        ssize_t got = read(fd, data + done, *size - done);
        if (got == 0)
            break;
        if (got > 0) {
            done += (size_t)got;
        } else if (errno != EINTR) {
            fail_errno(error, path, "read", errno);
            sco_free(host, data);
            return NULL;
        }
    }
    data[done] = '\0';
    *size = done;
    return data;
}

void *sco_file_read(sco_host *host, const char *path, size_t limit, size_t *size, sco_error *error)
{
    /* Looked at before it is opened, because merely opening a device can have effects. */
    struct stat status;
    if (stat(path, &status) == 0 && !check_readable(&status, path, limit, error))
        return NULL;

    void *data = NULL;
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (fd < 0 || fstat(fd, &status) != 0) {
        fail_errno(error, path, "read", errno);
    } else if (check_readable(&status, path, limit, error)) {
        *size = (size_t)status.st_size;
        data = read_contents(host, fd, path, size, error);
    }
    if (fd >= 0)
        close(fd);
    return data;
}

/* Returns 0 or an errno value. */
static int write_and_close(int fd, const sco_bytes *pieces, size_t count)
{
    int failure = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t done = 0; done < pieces[i].size && !failure;) {
            ssize_t put = write(fd, (const char *)pieces[i].data + done, pieces[i].size - done);
            if (put >= 0)
                done += (size_t)put;
            else if (errno != EINTR)
                failure = errno;
        }
    }
    return close(fd) != 0 && !failure ? errno : failure;
}

/* Opens a new hidden file in the folder of `path`, so that a rename can replace `path`. */
static int open_temporary(const char *path, char temporary[PATH_MAX])
{
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash - path) + 1 : 0;
    for (unsigned attempt = 0;; attempt++) {
        if (snprintf(temporary, PATH_MAX, "%.*s.scoria-%ld-%u.tmp", folder_length, path,
                     (long)getpid(), attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return -1;
        }
        int fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (fd >= 0 || errno != EEXIST)
            return fd;
    }
}

/* Returns 0 or an errno value. `old` describes the file being replaced, if there is one. */
static int replace(const char *path, const struct stat *old, const sco_bytes *pieces, size_t count)
{
    /* A symbolic link stays, and the file that it names is replaced. */
    char resolved[PATH_MAX];
    if (old && realpath(path, resolved))
        path = resolved;

    char temporary[PATH_MAX];
    int fd = open_temporary(path, temporary);
    if (fd < 0)
        return errno;
    if (old)
        fchmod(fd, old->st_mode & 0777);
    int failure = write_and_close(fd, pieces, count);
    if (!failure && rename(temporary, path) != 0)
        failure = errno;
    if (failure)
        unlink(temporary);
    return failure;
}

bool sco_file_write(const char *path, const sco_bytes *pieces, size_t count, sco_error *error)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    int failure;
    if (exists && !S_ISREG(status.st_mode)) {
        int fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
        failure = fd < 0 ? errno : write_and_close(fd, pieces, count);
    } else {
        failure = replace(path, exists ? &status : NULL, pieces, count);
    }
    return !failure || fail_errno(error, path, "written", failure);
}

bool sco_make_folders(const char *path, sco_error *error)
{
    char partial[PATH_MAX];
    size_t length = strlen(path);
    if (length >= sizeof partial)
        return fail_errno(error, path, "created", ENAMETOOLONG);
    for (size_t end = 1; end <= length; end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        memcpy(partial, path, end);
        partial[end] = '\0';
        if (mkdir(partial, 0700) != 0 && errno != EEXIST)
            return fail_errno(error, partial, "created", errno);
    }
    return true;
}
