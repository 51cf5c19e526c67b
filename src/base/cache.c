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
    KEY_DIGITS = 16,
    /* What a smaller file counts as, which bounds their number too. */
    LEAST_SIZE = 256 << 10,
};

/* It follows the contents, so that they start the allocation that the reader gets. */
typedef struct cache_trailer {
    uint64_t size;
    uint64_t checksum; /* of the contents, seeded with the key */
    char version[16];  /* of the library that wrote it */
} cache_trailer;

static cache_trailer trailer_for(uint64_t key, const void *data, size_t size)
{
    cache_trailer trailer = {size, sco_hash(data, size, key)};
    snprintf(trailer.version, sizeof trailer.version, "%s", sco_version());
    return trailer;
}

static bool make_path(const sco_host *host, const char *kind, uint64_t key, char *path)
{
    return host->cache_dir && snprintf(path, SCO_PATH_SIZE, "%s/%s-%016" PRIx64, host->cache_dir,
                                       kind, key) < SCO_PATH_SIZE;
}

void *sco_cache_read(sco_host *host, const char *kind, uint64_t key, size_t *size)
{
    char path[SCO_PATH_SIZE];
    if (!make_path(host, kind, key, path))
        return NULL;
    size_t file_size;
    unsigned char *data = sco_file_read(host, path, SCO_CACHE_ROOM, &file_size, NULL);
    if (!data)
        return NULL;

    if (file_size >= sizeof(cache_trailer)) {
        *size = file_size - sizeof(cache_trailer);
        cache_trailer expected = trailer_for(key, data, *size);
        if (memcmp(data + *size, &expected, sizeof expected) == 0) {
            sco_file_touch(path);
            return data;
        }
    }
    sco_log(host, SCO_LOG_INFO, "%s: the cache file is damaged or stale, and will be rebuilt",
            path);
    sco_free(host, data);
    return NULL;
}

/* The folder is the caller's choice, and may hold other things. */
static bool is_cache_name(const char *name)
{
    const char *dash = name + strspn(name, "abcdefghijklmnopqrstuvwxyz");
    return dash > name && *dash == '-' && strspn(dash + 1, "0123456789abcdef") == KEY_DIGITS &&
           !dash[1 + KEY_DIGITS];
}

void sco_cache_write(sco_host *host, const char *kind, uint64_t key, const void *data, size_t size)
{
    char path[SCO_PATH_SIZE];
    if (size > SCO_CACHE_ROOM / 2 || !make_path(host, kind, key, path))
        return;
    cache_trailer trailer = trailer_for(key, data, size);
    sco_bytes pieces[] = {{data, size}, {&trailer, sizeof trailer}};
    sco_trim_folder(host, host->cache_dir, is_cache_name, SCO_CACHE_ROOM - size - sizeof trailer,
                    LEAST_SIZE);
    sco_error error;
    if (!sco_make_folders(host->cache_dir, &error) || !sco_file_replace(path, pieces, 2, &error))
        sco_log(host, SCO_LOG_INFO, "nothing was cached: %s", error.message);
}
