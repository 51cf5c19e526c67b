/* Writes one big model, a rippled ring, as GLB, binary STL, binary PLY and OBJ. Like a scan, it has
 * positions and triangles only. Binary numbers are written as this machine has them. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct model {
    uint32_t vertex_count;
    uint32_t triangle_count;
    float (*positions)[3];
    uint32_t (*triangles)[3];
    float min[3];
    float max[3];
} model;

static void fill(model *ring, uint32_t side)
{
    for (uint32_t i = 0; i < ring->vertex_count; i++) {
        uint32_t row = i / side;
        uint32_t column = i % side;
        double around = 2 * M_PI * row / side;
        double across = 2 * M_PI * column / side;
        double tube = 0.4 + 0.02 * sin(24 * around) * sin(12 * across);
        double radius = 1 + tube * cos(across);
        double at[3] = {radius * cos(around), radius * sin(around), tube * sin(across)};
        for (int axis = 0; axis < 3; axis++) {
            ring->positions[i][axis] = (float)at[axis];
            ring->min[axis] = fminf(ring->min[axis], (float)at[axis]);
            ring->max[axis] = fmaxf(ring->max[axis], (float)at[axis]);
        }
        uint32_t below = (row + 1) % side * side;
        uint32_t right = (column + 1) % side;
        uint32_t quad[4] = {i, below + column, below + right, row * side + right};
        for (int corner = 0; corner < 3; corner++) {
            ring->triangles[2 * i][corner] = quad[corner];
            ring->triangles[2 * i + 1][corner] = quad[(corner + 2) % 4];
        }
    }
}

static void write_glb(const model *ring, FILE *file)
{
    uint32_t position_size = 12 * ring->vertex_count;
    uint32_t index_size = 12 * ring->triangle_count;
    uint32_t size = position_size + index_size;
    char json[1024];
    uint32_t length = (uint32_t)snprintf(
        json, sizeof json,
        "{\"asset\":{\"version\":\"2.0\"},\"scene\":0,\"scenes\":[{\"nodes\":[0]}],"
        "\"nodes\":[{\"mesh\":0}],\"materials\":[{\"doubleSided\":true,\"pbrMetallicRoughness\":"
        "{\"baseColorFactor\":[0.6,0.6,0.6,1],\"metallicFactor\":0,\"roughnessFactor\":0.5}}],"
        "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0},\"indices\":1,"
        "\"material\":0}]}],\"accessors\":[{\"bufferView\":0,\"componentType\":5126,"
        "\"type\":\"VEC3\",\"count\":%u,\"min\":[%.9g,%.9g,%.9g],\"max\":[%.9g,%.9g,%.9g]},"
        "{\"bufferView\":1,\"componentType\":5125,\"type\":\"SCALAR\",\"count\":%u}],"
        "\"bufferViews\":[{\"buffer\":0,\"byteLength\":%u},{\"buffer\":0,\"byteOffset\":%u,"
        "\"byteLength\":%u}],\"buffers\":[{\"byteLength\":%u}]}   ",
        ring->vertex_count, ring->min[0], ring->min[1], ring->min[2], ring->max[0], ring->max[1],
        ring->max[2], 3 * ring->triangle_count, position_size, position_size, index_size, size);
    length -= length % 4;
    fputs("glTF", file);
    fwrite((uint32_t[]){2, 28 + length + size, length}, 4, 3, file);
    fprintf(file, "JSON%.*s", (int)length, json);
    fwrite(&size, 4, 1, file);
    fwrite("BIN", 1, 4, file);
    fwrite(ring->positions, 1, position_size, file);
    fwrite(ring->triangles, 1, index_size, file);
}

static void write_stl(const model *ring, FILE *file)
{
    static const char zeros[80];
    fwrite(zeros, 1, sizeof zeros, file);
    fwrite(&ring->triangle_count, 4, 1, file);
    for (uint32_t i = 0; i < ring->triangle_count; i++) {
        fwrite(zeros, 4, 3, file);
        for (int corner = 0; corner < 3; corner++)
            fwrite(ring->positions[ring->triangles[i][corner]], 4, 3, file);
        fwrite(zeros, 2, 1, file);
    }
}

static void write_ply(const model *ring, FILE *file)
{
    fprintf(file,
            "ply\nformat binary_little_endian 1.0\nelement vertex %u\nproperty float x\n"
            "property float y\nproperty float z\nelement face %u\n"
            "property list uchar int vertex_indices\nend_header\n",
            ring->vertex_count, ring->triangle_count);
    fwrite(ring->positions, 12, ring->vertex_count, file);
    for (uint32_t i = 0; i < ring->triangle_count; i++) {
        fputc(3, file);
        fwrite(ring->triangles[i], 4, 3, file);
    }
}

static void write_obj(const model *ring, FILE *file)
{
    for (uint32_t i = 0; i < ring->vertex_count; i++) {
        const float *at = ring->positions[i];
        fprintf(file, "v %f %f %f\n", at[0], at[1], at[2]);
    }
    for (uint32_t i = 0; i < ring->triangle_count; i++) {
        const uint32_t *corners = ring->triangles[i];
        fprintf(file, "f %u %u %u\n", corners[0] + 1, corners[1] + 1, corners[2] + 1);
    }
}

static bool save(const model *ring, const char *stem, const char *extension,
                 void (*write)(const model *ring, FILE *file))
{
    char path[4096];
    snprintf(path, sizeof path, "%s.%s", stem, extension);
    FILE *file = fopen(path, "wb");
    if (file) {
        write(ring, file);
        bool failed = ferror(file);
        if (fclose(file) == 0 && !failed)
            return true;
    }
    perror(path);
    return false;
}

int main(int argc, char **argv)
{
    double wanted = argc == 3 ? strtod(argv[1], NULL) : 0;
    if (!(wanted >= 18 && wanted <= 1e8)) {
        fputs("Usage: bench-big-model TRIANGLES STEM, with 18 to 100000000 triangles\n", stderr);
        return 2;
    }
    uint32_t side = (uint32_t)ceil(sqrt(wanted / 2));
    model ring = {.vertex_count = side * side, .triangle_count = 2 * side * side};
    ring.positions = calloc(ring.vertex_count, sizeof *ring.positions);
    ring.triangles = calloc(ring.triangle_count, sizeof *ring.triangles);
    bool ok = ring.positions && ring.triangles;
    if (ok)
        fill(&ring, side);
    else
        fputs("out of memory\n", stderr);
    ok = ok && save(&ring, argv[2], "glb", write_glb) && save(&ring, argv[2], "stl", write_stl) &&
         save(&ring, argv[2], "ply", write_ply) && save(&ring, argv[2], "obj", write_obj);
    if (ok)
        printf("%u\n", ring.triangle_count);
    free(ring.positions);
    free(ring.triangles);
    return !ok;
}
