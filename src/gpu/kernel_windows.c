/* Windows has none of what kernel.h, mapping.h and completion.h stand for. The features that need
 * them are withheld, and the calls that need no feature are refused here. */
#include "gpu/kernel.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/error.h"
#include "gpu/completion.h"
#include "gpu/mapping.h"

static bool fail_missing(const char *things, sco_error *error)
{
    return sco_fail(error, SCO_ERROR_UNSUPPORTED, "Windows has no %s", things);
}

uint64_t sco_kernel_missing_features(void)
{
    return SCO_FEATURE_DMABUF | SCO_FEATURE_SYNC_FILES | SCO_FEATURE_HOST_MEMORY;
}

uint64_t sco_node_make(uint32_t major_number, uint32_t minor_number)
{
    return 0;
}

void sco_node_print(uint64_t node, char *text, size_t size)
{
    snprintf(text, size, "%" PRIu64, node);
}

bool sco_node_find(const char *path, uint64_t *node, sco_error *error)
{
    return fail_missing("DRM nodes", error);
}

int sco_fd_copy(int fd, sco_error *error)
{
    fail_missing("fds to share with a driver", error);
    return -1;
}

void sco_fd_close(int *fd)
{
    *fd = -1;
}

void sco_fd_close_on_exec(int fd)
{
}

bool sco_dmabuf_inspect(int fd, sco_dmabuf_facts *facts, sco_error *error)
{
    return fail_missing("DMA-BUFs", error);
}

int sco_dmabuf_get_fences(int fd, bool to_write)
{
    return -1;
}

bool sco_dmabuf_add_fence(int fd, int sync_file, bool is_write)
{
    return false;
}

bool sco_sync_file_check(int fd, sco_error *error)
{
    return fail_missing("sync files", error);
}

bool sco_fences_await(int fd, bool to_write, uint64_t deadline)
{
    return false;
}

size_t sco_page_size(void)
{
    return 4096;
}

bool sco_mapping_open(sco_mapping *mapping, const sco_shm_import_desc *desc, uint64_t padded_size,
                      sco_error *error)
{
    return fail_missing("fds of shared memory", error);
}

void sco_mapping_close(sco_mapping *mapping)
{
    *mapping = (sco_mapping){0};
}

int sco_gpu_completion_fd(sco_gpu *gpu, uint64_t ticket, sco_error *error)
{
    fail_missing("completion fds; use sco_gpu_is_done or sco_gpu_wait", error);
    return -1;
}

void sco_completions_finish(sco_gpu *gpu)
{
}
