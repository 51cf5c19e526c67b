#include "import/detect.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    const char *extension;
} formats[] = {
    [SCO_MODEL_GLB] = {"GLB", ".glb"},         [SCO_MODEL_GLTF] = {"glTF", ".gltf"},
    [SCO_MODEL_FBX] = {"FBX", ".fbx"},         [SCO_MODEL_OBJ] = {"OBJ", ".obj"},
    [SCO_MODEL_STL] = {"STL", ".stl"},         [SCO_MODEL_PLY] = {"PLY", ".ply"},
    [SCO_MODEL_COLLADA] = {"COLLADA", ".dae"}, [SCO_MODEL_3MF] = {"3MF", ".3mf"},
    [SCO_MODEL_3DS] = {"3DS", ".3ds"},
};

const char *sco_model_format_name(sco_model_format format)
{
    return formats[format].name;
}

const char *sco_model_format_extension(sco_model_format format)
{
    return formats[format].extension;
}

static bool starts_with(sco_bytes bytes, const char *text)
{
    return bytes.size >= strlen(text) && memcmp(bytes.data, text, strlen(text)) == 0;
}

static bool head_contains(sco_bytes bytes, const char *text)
{
    return memmem(bytes.data, SCO_MIN(bytes.size, 4096), text, strlen(text)) != NULL;
}

/* An 80-byte comment, a count, and 50 bytes for each triangle. */
uint64_t sco_binary_stl_size(sco_bytes bytes)
{
    if (bytes.size < 84)
        return UINT64_MAX;
    return 84 + 50 * (uint64_t)sco_read_little_endian((const char *)bytes.data + 80);
}

static bool is_binary_stl(sco_bytes bytes)
{
    return bytes.size > 84 && bytes.size == sco_binary_stl_size(bytes);
}

/* Whether a line starts with this word. */
static bool has_statement(const char *text, const char *word)
{
    size_t length = strlen(word);
    for (; *text; text += strcspn(text, "\r\n")) {
        text += strspn(text, " \t\r\n");
        if (strncasecmp(text, word, length) == 0 && (text[length] == ' ' || text[length] == '\t'))
            return true;
    }
    return false;
}

static sco_model_format detect_by_signature(sco_bytes bytes)
{
    if (starts_with(bytes, "glTF"))
        return SCO_MODEL_GLB;
    if (starts_with(bytes, "Kaydara FBX Binary") || starts_with(bytes, "; FBX"))
        return SCO_MODEL_FBX;
    if (starts_with(bytes, "ply") && strspn((const char *)bytes.data + 3, " \t\r\n"))
        return SCO_MODEL_PLY;
    if (is_binary_stl(bytes))
        return SCO_MODEL_STL;
    if (starts_with(bytes, "{"))
        return SCO_MODEL_GLTF;
    return SCO_MODEL_UNKNOWN;
}

static sco_model_format detect_by_extension(const char *path)
{
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < SCO_COUNT(formats); i++) {
        if (strcasecmp(extension, formats[i].extension) == 0)
            return (sco_model_format)i;
    }
    return SCO_MODEL_UNKNOWN;
}

static sco_model_format detect_by_contents(sco_bytes bytes)
{
    if (head_contains(bytes, "<COLLADA"))
        return SCO_MODEL_COLLADA;
    if (head_contains(bytes, "FBXHeaderExtension"))
        return SCO_MODEL_FBX;
    if (starts_with(bytes, "PK\3\4") && memmem(bytes.data, bytes.size, ".model", 6))
        return SCO_MODEL_3MF;
    if (starts_with(bytes, "MM") && bytes.size >= 6 &&
        sco_read_little_endian((const char *)bytes.data + 2) == bytes.size)
        return SCO_MODEL_3DS;
    const char *text = (const char *)bytes.data + strspn(bytes.data, " \t\r\n");
    if (*text == '{')
        return SCO_MODEL_GLTF;
    if (strncasecmp(text, "solid", 5) == 0 && has_statement(text, "facet"))
        return SCO_MODEL_STL;
    if (has_statement(text, "v"))
        return SCO_MODEL_OBJ;
    return SCO_MODEL_UNKNOWN;
}

sco_model_format sco_detect_model_format(const char *path, sco_bytes bytes)
{
    sco_model_format format = detect_by_signature(bytes);
    if (format == SCO_MODEL_UNKNOWN)
        format = detect_by_extension(path);
    return format == SCO_MODEL_UNKNOWN ? detect_by_contents(bytes) : format;
}
