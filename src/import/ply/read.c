/* The steps of reading a PLY file, and its vertices. */
#include "import/faces/origin.h"
#include "import/faces/parts.h"
#include "import/ply/values.h"
#include "import/readers.h"

typedef struct vertex_reader {
    sco_ply *ply;
    float *positions;
    float *normals; /* these three may be NULL */
    float *colors;
    float *uvs;
} vertex_reader;

/* Blender 2.7 announces a list of corners after a cloud's last property, but writes none. */
static bool is_list_missing(const sco_ply_cursor *cursor, const sco_ply_property *property)
{
    if (property->role != SCO_PLY_CORNERS || cursor->encoding != SCO_PLY_TEXT)
        return false;
    sco_scanner ahead = cursor->scanner;
    return !sco_scan_word(&ahead);
}

static inline bool read_row(const sco_ply *ply, const sco_ply_element *element,
                            sco_ply_cursor *cursor, double by_role[SCO_PLY_UNUSED])
{
    const sco_ply_property *properties = ply->properties.items + element->first_property;
    if (!sco_ply_begin_row(cursor))
        return false;
    for (size_t i = 0; i < element->property_count; i++) {
        if (!is_list_missing(cursor, &properties[i]) &&
            !sco_ply_read_property(cursor, &properties[i], by_role))
            return false;
    }
    sco_ply_end_row(cursor);
    return true;
}

static void find_origin(sco_ply *ply)
{
    sco_ply_batch first = ply->vertex_batches.items[0];
    sco_origin_search search = {0};
    double by_role[SCO_PLY_UNUSED] = {0};
    while (search.count < first.row_count && read_row(ply, first.element, &first.cursor, by_role) &&
           sco_origin_consider(&search, by_role + SCO_PLY_X))
        continue;
    sco_origin_choose(&search, ply->origin);
}

static void read_batch(void *user, size_t index)
{
    const vertex_reader *reader = user;
    const sco_ply *ply = reader->ply;
    sco_ply_batch *batch = &ply->vertex_batches.items[index];
    sco_ply_cursor cursor = batch->cursor;
    double by_role[SCO_PLY_UNUSED] = {[SCO_PLY_RED + 3] = NAN};
    for (size_t row = batch->first_row; row < batch->first_row + batch->row_count; row++) {
        if (!read_row(ply, batch->element, &cursor, by_role))
            break;
        for (size_t i = 0; i < 3; i++)
            reader->positions[3 * row + i] = (float)(by_role[SCO_PLY_X + i] - ply->origin[i]);
        for (size_t i = 0; reader->normals && i < 3; i++)
            reader->normals[3 * row + i] = (float)by_role[SCO_PLY_NORMAL_X + i];
        for (size_t i = 0; reader->colors && i < 4; i++)
            reader->colors[4 * row + i] = (float)by_role[SCO_PLY_RED + i];
        if (reader->uvs)
            sco_convert_uv(by_role[SCO_PLY_U], by_role[SCO_PLY_U + 1], reader->uvs + 2 * row);
    }
    batch->cursor = cursor;
}

static float *make_stream(sco_loader *loader, const sco_ply_element *element, bool is_wanted,
                          size_t width)
{
    return is_wanted ? sco_loader_geometry(loader, element->count, width * sizeof(float)) : NULL;
}

