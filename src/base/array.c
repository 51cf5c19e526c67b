#include "base/array.h"

#include <string.h>

#include "base/util.h"

bool sco_array_grow(sco_host *host, void *items_pointer, size_t *capacity, size_t wanted,
                    size_t item_size)
{
    size_t grown = SCO_MAX(wanted, *capacity + *capacity / 2 + 8);
    size_t size;
    if (__builtin_mul_overflow(grown, item_size, &size))
        return false;

    /* The caller's pointer has another type than void *, so it is copied, not aliased. */
    void *items;
    memcpy(&items, items_pointer, sizeof items);
    items = sco_realloc(host, items, size);
    if (!items)
        return false;
    memcpy(items_pointer, &items, sizeof items);
    *capacity = grown;
    return true;
}
