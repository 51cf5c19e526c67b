/* The steps of reading an OBJ file. */
#include <string.h>

#include "import/obj/groups.h"
#include "import/readers.h"

enum {
    CHUNK_SIZE = SCO_JOB_SIZE(256 << 10, 96)
};

static bool make_chunks(sco_obj *obj)
{
    const sco_scanner *whole = &obj->scanner;
    size_t most = sco_divide_up((size_t)(whole->end - whole->start), CHUNK_SIZE);
    obj->chunks = sco_loader_scratch(obj->loader, most, sizeof *obj->chunks);
    obj->gaps = sco_loader_scratch(obj->loader, most, sizeof *obj->gaps);
    if (!obj->chunks || !obj->gaps)
        return false;
    obj->scanner.gaps = obj->gaps;
    obj->scanner.gap_count = most;
    for (const char *start = whole->start; start < whole->end;) {
        const char *end =
            sco_scan_find_line(whole, start + SCO_MIN(whole->end - start, CHUNK_SIZE));
        obj->chunks[obj->chunk_count++].scanner = sco_scan_piece(whole, start, end);
        start = end;
    }
    return true;
}

static bool run_pass(sco_obj *obj, void (*pass)(void *user, size_t index))
{
    sco_parallel_for(obj->loader->host, obj->chunk_count, pass, obj);
    bool has_intricate_face = false;
    for (size_t i = 0; i < obj->chunk_count; i++) {
        if (obj->chunks[i].lacks_memory)
            return sco_loader_fail_memory(obj->loader);
        has_intricate_face |= obj->chunks[i].has_intricate_face;
        obj->chunks[i].had_faults |= obj->chunks[i].scanner.doubts > 0;
        sco_scan_join(&obj->scanner, &obj->chunks[i].scanner);
    }
    if (has_intricate_face)
        sco_warn_of_intricate_face(obj->loader);
    return !obj->scanner.failure.what;
}

/* Counts as decoded bytes, but is freed before the images are decoded. NULL if it is empty. */
static void *make_list(sco_loader *loader, size_t count, size_t size)
{
    if (!count || !sco_loader_charge(loader, SCO_LIMIT_DECODED_SIZE, (uint64_t)count * size))
        return NULL;
    void *list = sco_calloc(loader->host, count, size);
    if (!list)
        sco_loader_fail_memory(loader);
    return list;
}

static bool read_vertices(sco_obj *obj)
{
    sco_loader *loader = obj->loader;
    bool has_colors = false;
    for (sco_obj_chunk *chunk = obj->chunks; chunk < obj->chunks + obj->chunk_count; chunk++) {
        has_colors |= chunk->has_colors;
        for (int list = 0; list < SCO_OBJ_LISTS; list++) {
            chunk->firsts[list] = obj->counts[list];
            obj->counts[list] += chunk->counts[list];
        }
    }
    size_t count = obj->counts[SCO_OBJ_POSITION];
    if (!count)
        return sco_loader_fail(loader, SCO_ERROR_FORMAT, "not an OBJ model: it has no vertices");
    for (int list = 0; list < SCO_OBJ_LISTS; list++) {
        size_t width = list == SCO_OBJ_UV ? 2 : 3;
        if (sco_loader_check(loader, SCO_LIMIT_VERTICES, obj->counts[list]))
            obj->values[list] = make_list(loader, obj->counts[list], width * sizeof(float));
    }
    if (has_colors && !loader->failed)
        obj->values[SCO_CORNER_COLORS] = make_list(loader, count, 4 * sizeof(float));
    if (loader->failed)
        return false;

    sco_obj_find_origin(obj);
    if (!run_pass(obj, sco_obj_read_vertices))
        return false;
    if (has_colors)
        sco_decode_colors(loader->host, obj->values[SCO_CORNER_COLORS], count, 1);
    return true;
}

static bool read_faces(sco_obj *obj, size_t count)
{
    obj->choices[SCO_OBJ_POSITION] = sco_loader_geometry(obj->loader, count, sizeof(uint32_t));
    for (int list = SCO_OBJ_UV; list < SCO_OBJ_LISTS; list++) {
        if (obj->counts[list])
            obj->choices[list] = make_list(obj->loader, count, sizeof(uint32_t));
    }
    return !obj->loader->failed && run_pass(obj, sco_obj_read_faces);
}

/* With no faces, the nth normal or texture coordinates go with the nth position. */
static bool make_cloud(sco_obj *obj, sco_obj_group *group)
{
    size_t count = obj->counts[SCO_OBJ_POSITION];
    sco_model_primitive cloud = {.vertex_count = (uint32_t)count};
    if (!sco_list_every_vertex(obj->loader, &cloud))
        return false;
    obj->choices[SCO_OBJ_POSITION] = (uint32_t *)cloud.indices;
    group->counts.of[SCO_MODEL_POINTS] = count;
    for (int list = SCO_OBJ_UV; list < SCO_OBJ_LISTS; list++) {
        if (obj->counts[list] != count) {
            sco_free(obj->loader->host, obj->values[list]);
            obj->values[list] = NULL;
        }
    }
    return true;
}

