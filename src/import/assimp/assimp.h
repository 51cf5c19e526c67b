/* The formats that Assimp reads for us. */
#pragma once

#include <assimp/cimport.h>
#include <assimp/scene.h>
#include <string.h>

#include "base/map.h"
#include "import/detect.h"
#include "import/influences.h"
#include "import/loader.h"

#define SCO_ASSIMP_FUNCTIONS(X)     \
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
    sco_map nodes_by_name;
    sco_map shared_names; /* that have not been warned of yet */
    struct sco_fbx_weight *fbx_weights;
    sco_bytes file; /* as Assimp got it */
    double metres_per_3mf_unit;

    void *library;
#define SCO_DECLARE(name) __typeof__(name) *(name);
    SCO_ASSIMP_FUNCTIONS(SCO_DECLARE)
#undef SCO_DECLARE
} sco_assimp;

static inline void sco_assimp_copy_matrix(const struct aiMatrix4x4 *source, double matrix[16])
{
    float rows[4][4];
    memcpy(rows, source, sizeof rows);
    for (int i = 0; i < 16; i++)
        matrix[i] = rows[i % 4][i / 4];
}

/* library.c. Assimp is large, so it is loaded only when a file needs it. */
bool sco_assimp_preload(void);
bool sco_assimp_init(sco_assimp *assimp);
void sco_assimp_finish(sco_assimp *assimp);

/* precheck.c. Refuses what Assimp would misread, or would not explain. */
bool sco_assimp_precheck(sco_loader *loader, sco_model_format format, sco_bytes bytes);

/* junk_fbx_collada.c. Assimp skips junk, or reads it as 0, without a word. These find it first. */
bool sco_check_fbx_text(sco_loader *loader, sco_bytes text);
bool sco_check_collada_text(sco_loader *loader, sco_bytes text);
/* Makes a copy in which each line ends with LF, is not blank, and has no tabs, nor spaces at its
 * ends. */
bool sco_tidy_lines(sco_loader *loader, sco_bytes *text);

/* scene.c. All that is done with a file before Assimp sees it. It may replace the bytes. */
bool sco_assimp_prepare(sco_assimp *assimp, sco_bytes *bytes);

/* three_mf.c. Holds a file that has passed the check against the limits, and returns its unit in
 * metres. */
double sco_inspect_3mf(sco_loader *loader, sco_bytes zip);

/* fbx_shapes.c. Replaces the bytes, which have passed the check, where Assimp would drop a shape.
 */
bool sco_assimp_mend_fbx_shapes(sco_assimp *assimp, sco_bytes *bytes);
float sco_assimp_find_fbx_weight(const sco_assimp *assimp, const char *shape);

/* fbx_takes.c. In seconds; 0 if the file does not say. */
double sco_assimp_find_fbx_start(sco_bytes file, const char *take);

/* parse.c. Sets `scene`, with its faces checked. */
bool sco_assimp_parse(sco_assimp *assimp, sco_bytes bytes);

/* materials.c */
bool sco_assimp_read_materials(sco_assimp *assimp);

/* names.c. Finding warns about `user` if no node has the name, or several do. */
void sco_assimp_name_node(sco_assimp *assimp, const char *name, sco_model_node *node);
const sco_model_node *sco_assimp_find_node(sco_assimp *assimp, const char *name, const char *user);

/* What the meshes of one node have in common. */
typedef struct sco_assimp_rig {
    const sco_model_node *node;
    sco_model_joint *joints; /* with room for all their bones, and one more */
    uint32_t joint_count;
    uint32_t target_count;
} sco_assimp_rig;

/* skins.c. Adds the mesh's bones to the rig. The result is in scratch memory. */
bool sco_assimp_read_influences(sco_assimp *assimp, const struct aiMesh *mesh, sco_assimp_rig *rig,
                                sco_influences *influences);

/* meshes.c. One of Assimp's meshes has one material, but may mix triangles, lines and points. */
typedef struct sco_assimp_mesh {
    sco_model_primitive primitives[3];
    uint32_t primitive_count;
} sco_assimp_mesh;

bool sco_assimp_read_mesh(sco_assimp *assimp, const struct aiMesh *source, sco_assimp_rig *rig,
                          sco_assimp_mesh *mesh);

/* lights.c and animations.c. Both need the nodes; each light adds one. */
bool sco_assimp_read_lights(sco_assimp *assimp);
bool sco_assimp_read_animations(sco_assimp *assimp);
