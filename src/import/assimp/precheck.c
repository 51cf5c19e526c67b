/* Checks before Assimp sees a file. It hangs on some cut-off files, and takes others for whole. */
#include <stdlib.h>
#include <string.h>

#include "import/assimp/assimp.h"

static bool fail_cut_off(sco_loader *loader)
{
    return sco_loader_fail(loader, SCO_ERROR_FORMAT, "the %s file is cut off",
                           loader->model->format);
}

static bool check_fbx_version(sco_loader *loader, unsigned long version)
{
    enum {
        OLDEST_VERSION = 7100
    };
    return version >= OLDEST_VERSION ||
           sco_loader_fail(loader, SCO_ERROR_UNSUPPORTED,
                           "is FBX %lu.%lu, which cannot be read: export it as FBX 7.1 (2011) or "
                           "later, or as glTF",
                           version / 1000, version / 100 % 10);
}

/* The top-level records each start with the offset of the next, up to one of zeros. */
static bool check_binary_fbx(sco_loader *loader, sco_bytes bytes)
{
    enum {
        VERSION_OFFSET = 23,
        FIRST_RECORD = 27,
        SHORTEST_RECORD = 13,
    };
    const char *data = bytes.data;
    if (bytes.size < FIRST_RECORD)
        return fail_cut_off(loader);
    if (!check_fbx_version(loader, sco_read_little_endian(data + VERSION_OFFSET)))
        return false;
    for (size_t offset = FIRST_RECORD; offset + SHORTEST_RECORD <= bytes.size;) {
        size_t next = sco_read_little_endian(data + offset);
        if (next <= offset)
            return true;
        offset = next;
    }
    return fail_cut_off(loader);
}

/* Braces in comments and strings do not count. */
static bool has_open_brace(const char *text)
{
    long depth = 0;
    while ((text = strpbrk(text, "{};\""))) {
        char mark = *text++;
        depth += (mark == '{') - (mark == '}');
        if (mark == ';' || mark == '"') {
            text += strcspn(text, mark == ';' ? "\r\n" : "\"");
            text += *text != '\0';
        }
    }
    return depth > 0;
}

static bool check_fbx(sco_loader *loader, sco_bytes bytes)
{
    static const char key[] = "FBXVersion:";
    if (strncmp(bytes.data, "Kaydara", 7) == 0)
        return check_binary_fbx(loader, bytes);
    const char *version = strstr(bytes.data, key);
    if (version && !check_fbx_version(loader, strtoul(version + strlen(key), NULL, 10)))
        return false;
    return !has_open_brace(bytes.data) || fail_cut_off(loader);
}

/* The whole file is one chunk: a two-byte id, then its length. */
static bool check_3ds(sco_loader *loader, sco_bytes bytes)
{
    if (bytes.size >= 2 && memcmp(bytes.data, "MM", 2) != 0)
        return true;
    return (bytes.size >= 6 &&
            sco_read_little_endian((const char *)bytes.data + 2) <= bytes.size) ||
           fail_cut_off(loader);
}

/* A ZIP archive ends with a record that may be followed by a comment of up to 64 KiB. */
static bool check_3mf(sco_loader *loader, sco_bytes bytes)
{
    enum {
        END_RECORD_SIZE = 22
    };
    size_t tail_size = SCO_MIN(bytes.size, END_RECORD_SIZE + UINT16_MAX);
    const char *end = (const char *)bytes.data + bytes.size;
    const char *record = memmem(end - tail_size, tail_size, "PK\5\6", 4);
    return (record && end - record >= END_RECORD_SIZE) ||
           sco_loader_fail(loader, SCO_ERROR_FORMAT,
                           "the 3MF file is cut off, or not a ZIP archive");
}

bool sco_assimp_precheck(sco_loader *loader, sco_model_format format, sco_bytes bytes)
{
    switch (format) {
    case SCO_MODEL_FBX:
        return check_fbx(loader, bytes);
    case SCO_MODEL_3MF:
        return check_3mf(loader, bytes);
    case SCO_MODEL_3DS:
        return check_3ds(loader, bytes);
    default:
        return true;
    }
}
