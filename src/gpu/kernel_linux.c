#include "gpu/kernel.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/magic.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "base/error.h"
#include "base/util.h"

uint64_t sco_kernel_missing_features(void)
{
    return 0;
}

uint64_t sco_node_make(uint32_t major_number, uint32_t minor_number)
{
    return makedev(major_number, minor_number);
}

void sco_node_print(uint64_t node, char *text, size_t size)
{
    snprintf(text, size, "%u:%u", major(node), minor(node));
}

bool sco_node_find(const char *path, uint64_t *node, sco_error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return sco_fail(error, SCO_ERROR_NO_DEVICE, "%s: %s", path, strerror(errno));
    if (!S_ISCHR(status.st_mode) || !status.st_rdev)
        return sco_fail(error, SCO_ERROR_NO_DEVICE, "%s is not a device node", path);
    *node = status.st_rdev;
    return true;
}

int sco_fd_copy(int fd, sco_error *error)
{
    int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    if (copy < 0)
        sco_error_set(error, SCO_ERROR_IO, "cannot duplicate fd %d: %s", fd, strerror(errno));
    return copy;
}

void sco_fd_close(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

void sco_fd_close_on_exec(int fd)
{
    fcntl(fd, F_SETFD, FD_CLOEXEC);
}

bool sco_dmabuf_inspect(int fd, sco_dmabuf_facts *facts, sco_error *error)
{
    int flags = fcntl(fd, F_GETFL);
    if (flags < 0)
        return sco_fail(error, SCO_ERROR_USAGE, "fd %d is not open", fd);
    /* A driver may map whatever it is given, and a file, unlike a DMA-BUF, can shrink. */
    struct statfs system;
    struct stat status;
    if (fstatfs(fd, &system) != 0 || system.f_type != DMA_BUF_MAGIC || fstat(fd, &status) != 0)
        return sco_fail(error, SCO_ERROR_USAGE, "fd %d is not a DMA-BUF", fd);
    *facts =
        (sco_dmabuf_facts){(uint64_t)status.st_size, status.st_ino, (flags & O_ACCMODE) == O_RDWR};
    return true;
}

static bool control(int fd, unsigned long request, void *argument)
{
    int result = ioctl(fd, request, argument);
    while (result != 0 && errno == EINTR)
        result = ioctl(fd, request, argument);
    return result == 0;
}

int sco_dmabuf_get_fences(int fd, bool to_write)
{
    struct dma_buf_export_sync_file request = {to_write ? DMA_BUF_SYNC_RW : DMA_BUF_SYNC_READ, -1};
    return control(fd, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &request) ? request.fd : -1;
}

bool sco_dmabuf_add_fence(int fd, int sync_file, bool is_write)
{
    struct dma_buf_import_sync_file request = {is_write ? DMA_BUF_SYNC_RW : DMA_BUF_SYNC_READ,
                                               sync_file};
    return control(fd, DMA_BUF_IOCTL_IMPORT_SYNC_FILE, &request);
}

bool sco_sync_file_check(int fd, sco_error *error)
{
    struct sync_file_info info = {0};
    return control(fd, SYNC_IOC_FILE_INFO, &info) ||
           sco_fail(error, SCO_ERROR_USAGE, "fd %d is not %s", fd,
                    errno == EBADF ? "open" : "a sync file");
}

bool sco_fences_await(int fd, bool to_write, uint64_t deadline)
{
    struct pollfd watch = {fd, to_write ? POLLOUT : POLLIN};
    while (true) {
        uint64_t now = sco_now();
        uint64_t milliseconds = deadline > now ? (deadline - now) / 1000000 + 1 : 0;
        int count = poll(&watch, 1, (int)SCO_MIN(milliseconds, INT32_MAX));
        if (count >= 0 || errno != EINTR)
            return count > 0 && (watch.revents & watch.events);
    }
}
