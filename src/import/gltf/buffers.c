/* URIs, buffers and buffer views. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "import/gltf/gltf.h"

/* Turns each %XX into its byte. The result is terminated, and lasts for the load. */
static bool decode_percents(const sco_json *object, const char *text, sco_bytes *bytes)
{
    char *out = sco_loader_scratch_geometry(object->loader, strlen(text) + 1, 1);
    if (!out)
        return false;
    size_t size = 0;
    while (*text) {
        if (text[0] == '%' && isxdigit((unsigned char)text[1]) &&
            isxdigit((unsigned char)text[2])) {
            out[size++] = (char)strtol((char[]){text[1], text[2], '\0'}, NULL, 16);
            text += 3;
        } else {
            out[size++] = *text++;
        }
    }
    *bytes = (sco_bytes){out, size};
    return true;
}

static bool decode_base64(const sco_json *object, const char *text, sco_bytes *bytes)
{
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t digits[256];
    memset(digits, UINT8_MAX, sizeof digits);
    for (uint8_t i = 0; i < 64; i++)
        digits[(uint8_t)alphabet[i]] = i;

    size_t length = strcspn(text, "=");
    uint8_t *out = sco_loader_scratch_geometry(object->loader, length / 4 + 1, 3);
    if (!out)
        return false;
    size_t size = 0;
    uint32_t bits = 0;
    unsigned bit_count = 0;
    for (size_t i = 0; i < length; i++) {
        uint8_t digit = digits[(uint8_t)text[i]];
        if (digit == UINT8_MAX)
            return sco_json_fail(object, "uri", "character %zu of the data is not base64", i + 1);
        bits = bits << 6 | digit;
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            out[size++] = (uint8_t)(bits >> bit_count);
        }
    }
    *bytes = (sco_bytes){out, size};
    return true;
}

bool sco_gltf_read_uri(const sco_json *object, sco_bytes *bytes, const char **file)
{
    const char *uri = sco_json_string(object, "uri", NULL);
    if (!uri)
        return sco_json_fail(object, "uri", "is missing");
    if (strncasecmp(uri, "data:", 5) != 0) {
        sco_bytes name = {0};
        bool ok = decode_percents(object, uri, &name);
        *file = name.data;
        return ok;
    }

    static const char marker[] = ";base64";
    const char *comma = strchr(uri, ',');
    if (!comma)
        return sco_json_fail(object, "uri", "the data URI has no comma");
    bool is_base64 = (size_t)(comma - uri) >= strlen(marker) &&
                     strncasecmp(comma - strlen(marker), marker, strlen(marker)) == 0;
    if (is_base64 && !strchr(comma, '%'))
        return decode_base64(object, comma + 1, bytes);
    return decode_percents(object, comma + 1, bytes) &&
           (!is_base64 || decode_base64(object, bytes->data, bytes));
}

static bool find_buffer_bytes(sco_gltf *gltf, const sco_json *buffer, uint32_t index,
                              sco_bytes *bytes)
{
    if (index == 0 && gltf->binary_chunk.data && !sco_json_has(buffer, "uri")) {
        *bytes = gltf->binary_chunk;
        return true;
    }
    const char *file = NULL;
    if (!sco_gltf_read_uri(buffer, bytes, &file))
        return false;
    sco_error error;
    if (file && !sco_files_read(&gltf->loader->files, file, bytes, &error))
        return sco_loader_fail(gltf->loader, error.code, "%s.uri: %s", buffer->place,
                               error.message);
    return true;
}

static const sco_bytes *read_buffer(sco_gltf *gltf, uint32_t index)
{
    sco_bytes *result = &gltf->read_buffers[index];
    if (result->data)
        return result;

    sco_json buffer = sco_json_object_at(&gltf->buffers, index);
    sco_bytes bytes = {0};
    if (!sco_json_require(&buffer, "byteLength") ||
        !find_buffer_bytes(gltf, &buffer, index, &bytes))
        return NULL;
    uint32_t size = sco_json_unsigned(&buffer, "byteLength", 0);
    if (size > bytes.size) {
        sco_json_set_error(&buffer, "byteLength", "is %u, but the data is cut off after %zu bytes",
                           size, bytes.size);
        return NULL;
    }
    *result = (sco_bytes){bytes.data, size};
    return result;
}

static bool read_range(sco_gltf *gltf, const sco_json *json, sco_gltf_view *view)
{
    sco_json_require(json, "buffer");
    sco_json_require(json, "byteLength");
    uint32_t buffer_index = sco_json_index(json, "buffer", &gltf->buffers);
    uint32_t offset = sco_json_unsigned(json, "byteOffset", 0);
    uint32_t size = sco_json_unsigned(json, "byteLength", 0);
    uint32_t stride = sco_json_unsigned(json, "byteStride", 0);
    const sco_bytes *buffer = gltf->loader->failed ? NULL : read_buffer(gltf, buffer_index);
    if (!buffer)
        return false;
    if ((uint64_t)offset + size > buffer->size)
        return sco_json_fail(json, NULL, "%u bytes at offset %u do not fit the %zu of buffers[%u]",
                             size, offset, buffer->size, buffer_index);
    *view = (sco_gltf_view){(const uint8_t *)buffer->data + offset, size, stride};
    return !gltf->loader->failed;
}

bool sco_gltf_read_view(sco_gltf *gltf, const sco_json *object, sco_gltf_view *view)
{
    sco_json_require(object, "bufferView");
    uint32_t index = sco_json_index(object, "bufferView", &gltf->buffer_views);
    if (index == SCO_NO_INDEX)
        return false;

    sco_json json = sco_json_object_at(&gltf->buffer_views, index);
    sco_json extensions = sco_json_object(&json, "extensions");
    sco_json meshopt = sco_json_object(&extensions, "EXT_meshopt_compression");
    if (!meshopt.value)
        return read_range(gltf, &json, view);

    sco_gltf_view *decoded = &gltf->decoded_views[index];
    if (!decoded->data) {
        if (!read_range(gltf, &meshopt, view) || !sco_gltf_decode_meshopt(&meshopt, view))
            return false;
        *decoded = *view;
        decoded->stride = sco_json_unsigned(&json, "byteStride", 0);
    }
    *view = *decoded;
    return !gltf->loader->failed;
}
