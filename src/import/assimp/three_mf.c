/* A look into a 3MF archive before Assimp's: for what it asks for, and for its unit, which Assimp
 * does not read. */
#include <libdeflate.h>

#include "import/assimp/assimp.h"
#include "import/assimp/claims.h"

enum {
    END_RECORD_SIZE = 22,
    WIDE_END_RECORD_SIZE = 56,
    LOCATOR_SIZE = 20,
    ENTRY_SIZE = 46,
    LOCAL_HEADER_SIZE = 30,
};

typedef struct zip_entry {
    size_t next; /* the offset of the next in the directory */
    bool is_stored;
    bool is_model;
    uint64_t size;
    uint64_t packed_size;
    uint64_t offset;
} zip_entry;

static size_t read_u16(const uint8_t *at)
{
    return at[0] | (size_t)at[1] << 8;
}

static uint64_t read_u64(const uint8_t *at)
{
    return sco_read_little_endian(at) | (uint64_t)sco_read_little_endian(at + 4) << 32;
}

/* Many programs write ZIP64, whatever the size. */
static size_t find_directory(sco_bytes zip)
{
    const uint8_t *data = zip.data;
    size_t end = zip.size - END_RECORD_SIZE;
    while (end && memcmp(data + end, "PK\5\6", 4) != 0)
        end--;
    if (end >= WIDE_END_RECORD_SIZE && memcmp(data + end - LOCATOR_SIZE, "PK\6\7", 4) == 0) {
        uint64_t wide = read_u64(data + end - LOCATOR_SIZE + 8);
        if (wide <= end - WIDE_END_RECORD_SIZE)
            return (size_t)SCO_MIN(read_u64(data + wide + 48), end);
    }
    return sco_read_little_endian(data + end + 16);
}

/* ZIP64 moves the numbers that are all ones into the extra field with id 1. */
static void widen(zip_entry *entry, const uint8_t *extra, size_t size)
{
    size_t at = 0;
    while (at + 4 <= size && read_u16(extra + at) != 1)
        at += 4 + read_u16(extra + at + 2);
    uint64_t *numbers[] = {&entry->size, &entry->packed_size, &entry->offset};
    for (size_t i = 0; i < SCO_COUNT(numbers) && at + 12 <= size; i++) {
        if (*numbers[i] == UINT32_MAX) {
            *numbers[i] = read_u64(extra + at + 4);
            at += 8;
        }
    }
}

static bool next_entry(sco_bytes zip, zip_entry *entry)
{
    if (entry->next + ENTRY_SIZE > zip.size)
        return false;
    const uint8_t *at = (const uint8_t *)zip.data + entry->next;
    size_t length = read_u16(at + 28);
    size_t next = entry->next + ENTRY_SIZE + length + read_u16(at + 30) + read_u16(at + 32);
    if (memcmp(at, "PK\1\2", 4) != 0 || next > zip.size)
        return false;
    const uint8_t *extra = at + ENTRY_SIZE + length;
    *entry = (zip_entry){
        .next = next,
        .is_stored = read_u16(at + 10) == 0,
        .is_model = length >= 6 && memcmp(extra - 6, ".model", 6) == 0,
        .size = sco_read_little_endian(at + 24),
        .packed_size = sco_read_little_endian(at + 20),
        .offset = sco_read_little_endian(at + 42),
    };
    widen(entry, extra, read_u16(at + 30));
    return true;
}

static bool check_sizes(sco_loader *loader, sco_bytes zip)
{
    uint64_t total = 0;
    for (zip_entry entry = {find_directory(zip)}; next_entry(zip, &entry);) {
        if (entry.packed_size > zip.size || entry.size / SCO_MAX_DEFLATE_RATIO > entry.packed_size)
            return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                                   "a part claims %llu bytes, more than the archive can hold",
                                   (unsigned long long)entry.size);
        total = sco_saturating_add(total, entry.size);
    }
    return sco_loader_check(loader, SCO_LIMIT_EXPANSION, sco_expansion(zip.size, total)) &&
           sco_loader_charge(loader, SCO_LIMIT_DECODED_SIZE, total);
}

/* Empty if it is damaged. The caller frees `*memory`. */
static sco_bytes unpack(sco_loader *loader, sco_bytes zip, const zip_entry *entry, void **memory)
{
    const uint8_t *data = zip.data;
    uint64_t offset = entry->offset;
    if (offset > zip.size - LOCAL_HEADER_SIZE)
        return (sco_bytes){0};
    offset += LOCAL_HEADER_SIZE + read_u16(data + offset + 26) + read_u16(data + offset + 28);
    if (offset + entry->packed_size > zip.size)
        return (sco_bytes){0};
    if (entry->is_stored)
        return (sco_bytes){data + offset, entry->packed_size};

    *memory = sco_alloc(loader->host, entry->size);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!*memory || !inflater)
        sco_loader_fail_memory(loader);
    bool ok = !loader->failed &&
              libdeflate_deflate_decompress(inflater, data + offset, entry->packed_size, *memory,
                                            entry->size, NULL) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(inflater);
    return (sco_bytes){*memory, ok ? entry->size : 0};
}

static double read_unit(sco_bytes model)
{
    static const struct {
        const char *name;
        double metres;
    } units[] = {
        {"micron", 1e-6}, {"millimeter", 1e-3}, {"centimeter", 1e-2},
        {"inch", 0.0254}, {"foot", 0.3048},     {"meter", 1},
    };
    char head[4096] = {0};
    memcpy(head, model.data, SCO_MIN(model.size, sizeof head - 1));
    const char *tag = strstr(head, "<model");
    const char *unit = tag ? memmem(tag, strcspn(tag, ">"), "unit", 4) : NULL;
    for (size_t i = 0; unit && i < SCO_COUNT(units); i++) {
        if (strncmp(unit + 4 + strspn(unit + 4, " =\"'"), units[i].name, strlen(units[i].name)) ==
            0)
            return units[i].metres;
    }
    return 1e-3;
}

double sco_inspect_3mf(sco_loader *loader, sco_bytes zip)
{
    double unit = 0;
    check_sizes(loader, zip);
    for (zip_entry entry = {find_directory(zip)}; !loader->failed && next_entry(zip, &entry);) {
        if (!entry.is_model)
            continue;
        void *memory = NULL;
        sco_bytes model = unpack(loader, zip, &entry, &memory);
        if (!model.size)
            sco_loader_set_error(loader, SCO_ERROR_FORMAT, "a part of the archive is damaged");
        else if (sco_check_3mf_part_claims(loader, model) && unit == 0)
            unit = read_unit(model);
        sco_free(loader->host, memory);
    }
    return unit > 0 ? unit : 1e-3;
}
