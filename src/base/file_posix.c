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
#include "base/folder.h"
#include "base/memory.h"

static bool fail_errno(sco_error *error, const char *path, const char *verb, int number)
{
    sco_error_set(error, SCO_ERROR_IO, "cannot be %s: %s", verb, strerror(number));
    sco_error_prefix(error, "%s", path);
    return false;
}

static bool check_regular(const struct stat *status, const char *path, sco_error *error)
{
    if (S_ISREG(status->st_mode))
        return true;
    sco_error_set(error, SCO_ERROR_IO, "is a %s, not a file",
                  S_ISDIR(status->st_mode) ? "folder" : "pipe, socket or device");
    sco_error_prefix(error, "%s", path);
    return false;
}

/* Merely opening a device or a pipe has effects, so the file is looked at first. Linux can hold on
 * to it meanwhile, and then open that very file. Returns the descriptor, or -1 with `errno` set,
 * which is 0 if the file is not regular. */
static int open_regular(int parent, const char *name, bool follows, struct stat *status)
{
    const int flags = O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY;
    const int link_flag = follows ? 0 : O_NOFOLLOW;
#if defined(__linux__)
    int held = openat(parent, name, O_PATH | O_CLOEXEC | link_flag);
    if (held < 0)
        return -1;
    char alias[48];
    snprintf(alias, sizeof alias, "/proc/thread-self/fd/%d", held);
    errno = 0;
    int fd = fstat(held, status) == 0 && S_ISREG(status->st_mode) ? open(alias, flags) : -1;
    int number = errno;
    close(held);
    errno = number;
    if (fd >= 0 || number != ENOENT)
        return fd;
#endif
    /* Without /proc, what is swapped in just now gets opened, though never waited for or read. */
    if (fstatat(parent, name, status, follows ? 0 : AT_SYMLINK_NOFOLLOW) != 0)
        return -1;
    errno = 0;
    return S_ISREG(status->st_mode) ? openat(parent, name, flags | link_flag) : -1;
}

bool sco_file_open(sco_file *file, const struct sco_folder *within, const char *path,
                   sco_error *error)
{
    sco_folder_entry entry = {.parent = AT_FDCWD};
    int failure = within ? sco_folder_find(within, path, &entry) : 0;
    if (failure == SCO_OUTSIDE)
        return sco_fail(error, SCO_ERROR_IO,
                        "%.300s: leads outside the folder that reading is confined to", path);
    if (failure)
        return fail_errno(error, path, "read", failure);

    struct stat status = {0};
    int fd = open_regular(entry.parent, within ? entry.name : path, !within, &status);
    failure = fd < 0 || fstat(fd, &status) != 0 ? errno : 0;
    if (within)
        close(entry.parent);
    if (failure ? fail_errno(error, path, "read", failure) : check_regular(&status, path, error)) {
        *file = (sco_file){path, fd, (uint64_t)status.st_size, {status.st_dev, status.st_ino}};
        return true;
    }
    if (fd >= 0)
        close(fd);
    return false;
}

void sco_file_close(sco_file *file)
{
    close(file->fd);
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

void *sco_file_contents(sco_host *host, const sco_file *file, size_t *size, sco_error *error)
{
    *size = (size_t)file->size;
    return read_contents(host, file->fd, file->path, size, error);
}

void *sco_file_read(sco_host *host, const char *path, size_t limit, size_t *size, sco_error *error)
{
    sco_file file;
    if (!sco_file_open(&file, NULL, path, error))
        return NULL;
    void *data = NULL;
    if (file.size <= limit) {
        data = sco_file_contents(host, &file, size, error);
    } else {
        sco_error_set(error, SCO_ERROR_LIMIT, "has %llu bytes, over the file size limit of %zu",
                      (unsigned long long)file.size, limit);
        sco_error_prefix(error, "%s", path);
    }
    sco_file_close(&file);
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
