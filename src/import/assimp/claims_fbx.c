/* What an FBX file asks for. The scans stop at damage, which is left for Assimp to report. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "import/assimp/claims.h"
#include "import/detect.h"

typedef struct fbx_scan {
    sco_groups groups;
    const char *data;
    size_t size;
    uint64_t array_size; /* of all, unpacked */
} fbx_scan;

static sco_group *find_object(fbx_scan *scan, uint64_t id)
{
    return sco_groups_find(&scan->groups, 0, &id, sizeof id);
}

static void connect(fbx_scan *scan, uint64_t child, uint64_t parent)
{
    sco_groups_link(&scan->groups, find_object(scan, parent), find_object(scan, child));
}

static void fail_count(fbx_scan *scan, uint64_t count)
{
    sco_loader_set_error(scan->groups.loader, SCO_ERROR_FORMAT,
                         "an array claims %llu numbers, more than its bytes can hold",
                         (unsigned long long)count);
}

static uint64_t read_id(const char *at)
{
    return sco_read_little_endian(at) | (uint64_t)sco_read_little_endian(at + 4) << 32;
}

/* Returns the size of the property, which has a type's letter first; 0 if that is unknown. */
static uint64_t scan_property(fbx_scan *scan, const char *at, size_t left)
{
    static const char scalars[] = "CYIFDL";
    static const uint8_t scalar_sizes[] = {1, 2, 4, 4, 8, 8};
    const char *scalar = memchr(scalars, *at, sizeof scalar_sizes);
    if (scalar)
        return 1u + scalar_sizes[scalar - scalars];
    if ((*at == 'S' || *at == 'R') && left >= 5)
        return 5 + (uint64_t)sco_read_little_endian(at + 1);
    if (!*at || !strchr("bcifdl", *at) || left < 13)
        return 0;

    uint64_t count = sco_read_little_endian(at + 1);
    uint64_t packed_size = sco_read_little_endian(at + 9);
    uint64_t size = count * (strchr("dl", *at) ? 8 : strchr("if", *at) ? 4 : 1);
    if (size / SCO_MAX_DEFLATE_RATIO > SCO_MIN(packed_size, left))
        fail_count(scan, count);
    scan->array_size += size;
    return 13 + packed_size;
}

/* `name` starts with its length, and `size` bytes of properties follow it. */
static void scan_record(fbx_scan *scan, const char *name, size_t size)
{
    static const char link[] = "\1CS\2\0\0\0OOL";
    const char *at = name + 1 + (uint8_t)*name;
    if (size >= 9 && memcmp(name, "\5ModelL", 7) == 0)
        sco_group_define(find_object(scan, read_id(at + 1)), true);
    else if (size >= 25 && memcmp(name, link, sizeof link - 1) == 0)
        connect(scan, read_id(at + 8), read_id(at + 17));
    for (uint64_t done = 0, step = 1; done < size && step; done += step)
        step = scan_property(scan, at + done, size - done);
}

/* A record is: its end, the count and size of its properties, its name, the properties, and then
 * the records inside it, up to one of zeros. */
static void scan_binary(fbx_scan *scan)
{
    enum {
        VERSION_OFFSET = 23,
        FIRST_RECORD = 27,
        FIRST_WIDE_VERSION = 7500,
    };
    sco_loader *loader = scan->groups.loader;
    const char *data = scan->data;
    size_t field = sco_read_little_endian(data + VERSION_OFFSET) < FIRST_WIDE_VERSION ? 4 : 8;
    SCO_ARRAY(size_t) ends = {0};
    for (size_t at = FIRST_RECORD; at + 3 * field < scan->size && !loader->failed;) {
        while (ends.count && ends.items[ends.count - 1] <= at)
            ends.count--;
        size_t end = sco_read_little_endian(data + at);
        size_t size = sco_read_little_endian(data + at + 2 * field);
        const char *name = data + at + 3 * field;
        at += 3 * field + 1;
        if (!end && ends.count)
            continue;
        at += (uint8_t)*name + size;
        if (at > end || end > scan->size)
            break;
        scan_record(scan, name, size);
        if (sco_loader_check(loader, SCO_LIMIT_NESTING, ends.count + 1) &&
            !sco_array_push(loader->host, &ends, end))
            sco_loader_fail_memory(loader);
    }
    sco_array_free(loader->host, &ends);
}

#define BLANKS " \t\r\n"

static bool has_key(const fbx_scan *scan, const char *colon, const char *key)
{
    size_t length = strlen(key);
    return (size_t)(colon - scan->data) > length && memcmp(colon - length, key, length) == 0 &&
           strchr(BLANKS "{}", *(colon - length - 1));
}

static void scan_values(fbx_scan *scan, const char *colon)
{
    const char *at = colon + 1 + strspn(colon + 1, BLANKS);
    if (*at == '*') {
        uint64_t count = strtoull(at + 1, NULL, 10);
        if (count > scan->size)
            fail_count(scan, count);
    } else if (has_key(scan, colon, "Model") && *at != '"') {
        sco_group_define(find_object(scan, strtoull(at, NULL, 10)), true);
    } else if (has_key(scan, colon, "C") && strncmp(at, "\"OO\"", 4) == 0) {
        char *next;
        uint64_t child = strtoull(at + 4 + strspn(at + 4, BLANKS ","), &next, 10);
        connect(scan, child, strtoull(next + strspn(next, BLANKS ","), NULL, 10));
    }
}

static void scan_text(fbx_scan *scan)
{
    sco_loader *loader = scan->groups.loader;
    uint64_t depth = 0;
    for (const char *at = scan->data; !loader->failed && (at = strpbrk(at, "{}:;\""));) {
        char mark = *at++;
        if (mark == '{') {
            sco_loader_check(loader, SCO_LIMIT_NESTING, ++depth);
        } else if (mark == '}') {
            depth -= depth > 0;
        } else if (mark == ':') {
            scan_values(scan, at - 1);
        } else {
            at += strcspn(at, mark == ';' ? "\r\n" : "\"");
            at += *at != '\0';
        }
    }
}

bool sco_check_fbx_claims(sco_loader *loader, sco_bytes bytes)
{
    fbx_scan scan = {.groups = {.loader = loader}, .data = bytes.data, .size = bytes.size};
    if (strncmp(bytes.data, "Kaydara", 7) != 0)
        scan_text(&scan);
    else if (bytes.size > 27)
        scan_binary(&scan);
    return sco_groups_finish(&scan.groups, find_object(&scan, 0)) &&
           sco_loader_check(loader, SCO_LIMIT_EXPANSION,
                            sco_expansion(bytes.size, scan.array_size)) &&
           sco_loader_charge(loader, SCO_LIMIT_DECODED_SIZE, scan.array_size);
}
