/* Disposable results in the host's cache folder. A file that is missing, stale or damaged is a
 * miss, and one that cannot be written is only logged. Safe across threads and processes. */
#pragma once

#include <scoria/base.h>

/* In bytes. Beyond it, the files that were used longest ago go. */
enum {
    SCO_CACHE_ROOM = 512 << 20
};

/* `kind`, in lower-case letters, starts the file's name. `key` is a hash of all that the contents
 * depend on, the version of the code that makes them included. Returns memory that the caller
 * frees, or NULL. */
void *sco_cache_read(sco_host *host, const char *kind, uint64_t key, size_t *size);
void sco_cache_write(sco_host *host, const char *kind, uint64_t key, const void *data, size_t size);
