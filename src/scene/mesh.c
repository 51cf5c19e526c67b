/* Checks a mesh's streams, and packs them into one buffer. */
#include <float.h>

#include "base/desc.h"
#include "base/error.h"
#include "scene/pack.h"
#include "scene/scene.h"

enum {
    POSITION_SIZE = 3 * sizeof(float),
    VERTICES_PER_JOB = 1 << 14,
};

typedef struct packing {
    const sco_mesh_desc *desc;
    sco_scene_mesh *mesh;
    sco_vertex_layout layout;
    /* Only the range that the indices reach is kept, as meshes may share one long stream. */
    uint32_t first;
    uint32_t count;
    uint64_t index_offset;
    uint32_t *coarser; /* the indices of the levels after the first */
    unsigned char *bytes;
} packing;

sco_vertex_layout sco_vertex_layout_of(uint32_t streams)
{
    static const struct {
        uint32_t stream;
        uint32_t location;
        sco_format format;
        uint32_t size;
    } parts[] = {
        {SCO_HAS_NORMALS, SCO_LOCATION_NORMAL, SCO_FORMAT_RG16_SNORM, 4}, /* octahedral */
        {SCO_HAS_TANGENTS, SCO_LOCATION_TANGENT, SCO_FORMAT_RGBA8_SNORM, 4},
        {SCO_HAS_UV0, SCO_LOCATION_UV0, SCO_FORMAT_RG32F, 8},
        {SCO_HAS_UV1, SCO_LOCATION_UV1, SCO_FORMAT_RG32F, 8},
        {SCO_HAS_COLORS, SCO_LOCATION_COLOR, SCO_FORMAT_RGBA16, 8},
    };
    sco_vertex_layout layout = {0};
    for (size_t i = 0; i < SCO_COUNT(parts); i++) {
        if (streams & parts[i].stream) {
            layout.attributes[parts[i].location] =
                (sco_attribute){parts[i].format, SCO_VERTEX_ATTRIBUTES, layout.stride};
            layout.stride += parts[i].size;
        }
    }
    return layout;
}

static bool check_counts(const sco_mesh_desc *desc, uint32_t index_count, sco_error *error)
{
    static const uint32_t corners[] = {
        [SCO_MODEL_TRIANGLES] = 3, [SCO_MODEL_LINES] = 2, [SCO_MODEL_POINTS] = 1};
    if ((unsigned)desc->topology >= SCO_COUNT(corners))
        return sco_fail(error, SCO_ERROR_USAGE, "its topology is unknown");
    if (!desc->positions || !desc->vertex_count)
        return sco_fail(error, SCO_ERROR_USAGE, "it has no positions");
    if (!desc->indices != !desc->index_count)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "it needs both indices and index_count, or neither");
    if (index_count % corners[desc->topology])
        return sco_fail(error, SCO_ERROR_USAGE, "its %u %s are not a multiple of %u", index_count,
                        desc->indices ? "indices" : "vertices", corners[desc->topology]);
    return true;
}

static uint32_t index_at(const sco_mesh_desc *desc, uint32_t place)
{
    return desc->indices ? desc->indices[place] : place;
}

/* Finds the range and the box of the vertices that are drawn. */
static bool measure(packing *job, sco_error *error)
{
    const sco_mesh_desc *desc = job->desc;
    uint32_t first = UINT32_MAX;
    uint32_t last = 0;
    float min[3] = {FLT_MAX, FLT_MAX, FLT_MAX};
    float max[3] = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (uint32_t i = 0; i < job->mesh->levels[0].index_count; i++) {
        uint32_t index = index_at(desc, i);
        if (index >= desc->vertex_count)
            return sco_fail(error, SCO_ERROR_USAGE, "index %u is %u, but there are %u vertices", i,
                            index, desc->vertex_count);
        first = SCO_MIN(first, index);
        last = SCO_MAX(last, index);
        for (size_t axis = 0; axis < 3; axis++) {
            float value = desc->positions[(size_t)index * 3 + axis];
            if (!isfinite(value))
                return sco_fail(error, SCO_ERROR_USAGE, "vertex %u's position is not finite",
                                index);
            min[axis] = SCO_MIN(min[axis], value);
            max[axis] = SCO_MAX(max[axis], value);
        }
    }
    job->first = first;
    job->count = last - first + 1;
    for (size_t axis = 0; axis < 3; axis++) {
        job->mesh->center[axis] = ((double)max[axis] + min[axis]) / 2;
        job->mesh->half_size[axis] = ((double)max[axis] - min[axis]) / 2;
    }
    return true;
}

