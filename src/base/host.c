#include "base/host.h"

#include <stdlib.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/system.h"
#include "base/trace.h"

static void *default_reallocate(void *user, void *memory, size_t size)
{
    (void)user;
    if (!size) {
        free(memory);
        return NULL;
    }
    if (memory)
        return realloc(memory, size);
    memory = malloc(size);
    sco_system_expect_filling(memory, size);
    return memory;
}

static bool set_cache_dir(sco_host *host, const char *folder)
{
    char standard[4096];
    if (!folder)
        folder = sco_system_cache_dir(standard, sizeof standard) ? standard : "";
    if (!folder[0])
        return true;
    host->cache_dir = sco_strdup(host, folder);
    return host->cache_dir != NULL;
}

sco_host *sco_host_create(const sco_host_desc *given, sco_error *error)
{
    sco_host_desc desc;
    if (!sco_desc_read(&desc, given, error))
        return NULL;
    sco_host initial = {
        .reallocate = SCO_OR(desc.reallocate, default_reallocate),
        .reallocate_user = desc.reallocate_user,
        .log = desc.log,
        .log_user = desc.log_user,
    };
    sco_host *host = SCO_NEW(&initial, sco_host);
    if (!host) {
        sco_fail_memory(error);
        return NULL;
    }
    *host = initial;
    pthread_mutex_init(&host->log_lock, NULL);
    uint32_t threads = SCO_OR(desc.threads, sco_system_core_count());
    sco_jobs_init(&host->jobs, SCO_MIN(threads, SCO_MAX_THREADS));

    if (!set_cache_dir(host, desc.cache_dir) || (desc.trace && !sco_trace_init(host))) {
        sco_host_destroy(host);
        sco_fail_memory(error);
        return NULL;
    }
    return host;
}

void sco_host_destroy(sco_host *host)
{
    if (!host)
        return;
    sco_jobs_finish(&host->jobs);
    sco_trace_finish(host);
    pthread_mutex_destroy(&host->log_lock);
    sco_free(host, host->cache_dir);
    sco_free(host, host);
}

const char *sco_version(void)
{
    return SCO_VERSION_TEXT;
}
