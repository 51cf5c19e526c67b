/* The scene's pipelines, found by a hash of what sets each apart. */
#include "base/error.h"
#include "base/hash.h"
#include "scene/scene.h"

static uint64_t key_of(const sco_pipeline_desc *desc)
{
    const uint64_t parts[] = {
        (uintptr_t)desc->compute.code,
        (uintptr_t)desc->vertex.code,
        (uintptr_t)desc->fragment.code,
        desc->topology,
        desc->wireframe,
        desc->alpha_to_coverage,
        desc->depth_clamp,
        desc->wait,
    };
    uint64_t key = sco_hash(parts, sizeof parts, 0);
    key = sco_hash(desc->constants, desc->constant_count * sizeof desc->constants[0], key);
    key = sco_hash(desc->attributes, sizeof desc->attributes, key);
    return sco_hash(desc->blend, sizeof desc->blend, key);
}

sco_pipeline sco_scene_pipeline(sco_scene *scene, const sco_pipeline_desc *desc, sco_error *error)
{
    uint64_t key = key_of(desc);
    sco_pipeline *kept = sco_map_get(&scene->pipelines, key);
    if (kept)
        return *kept;
    kept = SCO_NEW(scene->host, sco_pipeline);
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
