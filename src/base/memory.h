/* Heap memory, through the host's allocator. Each function returns NULL when memory is short. */
#pragma once

#include <scoria/base.h>

/* Uninitialised. A size of 0 still gives a pointer. */
void *sco_alloc(sco_host *host, size_t size);
/* Zeroed, and NULL too when `count * size` overflows. */
void *sco_calloc(sco_host *host, size_t count, size_t size);
/* On failure the old memory stays valid. */
void *sco_realloc(sco_host *host, void *memory, size_t size);
char *sco_strdup(sco_host *host, const char *text);
void sco_free(sco_host *host, void *memory);

#define SCO_NEW(host, type) ((type *)sco_calloc(host, 1, sizeof(type)))
