/* EXT_meshopt_compression. The library asserts what it expects, so all of that is checked first. */
#include <meshoptimizer.h>
#include <string.h>

#include "import/gltf/gltf.h"

typedef struct compression_mode {
    const char *name;
    int (*decode)(void *out, size_t count, size_t stride, const unsigned char *data, size_t size);
} compression_mode;

static const compression_mode *read_mode(const sco_json *json, uint32_t count, uint32_t stride)
{
    bool is_index = stride == 2 || stride == 4;
    static const compression_mode modes[] = {
        {"ATTRIBUTES", meshopt_decodeVertexBuffer},
        {"TRIANGLES", meshopt_decodeIndexBuffer},
        {"INDICES", meshopt_decodeIndexSequence},
    };
    bool fits[] = {stride && stride % 4 == 0 && stride <= 256, is_index && count % 3 == 0,
                   is_index};
    const char *name = sco_json_string(json, "mode", "missing");
    for (size_t i = 0; i < SCO_COUNT(modes); i++) {
        if (strcmp(name, modes[i].name) == 0 && fits[i])
            return &modes[i];
    }
    sco_json_set_error(json, "mode", "is %s, which is no mode for %u elements of %u bytes", name,
                       count, stride);
    return NULL;
}

static bool apply_filter(const sco_json *json, void *data, uint32_t count, uint32_t stride)
{
    const char *name = sco_json_string(json, "filter", "NONE");
    if (strcmp(name, "OCTAHEDRAL") == 0 && (stride == 4 || stride == 8))
        meshopt_decodeFilterOct(data, count, stride);
    else if (strcmp(name, "QUATERNION") == 0 && stride == 8)
        meshopt_decodeFilterQuat(data, count, stride);
    else if (strcmp(name, "EXPONENTIAL") == 0 && stride % 4 == 0)
        meshopt_decodeFilterExp(data, count, stride);
    else if (strcmp(name, "NONE") != 0)
        return sco_json_fail(json, "filter", "is %s, which is no filter for elements of %u bytes",
                             name, stride);
    return true;
}

bool sco_gltf_decode_meshopt(const sco_json *extension, sco_gltf_view *view)
{
    uint32_t count = sco_json_unsigned(extension, "count", 0);
    if (!sco_json_require(extension, "count"))
        return false;
    const compression_mode *mode = read_mode(extension, count, view->stride);
    if (!mode)
        return false;
    /* No mode packs tighter than this, so a wrong count cannot claim much memory. */
    uint64_t size = (uint64_t)count * view->stride;
    if (size > UINT32_MAX || size / 1024 > view->size)
        return sco_json_fail(extension, "count", "is %u, more than %u bytes can hold", count,
                             view->size);
    uint8_t *data = sco_loader_scratch_geometry(extension->loader, count, view->stride);
    if (!data)
        return false;
    if (mode->decode(data, count, view->stride, view->data, view->size) != 0)
        return sco_json_fail(extension, NULL, "the compressed data is damaged");
    view->data = data;
    view->size = (uint32_t)size;
    return apply_filter(extension, data, count, view->stride);
}
