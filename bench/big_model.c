/* Writes one big model, a rippled ring, as GLB, binary STL, binary PLY and OBJ. Like a scan, it has
 * positions and triangles only. Binary numbers are written as this machine has them. */
#include <math.h>
#include <stdlib.h>

#include "glb.h"

typedef struct model {
    uint32_t vertex_count;
    uint32_t triangle_count;
    float (*positions)[3];
    uint32_t (*triangles)[3];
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
        for (int axis = 0; axis < 3; axis++)
            ring->positions[i][axis] = (float)at[axis];
        uint32_t below = (row + 1) % side * side;
        uint32_t right = (column + 1) % side;
        uint32_t quad[4] = {i, below + column, below + right, row * side + right};
        for (int corner = 0; corner < 3; corner++) {
            ring->triangles[2 * i][corner] = quad[corner];
            ring->triangles[2 * i + 1][corner] = quad[(corner + 2) % 4];
        }
    }
}

static bool write_glb(const void *user, FILE *file)
{
    const model *ring = user;
    glb out;
    glb_begin(&out);
    glb_add_vectors(&out, ring->positions, ring->vertex_count, 3);
    glb_add_indices(&out, ring->triangles, 3 * (size_t)ring->triangle_count);
    fputs("\"scene\":0,\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"mesh\":0}],"
          "\"materials\":[{\"doubleSided\":true,\"pbrMetallicRoughness\":"
          "{\"baseColorFactor\":[0.6,0.6,0.6,1],\"metallicFactor\":0,\"roughnessFactor\":0.5}}],"
          "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0},\"indices\":1,"
          "\"material\":0}]}],",
          out.json);
    return glb_end(&out, file);
}

static bool write_stl(const void *user, FILE *file)
{
    const model *ring = user;
    static const char zeros[80];
    fwrite(zeros, 1, sizeof zeros, file);
    fwrite(&ring->triangle_count, 4, 1, file);
    for (uint32_t i = 0; i < ring->triangle_count; i++) {
        fwrite(zeros, 4, 3, file);
        for (int corner = 0; corner < 3; corner++)
            fwrite(ring->positions[ring->triangles[i][corner]], 4, 3, file);
        fwrite(zeros, 2, 1, file);
    }
    return true;
}

static bool write_ply(const void *user, FILE *file)
{
    const model *ring = user;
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
    return true;
}

static bool write_obj(const void *user, FILE *file)
{
    const model *ring = user;
    for (uint32_t i = 0; i < ring->vertex_count; i++) {
        const float *at = ring->positions[i];
        fprintf(file, "v %f %f %f\n", at[0], at[1], at[2]);
    }
    for (uint32_t i = 0; i < ring->triangle_count; i++) {
        const uint32_t *corners = ring->triangles[i];
        fprintf(file, "f %u %u %u\n", corners[0] + 1, corners[1] + 1, corners[2] + 1);
    }
    return true;
}

static bool save(const model *ring, const char *stem, const char *extension,
                 bool (*write)(const void *user, FILE *file))
{
    char path[4096];
    snprintf(path, sizeof path, "%s.%s", stem, extension);
    return save_file(path, write, ring);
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
