/* An OBJ model's materials: those of its libraries, and those that it names in vain. */
#pragma once

#include "base/array.h"
#include "base/map.h"
#include "import/loader.h"

typedef enum sco_mtl_slot {
    SCO_MTL_DIFFUSE,
    SCO_MTL_OPACITY,
    SCO_MTL_ROUGHNESS,
    SCO_MTL_METALNESS,
    SCO_MTL_EMISSION,
    SCO_MTL_NORMALS,
    SCO_MTL_BUMP,
    SCO_MTL_SLOTS,
} sco_mtl_slot;

typedef struct sco_mtl_map {
    const char *file;
    sco_model_wrap wrap;
    sco_uv_transform transform;
} sco_mtl_map;

/* In scratch memory. */
typedef struct sco_mtl_material {
    const char *name;
    uint32_t index; /* in the model */
    bool is_defined;
    bool has_dissolve;
    float diffuse[3];
    float emission[3];
    float exponent;
    float opacity;
    float roughness; /* below 0 if there is none */
    float metalness;
    const sco_mtl_map *maps[SCO_MTL_SLOTS];
    size_t latest_group; /* the reader's to use; starts as 0 */
} sco_mtl_material;

/* Zeroed with `loader` set is empty. */
typedef struct sco_mtl {
    sco_loader *loader;
    SCO_ARRAY(sco_mtl_material *) materials;
    sco_map by_name;
    sco_map libraries; /* that have been tried, by name */
    size_t map_count;
} sco_mtl;

/* mtl.c */

/* Reads the libraries that a mtllib statement names. Only a lack of memory or a limit fails. */
void sco_mtl_read_libraries(sco_mtl *mtl, const char *names);
/* Finds the material, or adds a grey one. `name` lasts for the load. Fails the load if NULL. */
sco_mtl_material *sco_mtl_material_named(sco_mtl *mtl, const char *name);
void sco_mtl_finish(sco_mtl *mtl);

/* materials.c. Gives the model all of them. One with no name stands for no material. */
bool sco_mtl_convert(const sco_mtl *mtl, bool has_vertex_colors);
