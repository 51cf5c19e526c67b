/* The faces of a PLY file, and the colours and texture coordinates that they may carry. */
#include "import/faces/parts.h"
#include "import/ply/values.h"

typedef struct face_reader {
    sco_ply *ply;
    const sco_model_primitive *vertices;
    uint32_t *indices;
    /* Each pair is NULL unless the faces have them. */
    float *uvs; /* for each index */
    uint32_t *uv_choices;
    float *colors; /* for each face */
    uint32_t *color_choices;
} face_reader;

/* One row. */
typedef struct face {
    size_t row;
    size_t corner_count;
    float *uvs; /* room for two a corner */
    size_t uv_count;
    double by_role[SCO_PLY_UNUSED];
} face;

static bool check_index(const face_reader *reader, sco_ply_batch *batch, size_t row, double index)
{
    if (index >= 0 && index < reader->vertices->vertex_count)
        return true;
    if (batch->cursor.encoding == SCO_PLY_TEXT)
        return sco_scan_fail(&batch->cursor.scanner, "names a vertex that the file does not have");
    batch->has_bad_index = true;
    batch->bad_row = row;
    batch->bad_index = index;
    return false;
}

static bool read_corners(const face_reader *reader, sco_ply_batch *batch,
                         const sco_ply_property *property, sco_face_cutter *cutter, face *read)
{
    size_t count;
    if (!sco_ply_read_count(&batch->cursor, property, &count))
        return false;
    bool is_strip = batch->element->kind == SCO_PLY_STRIPS;
    read->corner_count = is_strip ? 0 : count;
    sco_ply_strip strip = {0};
    for (size_t i = 0; i < count; i++) {
        double index;
        double triangle[3];
        if (!sco_ply_read(&batch->cursor, property->type, &index))
            return false;
        bool is_triangle = is_strip && sco_ply_extend_strip(&strip, index, triangle);
        if ((!is_strip || strip.length) && !check_index(reader, batch, read->row, index))
            return false;
        if (!is_strip)
            cutter->corners[i] = (uint32_t)index;
        for (int k = 0; is_triangle && k < 3; k++)
            reader->indices[batch->indices.of[SCO_MODEL_TRIANGLES]++] = (uint32_t)triangle[k];
    }
    return true;
}

static bool read_uvs(sco_ply_batch *batch, const sco_ply_property *property, face *read)
{
    size_t count;
    if (!sco_ply_read_count(&batch->cursor, property, &count))
        return false;
    read->uv_count = SCO_MIN(count / 2, batch->most_corners);
    for (size_t i = 0; i < read->uv_count; i++) {
        double u, v;
        if (!sco_ply_read(&batch->cursor, property->type, &u) ||
            !sco_ply_read(&batch->cursor, property->type, &v))
            return false;
        sco_convert_uv(u, v, read->uvs + 2 * i);
    }
    return sco_ply_skip(&batch->cursor, property->type, count - 2 * read->uv_count);
}

static void add_face(const face_reader *reader, sco_ply_batch *batch, sco_face_cutter *cutter,
                     const face *read)
{
    sco_cut_face(cutter, reader->vertices->positions, read->corner_count);
    size_t *next = &batch->indices.of[sco_face_topology(read->corner_count)];
    size_t count = sco_face_index_count(read->corner_count);
    for (size_t i = 0, at = *next; i < count; i++, at++) {
        size_t corner = cutter->order[i];
        reader->indices[at] = cutter->corners[corner];
        if (reader->colors)
            reader->color_choices[at] = (uint32_t)read->row;
        if (!reader->uvs)
            continue;
        reader->uv_choices[at] = corner < read->uv_count ? (uint32_t)at : SCO_NO_CHOICE;
        memcpy(reader->uvs + 2 * at, read->uvs + 2 * corner, 2 * sizeof(float));
    }
    *next += count;
    for (size_t channel = 0; reader->colors && channel < 4; channel++)
        reader->colors[4 * read->row + channel] = (float)read->by_role[SCO_PLY_RED + channel];
}

static bool read_row(const face_reader *reader, sco_ply_batch *batch, sco_face_cutter *cutter,
                     face *read)
{
    const sco_ply_element *element = batch->element;
    const sco_ply_property *property = reader->ply->properties.items + element->first_property;
    bool ok = sco_ply_begin_row(&batch->cursor);
    for (size_t left = element->property_count; ok && left; left--, property++) {
        if (property->role == SCO_PLY_CORNERS)
            ok = read_corners(reader, batch, property, cutter, read);
        else if (property->role == SCO_PLY_CORNER_UVS)
            ok = read_uvs(batch, property, read);
        else
            ok = sco_ply_read_property(&batch->cursor, property, read->by_role);
    }
    if (ok) {
        sco_ply_end_row(&batch->cursor);
        add_face(reader, batch, cutter, read);
    }
    return ok;
}

/* False, having changed nothing that counts, if an index is out of range. */
static bool copy_triangles(const face_reader *reader, const sco_ply_batch *batch)
{
    uint32_t *indices = reader->indices + batch->indices.of[SCO_MODEL_TRIANGLES];
    const char *corners = batch->cursor.at + 1;
    for (size_t row = 0; row < batch->row_count; row++)
        memcpy(indices + 3 * row, corners + row * SCO_PLY_BARE_ROW_SIZE, 3 * sizeof *indices);
    const uint32_t vertex_count = reader->vertices->vertex_count;
    uint32_t strays = 0;
    for (size_t i = 0; i < 3 * batch->row_count; i++)
        strays |= indices[i] >= vertex_count;
    return !strays;
}

