/* What Assimp misses of the blend shapes in a binary FBX file: it drops those that have no normals,
 * as Maya writes them, and it does not pass on their weights at rest. */
#include "import/assimp/assimp.h"

enum {
    VERSION_OFFSET = 23,
    FIRST_RECORD = 27,
    FIRST_WIDE_VERSION = 7500,
    ARRAY_HEADER_SIZE = 13, /* its type, count, encoding and size */
    MAX_DEPTH = 32,
};

typedef struct fbx_file {
    const char *data;
    size_t field_size; /* of the three numbers that start a record */
    char *copy;        /* NULL while its size is worked out */
    uint64_t copy_size;
} fbx_file;

/* A record is: its end, the count and size of its properties, its name, the properties, and then
 * the records inside it. All these are offsets into the file. */
typedef struct record {
    size_t start;
    size_t name;
    size_t properties;
    size_t children;
    size_t end;
} record;

typedef struct sco_fbx_weight {
    const char *name;
    size_t length;
    float weight;
    struct sco_fbx_weight *next;
} sco_fbx_weight;

/* Steps to the parent's next child, or to its first if `child` is zeroed. It stops at damage, which
 * is left for Assimp to report. */
static bool next_child(const fbx_file *file, const record *parent, record *child)
{
    record next = {.start = SCO_OR(child->end, parent->children)};
    next.name = next.start + 3 * file->field_size + 1;
    if (next.name > parent->end)
        return false;
    const char *header = file->data + next.start;
    next.properties = next.name + (uint8_t)file->data[next.name - 1];
    next.children = next.properties + sco_read_little_endian(header + 2 * file->field_size);
    next.end = sco_read_little_endian(header);
    if (next.children > next.end || next.end > parent->end)
        return false;
    *child = next;
    return true;
}

static bool find_child(const fbx_file *file, const record *parent, const char *name, record *child)
{
    *child = (record){0};
    while (next_child(file, parent, child)) {
        if (child->properties - child->name == strlen(name) &&
            memcmp(file->data + child->name, name, strlen(name)) == 0)
            return true;
    }
    return false;
}

static bool starts_with_property(const fbx_file *file, const record *owner, char type, size_t size)
{
    return owner->children - owner->properties >= size && file->data[owner->properties] == type;
}

/* The copy starts zeroed, so NULL writes zeros. */
static void put(fbx_file *file, const void *data, uint64_t size)
{
    if (file->copy && data)
        memcpy(file->copy + file->copy_size, data, size);
    file->copy_size += size;
}

static void put_field(fbx_file *file, uint64_t value)
{
    put(file, &value, file->field_size);
}

static void put_missing_normals(fbx_file *file, const record *object)
{
    static const char name[] = "\7Normals";
    record child;
    if (!find_child(file, object, "Indexes", &child) ||
        find_child(file, object, "Normals", &child) ||
        !find_child(file, object, "Vertices", &child) ||
        !starts_with_property(file, &child, 'd', ARRAY_HEADER_SIZE))
        return;
    uint32_t count = sco_read_little_endian(file->data + child.properties + 1);
    uint64_t size = (uint64_t)count * sizeof(float);
    put_field(file,
              file->copy_size + 3 * file->field_size + strlen(name) + ARRAY_HEADER_SIZE + size);
    put_field(file, 1);
    put_field(file, ARRAY_HEADER_SIZE + size);
    put(file, name, strlen(name));
    put(file, "f", 1);
    put(file, (uint32_t[]){count, 0, (uint32_t)size}, 3 * sizeof(uint32_t));
    put(file, NULL, size);
}

/* Every later record moves with an insertion, so each gets its end anew. */
static void put_file(fbx_file *file, const record *whole)
{
    struct {
        record source;
        record child;
        uint64_t start; /* in the copy */
    } open[MAX_DEPTH] = {{.source = *whole}};
    file->copy_size = 0;
    put(file, file->data, whole->children);
    for (int depth = 0; depth >= 0;) {
        const record *source = &open[depth].source;
        record *child = &open[depth].child;
        if (depth + 1 < MAX_DEPTH && next_child(file, source, child)) {
            depth++;
            open[depth].source = *child;
            open[depth].child = (record){0};
            open[depth].start = file->copy_size;
            put(file, file->data + child->start, child->children - child->start);
            continue;
        }
        if (depth == 2)
            put_missing_normals(file, source);
        size_t rest = SCO_OR(child->end, source->children);
        put(file, file->data + rest, source->end - rest);
        if (file->copy && depth)
            memcpy(file->copy + open[depth].start, &file->copy_size, file->field_size);
        depth--;
    }
}

/* An object's properties start with its number and its name, which a zero byte ends. */
static void note_weight(sco_assimp *assimp, const fbx_file *file, const record *object)
{
    enum {
        NAME_OFFSET = 14
    };
    record child;
    if (!find_child(file, object, "DeformPercent", &child) ||
        !starts_with_property(file, &child, 'D', 1 + sizeof(double)) ||
        !starts_with_property(file, object, 'L', NAME_OFFSET))
        return;
    double percent;
    memcpy(&percent, file->data + child.properties + 1, sizeof percent);
    sco_fbx_weight *entry = sco_loader_scratch(assimp->loader, 1, sizeof *entry);
    if (!entry)
        return;
    size_t name = object->properties + NAME_OFFSET;
    *entry = (sco_fbx_weight){
        .name = file->data + name,
        .length = strnlen(file->data + name, object->children - name),
        .weight = (float)(percent / 100),
        .next = assimp->fbx_weights,
    };
    assimp->fbx_weights = entry;
}

bool sco_assimp_mend_fbx_shapes(sco_assimp *assimp, sco_bytes *bytes)
{
    if (assimp->format != SCO_MODEL_FBX || strncmp(bytes->data, "Kaydara", 7) != 0)
        return true;
    fbx_file file = {.data = bytes->data};
    file.field_size =
        sco_read_little_endian(file.data + VERSION_OFFSET) < FIRST_WIDE_VERSION ? 4 : 8;
    const record whole = {.children = FIRST_RECORD, .end = bytes->size};
    record objects;
    if (!find_child(&file, &whole, "Objects", &objects))
        return true;
    for (record object = {0}; next_child(&file, &objects, &object);)
        note_weight(assimp, &file, &object);

    put_file(&file, &whole);
    if (file.copy_size != bytes->size) {
        file.copy = sco_loader_scratch_geometry(assimp->loader, file.copy_size, 1);
        put_file(&file, &whole);
        *bytes = (sco_bytes){file.copy, file.copy_size};
    }
    return !assimp->loader->failed;
}

/* A weight is named as its shape is, but maybe after its deformer's name and a dot. */
float sco_assimp_find_fbx_weight(const sco_assimp *assimp, const char *shape)
{
    size_t length = strlen(shape);
    for (const sco_fbx_weight *entry = assimp->fbx_weights; entry; entry = entry->next) {
        if (entry->length < length)
            continue;
        const char *tail = entry->name + entry->length - length;
        if (memcmp(tail, shape, length) == 0 && (tail == entry->name || tail[-1] == '.'))
            return entry->weight;
    }
    return 0;
}
