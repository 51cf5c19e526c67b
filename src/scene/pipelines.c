/* The scene's pipelines, found by a key of what sets each apart. */
#include <string.h>

#include "base/error.h"
#include "base/hash.h"
#include "scene/scene.h"

#include "debug.frag.h"
#include "forward.frag.h"
#include "fullscreen.vert.h"
#include "grid.frag.h"
#include "grid.vert.h"
#include "mesh.vert.h"
#include "resolve.frag.h"
#include "resolve_samples.frag.h"
#include "sky.frag.h"

/* A variant's low half is the shaders' constant. The high half has the rest of the baked state:
 * the mesh's streams, some of which the shaders may not read, and its topology in the low bits. */
enum {
    TOPOLOGY_MASK = 3,
    ALL_MAPS = SCO_HAS_MAP(SCO_MAP_COUNT) - 1,
};

_Static_assert(SCO_SHOW_UVS == SCO_DEBUG_UVS && SCO_SHOW_BASE_COLOR == SCO_DEBUG_BASE_COLOR &&
                   SCO_SHOW_ROUGHNESS == SCO_DEBUG_ROUGHNESS &&
                   SCO_SHOW_MIP_LEVEL == SCO_DEBUG_MIP_LEVEL,
               "the shader takes a sco_debug_view as it is");

typedef enum pipeline_kind {
    MESH,
    SKY,
    GRID,
    RESOLVE,
} pipeline_kind;

uint64_t sco_mesh_variant(const sco_scene_mesh *mesh, const sco_scene_material *material)
{
    uint32_t features = material->features | mesh->streams;
    if (mesh->topology != SCO_MODEL_TRIANGLES && !(features & SCO_HAS_NORMALS)) {
        features |= SCO_IS_UNLIT;
        features &= ~(SCO_HAS_MAP(SCO_MAP_METALLIC_ROUGHNESS) | SCO_HAS_MAP(SCO_MAP_NORMAL) |
                      SCO_HAS_MAP(SCO_MAP_OCCLUSION) | SCO_HAS_PACKED_OCCLUSION);
    }
    if (!(features & SCO_HAS_MAP(SCO_MAP_NORMAL)))
        features &= ~SCO_HAS_TANGENTS;
    if (!(features & ALL_MAPS))
        features &= ~(SCO_HAS_UV0 | SCO_HAS_UV1);
    return (uint64_t)(mesh->streams | mesh->topology) << 32 | features;
}

static sco_pipeline create(sco_scene *scene, uint64_t key, const sco_pipeline_desc *desc,
                           sco_error *error)
{
    sco_pipeline *kept = SCO_NEW(scene->host, sco_pipeline);
    sco_pipeline pipeline = sco_pipeline_create(scene->gpu, desc, error);
    if (pipeline.id && kept && sco_map_put(scene->host, &scene->pipelines, key, kept)) {
        *kept = pipeline;
        return pipeline;
    }
    if (pipeline.id)
        sco_fail_memory(error);
    sco_pipeline_destroy(scene->gpu, pipeline);
    sco_free(scene->host, kept);
    return (sco_pipeline){0};
}

static void describe_vertices(sco_pipeline_desc *desc, uint32_t streams)
{
    /* The shader declares every input. Those that this variant ignores get the position. */
    const sco_attribute position = {SCO_FORMAT_RGB32F, SCO_VERTEX_POSITIONS};
    sco_vertex_layout layout = sco_vertex_layout_of(streams);
    for (size_t i = 0; i < SCO_LOCATION_INSTANCE; i++)
        desc->attributes[i] = layout.attributes[i].format ? layout.attributes[i] : position;

    for (uint32_t i = 0; i < sizeof(sco_instance_data) / sizeof(vec4); i++)
        desc->attributes[SCO_LOCATION_INSTANCE + i] =
            (sco_attribute){SCO_FORMAT_RGBA32F, SCO_VERTEX_INSTANCES, i * (uint32_t)sizeof(vec4)};
    desc->vertex_buffers[SCO_VERTEX_INSTANCES].per_instance = true;
}

