/* Unpacking accessors: any component type, interleaved or not, and sparse. */
#include <math.h>
#include <string.h>

#include "import/gltf/gltf.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "glTF's numbers are copied as they are");

enum {
    BYTE = 5120,
    UNSIGNED_BYTE = 5121,
    SHORT = 5122,
    UNSIGNED_SHORT = 5123,
    UNSIGNED_INT = 5125,
    FLOAT = 5126,
};

typedef struct element_list {
    const uint8_t *data; /* NULL: every element is zero */
    size_t stride;
    uint32_t count;
    uint32_t width;
    uint32_t component_type;
    bool normalized;
} element_list;

typedef struct accessor {
    sco_json json;
    uint32_t index;
    element_list dense;
    element_list sparse_places;
    element_list sparse_values;
} accessor;

static size_t component_size(uint32_t type)
{
    switch (type) {
    case BYTE:
    case UNSIGNED_BYTE:
        return 1;
    case SHORT:
    case UNSIGNED_SHORT:
        return 2;
    case UNSIGNED_INT:
    case FLOAT:
        return 4;
    default:
        return 0;
    }
}

static uint32_t read_unsigned(const uint8_t *at, uint32_t type)
{
    if (type == UNSIGNED_BYTE)
        return *at;
    if (type == UNSIGNED_SHORT)
        return at[0] | (uint32_t)at[1] << 8;
    uint32_t value;
    memcpy(&value, at, sizeof value);
    return value;
}

static float read_integer_as_float(const uint8_t *at, uint32_t type, bool normalized)
{
    float value;
    float largest;
    if (type == BYTE) {
        value = (int8_t)*at;
        largest = INT8_MAX;
    } else if (type == SHORT) {
        value = (int16_t)read_unsigned(at, UNSIGNED_SHORT);
        largest = INT16_MAX;
    } else {
        /* glTF does not let 32-bit integers be normalised. */
        value = (float)read_unsigned(at, type);
        largest = type == UNSIGNED_BYTE ? UINT8_MAX : UINT16_MAX;
    }
    return normalized ? fmaxf(value / largest, -1) : value;
}

static uint32_t index_at(const element_list *list, size_t index)
{
    return read_unsigned(list->data + index * list->stride, list->component_type);
}

static void floats_at(const element_list *list, size_t index, float *out)
{
    const uint8_t *at = list->data + index * list->stride;
    size_t size = component_size(list->component_type);
    for (uint32_t c = 0; c < list->width; c++, at += size) {
        if (list->component_type == FLOAT)
            memcpy(&out[c], at, sizeof(float));
        else
            out[c] = read_integer_as_float(at, list->component_type, list->normalized);
    }
}

static bool read_component_type(const sco_json *json, bool is_index, element_list *list)
{
    uint32_t type = sco_json_unsigned(json, "componentType", 0);
    list->component_type = type;
    if (!sco_json_require(json, "componentType"))
        return false;
    if (!component_size(type))
        return sco_json_fail(json, "componentType", "%u is not a component type", type);
    if (is_index && type != UNSIGNED_BYTE && type != UNSIGNED_SHORT && type != UNSIGNED_INT)
        return sco_json_fail(json, "componentType", "is %u, but indices must be unsigned", type);
    return true;
}

/* Points the list at its bytes, having checked that its last element lies within the view. */
static bool locate(sco_gltf *gltf, const sco_json *json, element_list *list)
{
    sco_gltf_view view;
    if (!sco_gltf_read_view(gltf, json, &view))
        return false;
    size_t size = list->width * component_size(list->component_type);
    list->stride = SCO_OR(view.stride, size);
    if (list->stride < size)
        return sco_json_fail(json, NULL, "an element has %zu bytes, but the view's stride is %zu",
                             size, list->stride);
    uint32_t offset = sco_json_unsigned(json, "byteOffset", 0);
    if (offset + (uint64_t)(list->count - 1) * list->stride + size > view.size)
        return sco_json_fail(json, NULL, "%u elements at offset %u do not fit the view's %u bytes",
                             list->count, offset, view.size);
    list->data = view.data + offset;
    return true;
}

