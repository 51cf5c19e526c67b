/* What Linux provides for sharing buffers: DRM nodes, DMA-BUFs and sync files. One source file a
 * platform. Every fd that is returned is close-on-exec, and the caller's. */
#pragma once

#include <scoria/base.h>

/* The sco_feature bits that this system cannot have, whatever a driver offers. */
uint64_t sco_kernel_missing_features(void);

/* Nodes are dev_t values. */
uint64_t sco_node_make(uint32_t major_number, uint32_t minor_number);
/* Writes "MAJOR:MINOR". */
void sco_node_print(uint64_t node, char *text, size_t size);
bool sco_node_find(const char *path, uint64_t *node, sco_error *error);

/* -1 on failure. */
int sco_fd_copy(int fd, sco_error *error);
/* Leaves -1 in its place, and ignores one that is negative. */
void sco_fd_close(int *fd);
/* For an fd that a driver has made. */
void sco_fd_close_on_exec(int fd);

typedef struct sco_dmabuf_facts {
    uint64_t size;
    uint64_t identity; /* equal for fds of the same buffer */
    bool is_writable;
} sco_dmabuf_facts;
/* Fails unless the fd is a DMA-BUF. */
bool sco_dmabuf_inspect(int fd, sco_dmabuf_facts *facts, sco_error *error);

/* A sync file for the work that must end before the buffer is read or written. -1 on failure,
 * which is all that kernels before 6.0 give. */
int sco_dmabuf_get_fences(int fd, bool to_write);
/* Makes later users of the buffer wait for a sync file. Fails likewise. */
bool sco_dmabuf_add_fence(int fd, int sync_file, bool is_write);

/* Fails unless the fd is a sync file. */
bool sco_sync_file_check(int fd, sco_error *error);
/* Waits until a sync file has signalled, or a DMA-BUF may be read or written. False if that has
 * not happened by `deadline`, on sco_now's clock; 0 only asks. */
bool sco_fences_await(int fd, bool to_write, uint64_t deadline);
