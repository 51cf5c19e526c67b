#include "base/map.h"

#include <string.h>

#include "base/memory.h"

static size_t home_of(const sco_map *map, uint64_t key)
{
    /* Fibonacci hashing, so that small integers and addresses serve as keys too. */
    return (size_t)(key * 0x9e3779b97f4a7c15u >> 32) & (map->capacity - 1);
}

/* The entry that holds the key, or the free one where it belongs. */
static struct sco_map_entry *probe(const sco_map *map, uint64_t key)
{
    size_t index = home_of(map, key);
    while (map->entries[index].value && map->entries[index].key != key)
        index = (index + 1) & (map->capacity - 1);
    return &map->entries[index];
}

static bool grow(sco_host *host, sco_map *map)
{
    sco_map grown = {.capacity = map->capacity ? map->capacity * 2 : 16, .count = map->count};
    grown.entries = sco_calloc(host, grown.capacity, sizeof *grown.entries);
    if (!grown.entries)
        return false;
    for (size_t i = 0; i < map->capacity; i++) {
        if (map->entries[i].value)
            *probe(&grown, map->entries[i].key) = map->entries[i];
    }
    sco_free(host, map->entries);
    *map = grown;
    return true;
}

void *sco_map_get(const sco_map *map, uint64_t key)
{
    return map->count ? probe(map, key)->value : NULL;
}

bool sco_map_put(sco_host *host, sco_map *map, uint64_t key, void *value)
{
    if (map->count >= map->capacity / 2 && !grow(host, map))
        return false;
    struct sco_map_entry *entry = probe(map, key);
    map->count += !entry->value;
    *entry = (struct sco_map_entry){key, value};
    return true;
}

void sco_map_remove(sco_map *map, uint64_t key)
{
    if (!sco_map_get(map, key))
        return;
    size_t mask = map->capacity - 1;
    size_t hole = (size_t)(probe(map, key) - map->entries);
    /* Pull later entries back over the hole, so that no probe stops short of its key. */
    for (size_t next = (hole + 1) & mask; map->entries[next].value; next = (next + 1) & mask) {
        size_t from_home = (next - home_of(map, map->entries[next].key)) & mask;
        if (from_home >= ((next - hole) & mask)) {
            map->entries[hole] = map->entries[next];
            hole = next;
        }
    }
    map->entries[hole].value = NULL;
    map->count--;
}

void sco_map_clear(sco_map *map)
{
    if (map->count)
        memset(map->entries, 0, map->capacity * sizeof *map->entries);
    map->count = 0;
}

void sco_map_finish(sco_host *host, sco_map *map)
{
    sco_free(host, map->entries);
    *map = (sco_map){0};
}
