/* The formats that Assimp reads for us. */
#pragma once

#include <assimp/cimport.h>
#include <assimp/scene.h>

#include "import/detect.h"
#include "import/loader.h"

#define SCO_ASSIMP_FUNCTIONS(X)     \
    X(aiApplyPostProcessing)        \
    X(aiCreatePropertyStore)        \
    X(aiGetErrorString)             \
    X(aiGetMaterialFloatArray)      \
    X(aiGetMaterialString)          \
    X(aiGetMaterialTexture)         \
    X(aiImportFileExWithProperties) \
    X(aiReleaseImport)              \
    X(aiReleasePropertyStore)       \
    X(aiSetImportPropertyInteger)

typedef struct sco_assimp {
    sco_loader *loader;
    sco_model_format format;
    const struct aiScene *scene;

    void *library;
#define SCO_DECLARE(name) __typeof__(name) *(name);
    SCO_ASSIMP_FUNCTIONS(SCO_DECLARE)
#undef SCO_DECLARE
} sco_assimp;

/* library.c. Assimp is large, so it is loaded only when a file needs it. */
bool sco_assimp_init(sco_assimp *assimp);
void sco_assimp_finish(sco_assimp *assimp);

/* precheck.c. Refuses what Assimp would misread, or would not explain. */
bool sco_assimp_precheck(sco_loader *loader, sco_model_format format, sco_bytes bytes);

/* parse.c. Sets `scene`, with its faces checked and cut into triangles. */
bool sco_assimp_parse(sco_assimp *assimp, sco_bytes bytes);

/* materials.c */
bool sco_assimp_read_materials(sco_assimp *assimp);

/* meshes.c. One of Assimp's meshes has one material, but may mix triangles, lines and points. */
typedef struct sco_assimp_mesh {
    sco_model_primitive primitives[3];
    uint32_t primitive_count;
    bool is_read;
} sco_assimp_mesh;

bool sco_assimp_read_mesh(sco_assimp *assimp, const struct aiMesh *source, sco_assimp_mesh *mesh);