static void read_batch(void *user, size_t index)
{
    const face_reader *reader = user;
    sco_host *host = reader->ply->loader->host;
    /* A copy, as neighbours in the array would share cache lines between threads. */
    sco_ply_batch batch = reader->ply->face_batches.items[index];
    if (batch.has_bare_triangles && copy_triangles(reader, &batch))
        return;
    sco_face_cutter cutter;
    batch.lacks_memory = !sco_face_cutter_init(&cutter, host, batch.most_corners, 3);
    if (!batch.lacks_memory) {
        face read = {.row = batch.first_row, .uvs = (float *)(cutter.corners + batch.most_corners)};
        read.by_role[SCO_PLY_RED + 3] = NAN;
        while (read.row < batch.first_row + batch.row_count &&
               read_row(reader, &batch, &cutter, &read))
            read.row++;
        batch.has_intricate_face = cutter.has_given_up;
        sco_face_cutter_finish(&cutter, host);
    }
    reader->ply->face_batches.items[index] = batch;
}

static bool collect_faults(const face_reader *reader)
{
    sco_ply *ply = reader->ply;
    bool has_intricate_face = false;
    SCO_EACH (batch, &ply->face_batches) {
        if (batch->lacks_memory)
            return sco_loader_fail_memory(ply->loader);
        if (batch->has_bad_index)
            return sco_loader_fail(
                ply->loader, SCO_ERROR_FORMAT, "face %zu names vertex %.10g, but its mesh has %u",
                batch->bad_row, batch->bad_index, reader->vertices->vertex_count);
        sco_scan_join(&ply->body.scanner, &batch->cursor.scanner);
        has_intricate_face |= batch->has_intricate_face;
    }
    if (has_intricate_face)
        sco_warn_of_intricate_face(ply->loader);
    return !ply->body.scanner.failure.what;
}

/* Turns each batch's number of indices into where they go. Returns the number in all. */
static sco_tally place_batches(sco_ply *ply)
{
    sco_tally total = {0};
    SCO_EACH (batch, &ply->face_batches)
        sco_tally_add(&total, &batch->indices);
    sco_tally next = sco_tally_starts(&total, 0);
    SCO_EACH (batch, &ply->face_batches) {
        sco_tally own = batch->indices;
        batch->indices = next;
        sco_tally_add(&next, &own);
    }
    return total;
}

static bool make_room(face_reader *reader, size_t count)
{
    sco_ply *ply = reader->ply;
    sco_loader *loader = ply->loader;
    const sco_ply_element *element = ply->face_batches.items->element;
    reader->indices = sco_loader_raw_geometry(loader, count, sizeof(uint32_t));
    if (ply->has_corner_uvs) {
        reader->uvs = sco_loader_scratch_geometry(loader, count, 2 * sizeof(float));
        reader->uv_choices = sco_loader_scratch_geometry(loader, count, sizeof(uint32_t));
    }
    /* Beside a texture or the vertices' own, a face's colour is only a stand-in for those. */
    if (element->kind == SCO_PLY_FACES && sco_ply_has(element, SCO_PLY_RED, 3) &&
        !reader->vertices->colors && !ply->texture) {
        reader->colors = sco_loader_scratch_geometry(loader, element->count, 4 * sizeof(float));
        reader->color_choices = sco_loader_scratch_geometry(loader, count, sizeof(uint32_t));
    }
    return !loader->failed;
}

/* Parts each vertex whose faces give it different values. */
static bool split_vertices(const face_reader *reader, size_t count, sco_model_primitive *vertices)
{
    sco_loader *loader = reader->ply->loader;
    const sco_ply_element *element = reader->ply->face_batches.items->element;
    if (reader->colors)
        sco_decode_colors(loader->host, reader->colors, element->count, element->least_white);
    sco_corners corners = {
        .loader = loader,
        .position_count = vertices->vertex_count,
        .values = {vertices->positions, SCO_OR(reader->uvs, vertices->uvs[0]), vertices->normals,
                   SCO_OR(reader->colors, vertices->colors)},
        .choices = {reader->indices, reader->uv_choices, NULL, reader->color_choices},
    };
    bool ok = sco_corners_gather(&corners, 0, count, vertices);
    sco_corners_finish(&corners);
    return ok;
}

bool sco_ply_read_faces(sco_ply *ply, const sco_model_primitive *vertices,
                        sco_model_primitive primitives[SCO_TOPOLOGIES], uint32_t *count)
{
    sco_tally total = place_batches(ply);
    size_t index_count = sco_tally_sum(&total);
    face_reader reader = {ply, vertices};
    *count = 0;
    if (!index_count)
        return true;
    if (!sco_tally_check(ply->loader, &total) || !make_room(&reader, index_count))
        return false;
    sco_parallel_for(ply->loader->host, ply->face_batches.count, read_batch, &reader);
    if (!collect_faults(&reader))
        return false;

    sco_model_primitive all = *vertices;
    all.indices = reader.indices;
    if (reader.uvs || reader.colors
            ? !split_vertices(&reader, index_count, &all)
            : !sco_loader_charge(ply->loader, SCO_LIMIT_VERTICES, all.vertex_count))
        return false;
    *count = sco_split_topologies(&all, &total, primitives);
    return true;
}
