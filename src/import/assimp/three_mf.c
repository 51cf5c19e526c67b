/* The unit of a 3MF file, which Assimp does not read. */
#include <libdeflate.h>

#include "import/assimp/assimp.h"

enum {
    END_RECORD_SIZE = 22,
    ENTRY_SIZE = 46,
    LOCAL_HEADER_SIZE = 30,
    MAX_DEFLATE_RATIO = 1032,
};

static size_t read_u16(const uint8_t *at)
{
    return at[0] | (size_t)at[1] << 8;
}

static sco_bytes unpack(sco_loader *loader, sco_bytes zip, const uint8_t *entry)
{
    const uint8_t *data = zip.data;
    size_t packed_size = sco_read_little_endian(entry + 20);
    size_t size = sco_read_little_endian(entry + 24);
    size_t offset = sco_read_little_endian(entry + 42);
    if (offset + LOCAL_HEADER_SIZE > zip.size)
        return (sco_bytes){0};
    offset += LOCAL_HEADER_SIZE + read_u16(data + offset + 26) + read_u16(data + offset + 28);
    if (offset + packed_size > zip.size || size / MAX_DEFLATE_RATIO > packed_size)
        return (sco_bytes){0};
    if (read_u16(entry + 10) == 0)
        return (sco_bytes){data + offset, packed_size};

    void *text = sco_loader_scratch(loader, size, 1);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater)
        sco_loader_fail_memory(loader);
    bool ok = text && inflater &&
              libdeflate_deflate_decompress(inflater, data + offset, packed_size, text, size,
                                            NULL) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(inflater);
    return (sco_bytes){text, ok ? size : 0};
}

/* The first .model part, by the archive's directory. Empty if it cannot be found. */
static sco_bytes find_model(sco_loader *loader, sco_bytes zip)
{
    const uint8_t *data = zip.data;
    size_t end = zip.size - END_RECORD_SIZE;
    while (end && memcmp(data + end, "PK\5\6", 4) != 0)
        end--;
    for (size_t at = sco_read_little_endian(data + end + 16); at + ENTRY_SIZE <= end;) {
        const uint8_t *entry = data + at;
        size_t length = read_u16(entry + 28);
        at += ENTRY_SIZE + length + read_u16(entry + 30) + read_u16(entry + 32);
        if (at <= end && length >= 6 && memcmp(entry + ENTRY_SIZE + length - 6, ".model", 6) == 0)
            return unpack(loader, zip, entry);
    }
    return (sco_bytes){0};
}

double sco_read_3mf_unit(sco_loader *loader, sco_bytes zip)
{
    static const struct {
        const char *name;
        double metres;
    } units[] = {
        {"micron", 1e-6}, {"millimeter", 1e-3}, {"centimeter", 1e-2},
        {"inch", 0.0254}, {"foot", 0.3048},     {"meter", 1},
    };
    sco_bytes model = find_model(loader, zip);
    char head[4096] = {0};
    if (model.size)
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
