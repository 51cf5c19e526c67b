/* Holding what a document asks for against the limits, before memory is spent on it. Much can be
 * named many times in a few bytes, so each use counts, as it does on the device. Faults are passed
 * over here, and left for the readers to explain. */
#include <string.h>

#include "import/gltf/gltf.h"

/* Roughly what Jansson allocates. */
enum {
    JSON_OBJECT_SIZE = 256,
    JSON_ARRAY_SIZE = 160,
    JSON_MEMBER_SIZE = 80,
    JSON_ITEM_SIZE = 40,
};

/* `at` follows the opening quote. Returns what follows the closing one. */
static const char *skip_string(const char *at, const char *end)
{
    for (const char *quote; (quote = memchr(at, '"', (size_t)(end - at)));) {
        const char *escapes = quote;
        while (escapes > at && escapes[-1] == '\\')
            escapes--;
        at = quote + 1;
        if ((quote - escapes) % 2 == 0)
            return at;
    }
    return end;
}

bool sco_gltf_check_text(sco_loader *loader, sco_bytes text)
{
    uint64_t depth = 0;
    uint64_t deepest = 0;
    uint64_t size = text.size;
    const char *end = (const char *)text.data + text.size;
    for (const char *at = text.data; at < end;) {
        char mark = *at++;
        if (mark == '"') {
            at = skip_string(at, end);
        } else if (mark == '{' || mark == '[') {
            depth++;
            deepest = SCO_MAX(deepest, depth);
            size += mark == '{' ? JSON_OBJECT_SIZE : JSON_ARRAY_SIZE;
        } else if (mark == '}' || mark == ']') {
            depth -= depth > 0;
        } else if (mark == ':' || mark == ',') {
            size += mark == ':' ? JSON_MEMBER_SIZE : JSON_ITEM_SIZE;
        }
    }
    return sco_loader_check(loader, SCO_LIMIT_NESTING, deepest) &&
           sco_loader_charge(loader, SCO_LIMIT_DECODED_SIZE, size);
}

typedef struct claims {
    const sco_gltf *gltf;
    uint64_t vertices;
    uint64_t nodes;
    uint64_t triangles;
    uint64_t size;
} claims;

/* `fallback` unless the value is a number in range. */
static uint64_t read_number(const json_t *value, uint64_t fallback)
{
    double number = json_is_number(value) ? json_number_value(value) : -1;
    return number >= 0 && number <= UINT32_MAX ? (uint64_t)number : fallback;
}

static json_t *item_of(const json_t *array, const json_t *index)
{
    return json_array_get(array, read_number(index, UINT32_MAX));
}

static json_t *extension_of(const json_t *object, const char *name)
{
    return json_object_get(json_object_get(object, "extensions"), name);
}

static void add(uint64_t *total, uint64_t count, uint64_t each)
{
    *total = sco_saturating_add(*total, sco_saturating_multiply(count, each));
}

/* Returns its count of elements. */
static uint64_t use_accessor(claims *total, const json_t *index)
{
    const json_t *accessor = item_of(total->gltf->accessors.value, index);
    const char *type = SCO_OR(json_string_value(json_object_get(accessor, "type")), "");
    uint64_t width = strcmp(type, "MAT4") == 0 ? 16 : 1;
    if (strncmp(type, "VEC", 3) == 0 && type[3] >= '2' && type[3] <= '4')
        width = (uint64_t)(type[3] - '0');
    uint64_t count = read_number(json_object_get(accessor, "count"), 0);
    add(&total->size, count, width * sizeof(float));
    return count;
}

/* Returns the count of the longest. */
static uint64_t use_attributes(claims *total, json_t *attributes)
{
    uint64_t longest = 0;
    for (void *at = json_object_iter(attributes); at; at = json_object_iter_next(attributes, at)) {
        uint64_t count = use_accessor(total, json_object_iter_value(at));
        longest = SCO_MAX(longest, count);
    }
    return longest;
}

