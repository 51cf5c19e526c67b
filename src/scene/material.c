#include <float.h>
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "scene/layers/layers.h"

static bool check_factors(const sco_material_desc *desc, sco_error *error)
{
    const struct {
        const char *name;
        const float *values;
        int count;
        float least;
        float most;
        const char *range;
    } factors[] = {
        {"base_color", desc->base_color, 4, 0, 1, "from 0 to 1"},
        {"metallic", &desc->metallic, 1, 0, 1, "from 0 to 1"},
        {"roughness", &desc->roughness, 1, 0, 1, "from 0 to 1"},
        {"emissive", desc->emissive, 3, 0, FLT_MAX, "finite and not negative"},
        {"normal_scale", &desc->normal_scale, 1, -FLT_MAX, FLT_MAX, "finite"},
        {"occlusion_strength", &desc->occlusion_strength, 1, 0, 1, "from 0 to 1"},
        {"alpha_cutoff", &desc->alpha_cutoff, 1, 0, FLT_MAX, "finite and not negative"},
    };
    for (size_t i = 0; i < SCO_COUNT(factors); i++) {
        for (int k = 0; k < factors[i].count; k++) {
            float value = factors[i].values[k];
            if (!(value >= factors[i].least && value <= factors[i].most))
                return sco_fail(error, SCO_ERROR_USAGE, "%s is %g, but must be %s", factors[i].name,
                                value, factors[i].range);
        }
    }
    if ((unsigned)desc->alpha_mode > SCO_ALPHA_BLEND)
        return sco_fail(error, SCO_ERROR_USAGE, "alpha_mode is unknown");
    return sco_layers_check(&desc->layers, error);
}

static void read_factors(sco_scene_material *material, const sco_material_desc *desc)
{
    const float *color = desc->base_color;
    bool has_color = color[0] != 0 || color[1] != 0 || color[2] != 0 || color[3] != 0;
    material->data = (sco_material_data){
        .base_color = {1, 1, 1, 1},
        .emissive = {desc->emissive[0], desc->emissive[1], desc->emissive[2]},
        .metallic = desc->metallic,
        .roughness = desc->roughness,
        .normal_scale = SCO_OR(desc->normal_scale, 1),
        .occlusion_strength = SCO_OR(desc->occlusion_strength, 1),
        .alpha_cutoff = SCO_OR(desc->alpha_cutoff, 0.5f),
    };
    if (has_color)
        memcpy(material->data.base_color, color, sizeof desc->base_color);
    material->double_sided = desc->double_sided;
    material->features = (desc->alpha_mode == SCO_ALPHA_MASK ? SCO_IS_MASKED : 0) |
                         (desc->alpha_mode == SCO_ALPHA_BLEND ? SCO_IS_BLENDED : 0);
    if (desc->unlit) {
        material->features |= SCO_IS_UNLIT;
        memset(material->data.emissive, 0, sizeof material->data.emissive);
        return;
    }
    material->features |= sco_layers_read(&desc->layers, &material->data.layers);
    if (desc->specular_map.texture.id || desc->specular_color_map.texture.id)
        material->features |= SCO_HAS_SPECULAR;
}

/* Fills in a zeroed material, which does not hold its textures yet. */
static bool read_desc(sco_scene *scene, sco_scene_material *material,
                      const sco_material_desc *given, sco_error *error)
{
    sco_material_desc desc;
    if (!sco_desc_read(&desc, given, error))
        return false;
    const char *label = sco_label_or(desc.label, "material");
    if (!check_factors(&desc, error)) {
        sco_error_prefix(error, "%s", label);
        return false;
    }
    read_factors(material, &desc);

    if (sco_material_read_maps(scene, material, &desc, error))
        return true;
    sco_error_prefix(error, "%s", label);
    return false;
}

static void replace(sco_scene *scene, sco_scene_material *material, sco_scene_material *contents)
{
    for (size_t slot = 0; slot < SCO_MAP_COUNT; slot++)
        sco_asset_hold(contents->textures[slot]);
    sco_material_finish(scene, material);
    contents->asset = material->asset;
    *material = *contents;
}

