#include "import/detect.h"

#include <iconv.h>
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
static bool is_binary_stl(sco_bytes bytes)
{
    return bytes.size > 84 &&
           bytes.size - 84 == 50 * (uint64_t)sco_read_little_endian((const char *)bytes.data + 80);
}

static sco_model_format detect_by_signature(sco_bytes bytes)
{
    if (starts_with(bytes, "glTF"))
        return SCO_MODEL_GLB;
    if (starts_with(bytes, "Kaydara FBX Binary") || starts_with(bytes, "; FBX"))
        return SCO_MODEL_FBX;
    if (starts_with(bytes, "ply\n") || starts_with(bytes, "ply\r"))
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
    if (starts_with(bytes, "solid") && head_contains(bytes, "facet"))
        return SCO_MODEL_STL;
    if (starts_with(bytes, "v ") || head_contains(bytes, "\nv "))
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

static bool convert_utf16(sco_loader *loader, sco_bytes *text)
{
    size_t capacity = text->size / 2 * 3; /* two bytes become three at most */
    char *converted = sco_loader_scratch(loader, capacity + 1, 1);
    if (!converted)
        return false;
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    if ((intptr_t)converter == -1)
        return sco_loader_fail(loader, SCO_ERROR_UNSUPPORTED,
                               "is UTF-16 text, which the C library cannot convert");

    char *in = (char *)text->data;
    char *out = converted;
    size_t in_left = text->size;
    bool ok = iconv(converter, &in, &in_left, &out, &capacity) != (size_t)-1;
    iconv_close(converter);
    *text = (sco_bytes){converted, (size_t)(out - converted)};
    return ok || sco_loader_fail(loader, SCO_ERROR_FORMAT, "is damaged or cut-off UTF-16 text");
}

bool sco_normalize_text(sco_loader *loader, sco_bytes *text)
{
    if (is_binary_stl(*text))
        return true;
    if (starts_with(*text, "\xff\xfe") || starts_with(*text, "\xfe\xff"))
        return convert_utf16(loader, text);
    if (starts_with(*text, "\xef\xbb\xbf"))
        *text = (sco_bytes){(const char *)text->data + 3, text->size - 3};
    return true;
}
