#include "import/faces/corners.h"

#include <string.h>

#include "import/faces/parts.h"

/* A corner is compared with this many of its position's vertices at most, which keeps the time
 * linear. Missing an older one only stores it twice. */
enum {
    MAX_COMPARISONS = 16
};

static const size_t widths[SCO_CORNER_STREAMS] = {3, 2, 3, 4};

typedef struct sco_corner_vertex {
    uint32_t position;
    uint32_t corner; /* the first that is it */
    uint32_t older;  /* the position's vertex before it, counted like `newest` */
} corner_vertex;

bool sco_tally_check(sco_loader *loader, const sco_tally *counts)
{
    return sco_loader_check(loader, SCO_LIMIT_TRIANGLES, counts->of[SCO_MODEL_TRIANGLES] / 3) &&
           (sco_tally_sum(counts) < UINT32_MAX ||
            sco_loader_fail(loader, SCO_ERROR_LIMIT, "has %zu indices, over the limit of %u",
                            sco_tally_sum(counts), UINT32_MAX - 1));
}

uint32_t sco_split_topologies(const sco_model_primitive *vertices, const sco_tally *counts,
                              sco_model_primitive *primitives)
{
    sco_tally starts = sco_tally_starts(counts, 0);
    uint32_t count = 0;
    for (int topology = 0; topology < SCO_TOPOLOGIES; topology++) {
        if (!counts->of[topology])
            continue;
        sco_model_primitive *primitive = &primitives[count++];
        *primitive = *vertices;
        primitive->topology = (sco_model_topology)topology;
        primitive->indices += starts.of[topology];
        primitive->index_count = (uint32_t)counts->of[topology];
    }
    return count;
}

bool sco_face_cutter_init(sco_face_cutter *cutter, sco_host *host, size_t most_corners,
                          size_t lists)
{
    size_t room = SCO_MAX(most_corners, 1);
    size_t corner_size = sizeof *cutter->work + (3 + lists) * sizeof(uint32_t);
    *cutter = (sco_face_cutter){.work = sco_calloc(host, room, corner_size)};
    if (!cutter->work)
        return false;
    cutter->order = (uint32_t *)(cutter->work + room);
    cutter->corners = cutter->order + 3 * room;
    return true;
}

void sco_face_cutter_finish(sco_face_cutter *cutter, sco_host *host)
{
    sco_free(host, cutter->work);
}

void sco_warn_of_intricate_face(sco_loader *loader)
{
    sco_loader_warn(loader, "a concave face has too many corners to be cut up exactly: export it "
                            "as triangles");
}

static bool are_alike(const sco_corners *corners, size_t a, size_t b)
{
    for (int stream = SCO_CORNER_POSITIONS + 1; stream < SCO_CORNER_STREAMS; stream++) {
        const uint32_t *choices = corners->choices[stream];
        if (!choices || choices[a] == choices[b])
            continue;
        const float *values = corners->values[stream];
        size_t width = widths[stream];
        if (choices[a] == SCO_NO_CHOICE || choices[b] == SCO_NO_CHOICE ||
            memcmp(values + width * choices[a], values + width * choices[b],
                   width * sizeof *values) != 0)
            return false;
    }
    return true;
}

/* Returns the corner's vertex counted like `newest`, or 0 if it has none yet. */
static uint32_t find_vertex(const sco_corners *corners, uint32_t position, size_t corner)
{
    uint32_t number = corners->newest[position];
    for (int i = 0; i < MAX_COMPARISONS && number > corners->made; i++) {
        const corner_vertex *vertex = &corners->vertices.items[number - corners->made - 1];
        if (are_alike(corners, corner, vertex->corner))
            return number;
        number = vertex->older;
    }
    return 0;
}

static bool number_corners(sco_corners *corners, size_t first, size_t count)
{
    sco_host *host = corners->loader->host;
    if (!corners->newest)
        corners->newest = sco_calloc(host, corners->position_count, sizeof *corners->newest);
    corners->vertices.count = 0;
    if (!corners->newest ||
        !sco_array_reserve(host, &corners->vertices, SCO_MIN(count, corners->position_count)))
        return false;

    uint32_t *indices = corners->choices[SCO_CORNER_POSITIONS];
    for (size_t corner = first; corner < first + count; corner++) {
        uint32_t position = indices[corner];
        uint32_t number = find_vertex(corners, position, corner);
        if (!number) {
            corner_vertex vertex = {position, (uint32_t)corner, corners->newest[position]};
            if (!sco_array_push(host, &corners->vertices, vertex))
                return false;
            number = corners->made + (uint32_t)corners->vertices.count;
            corners->newest[position] = number;
        }
        indices[corner] = number - corners->made - 1;
    }
    corners->made += (uint32_t)corners->vertices.count;
    return true;
}

static uint32_t choice_of(const sco_corners *corners, sco_corner_stream stream,
                          const corner_vertex *vertex)
{
    const uint32_t *choices = stream == SCO_CORNER_POSITIONS ? NULL : corners->choices[stream];
    return choices ? choices[vertex->corner] : vertex->position;
}

static const float *gather_stream(const sco_corners *corners, sco_corner_stream stream)
{
    const float *values = corners->values[stream];
    size_t count = corners->vertices.count;
    size_t given = 0;
    for (size_t i = 0; values && i < count; i++)
        given += choice_of(corners, stream, &corners->vertices.items[i]) != SCO_NO_CHOICE;
    if (!given || (stream == SCO_CORNER_NORMALS && given < count))
        return NULL;

    static const float no_uv[4] = {0, 1};
    size_t width = widths[stream];
    float *gathered = sco_loader_geometry(corners->loader, count, width * sizeof *gathered);
    for (size_t i = 0; gathered && i < count; i++) {
        uint32_t choice = choice_of(corners, stream, &corners->vertices.items[i]);
        const float *item = choice == SCO_NO_CHOICE ? no_uv : values + width * choice;
        for (size_t k = 0; k < width; k++)
            gathered[width * i + k] = item[k];
    }
    return gathered;
}

bool sco_corners_gather(sco_corners *corners, size_t first, size_t count,
                        sco_model_primitive *primitive)
{
    sco_loader *loader = corners->loader;
    if (!number_corners(corners, first, count))
        return sco_loader_fail_memory(loader);
    if (!sco_loader_charge(loader, SCO_LIMIT_VERTICES, corners->vertices.count))
        return false;
    primitive->vertex_count = (uint32_t)corners->vertices.count;
    primitive->indices = corners->choices[SCO_CORNER_POSITIONS] + first;
    primitive->positions = gather_stream(corners, SCO_CORNER_POSITIONS);
    primitive->uvs[0] = gather_stream(corners, SCO_CORNER_UVS);
    primitive->colors = gather_stream(corners, SCO_CORNER_COLORS);
    const float *normals = gather_stream(corners, SCO_CORNER_NORMALS);
    primitive->normals =
        normals && sco_are_normals_usable(normals, primitive->vertex_count) ? normals : NULL;
    return !loader->failed;
}

void sco_corners_finish(sco_corners *corners)
{
    sco_free(corners->loader->host, corners->newest);
    sco_array_free(corners->loader->host, &corners->vertices);
}
