/* Many allocations with one lifetime. Zeroed with `host` set is empty. Not thread-safe. */
#pragma once

#include <scoria/base.h>

typedef struct sco_arena {
    sco_host *host;
    struct sco_arena_block *first;
    struct sco_arena_block *current;
} sco_arena;

/* Zeroed and aligned to 16 bytes; NULL when memory is short or `count * size` overflows. */
void *sco_arena_alloc(sco_arena *arena, size_t count, size_t size);
/* The same, but not zeroed. */
void *sco_arena_alloc_raw(sco_arena *arena, size_t count, size_t size);
void *sco_arena_copy(sco_arena *arena, const void *data, size_t size);
char *sco_arena_strdup(sco_arena *arena, const char *text);

/* Ends every allocation but keeps the memory, so that repeating them allocates nothing. */
void sco_arena_reset(sco_arena *arena);
void sco_arena_finish(sco_arena *arena);
