#include <math.h>
#include <string.h>

#include "import/assimp/assimp.h"
#include "import/picture/pixels.h"
#include "import/polygon.h"
#include "import/weld.h"

_Static_assert(sizeof(struct aiVector3D) == 3 * sizeof(float), "Assimp must be built with floats");

/* The streams that tell vertices apart. Each morph target adds its positions and its normals. */
enum {
    POSITIONS,
    NORMALS,
    COLORS,
    JOINTS,
    WEIGHTS,
    FIRST_UVS,
    FIRST_TARGET = FIRST_UVS + SCO_MODEL_UV_SETS,
};

static sco_weld_stream vector_stream(const struct aiVector3D *vectors)
{
    return (sco_weld_stream){vectors, sizeof *vectors};
}

/* Where only some faces have normals, Assimp gives the others zeros or NaN. */
static bool has_usable_normals(const struct aiMesh *mesh)
{
    for (unsigned i = 0; mesh->mNormals && i < mesh->mNumVertices; i++) {
        struct aiVector3D normal = mesh->mNormals[i];
        if (!isnormal(normal.x * normal.x + normal.y * normal.y + normal.z * normal.z))
            return false;
    }
    return mesh->mNormals != NULL;
}

static bool list_streams(sco_assimp *assimp, const struct aiMesh *mesh, sco_assimp_rig *rig,
                         sco_weld_stream *streams)
{
    streams[POSITIONS] = vector_stream(mesh->mVertices);
    if (has_usable_normals(mesh))
        streams[NORMALS] = vector_stream(mesh->mNormals);
    streams[COLORS] = (sco_weld_stream){mesh->mColors[0], sizeof(struct aiColor4D)};
    for (int set = 0; set < SCO_MODEL_UV_SETS; set++)
        streams[FIRST_UVS + set] = vector_stream(mesh->mTextureCoords[set]);

    for (size_t i = 0; i < mesh->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *target = mesh->mAnimMeshes[i];
        if (target->mNumVertices != mesh->mNumVertices)
            return sco_loader_fail(assimp->loader, SCO_ERROR_FORMAT,
                                   "a morph target has %u vertices, but its mesh \"%s\" has %u",
                                   target->mNumVertices, mesh->mName.data, mesh->mNumVertices);
        streams[FIRST_TARGET + 2 * i] = vector_stream(target->mVertices);
        if (streams[NORMALS].data)
            streams[FIRST_TARGET + 2 * i + 1] = vector_stream(target->mNormals);
    }

    sco_influences influences = {0};
    if (mesh->mNumBones && !sco_assimp_read_influences(assimp, mesh, rig, &influences))
        return false;
    streams[JOINTS] = (sco_weld_stream){influences.joints, SCO_MODEL_INFLUENCES * sizeof(uint16_t)};
    streams[WEIGHTS] = (sco_weld_stream){influences.weights, SCO_MODEL_INFLUENCES * sizeof(float)};
    return true;
}

/* Assimp's V runs upwards. */
static const float *gather_uvs(sco_loader *loader, const sco_weld *weld,
                               const struct aiVector3D *uvs)
{
    float *copy = uvs ? sco_loader_geometry(loader, weld->count, 2 * sizeof *copy) : NULL;
    for (size_t i = 0; copy && i < weld->count; i++) {
        copy[2 * i] = uvs[weld->sources[i]].x;
        copy[2 * i + 1] = 1 - uvs[weld->sources[i]].y;
    }
    return copy;
}

/* These formats do not say so, but their vertex colours come from scans and painting, in sRGB. */
static const float *gather_colors(sco_loader *loader, const sco_weld *weld, sco_weld_stream stream)
{
    float *colors = sco_weld_gather(loader, weld, stream);
    /* Some scanners write them from 0 to 255. */
    float white = 1;
    for (size_t i = 0; colors && i < 4 * (size_t)weld->count; i++)
        white = colors[i] > 2 ? 255 : white;
    for (size_t i = 0; colors && i < weld->count; i++) {
        for (size_t channel = 0; channel < 3; channel++)
            colors[4 * i + channel] = sco_decode_srgb(colors[4 * i + channel] / white);
    }
    return colors;
}

static sco_model_primitive gather_vertices(sco_loader *loader, const sco_weld *weld,
                                           const sco_weld_stream *streams)
{
    sco_model_primitive primitive = {
        .vertex_count = weld->count,
        .positions = sco_weld_gather(loader, weld, streams[POSITIONS]),
        .normals = sco_weld_gather(loader, weld, streams[NORMALS]),
        .colors = gather_colors(loader, weld, streams[COLORS]),
        .joints = sco_weld_gather(loader, weld, streams[JOINTS]),
        .weights = sco_weld_gather(loader, weld, streams[WEIGHTS]),
    };
    for (int set = 0; set < SCO_MODEL_UV_SETS; set++)
        primitive.uvs[set] = gather_uvs(loader, weld, streams[FIRST_UVS + set].data);
    return primitive;
}