static bool read_count(const sco_json *json, element_list *list)
{
    list->count = sco_json_unsigned(json, "count", 0);
    return sco_json_require(json, "count") &&
           (list->count || sco_json_fail(json, "count", "must be at least 1"));
}

static bool open_sparse(sco_gltf *gltf, accessor *source)
{
    sco_json sparse = sco_json_object(&source->json, "sparse");
    if (!sparse.value)
        return true;
    sco_json indices = sco_json_object(&sparse, "indices");
    sco_json values = sco_json_object(&sparse, "values");

    element_list *places = &source->sparse_places;
    places->width = 1;
    if (!read_count(&sparse, places) || !read_component_type(&indices, true, places) ||
        !locate(gltf, &indices, places))
        return false;
    for (uint32_t i = 0; i < places->count; i++) {
        if (index_at(places, i) >= source->dense.count)
            return sco_json_fail(&indices, NULL, "names element %u, but the accessor has %u",
                                 index_at(places, i), source->dense.count);
    }
    source->sparse_values = source->dense;
    source->sparse_values.count = places->count;
    return locate(gltf, &values, &source->sparse_values);
}

static bool read_width(accessor *source, const char *use, uint32_t least_width, uint32_t width)
{
    static const char *const types[] = {NULL, "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};
    const char *type = sco_json_string(&source->json, "type", "missing");
    for (uint32_t i = least_width; i <= width; i++) {
        if (strcmp(type, types[i]) == 0) {
            source->dense.width = i;
            return true;
        }
    }
    return sco_json_fail(&source->json, "type", "is %s, but its use as %s needs %s", type, use,
                         types[width]);
}

/* No bytes back an accessor without a view, so all of those are held against the files' size. */
static bool count_zeros(sco_gltf *gltf, const accessor *source)
{
    sco_loader *loader = gltf->loader;
    gltf->zeros_size += (uint64_t)source->dense.count * source->dense.width * sizeof(float);
    sco_error error;
    return sco_budget_check(&loader->budget, SCO_LIMIT_EXPANSION,
                            sco_expansion(loader->files.size, gltf->zeros_size), &error) ||
           sco_loader_fail(loader, error.code, "%s: has %u elements without a buffer view: %s",
                           source->json.place, source->dense.count, error.message);
}

static bool open_accessor(sco_gltf *gltf, accessor *source, bool is_index)
{
    const sco_json *json = &source->json;
    element_list *dense = &source->dense;
    dense->normalized = sco_json_flag(json, "normalized");
    if (!read_component_type(json, is_index, dense) || !read_count(json, dense))
        return false;
    const sco_gltf_decoded *decoded = &gltf->decoded_accessors[source->index];
    if (decoded->data && !is_index) {
        if (decoded->width != dense->width)
            return sco_json_fail(json, "type", "has %u components, but the Draco data has %u",
                                 dense->width, decoded->width);
        dense->data = decoded->data;
        dense->count = decoded->count;
        dense->component_type = decoded->component_type;
        dense->stride = dense->width * component_size(dense->component_type);
    } else if (sco_json_has(json, "bufferView")) {
        if (!locate(gltf, json, dense))
            return false;
    }
    return open_sparse(gltf, source) && (dense->data || count_zeros(gltf, source)) &&
           !gltf->loader->failed;
}

static void unpack_floats(const accessor *source, uint32_t width, float *out)
{
    const element_list *dense = &source->dense;
    if (dense->data && dense->component_type == FLOAT && dense->width == width &&
        dense->stride == width * sizeof(float)) {
        memcpy(out, dense->data, dense->count * dense->stride);
    } else {
        for (size_t i = 0; i < dense->count; i++) {
            if (dense->data)
                floats_at(dense, i, out + i * width);
            for (uint32_t c = dense->width; c < width; c++)
                out[i * width + c] = 1;
        }
    }
    for (size_t i = 0; i < source->sparse_places.count; i++)
        floats_at(&source->sparse_values, i,
                  out + (size_t)index_at(&source->sparse_places, i) * width);
}

const sco_gltf_stream *sco_gltf_read_floats(sco_gltf *gltf, const sco_json *object, const char *key,
                                            uint32_t least_width, uint32_t width)
{
    uint32_t index = sco_json_index(object, key, &gltf->accessors);
    if (index == SCO_NO_INDEX)
        return NULL;
    accessor source = {.json = sco_json_object_at(&gltf->accessors, index), .index = index};
    if (!read_width(&source, key, least_width, width))
        return NULL;
    sco_gltf_stream *stream = &gltf->read_accessors[index];
    if (stream->width == width)
        return stream;

    if (!open_accessor(gltf, &source, false))
        return NULL;
    float *floats = sco_loader_geometry(gltf->loader, source.dense.count, width * sizeof(float));
    if (!floats)
        return NULL;
    unpack_floats(&source, width, floats);
    *stream = (sco_gltf_stream){.count = source.dense.count, .floats = floats, .width = width};
    return stream;
}

sco_gltf_stream sco_gltf_read_scratch(sco_gltf *gltf, const sco_json *object, const char *key,
                                      uint32_t width)
{
    const sco_gltf_stream none = {0};
    uint32_t index = sco_json_index(object, key, &gltf->accessors);
    if (index == SCO_NO_INDEX)
        return none;
    accessor source = {.json = sco_json_object_at(&gltf->accessors, index), .index = index};
    if (!read_width(&source, key, width, width) || !open_accessor(gltf, &source, false))
        return none;
    uint32_t count = source.dense.count;
    float *floats = sco_loader_scratch_geometry(gltf->loader, count, width * sizeof(float));
    if (!floats)
        return none;
    unpack_floats(&source, width, floats);
    if (!sco_all_finite(floats, (size_t)count * width)) {
        sco_json_set_error(object, key, "has a value that is not finite");
        return none;
    }
    return (sco_gltf_stream){.count = count, .floats = floats, .width = width};
}

static void unpack_indices(const accessor *source, uint32_t *out)
{
    const element_list dense = source->dense;
    if (dense.data && dense.component_type == UNSIGNED_INT && dense.stride == sizeof *out) {
        memcpy(out, dense.data, dense.count * sizeof *out);
    } else {
        for (size_t i = 0; i < dense.count; i++)
            out[i] = dense.data ? index_at(&dense, i) : 0;
    }
    for (size_t i = 0; i < source->sparse_places.count; i++)
        out[index_at(&source->sparse_places, i)] = index_at(&source->sparse_values, i);
}

const sco_gltf_stream *sco_gltf_read_indices(sco_gltf *gltf, const sco_json *object,
                                             const char *key)
{
    uint32_t index = sco_json_index(object, key, &gltf->accessors);
    if (index == SCO_NO_INDEX)
        return NULL;
    sco_gltf_stream *stream = &gltf->read_accessors[index];
    if (stream->indices)
        return stream;

    accessor source = {.json = sco_json_object_at(&gltf->accessors, index), .index = index};
    if (!read_width(&source, key, 1, 1) || !open_accessor(gltf, &source, true))
        return NULL;
    uint32_t count = source.dense.count;
    uint32_t *indices = sco_loader_raw_geometry(gltf->loader, count, sizeof *indices);
    if (!indices)
        return NULL;
    unpack_indices(&source, indices);

    uint32_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = SCO_MAX(largest, indices[i]);
    *stream = (sco_gltf_stream){.count = count, .indices = indices, .largest_index = largest};
    return stream;
}
