/* When an FBX take starts. Assimp counts from there, and does not say where that is. */
#include <stdio.h>
#include <stdlib.h>

#include "import/assimp/assimp.h"

#define TICKS_PER_SECOND 46186158000.0

/* The start is among the first properties after the take's name. */
static const char *find_start(sco_bytes file, const char *name, size_t length, size_t value_size)
{
    static const char key[] = "LocalStart";
    const char *end = (const char *)file.data + file.size;
    const char *take = memmem(file.data, file.size, name, length);
    if (!take)
        return NULL;
    take += length;
    size_t reach = SCO_MIN((size_t)(end - take), 256);
    const char *start = memmem(take, reach, key, strlen(key));
    if (!start || memmem(take, (size_t)(start - take), "LocalStop", 9))
        return NULL;
    start += strlen(key);
    return (size_t)(end - start) >= value_size ? start : NULL;
}

static int64_t read_binary_start(sco_bytes file, const char *take)
{
    enum {
        VALUE_OFFSET = 25 /* past the strings "KTime", "Time" and "", and the value's type */
    };
    char name[300];
    int length = snprintf(name, sizeof name, "%.256s%c\1AnimStack", take, 0);
    int64_t ticks = 0;
    const char *start = find_start(file, name, length, VALUE_OFFSET + sizeof ticks);
    if (start && start[VALUE_OFFSET - 1] == 'L')
        memcpy(&ticks, start + VALUE_OFFSET, sizeof ticks);
    return ticks;
}

static int64_t read_text_start(sco_bytes file, const char *take)
{
    char name[300];
    int length = snprintf(name, sizeof name, "AnimStack::%.256s\"", take);
    const char *start = find_start(file, name, length, 1);
    const char *comma = start ? memrchr(start, ',', strcspn(start, "\n")) : NULL;
    return comma ? strtoll(comma + 1, NULL, 10) : 0;
}

double sco_assimp_find_fbx_start(sco_bytes file, const char *take)
{
    bool is_binary = strncmp(file.data, "Kaydara", 7) == 0;
    return (double)(is_binary ? read_binary_start : read_text_start)(file, take) / TICKS_PER_SECOND;
}
