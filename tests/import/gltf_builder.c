#include "import/gltf_builder.h"

#include <stdio.h>
#include <string.h>

void add_accessor(gltf_builder *gltf, const char *json, const void *data, size_t size)
{
    char text[512];
    snprintf(text, sizeof text, "%s{'bufferView':0,'byteOffset':%zu,%s}",
             gltf->accessors.size ? "," : "", gltf->buffer.size, json);
    put_text(&gltf->accessors, text);
    put_bytes(&gltf->buffer, data, size);
}

void add_floats(gltf_builder *gltf, const char *type, const float *values, size_t count)
{
    size_t width = strcmp(type, "MAT4") == 0 ? 16 : type[0] == 'V' ? (size_t)(type[3] - '0') : 1;
    char json[96];
    snprintf(json, sizeof json, "'componentType':5126,'type':'%s','count':%zu", type,
             count / width);
    add_accessor(gltf, json, values, count * sizeof *values);
}

gltf_builder gltf_with_triangle(void)
{
    gltf_builder gltf = {0};
    add_floats(&gltf, "VEC3", FLOATS(0, 0, 0, 1, 0, 0, 0, 2, 0));
    return gltf;
}

const char *write_built(const gltf_builder *gltf, const char *rest)
{
    size_t size = gltf->buffer.size;
    test_write("built.bin", gltf->buffer.data, size);
    return write_quoted(
        "built.gltf",
        "{'asset':{'version':'2.0'},'buffers':[{'uri':'built.bin','byteLength':%zu}],"
        "'bufferViews':[{'buffer':0,'byteLength':%zu}],'accessors':[%.*s],%s}",
        size, size, (int)gltf->accessors.size, (const char *)gltf->accessors.data, rest);
}
