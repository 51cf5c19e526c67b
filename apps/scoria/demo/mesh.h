/* A mesh that code makes, and makes again when the device has been rebuilt. */
#pragma once

#include <scoria/scene.h>

/* It must outlive the mesh. */
typedef struct demo_mesh {
    sco_scene *scene;
    bool (*shape)(struct demo_mesh *mesh, sco_error *error); /* calls demo_mesh_put */
    uint32_t kind;
    sco_mesh handle;
} demo_mesh;

bool demo_mesh_put(demo_mesh *mesh, sco_mesh_desc *desc, sco_error *error);
