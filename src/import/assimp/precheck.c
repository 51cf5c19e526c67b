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

/* Assimp takes text that stops early for a smaller model. */
static bool check_stl(sco_loader *loader, sco_bytes bytes)
{
    if (sco_binary_stl_size(bytes) <= bytes.size)
        return true;
    return strstr(bytes.data, "endsolid") || fail_cut_off(loader);
}

uint64_t sco_ply_type_size(const char *type)
{
    static const struct {
        const char *name;
        uint64_t size;
    } types[] = {
        {"char ", 1},   {"uchar ", 1}, {"int8 ", 1},   {"uint8 ", 1},  {"short ", 2},
        {"ushort ", 2}, {"int16 ", 2}, {"uint16 ", 2}, {"double ", 8}, {"float64 ", 8},
    };
    for (size_t i = 0; i < SCO_COUNT(types); i++) {
        if (strncmp(type, types[i].name, strlen(types[i].name)) == 0)
            return types[i].size;
    }
    return 4;
}

static const char *after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static uint64_t count_lines(const char *text)
{
    uint64_t count = 0;
    for (text += strspn(text, "\r\n"); *text; text += strspn(text, "\r\n")) {
        text += strcspn(text, "\r\n");
        count++;
    }
    return count;
}

/* Assimp believes the header's counts, and makes up what is missing or never returns. Text has a
 * line for each element. In binary, each list of a face is taken to have three items or more. */
static bool check_ply(sco_loader *loader, sco_bytes bytes)
{
    const char *end = strstr(bytes.data, "end_header");
    const char *body = end ? strchr(end, '\n') : NULL;
    if (!body)
        return fail_cut_off(loader);
    body++;

    bool is_text = false;
    bool is_face = false;
    uint64_t count = 0;
    uint64_t lines = 0;
    uint64_t least_size = 0;
    for (const char *line = bytes.data; line < end; line = strchr(line, '\n') + 1) {
        const char *element = after_prefix(line, "element ");
        const char *list = after_prefix(line, "property list ");
        const char *scalar = after_prefix(line, "property ");
        is_text |= after_prefix(line, "format ascii") != NULL;
        if (element) {
            count = strtoull(element + strcspn(element, " "), NULL, 10);
            count = SCO_MIN(count, UINT32_MAX);
            lines += count;
            is_face = after_prefix(element, "face ") != NULL;
        } else if (list) {
            const char *item = list + strcspn(list, " \n") + 1;
            least_size +=
                count * (sco_ply_type_size(list) + (is_face ? 3 * sco_ply_type_size(item) : 0));
            is_face = false; /* later lists, such as texture coordinates, may be empty */
        } else if (scalar) {
            least_size += count * sco_ply_type_size(scalar);
        }
    }
    size_t body_size = bytes.size - (size_t)(body - (const char *)bytes.data);
    return (is_text ? count_lines(body) >= lines : body_size >= least_size) || fail_cut_off(loader);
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
    case SCO_MODEL_STL:
        return check_stl(loader, bytes);
    case SCO_MODEL_PLY:
        return check_ply(loader, bytes);
    case SCO_MODEL_3MF:
        return check_3mf(loader, bytes);
    case SCO_MODEL_3DS:
        return check_3ds(loader, bytes);
    default:
        return true;
    }
}
