#include "base/memory.h"

#include <string.h>

#include "base/host.h"

void *sco_realloc(sco_host *host, void *memory, size_t size)
{
    return host->reallocate(host->reallocate_user, memory, size ? size : 1);
}

void *sco_alloc(sco_host *host, size_t size)
{
    return sco_realloc(host, NULL, size);
}

void *sco_calloc(sco_host *host, size_t count, size_t size)
{
    size_t total;
    if (__builtin_mul_overflow(count, size, &total))
        return NULL;
    void *memory = sco_alloc(host, total);
    return memory ? memset(memory, 0, total) : NULL;
}

char *sco_strdup(sco_host *host, const char *text)
{
    size_t size = strlen(text) + 1;
    char *copy = sco_alloc(host, size);
    return copy ? memcpy(copy, text, size) : NULL;
}

void sco_free(sco_host *host, void *memory)
{
    if (memory)
        host->reallocate(host->reallocate_user, memory, 0);
}