/* Returns how many triangles, lines or points it draws, give or take two. */
static uint64_t use_primitive(claims *total, const json_t *primitive)
{
    enum {
        LINES = 1,
        TRIANGLES = 4,
    };
    json_t *attributes = json_object_get(primitive, "attributes");
    use_attributes(total, attributes);
    const json_t *targets = json_object_get(primitive, "targets");
    for (size_t i = 0; i < json_array_size(targets); i++)
        use_attributes(total, json_array_get(targets, i));

    const json_t *accessors = total->gltf->accessors.value;
    const json_t *positions = item_of(accessors, json_object_get(attributes, "POSITION"));
    const json_t *indices = item_of(accessors, json_object_get(primitive, "indices"));
    uint64_t vertex_count = read_number(json_object_get(positions, "count"), 0);
    uint64_t count = read_number(json_object_get(indices, "count"), vertex_count);
    uint64_t mode = read_number(json_object_get(primitive, "mode"), TRIANGLES);
    add(&total->vertices, vertex_count, 1);
    add(&total->size, count, sizeof(uint32_t) * (mode > TRIANGLES ? 3 : 1));
    if (mode == TRIANGLES || mode == LINES)
        return count / (mode == LINES ? 2 : 3);
    return count - SCO_MIN(count, 2);
}

static void use_nodes(claims *total, const uint64_t *mesh_triangles)
{
    const sco_gltf *gltf = total->gltf;
    for (size_t i = 0; i < json_array_size(gltf->nodes.value); i++) {
        const json_t *node = json_array_get(gltf->nodes.value, i);
        const json_t *instancing = extension_of(node, "EXT_mesh_gpu_instancing");
        uint64_t instances = use_attributes(total, json_object_get(instancing, "attributes"));
        uint64_t mesh = read_number(json_object_get(node, "mesh"), UINT32_MAX);
        add(&total->nodes, 1 + instances, 1);
        if (mesh < json_array_size(gltf->meshes.value))
            add(&total->triangles, SCO_OR(instances, 1), mesh_triangles[mesh]);
    }
    add(&total->size, total->nodes, sizeof(sco_model_node));
    for (size_t i = 0; i < json_array_size(gltf->skins.value); i++)
        use_accessor(total,
                     json_object_get(json_array_get(gltf->skins.value, i), "inverseBindMatrices"));
}

static void use_animation(claims *total, const json_t *animation)
{
    const json_t *channels = json_object_get(animation, "channels");
    for (size_t i = 0; i < json_array_size(channels); i++) {
        const json_t *sampler = item_of(json_object_get(animation, "samplers"),
                                        json_object_get(json_array_get(channels, i), "sampler"));
        use_accessor(total, json_object_get(sampler, "input"));
        use_accessor(total, json_object_get(sampler, "output"));
    }
}

static void use_view(claims *total, const json_t *view)
{
    const json_t *meshopt = extension_of(view, "EXT_meshopt_compression");
    add(&total->size, read_number(json_object_get(meshopt, "count"), 0),
        read_number(json_object_get(meshopt, "byteStride"), 0));
}

bool sco_gltf_check_claims(sco_gltf *gltf)
{
    sco_loader *loader = gltf->loader;
    size_t mesh_count = json_array_size(gltf->meshes.value);
    uint64_t *mesh_triangles = sco_loader_scratch(loader, mesh_count, sizeof *mesh_triangles);
    if (!mesh_triangles)
        return false;

    claims total = {.gltf = gltf};
    for (size_t m = 0; m < mesh_count; m++) {
        const json_t *list = json_object_get(json_array_get(gltf->meshes.value, m), "primitives");
        for (size_t i = 0; i < json_array_size(list); i++)
            add(&mesh_triangles[m], use_primitive(&total, json_array_get(list, i)), 1);
    }
    use_nodes(&total, mesh_triangles);
    const json_t *animations = json_object_get(gltf->root.value, "animations");
    for (size_t i = 0; i < json_array_size(animations); i++)
        use_animation(&total, json_array_get(animations, i));
    for (size_t i = 0; i < json_array_size(gltf->buffer_views.value); i++)
        use_view(&total, json_array_get(gltf->buffer_views.value, i));

    return sco_loader_check(loader, SCO_LIMIT_VERTICES, total.vertices) &&
           sco_loader_check(loader, SCO_LIMIT_NODES, total.nodes) &&
           sco_loader_check(loader, SCO_LIMIT_TRIANGLES, total.triangles) &&
           sco_loader_check(loader, SCO_LIMIT_DECODED_SIZE, total.size);
}
