/* Writes a glTF model of many nodes and materials, as an assembly has: a block of parts, ten to a
 * group and turned this way and that. Each material has a mesh of its own, a prism with its own
 * size and from 3 to 12 sides. */
#include <math.h>
#include <stdlib.h>

#include "glb.h"

enum {
    GROUP = 10,
    MOST_SIDES = 12,
};

typedef struct crowd {
    long nodes;
    long materials;
} crowd;

typedef struct prism {
    float positions[6 * MOST_SIDES][3];
    float normals[6 * MOST_SIDES][3];
    uint32_t indices[12 * MOST_SIDES];
    uint32_t vertex_count;
    uint32_t index_count;
    double radius;
    double height;
} prism;

/* Evenly spread over 0 to 1, for an irrational step. */
static double spread(long index, double step)
{
    return fmod((double)index * step, 1);
}

/* The face's normal points out at `facing`, or along the axis if `up` is 1 or -1. */
static void add_corner(prism *shape, double angle, int end, double facing, int up)
{
    double position[] = {shape->radius * sin(angle), shape->height / 2 * end,
                         shape->radius * cos(angle)};
    double normal[] = {up ? 0 : sin(facing), up, up ? 0 : cos(facing)};
    for (int axis = 0; axis < 3; axis++) {
        shape->positions[shape->vertex_count][axis] = (float)position[axis];
        shape->normals[shape->vertex_count][axis] = (float)normal[axis];
    }
    shape->vertex_count++;
}

/* Of the last `corners` that were added. */
static void add_face(prism *shape, uint32_t corners)
{
    uint32_t first = shape->vertex_count - corners;
    for (uint32_t i = first + 2; i < shape->vertex_count; i++) {
        shape->indices[shape->index_count++] = first;
        shape->indices[shape->index_count++] = i - 1;
        shape->indices[shape->index_count++] = i;
    }
}

static prism make_prism(long index)
{
    prism shape = {.radius = 0.25 + 0.15 * spread(index, M_SQRT2),
                   .height = 0.3 + 0.4 * spread(index, M_E)};
    uint32_t sides = 3 + (uint32_t)index % (MOST_SIDES - 2);
    double step = 2 * M_PI / sides;
    for (uint32_t i = 0; i < sides; i++) {
        for (uint32_t corner = 0; corner < 4; corner++)
            add_corner(&shape, step * (i + (corner == 1 || corner == 2)), corner < 2 ? -1 : 1,
                       step * (i + 0.5), 0);
        add_face(&shape, 4);
    }
    for (int end = -1; end <= 1; end += 2) {
        for (uint32_t i = 0; i < sides; i++)
            add_corner(&shape, step * i * end, end, 0, end);
        add_face(&shape, sides);
    }
    return shape;
}

/* The first of a group carries the other nine. */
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
        double half_turn = M_PI * spread(i, M_SQRT2);
        if (i != first)
            fprintf(json, ",\"rotation\":[%.7f,0,0,%.7f]", sin(half_turn), cos(half_turn));
        for (long child = i + 1; i == first && child < i + GROUP; child++)
            fprintf(json, "%s%ld", child == i + 1 ? ",\"children\":[" : ",", child);
        fputs(i == first ? "]}" : "}", json);
    }
    fputs("],\"scene\":0,\"scenes\":[{\"nodes\":[", json);
    for (long i = 0; i < nodes; i += GROUP)
        fprintf(json, "%s%ld", i ? "," : "", i);
    fputs("]}],", json);
}

static void write_materials(FILE *json, long materials)
{
    fputs("\"materials\":[", json);
    for (long i = 0; i < materials; i++)
        fprintf(json,
                "%s{\"pbrMetallicRoughness\":{\"baseColorFactor\":[%.4f,%.4f,%.4f,1],"
                "\"metallicFactor\":%d,\"roughnessFactor\":%.2f}}",
                i ? "," : "", spread(i, 0.61803), spread(i, 0.41421), spread(i, 0.73205),
                i % 5 == 0, 0.3 + 0.1 * (double)(i % 7));
    fputs("],", json);
}

static void write_meshes(glb *out, long count)
{
    fputs("\"meshes\":[", out->json);
    for (long i = 0; i < count; i++) {
        const prism shape = make_prism(i);
        int positions = glb_add_vectors(out, shape.positions, shape.vertex_count, 3);
        int normals = glb_add_vectors(out, shape.normals, shape.vertex_count, 3);
        int indices = glb_add_indices(out, shape.indices, shape.index_count);
        fprintf(out->json,
                "%s{\"primitives\":[{\"attributes\":{\"POSITION\":%d,\"NORMAL\":%d},\"indices\":%d,"
                "\"material\":%ld}]}",
                i ? "," : "", positions, normals, indices, i);
    }
    fputs("],", out->json);
}

static bool write_crowd(const void *user, FILE *file)
{
    const crowd *counts = user;
    glb out;
    glb_begin(&out);
    write_nodes(out.json, counts->nodes, counts->materials);
    write_materials(out.json, counts->materials);
    write_meshes(&out, counts->materials);
    return glb_end(&out, file);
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
    return !save_file(argv[3], write_crowd, &(crowd){nodes, materials});
}
