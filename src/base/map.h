/* A table from 64-bit hashes to pointers. Zeroed is empty. Not thread-safe. */
#pragma once

#include <scoria/base.h>

typedef struct sco_map {
    struct sco_map_entry {
        uint64_t key;
        void *value; /* NULL where the entry is free */
    } * entries;
    size_t capacity; /* a power of two; walk `entries` up to it to visit every value */
    size_t count;
} sco_map;

void *sco_map_get(const sco_map *map, uint64_t key);
/* Adds or replaces. `value` is not NULL. False when memory is short. */
bool sco_map_put(sco_host *host, sco_map *map, uint64_t key, void *value);
void sco_map_remove(sco_map *map, uint64_t key);
/* Empties the table but keeps its memory. */
void sco_map_clear(sco_map *map);
void sco_map_finish(sco_host *host, sco_map *map);
