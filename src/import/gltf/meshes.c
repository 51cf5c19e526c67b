/* Meshes. Strips, fans and loops become plain lists. */
#include "import/gltf/gltf.h"

typedef enum primitive_mode {
    POINTS,
    LINES,
    LINE_LOOP,
    LINE_STRIP,
    TRIANGLES,
    TRIANGLE_STRIP,
    TRIANGLE_FAN,
} primitive_mode;

static sco_model_topology topology_of(primitive_mode mode)
{
    if (mode == POINTS)
        return SCO_MODEL_POINTS;
    return mode < TRIANGLES ? SCO_MODEL_LINES : SCO_MODEL_TRIANGLES;
}

/* The length of the list that `count` vertices make. */
static size_t list_length(primitive_mode mode, size_t count)
{
    switch (mode) {
    case POINTS:
        return count;
    case LINES:
        return count - count % 2;
    case LINE_LOOP:
        return count < 2 ? 0 : 2 * count;
    case LINE_STRIP:
        return count < 2 ? 0 : 2 * (count - 1);
    case TRIANGLES:
        return count - count % 3;
    default:
        return count < 3 ? 0 : 3 * (count - 2);
    }
}

/* Which of the `count` vertices goes at `place` in the list. */
static size_t list_source(primitive_mode mode, size_t place, size_t count)
{
    size_t triangle = place / 3;
    size_t corner = place % 3;
    switch (mode) {
    case LINE_LOOP:
    case LINE_STRIP:
        return (place + 1) / 2 % count;
    case TRIANGLE_STRIP:
        /* Every other triangle swaps two corners, to keep the winding. */
        return triangle + (triangle % 2 && corner ? 3 - corner : corner);
    case TRIANGLE_FAN:
        return corner == 2 ? 0 : triangle + 1 + corner;
    default:
        return place;
    }
}

static bool read_index_list(sco_gltf *gltf, const sco_json *json, primitive_mode mode,
                            const sco_gltf_stream *decoded, sco_model_primitive *primitive)
{
    const sco_gltf_stream *given =
        decoded->indices ? decoded : sco_gltf_read_indices(gltf, json, "indices");
    if (gltf->loader->failed)
        return false;
    if (given && given->largest_index >= primitive->vertex_count)
        return sco_json_fail(json, "indices", "names vertex %u, but the primitive has %u",
                             given->largest_index, primitive->vertex_count);

    size_t count = given ? given->count : primitive->vertex_count;
    size_t length = list_length(mode, count);
    if (given && (mode == POINTS || mode == LINES || mode == TRIANGLES)) {
        primitive->indices = given->indices;
    } else {
        uint32_t *indices = sco_loader_geometry(gltf->loader, length, sizeof *indices);
        if (!indices)
            return false;
        for (size_t i = 0; i < length; i++) {
            size_t source = list_source(mode, i, count);
            indices[i] = given ? given->indices[source] : (uint32_t)source;
        }
        primitive->indices = indices;
    }
    primitive->index_count = (uint32_t)length;
    return true;
}

static const float *read_attribute(sco_gltf *gltf, const sco_json *attributes, const char *name,
                                   uint32_t least_width, uint32_t width, uint32_t vertex_count)
{
    const sco_gltf_stream *stream =
        sco_gltf_read_floats(gltf, attributes, name, least_width, width);
    if (!stream)
        return NULL;
    if (stream->count < vertex_count)
        sco_json_set_error(attributes, name, "has %u elements, but POSITION has %u", stream->count,
                           vertex_count);
    return stream->floats;
}

static bool read_vertices(sco_gltf *gltf, const sco_json *json, sco_model_primitive *primitive)
{
    sco_json attributes = sco_json_object(json, "attributes");
    const sco_gltf_stream *positions = sco_gltf_read_floats(gltf, &attributes, "POSITION", 3, 3);
    if (!positions || !sco_loader_charge(gltf->loader, SCO_LIMIT_VERTICES, positions->count))
        return false;
    uint32_t count = positions->count;
    primitive->vertex_count = count;
    primitive->positions = positions->floats;
    primitive->normals = read_attribute(gltf, &attributes, "NORMAL", 3, 3, count);
    if (primitive->normals)
        primitive->tangents = read_attribute(gltf, &attributes, "TANGENT", 4, 4, count);
    primitive->uvs[0] = read_attribute(gltf, &attributes, "TEXCOORD_0", 2, 2, count);
    primitive->uvs[1] = read_attribute(gltf, &attributes, "TEXCOORD_1", 2, 2, count);
    primitive->colors = read_attribute(gltf, &attributes, "COLOR_0", 3, 4, count);
    sco_gltf_read_influences(gltf, &attributes, primitive);
    return !gltf->loader->failed;
}

