#include "base/pool.h"

#include <string.h>

#include "base/memory.h"
#include "base/util.h"

void sco_pool_init(sco_pool *pool, sco_host *host, size_t item_size)
{
    size_t stride = sco_align_up(sizeof(sco_pool_slot) + item_size, alignof(sco_pool_slot));
    *pool = (sco_pool){.host = host, .stride = stride};
}

void sco_pool_finish(sco_pool *pool)
{
    for (size_t i = 0; i < SCO_POOL_PAGES; i++)
        sco_free(pool->host, pool->pages[i]);
    *pool = (sco_pool){0};
}

static uint64_t make_id(uint32_t generation, uint32_t index)
{
    return (uint64_t)generation << 32 | index;
}

static bool add_free_slot(sco_pool *pool)
{
    unsigned page = sco_pool_page_of(pool->used);
    if (page >= SCO_POOL_PAGES)
        return false;
    if (!pool->pages[page]) {
        size_t slots = (size_t)1 << (page + SCO_POOL_FIRST_PAGE_BITS);
        pool->pages[page] = sco_calloc(pool->host, slots, pool->stride);
        if (!pool->pages[page])
            return false;
    }
    pool->first_free = ++pool->used;
    return true;
}

void *sco_pool_add(sco_pool *pool, uint64_t *id)
{
    if (!pool->first_free && !add_free_slot(pool))
        return NULL;
    uint32_t index = pool->first_free - 1;
    sco_pool_slot *slot = sco_pool_slot_at(pool, index);
    pool->first_free = slot->next_free;
    pool->count++;
    *id = make_id(++slot->generation, index);
    return memset(slot->item, 0, pool->stride - sizeof *slot);
}

void sco_pool_remove(sco_pool *pool, uint64_t id)
{
    if (!sco_pool_get(pool, id))
        return;
    sco_pool_slot *slot = sco_pool_slot_at(pool, sco_pool_index(id));
    slot->generation++;
    slot->next_free = pool->first_free;
    pool->first_free = sco_pool_index(id) + 1;
    pool->count--;
}

void *sco_pool_next(const sco_pool *pool, uint64_t *id)
{
    for (uint32_t index = *id ? sco_pool_index(*id) + 1 : 0; index < pool->used; index++) {
        sco_pool_slot *slot = sco_pool_slot_at(pool, index);
        if (slot->generation & 1) {
            *id = make_id(slot->generation, index);
            return slot->item;
        }
    }
    return NULL;
}
