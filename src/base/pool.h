/* Items behind generation-checked ids. An id is the item's generation in the high half and its
 * index in the low half, and is never 0.
 *
 * Items never move. So while one thread adds an item, others may look up the ones they hold. */
#pragma once

#include <scoria/base.h>

#include <stdalign.h>

/* Page n holds 64 << n items. */
enum {
    SCO_POOL_FIRST_PAGE_BITS = 6,
    SCO_POOL_PAGES = 24,
};

typedef struct sco_pool {
    sco_host *host;
    size_t stride;
    uint32_t used;       /* indices below this have been handed out at some time */
    uint32_t count;      /* live items */
    uint32_t first_free; /* index + 1, or 0 */
    unsigned char *pages[SCO_POOL_PAGES];
} sco_pool;

typedef struct sco_pool_slot {
    uint32_t generation; /* odd while the item lives */
    uint32_t next_free;
    alignas(16) unsigned char item[];
} sco_pool_slot;

void sco_pool_init(sco_pool *pool, sco_host *host, size_t item_size);
void sco_pool_finish(sco_pool *pool);

/* A zeroed item, or NULL when memory is short. */
void *sco_pool_add(sco_pool *pool, uint64_t *id);
void sco_pool_remove(sco_pool *pool, uint64_t id);
/* The next live item after `*id`, which starts as 0; NULL at the end. Removing is safe meanwhile.
 */
void *sco_pool_next(const sco_pool *pool, uint64_t *id);

static inline uint32_t sco_pool_index(uint64_t id)
{
    return (uint32_t)id;
}

static inline unsigned sco_pool_page_of(uint32_t index)
{
    return 31 - (unsigned)__builtin_clz((index >> SCO_POOL_FIRST_PAGE_BITS) + 1);
}

static inline sco_pool_slot *sco_pool_slot_at(const sco_pool *pool, uint32_t index)
{
    unsigned page = sco_pool_page_of(index);
    if (page >= SCO_POOL_PAGES || !pool->pages[page])
        return NULL;
    uint32_t page_start = ((1u << page) - 1) << SCO_POOL_FIRST_PAGE_BITS;
    return (sco_pool_slot *)(pool->pages[page] + (index - page_start) * pool->stride);
}

/* NULL for an id that is 0, stale or made up. */
static inline void *sco_pool_get(const sco_pool *pool, uint64_t id)
{
    uint32_t generation = (uint32_t)(id >> 32);
    sco_pool_slot *slot = sco_pool_slot_at(pool, sco_pool_index(id));
    return (generation & 1) && slot && slot->generation == generation ? slot->item : NULL;
}