static bool read_vertices(sco_ply *ply, sco_model_primitive *vertices)
{
    sco_loader *loader = ply->loader;
    const sco_ply_element *element = ply->vertex_batches.items->element;
    if (!sco_loader_check(loader, SCO_LIMIT_VERTICES, element->count))
        return false;
    vertex_reader reader = {
        .ply = ply,
        .positions = make_stream(loader, element, true, 3),
        .normals = make_stream(loader, element, sco_ply_has(element, SCO_PLY_NORMAL_X, 3), 3),
        .colors = make_stream(loader, element, sco_ply_has(element, SCO_PLY_RED, 3), 4),
        .uvs = make_stream(loader, element, sco_ply_has(element, SCO_PLY_U, 2), 2),
    };
    if (loader->failed)
        return false;
    find_origin(ply);
    sco_parallel_for(loader->host, ply->vertex_batches.count, read_batch, &reader);
    SCO_EACH (batch, &ply->vertex_batches)
        sco_scan_join(&ply->body.scanner, &batch->cursor.scanner);
    if (reader.colors)
        sco_decode_colors(loader->host, reader.colors, element->count, element->least_white);

    *vertices = (sco_model_primitive){
        .material = loader->materials,
        .vertex_count = (uint32_t)element->count,
        .positions = reader.positions,
        .normals = reader.normals,
        .uvs = {reader.uvs},
        .colors = reader.colors,
    };
    return !ply->body.scanner.failure.what;
}

/* Scanners leave vertices that no face uses, with no normal. Those do not count. */
static void check_normals(sco_model_primitive *primitive)
{
    if (!primitive->normals || sco_are_normals_usable(primitive->normals, primitive->vertex_count))
        return;
    for (size_t i = 0; primitive->normals && i < primitive->index_count; i++) {
        if (!sco_are_normals_usable(primitive->normals + 3 * (size_t)primitive->indices[i], 1))
            primitive->normals = NULL;
    }
}

/* A depth camera's cloud has NaN for each pixel that saw nothing. */
static bool list_points(sco_loader *loader, sco_model_primitive *cloud)
{
    if (!sco_loader_charge(loader, SCO_LIMIT_VERTICES, cloud->vertex_count) ||
        !sco_list_every_vertex(loader, cloud))
        return false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < cloud->vertex_count; i++) {
        if (sco_all_finite(cloud->positions + 3 * (size_t)i, 3))
            ((uint32_t *)cloud->indices)[count++] = i;
    }
    if (count && count < cloud->vertex_count) {
        sco_loader_warn(loader, "%u of its points are not finite, and are left out",
                        cloud->vertex_count - count);
        cloud->index_count = count;
    }
    return true;
}

static bool style_material(sco_ply *ply, bool has_colors)
{
    sco_loader *loader = ply->loader;
    sco_style_plain_material(loader->materials, has_colors || ply->texture);
    if (!ply->texture)
        return true;
    if (!sco_loader_reserve_images(loader, 1))
        return false;
    loader->model->image_count = 1;
    loader->images->name = sco_loader_name(loader, sco_path_name(ply->texture));
    loader->image_sources->pictures[0].file = ply->texture;
    loader->materials->textures[SCO_TEXTURE_BASE_COLOR].image = loader->images;
    return true;
}

static bool read_body(sco_ply *ply)
{
    sco_loader *loader = ply->loader;
    sco_model_primitive vertices;
    sco_model_primitive *primitives = sco_loader_keep(loader, SCO_TOPOLOGIES, sizeof *primitives);
    sco_part part = {"", primitives};
    if (!primitives || !sco_loader_reserve_materials(loader, 1) || !read_vertices(ply, &vertices) ||
        !sco_ply_read_faces(ply, &vertices, primitives, &part.primitive_count))
        return false;
    if (!part.primitive_count) {
        if (!list_points(loader, &vertices))
            return false;
        primitives[part.primitive_count++] = vertices;
    }
    for (uint32_t i = 0; i < part.primitive_count; i++)
        check_normals(&primitives[i]);
    return style_material(ply, primitives->colors) && sco_add_parts(loader, &part, 1, ply->origin);
}

bool sco_read_ply(sco_loader *loader, sco_bytes bytes)
{
    sco_ply ply = {.loader = loader};
    bool ok = sco_ply_read_header(&ply, bytes) && sco_ply_find_batches(&ply) && read_body(&ply);
    sco_array_free(loader->host, &ply.elements);
    sco_array_free(loader->host, &ply.properties);
    sco_array_free(loader->host, &ply.vertex_batches);
    sco_array_free(loader->host, &ply.face_batches);
    return sco_scan_end(&ply.body.scanner) && ok;
}
