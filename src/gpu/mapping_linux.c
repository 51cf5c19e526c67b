#include "gpu/mapping.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "base/error.h"

size_t sco_page_size(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

static bool cannot_shrink(int fd)
{
    /* A hole that is punched in huge pages faults too, if there is none to fill it. */
    struct statfs system;
    int seals = fcntl(fd, F_GET_SEALS);
    return seals >= 0 && (seals & F_SEAL_SHRINK) && fstatfs(fd, &system) == 0 &&
           system.f_type == TMPFS_MAGIC;
}

static bool check_file(const sco_shm_import_desc *desc, uint64_t padded_size, sco_error *error)
{
    /* The seal comes first, or the file could shrink between the two. */
    bool is_safe = desc->trusted || cannot_shrink(desc->fd);
    struct stat status;
    if (fstat(desc->fd, &status) != 0)
        return sco_fail(error, SCO_ERROR_IO, "its file: %s", strerror(errno));
    if (!is_safe)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "its file may shrink, as it is no memfd with F_SEAL_SHRINK");
    uint64_t end = (uint64_t)status.st_size;
    if (desc->offset > end || desc->size > end - desc->offset)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "%zu bytes at offset %" PRIu64 " are outside its file of %" PRIu64,
                        desc->size, desc->offset, end);
    return padded_size <= desc->size || desc->offset + desc->size == end ||
           sco_fail(error, SCO_ERROR_UNSUPPORTED,
                    "the driver pads it to %" PRIu64 " bytes, over what follows in its file",
                    padded_size);
}

bool sco_mapping_open(sco_mapping *mapping, const sco_shm_import_desc *desc, uint64_t padded_size,
                      sco_error *error)
{
    if (!check_file(desc, padded_size, error))
        return false;
    size_t page = sco_page_size();
    size_t start = (size_t)(desc->offset % page);
    size_t size = (size_t)sco_align_up(start + SCO_MAX(desc->size, padded_size), page);

    /* Padding past the file's last page lands in private memory. */
    const int access = PROT_READ | PROT_WRITE;
    void *pages = mmap(NULL, size, access, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
        return sco_fail_memory(error);
    if (mmap(pages, start + desc->size, access, MAP_SHARED | MAP_FIXED, desc->fd,
             (off_t)(desc->offset - start)) == MAP_FAILED) {
        sco_error_set(error, SCO_ERROR_IO, "its file cannot be mapped: %s", strerror(errno));
        munmap(pages, size);
        return false;
    }
    *mapping = (sco_mapping){pages, size, start};
    return true;
}

void sco_mapping_close(sco_mapping *mapping)
{
    munmap(mapping->pages, mapping->size);
    *mapping = (sco_mapping){0};
}
