#include <math.h>
#include <string.h>

#include "import/assimp/assimp.h"
#include "import/picture/pixels.h"

_Static_assert(sizeof(struct aiVector3D) == 3 * sizeof(float), "Assimp must be built with floats");

static const float *copy_vectors(sco_loader *loader, const struct aiVector3D *vectors, size_t count)
{
    float *copy = sco_loader_geometry(loader, count, sizeof *vectors);
    return copy ? memcpy(copy, vectors, count * sizeof *vectors) : NULL;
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

/* Assimp's V runs upwards. */
static const float *copy_uvs(sco_loader *loader, const struct aiVector3D *uvs, size_t count)
{
    float *copy = uvs ? sco_loader_geometry(loader, count, 2 * sizeof *copy) : NULL;
    for (size_t i = 0; copy && i < count; i++) {
        copy[2 * i] = uvs[i].x;
        copy[2 * i + 1] = 1 - uvs[i].y;
    }
    return copy;
}

/* These formats do not say so, but their vertex colours come from scans and painting, in sRGB. */
static const float *copy_colors(sco_loader *loader, const struct aiColor4D *colors, size_t count)
{
    float *copy = colors ? sco_loader_geometry(loader, count, 4 * sizeof *copy) : NULL;
    for (size_t i = 0; copy && i < count; i++) {
        copy[4 * i] = sco_decode_srgb(colors[i].r);
        copy[4 * i + 1] = sco_decode_srgb(colors[i].g);
        copy[4 * i + 2] = sco_decode_srgb(colors[i].b);
        copy[4 * i + 3] = colors[i].a;
    }
    return copy;
}

static sco_model_primitive read_vertices(sco_assimp *assimp, const struct aiMesh *mesh)
{
    sco_loader *loader = assimp->loader;
    size_t count = mesh->mNumVertices;
    sco_model_primitive primitive = {.vertex_count = mesh->mNumVertices};
    if (mesh->mMaterialIndex < loader->model->material_count)
        primitive.material = &loader->materials[mesh->mMaterialIndex];
    primitive.positions = copy_vectors(loader, mesh->mVertices, count);
    /* STL's normals belong to whole facets, and are often wrong. */
    if (assimp->format != SCO_MODEL_STL && has_usable_normals(mesh))
        primitive.normals = copy_vectors(loader, mesh->mNormals, count);
    for (int set = 0; set < SCO_MODEL_UV_SETS; set++)
        primitive.uvs[set] = copy_uvs(loader, mesh->mTextureCoords[set], count);
    primitive.colors = copy_colors(loader, mesh->mColors[0], count);
    return primitive;
}

/* Lists the faces that have this many corners. False if there are none. */
static bool list_faces(sco_loader *loader, const struct aiMesh *mesh, unsigned corners,
                       sco_model_primitive *primitive)
{
    size_t count = 0;
    for (unsigned f = 0; f < mesh->mNumFaces; f++)
        count += mesh->mFaces[f].mNumIndices == corners ? corners : 0;
    uint32_t *indices = count ? sco_loader_geometry(loader, count, sizeof *indices) : NULL;
    if (!indices)
        return false;

    primitive->indices = indices;
    primitive->index_count = (uint32_t)count;
    for (unsigned f = 0; f < mesh->mNumFaces; f++) {
        for (unsigned i = 0; mesh->mFaces[f].mNumIndices == corners && i < corners; i++)
            *indices++ = mesh->mFaces[f].mIndices[i];
    }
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

bool sco_assimp_read_mesh(sco_assimp *assimp, const struct aiMesh *source, sco_assimp_mesh *mesh)
{
    sco_loader *loader = assimp->loader;
    if (mesh->is_read || !source->mVertices || !source->mNumVertices)
        return true;
    mesh->is_read = true;

    sco_model_primitive primitive = read_vertices(assimp, source);
    if (!source->mFaces || !source->mNumFaces) {
        primitive.topology = SCO_MODEL_POINTS;
        if (list_every_vertex(loader, &primitive))
            mesh->primitives[mesh->primitive_count++] = primitive;
        return !loader->failed;
    }

    static const sco_model_topology by_corners[] = {
        [1] = SCO_MODEL_POINTS, [2] = SCO_MODEL_LINES, [3] = SCO_MODEL_TRIANGLES};
    for (unsigned corners = 3; corners > 0; corners--) {
        primitive.topology = by_corners[corners];
        if (list_faces(loader, source, corners, &primitive))
            mesh->primitives[mesh->primitive_count++] = primitive;
    }
    return !loader->failed;
}