static void pack_attributes(const packing *job, size_t vertex, unsigned char *out)
{
    const sco_mesh_desc *desc = job->desc;
    const sco_attribute *places = job->layout.attributes;
    if (desc->normals) {
        float point[2];
        sco_to_octahedron(desc->normals + vertex * 3, point);
        int16_t normal[2] = {(int16_t)sco_quantize(point[0], INT16_MAX),
                             (int16_t)sco_quantize(point[1], INT16_MAX)};
        memcpy(out + places[SCO_LOCATION_NORMAL].offset, normal, sizeof normal);
    }
    if (desc->tangents) {
        /* The shader normalises it, so it is stretched to use all of the steps. */
        const float *given = desc->tangents + vertex * 4;
        float largest = fmaxf(fmaxf(fabsf(given[0]), fabsf(given[1])), fabsf(given[2])) + FLT_MIN;
        int8_t tangent[4] = {[3] = given[3] < 0 ? -INT8_MAX : INT8_MAX};
        for (size_t i = 0; i < 3; i++)
            tangent[i] = (int8_t)sco_quantize(given[i] / largest, INT8_MAX);
        memcpy(out + places[SCO_LOCATION_TANGENT].offset, tangent, sizeof tangent);
    }
    for (size_t set = 0; set < SCO_MODEL_UV_SETS; set++) {
        if (desc->uvs[set])
            memcpy(out + places[SCO_LOCATION_UV0 + set].offset, desc->uvs[set] + vertex * 2,
                   2 * sizeof(float));
    }
    if (desc->colors) {
        uint16_t color[4];
        for (size_t i = 0; i < 4; i++)
            color[i] =
                (uint16_t)sco_quantize(sco_limit(desc->colors[vertex * 4 + i], 0, 1), UINT16_MAX);
        memcpy(out + places[SCO_LOCATION_COLOR].offset, color, sizeof color);
    }
}

static void pack_vertices(void *user, size_t index)
{
    const packing *job = user;
    size_t end = SCO_MIN((index + 1) * VERTICES_PER_JOB, job->count);
    for (size_t i = index * VERTICES_PER_JOB; i < end; i++) {
        size_t vertex = job->first + i;
        float position[3];
        for (size_t axis = 0; axis < 3; axis++)
            position[axis] =
                (float)(job->desc->positions[vertex * 3 + axis] - job->mesh->center[axis]);
        memcpy(job->bytes + i * POSITION_SIZE, position, sizeof position);
        pack_attributes(job, vertex,
                        job->bytes + job->mesh->attribute_offset + i * job->layout.stride);
    }
}

static uint32_t index_total(const sco_scene_mesh *mesh)
{
    const sco_detail_level *last = &mesh->levels[mesh->level_count - 1];
    return last->first_index + last->index_count;
}

static void pack_indices(const packing *job)
{
    void *out = job->bytes + job->index_offset;
    uint32_t finest = job->mesh->levels[0].index_count;
    for (uint32_t i = 0, total = index_total(job->mesh); i < total; i++) {
        uint32_t index =
            i < finest ? index_at(job->desc, i) - job->first : job->coarser[i - finest];
        if (job->mesh->index_size == 2)
            ((uint16_t *)out)[i] = (uint16_t)index;
        else
            ((uint32_t *)out)[i] = index;
    }
}

static bool upload(sco_scene *scene, packing *job, sco_error *error)
{
    sco_scene_mesh *mesh = job->mesh;
    job->layout = sco_vertex_layout_of(mesh->streams);
    mesh->attribute_offset = (uint64_t)job->count * POSITION_SIZE;
    job->index_offset = mesh->attribute_offset + (uint64_t)job->count * job->layout.stride;
    mesh->index_size = job->count <= UINT16_MAX ? 2 : 4;
    uint64_t size = job->index_offset + (uint64_t)index_total(mesh) * mesh->index_size;
    job->bytes = size == (size_t)size ? sco_alloc(scene->host, size) : NULL;
    if (!job->bytes)
        return sco_fail_memory(error);

    sco_parallel_for(scene->host, sco_divide_up(job->count, VERTICES_PER_JOB), pack_vertices, job);
    pack_indices(job);
    for (uint32_t i = 0; i < mesh->level_count; i++)
        mesh->levels[i].first_index += (uint32_t)(job->index_offset / mesh->index_size);
    uint32_t usage =
        SCO_BUFFER_VERTEX | SCO_BUFFER_INDEX | (mesh->deformation ? SCO_BUFFER_STORAGE : 0);
    bool uploaded = sco_asset_upload(scene, &mesh->asset, &mesh->buffer,
                                     SCO_BUFFER_DESC(.label = job->desc->label, .size = size,
                                                     .usage = usage, .data = job->bytes),
                                     error);
    mesh->indices = mesh->buffer;
    sco_free(scene->host, job->bytes);
    return uploaded;
}

