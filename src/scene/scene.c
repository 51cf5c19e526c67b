/* A scene's lifetime, its environment, and what it amounts to. */
#include "scene/scene.h"

#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "scene/animation/pose.h"
#include "scene/environment/environment.h"
#include "scene/matrix.h"

static const uint16_t dfg_table[2 * SCO_DFG_SIZE * SCO_DFG_SIZE * 4] = {
#include "dfg_table.inc"
};

static const uint8_t black[4] = {0};

static bool refill(void *user, uint64_t id, sco_error *error)
{
    const sco_scene *scene = user;
    sco_image image = {id};
    if (id == scene->black.id)
        return sco_image_write(scene->gpu, image, NULL, black, sizeof black, error);
    if (id == scene->dfg.id)
        return sco_image_write(scene->gpu, image, NULL, dfg_table, sizeof dfg_table, error);
    return sco_image_write(scene->gpu, image, NULL, scene->environment.texels,
                           scene->environment.size, error);
}

static bool create_defaults(sco_scene *scene, sco_error *error)
{
    scene->black = sco_image_create(
        scene->gpu,
        SCO_IMAGE_DESC(.label = "black", .format = SCO_FORMAT_RGBA8, .width = 1, .height = 1,
                       .data = black, .data_size = sizeof black, .refill = {refill, scene}),
        error);
    if (!scene->black.id)
        return false;
    scene->dfg = sco_image_create(scene->gpu,
                                  SCO_IMAGE_DESC(.label = "GGX table", .format = SCO_FORMAT_RGBA16F,
                                                 .width = SCO_DFG_SIZE, .height = 2 * SCO_DFG_SIZE,
                                                 .data = dfg_table, .data_size = sizeof dfg_table,
                                                 .refill = {refill, scene}),
                                  error);
    if (!scene->dfg.id)
        return false;
    scene->table_sampler = sco_sampler_get(scene->gpu, SCO_SAMPLER_DESC(.no_mips = true), error);
    if (!scene->table_sampler.id)
        return false;

    sco_material material =
        sco_material_create(scene, SCO_MATERIAL_DESC(.metallic = 1, .roughness = 1), error);
    if (!material.id)
        return false;
    /* With its handle ended, no made-up one can change or destroy it. */
    scene->default_material = sco_asset_get(&scene->materials, material.id, error);
    sco_asset_hold(scene->default_material);
    sco_material_destroy(scene, material);
    return true;
}

sco_scene *sco_scene_create(sco_gpu *gpu, sco_error *error)
{
    sco_host *host = sco_gpu_host(gpu);
    sco_scene *scene = SCO_NEW(host, sco_scene);
    if (!scene) {
        sco_fail_memory(error);
        return NULL;
    }
    *scene = (sco_scene){
        .gpu = gpu,
        .host = host,
        .textures = {.kind = "texture", .finish = sco_texture_finish},
        .materials = {.kind = "material", .finish = sco_material_finish},
        .meshes = {.kind = "mesh", .finish = sco_mesh_finish},
        .skins = {.kind = "skin", .finish = sco_skin_finish},
        .tree.root = {.world = SCO_IDENTITY, .shows = true},
        .scratch.host = host,
    };
    sco_pool_init(&scene->textures.items, host, sizeof(sco_scene_texture));
    sco_pool_init(&scene->materials.items, host, sizeof(sco_scene_material));
    sco_pool_init(&scene->meshes.items, host, sizeof(sco_scene_mesh));
    sco_pool_init(&scene->skins.items, host, sizeof(sco_scene_skin));
    sco_pool_init(&scene->deformers.all, host, sizeof(sco_deformer));
    sco_pool_init(&scene->tree.nodes, host, sizeof(sco_scene_node));
    sco_pool_init(&scene->emitters, host, sizeof(sco_scene_emitter));
    sco_instances_init(scene);
    if (create_defaults(scene, error))
        return scene;
    sco_scene_destroy(scene);
    return NULL;
}

void sco_scene_destroy(sco_scene *scene)
{
    if (!scene)
        return;
    sco_tree_finish(scene);
    sco_pool_finish(&scene->deformers.all);
    sco_asset_pool_finish(scene, &scene->skins);
    sco_asset_pool_finish(scene, &scene->meshes);
    sco_asset_pool_finish(scene, &scene->materials); /* before the textures that they release */
    sco_asset_pool_finish(scene, &scene->textures);
    sco_instances_finish(scene);
    sco_gpu_culling_finish(scene->gpu, &scene->culling);
    sco_micro_drop_buffers(scene->gpu, &scene->micro);
    sco_lights_finish(scene);
    sco_emitters_finish(scene);
    sco_pipelines_finish(scene);
    sco_arena_finish(&scene->scratch);
    sco_scene_set_environment(scene, NULL, NULL);
    sco_image_destroy(scene->gpu, scene->dfg);
    sco_image_destroy(scene->gpu, scene->black);
    sco_free(scene->host, scene);
}

bool sco_scene_set_environment(sco_scene *scene, const sco_environment *environment,
                               sco_error *error)
{
    sco_image image = {0};
    uint32_t *texels = NULL;
    if (environment) {
        size_t size = sizeof(uint32_t) * environment->width * environment->height;
        texels = sco_alloc(scene->host, size);
        if (!texels)
            return sco_fail_memory(error);
        memcpy(texels, environment->texels, size);
        image = sco_image_create(scene->gpu,
                                 SCO_IMAGE_DESC(.label = "environment", .format = SCO_FORMAT_RGB9E5,
                                                .width = environment->width,
                                                .height = environment->height, .data = texels,
                                                .data_size = size, .refill = {refill, scene}),
                                 error);
        if (!image.id) {
            sco_free(scene->host, texels);
            return false;
        }
        scene->environment.size = size;
        scene->environment.sharp_size = environment->sharp_size;
        scene->environment.texel[0] = 1 / (float)environment->width;
        scene->environment.texel[1] = 1 / (float)environment->height;
    }
    sco_image_destroy(scene->gpu, scene->environment.image);
    sco_free(scene->host, scene->environment.texels);
    scene->environment.image = image;
    scene->environment.texels = texels;
    return true;
}

bool sco_scene_update(sco_scene *scene, sco_error *error)
{
    if (!sco_tree_update(scene, error) || !sco_deformers_update(scene, error))
        return false;
    sco_instances_update_bounds(&scene->instances);
    return sco_batches_update(scene, error);
}

bool sco_scene_bounds(sco_scene *scene, double min[3], double max[3])
{
    bool any = sco_scene_update(scene, NULL) && scene->instances.all.count;
    sco_box box = any ? scene->instances.bounds : (sco_box){0};
    memcpy(min, box.min, sizeof box.min);
    memcpy(max, box.max, sizeof box.max);
    return any;
}

bool sco_scene_stats(sco_scene *scene, sco_content_stats *counts, sco_error *error)
{
    if (!sco_scene_update(scene, error))
        return false;
    sco_content_stats full = {
        .triangles = scene->instances.triangles,
        .instances = (uint32_t)scene->instances.all.count,
        .batches = scene->instances.batches.count,
    };
    return sco_desc_write(counts, &full, error);
}
