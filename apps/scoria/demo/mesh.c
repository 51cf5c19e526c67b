#include "mesh.h"

static bool refill(void *user, uint64_t id, sco_error *error)
{
    (void)id;
    demo_mesh *mesh = user;
    return mesh->shape(mesh, error);
}

bool demo_mesh_put(demo_mesh *mesh, sco_mesh_desc *desc, sco_error *error)
{
    if (mesh->handle.id)
        return sco_mesh_refill(mesh->scene, mesh->handle, desc, error);
    desc->refill = (sco_refill){refill, mesh};
    mesh->handle = sco_mesh_create(mesh->scene, desc, error);
    return mesh->handle.id;
}
