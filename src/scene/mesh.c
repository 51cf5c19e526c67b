/* Checks a mesh's streams, and packs them into one buffer. */
#include <float.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/extent.h"
#include "scene/pack.h"
#include "scene/scene.h"

enum {
    POSITION_SIZE = 3 * sizeof(float),
    ITEMS_PER_JOB = 1 << 14,
    /* A mesh goes to the device in pieces, so that there is never a third copy of it. */
    ITEMS_PER_PIECE = 8 * ITEMS_PER_JOB,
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
} packing;

/* Packs `count` items of one part of the buffer, from the part's item `first`. */
typedef void packer(const packing *job, size_t first, size_t count, unsigned char *out);

typedef struct piece {
    const packing *job;
    packer *pack;
    size_t item_size;
    size_t first;
    size_t count;
    unsigned char *bytes;
} piece;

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
static bool measure(sco_host *host, packing *job, sco_error *error)
{
    const sco_mesh_desc *desc = job->desc;
    sco_extent all =
        sco_extent_of(host, (sco_points){desc->positions, desc->vertex_count, desc->indices,
                                         job->mesh->levels[0].index_count});
    if (all.fault != SCO_NO_FAULT) {
        uint32_t index = index_at(desc, all.fault);
        if (index < desc->vertex_count)
            return sco_fail(error, SCO_ERROR_USAGE, "vertex %u's position is not finite", index);
        return sco_fail(error, SCO_ERROR_USAGE, "index %u is %u, but there are %u vertices",
                        all.fault, index, desc->vertex_count);
    }
    job->first = all.first;
    job->count = all.last - all.first + 1;
    for (size_t axis = 0; axis < 3; axis++) {
        job->mesh->center[axis] = ((double)all.max[axis] + all.min[axis]) / 2;
        job->mesh->half_size[axis] = ((double)all.max[axis] - all.min[axis]) / 2;
    }
    return true;
}

static void pack_vertex(const packing *job, size_t vertex, unsigned char *out)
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

static void pack_attributes(const packing *job, size_t first, size_t count, unsigned char *out)
{
    for (size_t i = 0; i < count; i++)
        pack_vertex(job, job->first + first + i, out + i * job->layout.stride);
}

static void pack_positions(const packing *job, size_t first, size_t count, unsigned char *out)
{
    const float *given = job->desc->positions + (job->first + first) * 3;
    float *packed = (float *)out;
    for (size_t i = 0; i < 3 * count; i += 3) {
        for (size_t axis = 0; axis < 3; axis++)
            packed[i + axis] = (float)(given[i + axis] - job->mesh->center[axis]);
    }
}

static uint32_t index_total(const sco_scene_mesh *mesh)
{
    const sco_detail_level *last = &mesh->levels[mesh->level_count - 1];
    return last->first_index + last->index_count;
}

static void pack_indices(const packing *job, size_t first, size_t count, unsigned char *out)
{
    const uint32_t finest = job->mesh->levels[0].index_count;
    const uint32_t first_vertex = job->first;
    const bool is_short = job->mesh->index_size == 2;
    for (size_t i = 0; i < count; i++) {
        uint32_t place = (uint32_t)(first + i);
        uint32_t index = place < finest ? index_at(job->desc, place) - first_vertex
                                        : job->coarser[place - finest];
        if (is_short)
            ((uint16_t *)out)[i] = (uint16_t)index;
        else
            ((uint32_t *)out)[i] = index;
    }
}

static void pack_share(void *user, size_t share)
{
    const piece *part = user;
    size_t done = share * ITEMS_PER_JOB;
    part->pack(part->job, part->first + done, SCO_MIN(part->count - done, ITEMS_PER_JOB),
               part->bytes + done * part->item_size);
}

/* Fills the part of the buffer at `offset`. `whole` has all of its items, and no bytes yet. */
static bool write_part(sco_scene *scene, piece whole, uint64_t offset, sco_error *error)
{
    piece part = whole;
    part.bytes = sco_alloc(scene->host, SCO_MIN(whole.count, ITEMS_PER_PIECE) * whole.item_size);
    bool ok = part.bytes || sco_fail_memory(error);
    for (; ok && part.first < whole.count; part.first += part.count) {
        part.count = SCO_MIN(whole.count - part.first, ITEMS_PER_PIECE);
        sco_parallel_for(scene->host, sco_divide_up(part.count, ITEMS_PER_JOB), pack_share, &part);
        ok = sco_asset_write(scene,
                             (sco_range){whole.job->mesh->buffer,
                                         offset + (uint64_t)part.first * part.item_size,
                                         part.count * part.item_size},
                             part.bytes, error);
    }
    sco_free(scene->host, part.bytes);
    return ok;
}

static bool write_indices(sco_scene *scene, const packing *job, sco_error *error)
{
    const sco_scene_mesh *mesh = job->mesh;
    uint32_t count = index_total(mesh);
    if (job->desc->indices && !job->first && mesh->index_size == 4 && mesh->level_count == 1)
        return sco_asset_write(scene,
                               (sco_range){mesh->buffer, job->index_offset, count * UINT64_C(4)},
                               job->desc->indices, error);
    return write_part(scene, (piece){job, pack_indices, mesh->index_size, .count = count},
                      job->index_offset, error);
}

static bool upload(sco_scene *scene, packing *job, sco_error *error)
{
    sco_scene_mesh *mesh = job->mesh;
    job->layout = sco_vertex_layout_of(mesh->streams);
    mesh->attribute_offset = (uint64_t)job->count * POSITION_SIZE;
    job->index_offset = mesh->attribute_offset + (uint64_t)job->count * job->layout.stride;
    mesh->index_size = job->count <= UINT16_MAX ? 2 : 4;
    /* Shaders read it by words. */
    uint64_t size =
        sco_align_up(job->index_offset + (uint64_t)index_total(mesh) * mesh->index_size, 4);
    const uint32_t usage = SCO_BUFFER_VERTEX | SCO_BUFFER_INDEX | SCO_BUFFER_STORAGE;
    bool uploaded =
        sco_asset_upload(scene, &mesh->asset, &mesh->buffer,
                         SCO_BUFFER_DESC(.label = job->desc->label, .size = size, .usage = usage),
                         error) &&
        write_part(scene, (piece){job, pack_positions, POSITION_SIZE, .count = job->count}, 0,
                   error) &&
        (!mesh->streams ||
         write_part(scene, (piece){job, pack_attributes, job->layout.stride, .count = job->count},
                    mesh->attribute_offset, error)) &&
        write_indices(scene, job, error);
    for (uint32_t i = 0; i < mesh->level_count; i++)
        mesh->levels[i].first_index += (uint32_t)(job->index_offset / mesh->index_size);
    mesh->indices = mesh->buffer;
    return uploaded;
}

static bool build(sco_scene *scene, packing *job, sco_error *error)
{
    const sco_mesh_desc *desc = job->desc;
    /* All levels together have under twice the indices of the first. */
    if (desc->detail_levels && desc->topology == SCO_MODEL_TRIANGLES &&
        job->mesh->levels[0].index_count < UINT32_MAX / 2) {
        if (!sco_make_detail_levels(scene->host, desc, job->first, job->count, job->mesh,
                                    &job->coarser))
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
    if (check_counts(&desc, mesh->levels[0].index_count, error) &&
        measure(scene->host, &job, error) &&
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
