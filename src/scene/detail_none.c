/* In place of detail.c, in a build without meshoptimizer. */
#include "base/log.h"
#include "base/util.h"
#include "scene/assets.h"

bool sco_make_detail_levels(sco_host *host, const sco_mesh_desc *desc, uint32_t first_vertex,
                            uint32_t vertex_count, sco_scene_mesh *mesh, uint32_t **indices)
{
    (void)first_vertex;
    (void)vertex_count;
    (void)mesh;
    sco_log(host, SCO_LOG_WARNING,
            "%s: it gets no levels of detail, as Scoria was built without meshoptimizer",
            SCO_OR(desc->label, "a mesh"));
    *indices = NULL;
    return true;
}
