#include "scene/thrift.h"

#include "base/log.h"
#include "scene/scene.h"

enum {
    LEAST_TEXTURE_SIZE = 128,
    LEAST_SHADOW_SIZE = 256,
};

uint32_t sco_ration_take(sco_ration *ration, uint32_t wanted)
{
    uint32_t given = SCO_MIN(wanted, SCO_OR(ration->limit, UINT32_MAX));
    ration->taken = SCO_MAX(ration->taken, given);
    return given;
}

/* Sets the limit to the next power of two below what is taken. Only the first cut is a warning. */
static bool cut(const sco_scene *scene, sco_ration *ration, uint32_t least, const char *what,
                const char *unit)
{
    if (ration->taken <= least)
        return false;
    sco_log_level level = ration->limit ? SCO_LOG_INFO : SCO_LOG_WARNING;
    ration->taken = ration->limit = 1u << (31 - __builtin_clz(ration->taken - 1));
    sco_log(scene->host, level, "device memory is short, so %s reduced to at most %u %s", what,
            ration->limit, unit);
    return true;
}

static bool reduce_textures(sco_scene *scene)
{
    sco_ration *size = &scene->thrift.texture_size;
    bool is_cut = cut(scene, size, LEAST_TEXTURE_SIZE, "textures are", "pixels a side");
    return (size->limit && sco_textures_shrink(scene, size->limit)) || is_cut;
}

static void drop_shadow_atlas(sco_scene *scene)
{
    sco_image_destroy(scene->gpu, scene->lights.atlas);
    scene->lights.atlas = (sco_image){0};
    scene->lights.atlas_blocks = 0;
}

static bool reduce_shadows(sco_scene *scene)
{
    if (!cut(scene, &scene->thrift.shadow_size, LEAST_SHADOW_SIZE, "shadow maps are",
             "pixels a side"))
        return false;
    drop_shadow_atlas(scene);
    return true;
}

static bool give_up_micro_triangles(sco_scene *scene)
{
    bool had_buffers = sco_micro_drop_buffers(scene->gpu, &scene->micro);
    scene->thrift.no_micro_triangles |= had_buffers;
    return had_buffers;
}

bool sco_scene_reduce(sco_scene *scene)
{
    return !sco_gpu_loss(scene->gpu) &&
           (give_up_micro_triangles(scene) || reduce_textures(scene) || reduce_shadows(scene) ||
            cut(scene, &scene->thrift.samples, 1, "samples are", "a pixel"));
}

bool sco_thrift_make_room(sco_scene *scene, const sco_error *failure)
{
    return failure->code == SCO_ERROR_DEVICE_MEMORY && sco_scene_reduce(scene);
}

void sco_scene_restore(sco_scene *scene)
{
    /* It never shrinks, so it may be larger than what comes next has any use for. */
    if (scene->thrift.shadow_size.limit || !scene->lights.all.count)
        drop_shadow_atlas(scene);
    sco_micro_drop_buffers(scene->gpu, &scene->micro);
    scene->thrift = (sco_thrift){.texture_size.taken = sco_textures_largest(scene)};
}
