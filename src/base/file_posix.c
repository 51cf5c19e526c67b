#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/folder.h"
#include "base/memory.h"

bool sco_fail_file(sco_error *error, const char *path, const char *verb, int number)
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
        return sco_fail_file(error, path, "read", failure);

    struct stat status = {0};
    int fd = open_regular(entry.parent, within ? entry.name : path, !within, &status);
    failure = fd < 0 || fstat(fd, &status) != 0 ? errno : 0;
    if (within)
        close(entry.parent);
    if (failure ? sco_fail_file(error, path, "read", failure)
                : check_regular(&status, path, error)) {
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
            sco_fail_file(error, path, "read", errno);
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

void sco_file_discard(const void *part, size_t size)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t head = -(uintptr_t)part % page;
    if (size >= head + page)
        madvise((char *)part + head, (size - head) / page * page, MADV_DONTNEED);
}