static const float *read_deltas(sco_gltf *gltf, const sco_json *target, const char *name,
                                uint32_t vertex_count)
{
    const float *deltas = read_attribute(gltf, target, name, 3, 3, vertex_count);
    if (deltas && !gltf->loader->failed && !sco_all_finite(deltas, 3 * (size_t)vertex_count))
        sco_json_set_error(target, name, "has a value that is not finite");
    return deltas;
}

/* Some exporters give no targets to the primitives that do not move. */
static bool read_targets(sco_gltf *gltf, const sco_json *json, uint32_t count,
                         sco_model_primitive *primitive)
{
    if (!count)
        return true;
    sco_json list = sco_json_array(json, "targets");
    if (sco_json_count(&list) && sco_json_count(&list) != count)
        return sco_json_fail(&list, NULL, "has %u, but another primitive of the mesh has %u",
                             sco_json_count(&list), count);
    sco_model_morph_target *targets = sco_loader_geometry(gltf->loader, count, sizeof *targets);
    for (uint32_t i = 0; i < sco_json_count(&list) && !gltf->loader->failed; i++) {
        sco_json target = sco_json_object_at(&list, i);
        targets[i].positions = read_deltas(gltf, &target, "POSITION", primitive->vertex_count);
        if (primitive->normals)
            targets[i].normals = read_deltas(gltf, &target, "NORMAL", primitive->vertex_count);
        if (primitive->tangents)
            targets[i].tangents = read_deltas(gltf, &target, "TANGENT", primitive->vertex_count);
    }
    primitive->targets = targets;
    return !gltf->loader->failed;
}

static uint32_t count_targets(const sco_json *primitives)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < sco_json_count(primitives); i++) {
        sco_json primitive = sco_json_object_at(primitives, i);
        sco_json targets = sco_json_array(&primitive, "targets");
        count = SCO_MAX(count, sco_json_count(&targets));
    }
    return count;
}

const float *sco_gltf_read_morph_weights(const sco_json *object, uint32_t count,
                                         const float *fallback)
{
    if (!count || (fallback && !sco_json_has(object, "weights")))
        return fallback;
    float *weights = sco_loader_keep(object->loader, count, sizeof *weights);
    if (weights)
        sco_json_floats(object, "weights", weights, count);
    return weights;
}

static uint32_t count_joints_needed(const sco_model_mesh *mesh)
{
    uint32_t needed = 0;
    for (uint32_t p = 0; p < mesh->primitive_count; p++) {
        const sco_model_primitive *primitive = &mesh->primitives[p];
        size_t count =
            primitive->joints ? SCO_MODEL_INFLUENCES * (size_t)primitive->vertex_count : 0;
        for (size_t i = 0; i < count; i++)
            needed = SCO_MAX(needed, primitive->joints[i] + 1u);
    }
    return needed;
}

/* False on failure, and also for a primitive that draws nothing. */
static bool read_primitive(sco_gltf *gltf, const sco_json *json, uint32_t target_count,
                           sco_model_primitive *primitive)
{
    uint32_t mode = sco_json_unsigned(json, "mode", TRIANGLES);
    if (mode > TRIANGLE_FAN)
        return sco_json_fail(json, "mode", "%u is not a primitive mode", mode);
    sco_gltf_stream decoded = {0};
    if (!sco_gltf_read_draco(gltf, json, &decoded))
        return false;
    if (decoded.indices && mode > TRIANGLES)
        mode = TRIANGLES;
    uint32_t material = sco_gltf_choose_material(gltf, json);
    *primitive = (sco_model_primitive){
        .topology = topology_of(mode),
        .material = material == SCO_NO_INDEX ? NULL : &gltf->loader->materials[material],
    };
    return read_vertices(gltf, json, primitive) &&
           read_index_list(gltf, json, mode, &decoded, primitive) &&
           read_targets(gltf, json, target_count, primitive) && primitive->index_count > 0;
}

const sco_model_mesh *sco_gltf_read_mesh(sco_gltf *gltf, uint32_t index)
{
    sco_model_mesh *mesh = &gltf->read_meshes[index];
    if (mesh->primitives)
        return mesh;

    sco_json json = sco_json_object_at(&gltf->meshes, index);
    sco_json list = sco_json_array(&json, "primitives");
    uint32_t count = sco_json_count(&list);
    sco_model_primitive *primitives = sco_loader_keep(gltf->loader, count, sizeof *primitives);
    if (!primitives)
        return NULL;
    mesh->primitives = primitives;
    mesh->target_count = count_targets(&list);
    mesh->morph_weights = sco_gltf_read_morph_weights(&json, mesh->target_count, NULL);
    for (uint32_t i = 0; i < count && !gltf->loader->failed; i++) {
        sco_json primitive = sco_json_object_at(&list, i);
        if (read_primitive(gltf, &primitive, mesh->target_count,
                           &primitives[mesh->primitive_count]))
            mesh->primitive_count++;
        else
            sco_loader_warn(gltf->loader, "%s has too few vertices to draw", primitive.place);
    }
    gltf->joints_needed[index] = count_joints_needed(mesh);
    return mesh;
}