/* What to add to `base` to get the stream. */
static const float *gather_deltas(sco_loader *loader, const sco_weld *weld, sco_weld_stream stream,
                                  const float *base)
{
    float *deltas = sco_weld_gather(loader, weld, stream);
    size_t count = 3 * (size_t)weld->count;
    for (size_t i = 0; deltas && i < count; i++)
        deltas[i] -= base[i];
    if (deltas && !sco_all_finite(deltas, count))
        sco_loader_set_error(loader, SCO_ERROR_FORMAT,
                             "a morph target has a value that is not finite");
    return deltas;
}

static void gather_targets(sco_loader *loader, const sco_weld *weld, const sco_weld_stream *streams,
                           uint32_t count, sco_model_primitive *primitive)
{
    sco_model_morph_target *targets =
        count ? sco_loader_keep(loader, count, sizeof *targets) : NULL;
    for (size_t i = 0; targets && i < count; i++) {
        const sco_weld_stream *own = streams + FIRST_TARGET + 2 * i;
        targets[i].positions = gather_deltas(loader, weld, own[0], primitive->positions);
        targets[i].normals = gather_deltas(loader, weld, own[1], primitive->normals);
    }
    primitive->targets = targets;
}

/* How many indices the face adds to a list of points, lines or triangles. */
static size_t listed_length(const struct aiFace *face, unsigned corners)
{
    if (corners == 3 && face->mNumIndices > 3)
        return 3 * (size_t)(face->mNumIndices - 2);
    return face->mNumIndices == corners ? corners : 0;
}

/* Lists the faces that have this many corners, polygons as triangles. False if there are none. */
static bool list_faces(sco_loader *loader, const struct aiMesh *mesh, const sco_weld *weld,
                       unsigned corners, sco_model_primitive *primitive)
{
    size_t count = 0;
    size_t most_corners = 0;
    for (unsigned f = 0; f < mesh->mNumFaces; f++) {
        count += listed_length(&mesh->mFaces[f], corners);
        most_corners = SCO_MAX(most_corners, mesh->mFaces[f].mNumIndices);
    }
    uint32_t *indices = count ? sco_loader_geometry(loader, count, sizeof *indices) : NULL;
    sco_polygon_corner *work =
        indices ? sco_loader_scratch(loader, most_corners, sizeof *work) : NULL;
    if (!work)
        return false;

    uint32_t *out = indices;
    for (unsigned f = 0; f < mesh->mNumFaces; f++) {
        const struct aiFace *face = &mesh->mFaces[f];
        size_t length = listed_length(face, corners);
        if (length > 3)
            sco_triangulate((const float *)mesh->mVertices, face->mIndices, face->mNumIndices, work,
                            out);
        else
            memcpy(out, face->mIndices, length * sizeof *out);
        out += length;
    }
    for (size_t i = 0; i < count; i++)
        indices[i] = weld->places[indices[i]];
    primitive->indices = indices;
    primitive->index_count = (uint32_t)count;
    return true;
}

static bool list_every_vertex(sco_loader *loader, sco_model_primitive *primitive)
{
    uint32_t *indices = sco_loader_geometry(loader, primitive->vertex_count, sizeof *indices);
    if (!indices)
        return false;
    for (uint32_t i = 0; i < primitive->vertex_count; i++)
        indices[i] = i;
    primitive->indices = indices;
    primitive->index_count = primitive->vertex_count;
    return true;
}

bool sco_assimp_read_mesh(sco_assimp *assimp, const struct aiMesh *source, sco_assimp_rig *rig,
                          sco_assimp_mesh *mesh)
{
    sco_loader *loader = assimp->loader;
    if (!source->mVertices || !source->mNumVertices)
        return true;
    bool is_cloud = !source->mFaces || !source->mNumFaces;
    size_t stream_count = FIRST_TARGET + 2 * (size_t)rig->target_count;
    sco_weld_stream *streams = sco_loader_scratch(loader, stream_count, sizeof *streams);
    sco_weld weld;
    if (!streams || !list_streams(assimp, source, rig, streams) ||
        !sco_weld_vertices(loader, streams, is_cloud ? 0 : stream_count, source->mNumVertices,
                           &weld) ||
        !sco_loader_charge(loader, SCO_LIMIT_VERTICES, weld.count))
        return false;

    sco_model_primitive primitive = gather_vertices(loader, &weld, streams);
    gather_targets(loader, &weld, streams, rig->target_count, &primitive);
    if (source->mMaterialIndex < loader->model->material_count)
        primitive.material = &loader->materials[source->mMaterialIndex];
    if (is_cloud) {
        primitive.topology = SCO_MODEL_POINTS;
        if (list_every_vertex(loader, &primitive))
            mesh->primitives[mesh->primitive_count++] = primitive;
        return !loader->failed;
    }

    static const sco_model_topology by_corners[] = {
        [1] = SCO_MODEL_POINTS, [2] = SCO_MODEL_LINES, [3] = SCO_MODEL_TRIANGLES};
    for (unsigned corners = 3; corners > 0; corners--) {
        primitive.topology = by_corners[corners];
        if (list_faces(loader, source, &weld, corners, &primitive))
            mesh->primitives[mesh->primitive_count++] = primitive;
    }
    return !loader->failed;
}