static bool build(sco_scene *scene, packing *job, sco_error *error)
{
    const sco_mesh_desc *desc = job->desc;
    /* All levels together have under twice the indices of the first. */
    if (desc->detail_levels && desc->topology == SCO_MODEL_TRIANGLES &&
        job->mesh->levels[0].index_count < UINT32_MAX / 2) {
        job->coarser = sco_make_detail_levels(scene->host, desc, job->first, job->count, job->mesh);
        if (!job->coarser)
            return sco_fail_memory(error);
    }
    bool uploaded = upload(scene, job, error);
    sco_free(scene->host, job->coarser);
    return uploaded;
}

/* For a refill, `mesh` has its buffer already and `changes` is that of its deformation. */
static bool fill(sco_scene *scene, sco_scene_mesh *mesh, sco_mesh_desc desc, sco_buffer changes,
                 sco_error *error)
{
    desc.label = sco_label_or(desc.label, "mesh");
    if (!desc.normals)
        desc.tangents = NULL; /* as glTF demands: they belong to normals that are not there */
    mesh->topology = desc.topology;
    mesh->wants_levels = desc.detail_levels;
    mesh->level_count = 1;
    mesh->levels[0].index_count = desc.indices ? desc.index_count : desc.vertex_count;
    mesh->streams = (desc.normals ? SCO_HAS_NORMALS : 0) | (desc.tangents ? SCO_HAS_TANGENTS : 0) |
                    (desc.uvs[0] ? SCO_HAS_UV0 : 0) | (desc.uvs[1] ? SCO_HAS_UV1 : 0) |
                    (desc.colors ? SCO_HAS_COLORS : 0);

    packing job = {&desc, mesh};
    if (check_counts(&desc, mesh->levels[0].index_count, error) && measure(&job, error) &&
        sco_deformation_create(scene, mesh, &desc, job.first, job.count, changes, error))
        return build(scene, &job, error);
    sco_error_prefix(error, "%s", desc.label);
    return false;
}

sco_mesh sco_mesh_create(sco_scene *scene, const sco_mesh_desc *given, sco_error *error)
{
    sco_mesh_desc desc;
    sco_scene_mesh *mesh =
        sco_desc_read(&desc, given, error) ? sco_asset_add(&scene->meshes, error) : NULL;
    if (!mesh)
        return (sco_mesh){0};
    mesh->asset.refill = desc.refill;
    if (fill(scene, mesh, desc, (sco_buffer){0}, error))
        return (sco_mesh){mesh->asset.id};
    sco_asset_release(scene, mesh);
    return (sco_mesh){0};
}

/* Whether the draws of one are safe with the other's buffer. */
static bool has_same_layout(const sco_scene_mesh *a, const sco_scene_mesh *b)
{
    return a->streams == b->streams && a->attribute_offset == b->attribute_offset &&
           index_total(a) == index_total(b) && !a->deformation == !b->deformation;
}

bool sco_mesh_refill(sco_scene *scene, sco_mesh handle, const sco_mesh_desc *given,
                     sco_error *error)
{
    sco_mesh_desc desc;
    const sco_scene_mesh *mesh = sco_desc_read(&desc, given, error)
                                     ? sco_asset_find(&scene->meshes, handle.id, error)
                                     : NULL;
    if (!mesh)
        return false;
    /* Its twin is packed into the same buffers, and then forgotten. */
    sco_scene_mesh twin = {mesh->asset, .buffer = mesh->buffer};
    sco_buffer changes = mesh->deformation ? mesh->deformation->changes : (sco_buffer){0};
    desc.detail_levels = mesh->wants_levels;
    bool is_filled = fill(scene, &twin, desc, changes, error);
    if (is_filled && !has_same_layout(mesh, &twin))
        is_filled = sco_fail(error, SCO_ERROR_USAGE, "it is not the mesh that it was");
    if (twin.deformation && changes.id)
        twin.deformation->changes = (sco_buffer){0};
    sco_deformation_destroy(scene, twin.deformation);
    return is_filled;
}

void sco_mesh_destroy(sco_scene *scene, sco_mesh mesh)
{
    sco_asset_end_handle(scene, &scene->meshes, mesh.id);
}

void sco_mesh_finish(sco_scene *scene, void *item)
{
    sco_scene_mesh *mesh = item;
    sco_buffer_destroy(scene->gpu, mesh->buffer);
    if (mesh->deformer)
        sco_deformer_destroy(scene, mesh->deformer);
    else
        sco_deformation_destroy(scene, mesh->deformation);
}
