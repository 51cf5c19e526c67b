/* Whole files. Errors read "PATH: cause". One source file a platform. */
#pragma once

#include <scoria/base.h>

typedef struct sco_bytes {
    const void *data;
    size_t size;
} sco_bytes;

struct sco_folder;

/* A regular file that is open for reading. */
typedef struct sco_file {
    const char *path;
    int fd;
    uint64_t size;
    uint64_t identity[2]; /* the same by whatever path it was reached */
} sco_file;

/* Pipes and devices are refused without being opened. If `within` is not NULL, the path is absolute
 * and confined to that folder. */
bool sco_file_open(sco_file *file, const struct sco_folder *within, const char *path,
                   sco_error *error);
/* Into memory that the caller frees. A zero byte follows the contents. */
void *sco_file_contents(sco_host *host, const sco_file *file, size_t *size, sco_error *error);
void sco_file_close(sco_file *file);

/* Reads a regular file of at most `limit` bytes into memory that the caller frees. A zero byte
 * follows the contents. Pipes and devices are refused. */
void *sco_file_read(sco_host *host, const char *path, size_t limit, size_t *size, sco_error *error);

/* Writes the pieces one after another. A regular file appears whole or not at all, and what was
 * there before stays on failure. A path that names a device or a pipe is written directly. */
bool sco_file_write(const char *path, const sco_bytes *pieces, size_t count, sco_error *error);

/* Makes a folder and the missing ones above it, private to the user. */
bool sco_make_folders(const char *path, sco_error *error);
