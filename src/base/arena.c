#include "base/arena.h"

#include <stdalign.h>
#include <string.h>

#include "base/memory.h"
#include "base/util.h"

/* AddressSanitizer sees only whole blocks unless it is told which bytes are in use. */
#ifdef SCO_FUZZING
#include <sanitizer/asan_interface.h>
#define GAP ALIGNMENT
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#define GAP 0
#endif

enum {
    ALIGNMENT = 16,
    BLOCK_SIZE = 32 * 1024,
};

struct sco_arena_block {
    struct sco_arena_block *next;
    size_t size;
    size_t used;
    alignas(ALIGNMENT) unsigned char bytes[];
};

static void *take(sco_arena *arena, size_t wanted)
{
    if (wanted > SIZE_MAX / 2)
        return NULL;
    size_t size = sco_align_up(wanted, ALIGNMENT) + GAP;

    struct sco_arena_block **link = arena->current ? &arena->current : &arena->first;
    while (*link && (*link)->size - (*link)->used < size)
        link = &(*link)->next;
    if (!*link) {
        size_t block_size = SCO_MAX(size, BLOCK_SIZE);
        *link = sco_alloc(arena->host, sizeof **link + block_size);
        if (!*link)
            return NULL;
        **link = (struct sco_arena_block){.size = block_size};
        ASAN_POISON_MEMORY_REGION((*link)->bytes, block_size);
    }
    struct sco_arena_block *block = *link;
    arena->current = block;
    ASAN_UNPOISON_MEMORY_REGION(block->bytes + block->used, wanted);
    block->used += size;
    return block->bytes + block->used - size;
}

void *sco_arena_alloc_raw(sco_arena *arena, size_t count, size_t size)
{
    size_t total;
    return __builtin_mul_overflow(count, size, &total) ? NULL : take(arena, total);
}

void *sco_arena_alloc(sco_arena *arena, size_t count, size_t size)
{
    void *memory = sco_arena_alloc_raw(arena, count, size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void *sco_arena_copy(sco_arena *arena, const void *data, size_t size)
{
    void *memory = take(arena, size);
    return memory && size ? memcpy(memory, data, size) : memory;
}

char *sco_arena_strdup(sco_arena *arena, const char *text)
{
    return sco_arena_copy(arena, text, strlen(text) + 1);
}

void sco_arena_reset(sco_arena *arena)
{
    for (struct sco_arena_block *block = arena->first; block; block = block->next) {
        ASAN_POISON_MEMORY_REGION(block->bytes, block->used);
        block->used = 0;
    }
    arena->current = NULL;
}

void sco_arena_finish(sco_arena *arena)
{
    while (arena->first) {
        struct sco_arena_block *next = arena->first->next;
        ASAN_UNPOISON_MEMORY_REGION(arena->first->bytes, arena->first->size);
        sco_free(arena->host, arena->first);
        arena->first = next;
    }
    arena->current = NULL;
}