static const float *keep_list(const sco_obj *obj, sco_corner_stream stream, size_t width)
{
    size_t count = obj->counts[SCO_OBJ_POSITION];
    const float *list = obj->values[stream];
    float *kept = list ? sco_loader_raw_geometry(obj->loader, count, width * sizeof *list) : NULL;
    return kept ? memcpy(kept, list, count * width * sizeof *list) : NULL;
}

/* A scan is one group whose corners name only positions, so those are its vertices as they are. */
static bool is_scan(const sco_obj *obj, const sco_obj_groups *sorted)
{
    return sorted->groups.count == 1 && !obj->values[SCO_OBJ_UV] && !obj->values[SCO_OBJ_NORMAL] &&
           sco_tally_sum(&sorted->total) >= 2 * obj->counts[SCO_OBJ_POSITION];
}

static bool keep_vertices(const sco_obj *obj, sco_model_primitive *vertices)
{
    if (!sco_loader_charge(obj->loader, SCO_LIMIT_VERTICES, obj->counts[SCO_OBJ_POSITION]))
        return false;
    vertices->vertex_count = (uint32_t)obj->counts[SCO_OBJ_POSITION];
    vertices->positions = keep_list(obj, SCO_CORNER_POSITIONS, 3);
    vertices->colors = keep_list(obj, SCO_CORNER_COLORS, 4);
    vertices->indices = obj->choices[SCO_OBJ_POSITION];
    return !obj->loader->failed;
}

static bool make_primitives(const sco_obj *obj, sco_obj_groups *sorted)
{
    sco_loader *loader = obj->loader;
    size_t count = 0;
    SCO_EACH (group, &sorted->groups) {
        for (int topology = 0; topology < SCO_TOPOLOGIES; topology++)
            count += group->counts.of[topology] > 0;
    }
    sco_model_primitive *next = sco_loader_geometry(loader, count, sizeof *next);
    sco_corners corners = {loader, obj->counts[SCO_OBJ_POSITION]};
    memcpy(corners.values, obj->values, sizeof obj->values);
    memcpy(corners.choices, obj->choices, sizeof obj->choices);
    SCO_EACH (group, &sorted->groups) {
        sco_model_primitive vertices = {.material = &loader->materials[group->material]};
        size_t index_count = sco_tally_sum(&group->counts);
        if (!next || !(is_scan(obj, sorted)
                           ? keep_vertices(obj, &vertices)
                           : sco_corners_gather(&corners, group->first, index_count, &vertices)))
            break;
        sco_part *part = &sorted->parts.items[group->part];
        part->primitives = SCO_OR(part->primitives, next);
        uint32_t added = sco_split_topologies(&vertices, &group->counts, next);
        part->primitive_count += added;
        next += added;
    }
    sco_corners_finish(&corners);
    return !loader->failed;
}

static bool read_model(sco_obj *obj, sco_mtl *mtl, sco_obj_groups *sorted)
{
    if (!make_chunks(obj) || !run_pass(obj, sco_obj_survey) || !read_vertices(obj) ||
        !sco_obj_sort_runs(obj, mtl, sorted))
        return false;
    size_t index_count = sco_tally_sum(&sorted->total);
    return read_faces(obj, index_count) && (index_count || make_cloud(obj, sorted->groups.items)) &&
           sco_mtl_convert(mtl, obj->values[SCO_CORNER_COLORS]) && make_primitives(obj, sorted) &&
           sco_add_parts(obj->loader, sorted->parts.items, sorted->parts.count, obj->origin);
}

bool sco_read_obj(sco_loader *loader, sco_bytes bytes)
{
    sco_host *host = loader->host;
    sco_obj obj = {loader, sco_scan_begin(loader, bytes)};
    obj.scanner.is_wavefront = true;
    sco_mtl mtl = {loader};
    sco_obj_groups sorted = {0};
    bool ok = read_model(&obj, &mtl, &sorted);

    sco_array_free(host, &sorted.parts);
    sco_array_free(host, &sorted.groups);
    sco_mtl_finish(&mtl);
    for (size_t i = 0; i < obj.chunk_count; i++) {
        sco_array_free(host, &obj.chunks[i].runs);
        sco_array_free(host, &obj.chunks[i].libraries);
    }
    for (int stream = 0; stream < SCO_CORNER_STREAMS; stream++)
        sco_free(host, obj.values[stream]);
    for (int list = SCO_OBJ_UV; list < SCO_OBJ_LISTS; list++)
        sco_free(host, obj.choices[list]);
    return sco_scan_end(&obj.scanner) && ok;
}