sco_material sco_material_create(sco_scene *scene, const sco_material_desc *desc, sco_error *error)
{
    sco_scene_material contents = {0};
    if (!read_desc(scene, &contents, desc, error))
        return (sco_material){0};
    sco_scene_material *material = sco_asset_add(&scene->materials, error);
    if (!material)
        return (sco_material){0};
    replace(scene, material, &contents);
    return (sco_material){material->asset.id};
}

bool sco_material_set(sco_scene *scene, sco_material handle, const sco_material_desc *desc,
                      sco_error *error)
{
    sco_scene_material contents = {0};
    sco_scene_material *material = sco_asset_get(&scene->materials, handle.id, error);
    if (!material || !read_desc(scene, &contents, desc, error))
        return false;
    scene->instances.order_is_stale |= contents.features != material->features;
    scene->version++;
    replace(scene, material, &contents);
    return true;
}

void sco_material_destroy(sco_scene *scene, sco_material material)
{
    sco_asset_end_handle(scene, &scene->materials, material.id);
}

void sco_material_finish(sco_scene *scene, void *item)
{
    sco_scene_material *material = item;
    for (size_t slot = 0; slot < SCO_MAP_COUNT; slot++)
        sco_asset_release(scene, material->textures[slot]);
}

static sco_filter filter_of(sco_model_filter filter)
{
    return filter == SCO_MODEL_FILTER_LINEAR ? SCO_FILTER_LINEAR : SCO_FILTER_NEAREST;
}

static sco_sampler find_sampler(sco_gpu *gpu, const sco_model_sampler *mode,
                                sco_filtering filtering, sco_error *error)
{
    static const sco_wrap wraps[] = {
        [SCO_MODEL_WRAP_REPEAT] = SCO_WRAP_REPEAT,
        [SCO_MODEL_WRAP_CLAMP] = SCO_WRAP_CLAMP,
        [SCO_MODEL_WRAP_MIRROR] = SCO_WRAP_MIRROR,
    };
    /* Anisotropy would blur a texture that asks for hard texels. */
    bool smooth = mode->min_filter == SCO_MODEL_FILTER_LINEAR &&
                  mode->mag_filter == SCO_MODEL_FILTER_LINEAR &&
                  mode->mip_filter != SCO_MODEL_FILTER_NONE;
    return sco_sampler_get(gpu,
                           SCO_SAMPLER_DESC(.min_filter = filter_of(mode->min_filter),
                                            .mag_filter = filter_of(mode->mag_filter),
                                            .mip_filter = filter_of(mode->mip_filter),
                                            .no_mips = mode->mip_filter == SCO_MODEL_FILTER_NONE,
                                            .wrap_u = wraps[mode->wrap_u],
                                            .wrap_v = wraps[mode->wrap_v],
                                            .anisotropy = smooth ? filtering.anisotropy : 1,
                                            .lod_bias = filtering.lod_bias),
                           error);
}

bool sco_material_find_samplers(sco_scene *scene, sco_scene_material *material,
                                sco_filtering filtering, sco_error *error)
{
    if (material->filtering.anisotropy == filtering.anisotropy &&
        material->filtering.lod_bias == filtering.lod_bias)
        return true;
    material->filtering = (sco_filtering){0};
    uint32_t maps = 0;
    uint32_t in_table = 0;
    for (size_t slot = 0; slot < SCO_MAP_COUNT; slot++) {
        if (!material->textures[slot])
            continue;
        material->samplers[slot] =
            find_sampler(scene->gpu, &material->modes[slot], filtering, error);
        if (!material->samplers[slot].id)
            return false;
        uint32_t index =
            sco_texture_table_index(scene, material->textures[slot], material->samplers[slot]);
        material->data.table[slot / 4][slot % 4] = index;
        maps++;
        in_table += index != 0;
    }
    material->is_in_table = maps && in_table == maps;
    material->filtering = filtering;
    return true;
}
