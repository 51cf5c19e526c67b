/* Writes a glTF model of many nodes and materials: a block of small cubes, ten to a group. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CORNERS = 24,
    INDICES = 36,
    GROUP = 10,
};

typedef struct cube {
    float positions[CORNERS][3];
    float normals[CORNERS][3];
    uint16_t indices[INDICES];
} cube;

static cube make_cube(void)
{
    static const uint16_t quad[] = {0, 1, 3, 0, 3, 2};
    cube made = {0};
    for (int i = 0; i < CORNERS; i++) {
        int axis = i / 8;
        float side = i & 4 ? 1 : -1;
        made.normals[i][axis] = side;
        made.positions[i][axis] = 0.3f * side;
        made.positions[i][(axis + 1) % 3] = (i & 1 ? 0.3f : -0.3f) * side;
        made.positions[i][(axis + 2) % 3] = i & 2 ? 0.3f : -0.3f;
    }
    for (int i = 0; i < INDICES; i++)
        made.indices[i] = (uint16_t)(i / 6 * 4 + quad[i % 6]);
    return made;
}

static void write_nodes(FILE *json, long nodes, long materials)
{
    long side = lround(ceil(cbrt((double)nodes)));
    fputs("\"nodes\":[", json);
    for (long i = 0; i < nodes; i++) {
        long first = i - i % GROUP;
        long at[] = {i % side, i / side % side, i / side / side};
        if (i != first) {
            at[0] -= first % side;
            at[1] -= first / side % side;
            at[2] -= first / side / side;
        }
        fprintf(json, "%s{\"name\":\"part %ld\",\"mesh\":%ld,\"translation\":[%ld,%ld,%ld]",
                i ? "," : "", i, i * 7919 % materials, at[0], at[1], at[2]);
        for (long child = i + 1; i == first && child < i + GROUP; child++)
            fprintf(json, "%s%ld", child == i + 1 ? ",\"children\":[" : ",", child);
        fputs(i == first ? "]}" : "}", json);
    }
    fputs("],\"scene\":0,\"scenes\":[{\"nodes\":[", json);
    for (long i = 0; i < nodes; i += GROUP)
        fprintf(json, "%s%ld", i ? "," : "", i);
    fputs("]}],", json);
}

/* glTF ties a material to a mesh, so each has one of its own. */
static void write_meshes(FILE *json, long materials)
{
    fputs("\"materials\":[", json);
    for (long i = 0; i < materials; i++)
        fprintf(json,
                "%s{\"pbrMetallicRoughness\":{\"baseColorFactor\":[%.4f,%.4f,%.4f,1],"
                "\"metallicFactor\":%d,\"roughnessFactor\":%.2f}}",
                i ? "," : "", fmod((double)i * 0.618, 1), fmod((double)i * 0.414, 1),
                fmod((double)i * 0.732, 1), i % 5 == 0, 0.3 + 0.1 * (double)(i % 7));
    fputs("],\"meshes\":[", json);
    for (long i = 0; i < materials; i++)
        fprintf(json,
                "%s{\"primitives\":[{\"attributes\":{\"POSITION\":0,\"NORMAL\":1},\"indices\":2,"
                "\"material\":%ld}]}",
                i ? "," : "", i);
    fputs("],", json);
}

static void write_data(FILE *json)
{
    const size_t stream = sizeof(float[CORNERS][3]);
    fprintf(
        json,
        "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"type\":\"VEC3\",\"count\":%d,"
        "\"min\":[-0.3,-0.3,-0.3],\"max\":[0.3,0.3,0.3]},"
        "{\"bufferView\":1,\"componentType\":5126,\"type\":\"VEC3\",\"count\":%d},"
        "{\"bufferView\":2,\"componentType\":5123,\"type\":\"SCALAR\",\"count\":%d}],"
        "\"bufferViews\":[{\"buffer\":0,\"byteLength\":%zu},"
        "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu},"
        "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu}],"
        "\"buffers\":[{\"byteLength\":%zu}]",
        CORNERS, CORNERS, INDICES, stream, stream, stream, 2 * stream, sizeof(uint16_t[INDICES]),
        sizeof(cube));
}

static bool save(const char *path, const char *json, uint32_t length)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        return false;
    const cube data = make_cube();
    fputs("glTF", file);
    fwrite((uint32_t[]){2, 28 + length + (uint32_t)sizeof data, length}, 4, 3, file);
    fprintf(file, "JSON%.*s", (int)length, json);
    fwrite(&(uint32_t){sizeof data}, 4, 1, file);
    fwrite("BIN", 1, 4, file);
    fwrite(&data, sizeof data, 1, file);
    bool failed = ferror(file);
    return fclose(file) == 0 && !failed;
}

int main(int argc, char **argv)
{
    long nodes = argc == 4 ? strtol(argv[1], NULL, 10) : 0;
    long materials = argc == 4 ? strtol(argv[2], NULL, 10) : 0;
    if (materials < 1 || nodes < materials || nodes > 1000000 || nodes % GROUP) {
        fputs("Usage: bench-crowd NODES MATERIALS FILE.glb, with up to a million nodes in tens\n",
              stderr);
        return 2;
    }
    char *text = NULL;
    size_t size = 0;
    FILE *json = open_memstream(&text, &size);
    if (json) {
        fputs("{\"asset\":{\"version\":\"2.0\"},", json);
        write_nodes(json, nodes, materials);
        write_meshes(json, materials);
        write_data(json);
        fputs("}   ", json);
    }
    bool is_saved = json && fclose(json) == 0 && save(argv[3], text, (uint32_t)(size - size % 4));
    if (!is_saved)
        perror(argv[3]);
    free(text);
    return !is_saved;
}
