#include "base/cache.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/hash.h"
#include "base/host.h"
#include "base/log.h"
#include "base/memory.h"

enum {
    MAX_PATH_SIZE = 4096,
    MAX_FILE_SIZE = 1 << 30,
};

/* It follows the contents, so that they start the allocation that the reader gets. */
typedef struct cache_trailer {
    uint64_t size;
    uint64_t checksum; /* of the contents, seeded with the key */
    char magic[8];
} cache_trailer;

static cache_trailer trailer_for(uint64_t key, const void *data, size_t size)
{
    return (cache_trailer){size, sco_hash(data, size, key), "scoria1"};
}

static bool make_path(const sco_host *host, const char *kind, uint64_t key, char *path)
{
    return host->cache_dir && snprintf(path, MAX_PATH_SIZE, "%s/%s-%016" PRIx64, host->cache_dir,
                                       kind, key) < MAX_PATH_SIZE;
}

void *sco_cache_read(sco_host *host, const char *kind, uint64_t key, size_t *size)
{
    char path[MAX_PATH_SIZE];
    if (!make_path(host, kind, key, path))
        return NULL;
    size_t file_size;
    unsigned char *data = sco_file_read(host, path, MAX_FILE_SIZE, &file_size, NULL);
    if (!data)
        return NULL;

    if (file_size >= sizeof(cache_trailer)) {
        *size = file_size - sizeof(cache_trailer);
        cache_trailer expected = trailer_for(key, data, *size);
        if (memcmp(data + *size, &expected, sizeof expected) == 0)
            return data;
    }
    sco_log(host, SCO_LOG_INFO, "%s: the cache file is damaged, and will be rebuilt", path);
    sco_free(host, data);
    return NULL;
}

void sco_cache_write(sco_host *host, const char *kind, uint64_t key, const void *data, size_t size)
{
    char path[MAX_PATH_SIZE];
    if (!make_path(host, kind, key, path))
        return;
    cache_trailer trailer = trailer_for(key, data, size);
    sco_bytes pieces[] = {{data, size}, {&trailer, sizeof trailer}};
    sco_error error;
    if (!sco_make_folders(host->cache_dir, &error) || !sco_file_write(path, pieces, 2, &error))
        sco_log(host, SCO_LOG_INFO, "nothing was cached: %s", error.message);
}
