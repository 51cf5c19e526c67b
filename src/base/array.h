/* A growing array of any type. Zeroed is empty, and setting `count` to 0 keeps the memory.
 * The macros evaluate `array` more than once. */
#pragma once

#include <scoria/base.h>

#include "base/memory.h"

#define SCO_ARRAY(type)  \
    struct {             \
        type *items;     \
        size_t count;    \
        size_t capacity; \
    }

/* Makes room for `wanted` items in all. False when memory is short. */
#define sco_array_reserve(host, array, wanted) \
    ((wanted) <= (array)->capacity ||          \
     sco_array_grow(host, &(array)->items, &(array)->capacity, wanted, sizeof *(array)->items))

/* Appends a value. False when memory is short. */
#define sco_array_push(host, array, ...)                   \
    (sco_array_reserve(host, array, (array)->count + 1) && \
     ((array)->items[(array)->count] = (__VA_ARGS__), ++(array)->count))

/* Sets the count; new items are uninitialised. False when memory is short. */
#define sco_array_resize(host, array, wanted) \
    (sco_array_reserve(host, array, wanted) && ((array)->count = (wanted), true))

#define sco_array_free(host, array) \
    (sco_free(host, (array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

/* Loops a pointer named `item` over the array, which must not grow meanwhile. */
#define SCO_EACH(item, array)                                  \
    for (__typeof__(*(array)->items) *(item) = (array)->items; \
         (item) && (item) < (array)->items + (array)->count; (item)++)

bool sco_array_grow(sco_host *host, void *items_pointer, size_t *capacity, size_t wanted,
                    size_t item_size);
