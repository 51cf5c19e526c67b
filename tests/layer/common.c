/* The controls, and the helpers that all hooks share. */
#include <pthread.h>
#include <search.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "layer/layer.h"

layer_switches layer_switch;
layer_counters layer_count;

static pthread_mutex_t registry_lock = PTHREAD_MUTEX_INITIALIZER;

void layer_reset(void)
{
    layer_switch = (layer_switches){0};
    layer_count = (layer_counters){0};
}

void violation(const char *format, ...)
{
    layer_count.violations++;
    if (layer_switch.survive_violations)
        return;
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "test layer: %s\n", text);
    abort();
}

void *find_in_chain(const void *chain, VkStructureType type)
{
    VkBaseOutStructure *link = (VkBaseOutStructure *)chain;
    while (link && link->sType != type)
        link = link->pNext;
    return link;
}

VkResult give_list(const void *items, uint32_t count, size_t size, uint32_t *room, void *out)
{
    if (!out || *room > count)
        *room = count;
    if (out)
        memcpy(out, items, *room * size);
    return *room < count ? VK_INCOMPLETE : VK_SUCCESS;
}

static int compare_handles(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(void *));
}

void *registry_add(registry *records, const void *handle, size_t size)
{
    const void **record = calloc(1, size);
    if (!record)
        abort();
    *record = handle;
    pthread_mutex_lock(&registry_lock);
    if (!tsearch(record, &records->root, compare_handles))
        abort();
    pthread_mutex_unlock(&registry_lock);
    return record;
}

void *registry_find(registry *records, const void *handle)
{
    pthread_mutex_lock(&registry_lock);
    void **node = tfind(&handle, &records->root, compare_handles);
    void *record = node ? *node : NULL;
    pthread_mutex_unlock(&registry_lock);
    return record;
}

void registry_remove(registry *records, void *record)
{
    if (!record)
        return;
    pthread_mutex_lock(&registry_lock);
    tdelete(record, &records->root, compare_handles);
    pthread_mutex_unlock(&registry_lock);
    free(record);
}