sco_pipeline sco_mesh_pipeline(sco_scene *scene, uint64_t variant, const sco_draw_desc *look,
                               sco_error *error)
{
    static const sco_topology topologies[] = {
        [SCO_MODEL_TRIANGLES] = SCO_TRIANGLES,
        [SCO_MODEL_LINES] = SCO_LINES,
        [SCO_MODEL_POINTS] = SCO_POINTS,
    };
    const uint64_t parts[] = {variant, look->debug_view, look->wireframe};
    uint64_t key = sco_hash(parts, sizeof parts, MESH);
    const sco_pipeline *known = sco_map_get(&scene->pipelines, key);
    if (known)
        return *known;

    uint32_t geometry = (uint32_t)(variant >> 32);
    sco_pipeline_desc *desc =
        SCO_PIPELINE_DESC(.label = "mesh", .vertex = SCO_SPIRV(mesh_vert),
                          .fragment = SCO_SPIRV(forward_frag), .constants = {(uint32_t)variant},
                          .constant_count = 1, .topology = topologies[geometry & TOPOLOGY_MASK],
                          .blend = {{variant & SCO_IS_BLENDED ? SCO_BLEND_PREMULTIPLIED
                                                              : SCO_BLEND_OFF}});
    desc->wireframe = look->wireframe;
    if (look->debug_view) {
        desc->fragment = (sco_spirv)SCO_SPIRV(debug_frag);
        desc->constants[0] |= geometry & SCO_HAS_UV0;
        desc->constants[desc->constant_count++] = look->debug_view;
    }
    describe_vertices(desc, geometry);
    return create(scene, key, desc, error);
}

sco_pipeline sco_sky_pipeline(sco_scene *scene, sco_error *error)
{
    uint64_t key = sco_hash("", 0, SKY);
    const sco_pipeline *known = sco_map_get(&scene->pipelines, key);
    if (known)
        return *known;
    return create(scene, key,
                  SCO_PIPELINE_DESC(.label = "sky", .vertex = SCO_SPIRV(fullscreen_vert),
                                    .fragment = SCO_SPIRV(sky_frag)),
                  error);
}

sco_pipeline sco_grid_pipeline(sco_scene *scene, sco_error *error)
{
    uint64_t key = sco_hash("", 0, GRID);
    const sco_pipeline *known = sco_map_get(&scene->pipelines, key);
    if (known)
        return *known;
    return create(scene, key,
                  SCO_PIPELINE_DESC(.label = "grid", .vertex = SCO_SPIRV(grid_vert),
                                    .fragment = SCO_SPIRV(grid_frag), .topology = SCO_LINES,
                                    .blend = {{SCO_BLEND_PREMULTIPLIED}}),
                  error);
}

sco_pipeline sco_resolve_pipeline(sco_scene *scene, const sco_draw_desc *desc, uint32_t store,
                                  sco_error *error)
{
    uint32_t constants[] = {desc->tone_mapper, store, desc->premultiplied, desc->samples};
    uint64_t key = sco_hash(constants, sizeof constants, RESOLVE);
    const sco_pipeline *known = sco_map_get(&scene->pipelines, key);
    if (known)
        return *known;

    sco_spirv one = SCO_SPIRV(resolve_frag);
    sco_spirv many = SCO_SPIRV(resolve_samples_frag);
    /* Nothing else writes the target, so this draw cannot be skipped while it compiles. */
    sco_pipeline_desc *pipeline =
        SCO_PIPELINE_DESC(.label = "resolve", .vertex = SCO_SPIRV(fullscreen_vert),
                          .fragment = desc->samples > 1 ? many : one,
                          .constant_count = SCO_COUNT(constants), .wait = true);
    memcpy(pipeline->constants, constants, sizeof constants);
    return create(scene, key, pipeline, error);
}

void sco_pipelines_finish(sco_scene *scene)
{
    for (size_t i = 0; i < scene->pipelines.capacity; i++) {
        sco_pipeline *pipeline = scene->pipelines.entries[i].value;
        if (pipeline)
            sco_pipeline_destroy(scene->gpu, *pipeline);
        sco_free(scene->host, pipeline);
    }
    sco_map_finish(scene->host, &scene->pipelines);
}
