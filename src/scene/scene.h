/* What a scene holds. */
#pragma once

#include "base/arena.h"
#include "scene/animation/deform.h"
#include "scene/effects/particles.h"
#include "scene/lights/lights.h"
#include "scene/micro/micro.h"
#include "scene/thrift.h"
#include "scene/visibility/gpu_culling.h"
#include "scene/visibility/instances.h"

struct sco_scene {
    sco_gpu *gpu;
    sco_host *host;

    sco_asset_pool textures;
    sco_asset_pool materials;
    sco_asset_pool meshes;
    sco_asset_pool skins;
    sco_scene_material *default_material;
    sco_tree tree;
    sco_deformers deformers;
    sco_instances instances;
    sco_gpu_culling culling;
    sco_micro_buffers micro;
    sco_lights lights;
    sco_pool emitters;
    sco_thrift thrift;
    /* Counts each change to what is drawn: instances, their places and their materials. */
    uint64_t version;

    sco_map pipelines;
    sco_arena scratch; /* for the length of one sco_scene_draw */

    sco_image black; /* stands in for a missing environment, and for maps that are never read */
    sco_image dfg;
    sco_sampler table_sampler; /* bilinear, with no mips */
    struct {
        sco_image image;  /* or none */
        uint32_t *texels; /* a copy, for a rebuild */
        size_t size;
        uint32_t sharp_size;
        vec2 texel;
    } environment;
};

/* Brings world matrices, instances and batches up to date, at the cost of what has changed. */
bool sco_scene_update(sco_scene *scene, sco_error *error);

/* pipelines.c. Finds or makes the pipeline for a descriptor with shaders that are static arrays. It
 * lasts as long as the scene. Dynamic state is the commands' to set. */
sco_pipeline sco_scene_pipeline(sco_scene *scene, const sco_pipeline_desc *desc, sco_error *error);
void sco_pipelines_finish(sco_scene *scene);
