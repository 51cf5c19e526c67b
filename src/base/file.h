/* Whole files. Errors read "PATH: cause". Paths are UTF-8 on Windows. The sources are file.c, and
 * file_*.c, upkeep_*.c and write_*.c for each platform. */
#pragma once

#include <scoria/base.h>

enum {
    SCO_PATH_SIZE = 4096
};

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
/* Gives back the whole pages within a part of such contents that will not be read again. */
void sco_file_discard(const void *part, size_t size);
void sco_file_close(sco_file *file);

/* Reads a regular file of at most `limit` bytes into memory that the caller frees. A zero byte
 * follows the contents. Pipes and devices are refused. */
void *sco_file_read(sco_host *host, const char *path, size_t limit, size_t *size, sco_error *error);

/* Writes the pieces one after another. A regular file appears whole or not at all, and what was
 * there before stays on failure. A path that names a device or a pipe is written directly. */
bool sco_file_write(const char *path, const sco_bytes *pieces, size_t count, sco_error *error);

/* The same, but whatever is at `path` gives way: a link, a pipe or an empty folder too. */
bool sco_file_replace(const char *path, const sco_bytes *pieces, size_t count, sco_error *error);
/* Sets the time of its last change to now, if it can. */
void sco_file_touch(const char *path);
/* Removes it, if it can. */
void sco_file_remove(const char *path);

/* Sets "PATH: cannot be VERB: cause" from an errno value, or on Windows from one of GetLastError.
 * Returns false. */
bool sco_fail_file(sco_error *error, const char *path, const char *verb, int number);

/* Makes a folder and the missing ones above it, private to the user. */
bool sco_make_folders(const char *path, sco_error *error);

typedef struct sco_listed_file {
    double changed; /* in seconds */
    uint64_t size;
    char name[256];
} sco_listed_file;

/* Visits a folder's regular files, as far as it can be read and until `visit` returns false. */
void sco_list_files(const char *path, bool (*visit)(void *user, const sco_listed_file *file),
                    void *user);
/* Of the folder's regular files whose names are `is_ours`, keeps those that changed most lately and
 * fit in `room` bytes, and removes the rest. Each counts as `least_size` or more. */
void sco_trim_folder(sco_host *host, const char *path, bool (*is_ours)(const char *name),
                     uint64_t room, uint64_t least_size);
