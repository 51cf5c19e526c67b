/* One quick walk over a PLY body, which parts its rows into batches and counts the faces' indices.
 * After it every allocation has an exact size that the file has shown it can fill. */
#include "import/ply/values.h"

enum {
    BATCH_ROWS = SCO_JOB_SIZE(1 << 15, 2)
};

static bool count_strips(sco_ply_cursor *cursor, sco_ply_type type, size_t count,
                         sco_ply_batch *batch)
{
    sco_ply_strip strip = {0};
    for (double index, triangle[3]; count; count--) {
        if (!sco_ply_read(cursor, type, &index))
            return false;
        if (sco_ply_extend_strip(&strip, index, triangle))
            batch->indices.of[SCO_MODEL_TRIANGLES] += 3;
    }
    return true;
}

static bool walk_row(sco_ply *ply, sco_ply_batch *batch)
{
    sco_ply_cursor *cursor = &ply->body;
    const sco_ply_element *element = batch->element;
    const sco_ply_property *property = ply->properties.items + element->first_property;
    for (const sco_ply_property *end = property + element->property_count; property < end;
         property++) {
        size_t count = 0;
        if (!sco_ply_read_count(cursor, property, &count))
            return false;
        bool has_corners = property->role == SCO_PLY_CORNERS;
        if (has_corners && element->kind == SCO_PLY_STRIPS) {
            if (!count_strips(cursor, property->type, count, batch))
                return false;
            continue;
        }
        if (!sco_ply_skip(cursor, property->type, count))
            return false;
        if (has_corners) {
            batch->indices.of[sco_face_topology(count)] += sco_face_index_count(count);
            batch->most_corners = SCO_MAX(batch->most_corners, count);
        }
        if (property->role == SCO_PLY_CORNER_UVS && element->kind == SCO_PLY_FACES)
            ply->has_corner_uvs |= count > 0;
    }
    return true;
}

static bool has_bare_triangles(const sco_ply *ply, const sco_ply_batch *batch)
{
    const sco_ply_cursor *cursor = &batch->cursor;
    const sco_ply_element *element = batch->element;
    const sco_ply_property *list = ply->properties.items + element->first_property;
    const sco_ply_encoding native =
        __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? SCO_PLY_BIG_ENDIAN : SCO_PLY_LITTLE_ENDIAN;
    if (cursor->encoding != native || element->kind != SCO_PLY_FACES ||
        element->property_count != 1 || list->role != SCO_PLY_CORNERS || !list->is_list ||
        sco_ply_type_size(list->count_type) != 1 ||
        (list->type != SCO_PLY_INT32 && list->type != SCO_PLY_UINT32) ||
        batch->row_count * SCO_PLY_BARE_ROW_SIZE > (size_t)(cursor->end - cursor->at))
        return false;
    size_t row = 0;
    while (row < batch->row_count && cursor->at[row * SCO_PLY_BARE_ROW_SIZE] == 3)
        row++;
    return row == batch->row_count;
}

static bool walk_batch(sco_ply *ply, sco_ply_batch *batch)
{
    sco_ply_cursor *cursor = &ply->body;
    bool is_text = cursor->encoding == SCO_PLY_TEXT;
    if (!is_text && !batch->element->has_lists)
        return sco_ply_skip_bytes(cursor, batch->row_count, batch->element->stride);
    batch->has_bare_triangles = has_bare_triangles(ply, batch);
    if (batch->has_bare_triangles) {
        batch->indices.of[SCO_MODEL_TRIANGLES] = 3 * batch->row_count;
        batch->most_corners = 3;
        return sco_ply_skip_bytes(cursor, batch->row_count, SCO_PLY_BARE_ROW_SIZE);
    }

    bool needs_values = !is_text || batch->element->kind >= SCO_PLY_FACES;
    for (size_t row = 0; row < batch->row_count; row++) {
        if (!sco_ply_begin_row(cursor) || (needs_values && !walk_row(ply, batch)))
            return false;
    }
    return true;
}

static bool walk_element(sco_ply *ply, const sco_ply_element *element)
{
    sco_ply_batches *batches =
        element->kind == SCO_PLY_VERTICES ? &ply->vertex_batches : &ply->face_batches;
    for (size_t row = 0; element->property_count && row < element->count; row += BATCH_ROWS) {
        sco_ply_batch batch = {element, ply->body, row, SCO_MIN(element->count - row, BATCH_ROWS)};
        batch.cursor.scanner.doubts = 0;
        if (!walk_batch(ply, &batch))
            return false;
        if (element->kind != SCO_PLY_OTHER && !sco_array_push(ply->loader->host, batches, batch))
            return sco_loader_fail_memory(ply->loader);
    }
    return true;
}

bool sco_ply_find_batches(sco_ply *ply)
{
    sco_scanner *scanner = &ply->body.scanner;
    SCO_EACH (element, &ply->elements) {
        if (walk_element(ply, element))
            continue;
        return ply->body.is_cut_off &&
               sco_loader_fail(ply->loader, SCO_ERROR_FORMAT,
                               "the PLY file is cut off: it lacks some of the %zu %s that it "
                               "announces",
                               element->count,
                               element->kind == SCO_PLY_VERTICES ? "vertices"
                               : element->kind == SCO_PLY_FACES  ? "faces"
                                                                 : "rows");
    }
    if (ply->body.encoding == SCO_PLY_TEXT && sco_scan_line(scanner))
        sco_scan_doubt(scanner, "follows the last element, and is left out with all after it");
    return true;
}
