#include <float.h>
#include <math.h>
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/log.h"
#include "scene/layers/layers.h"

_Static_assert(SCO_BASE_MAPS + SCO_LAYER_MAPS == SCO_TEXTURE_SLOT_COUNT, "each slot is a map");

#define MAP(name) #name, offsetof(sco_material_desc, name)

/* By sco_texture_slot. */
static const struct {
    const char *name;
    size_t offset;
    uint32_t layer; /* without which it is not read */
} slots[SCO_TEXTURE_SLOT_COUNT] = {
    {MAP(base_color_map)},
    {MAP(metallic_roughness_map)},
    {MAP(normal_map)},
    {MAP(occlusion_map)},
    {MAP(emissive_map)},
    {MAP(specular_map), SCO_HAS_SPECULAR},
    {MAP(specular_color_map), SCO_HAS_SPECULAR},
    {MAP(clearcoat_map), SCO_HAS_CLEARCOAT},
    {MAP(clearcoat_roughness_map), SCO_HAS_CLEARCOAT},
    {MAP(clearcoat_normal_map), SCO_HAS_CLEARCOAT},
    {MAP(sheen_color_map), SCO_HAS_SHEEN},
    {MAP(sheen_roughness_map), SCO_HAS_SHEEN},
    {MAP(iridescence_map), SCO_HAS_IRIDESCENCE},
    {MAP(iridescence_thickness_map), SCO_HAS_IRIDESCENCE},
    {MAP(anisotropy_map), SCO_HAS_ANISOTROPY},
    {MAP(transmission_map), SCO_HAS_TRANSMISSION},
    {MAP(thickness_map), SCO_HAS_VOLUME},
    {MAP(diffuse_transmission_map), SCO_HAS_DIFFUSE_TRANSMISSION},
    {MAP(diffuse_transmission_color_map), SCO_HAS_DIFFUSE_TRANSMISSION},
};

sco_material_map *sco_material_map_at(sco_material_desc *desc, sco_texture_slot slot)
{
    return (void *)((char *)desc + slots[slot].offset);
}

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

static bool check_map(sco_scene *scene, const sco_material_map *map, sco_error *error)
{
    const sco_model_sampler *mode = &map->sampler;
    if (map->uv_set >= SCO_MODEL_UV_SETS)
        return sco_fail(error, SCO_ERROR_USAGE, "uv_set is %u, but must be 0 or 1", map->uv_set);
    if ((unsigned)mode->wrap_u > SCO_MODEL_WRAP_MIRROR ||
        (unsigned)mode->wrap_v > SCO_MODEL_WRAP_MIRROR ||
        (unsigned)mode->mag_filter > SCO_MODEL_FILTER_NEAREST ||
        (unsigned)mode->min_filter > SCO_MODEL_FILTER_NEAREST ||
        (unsigned)mode->mip_filter > SCO_MODEL_FILTER_NONE)
        return sco_fail(error, SCO_ERROR_USAGE, "its sampler has an unknown wrap mode or filter");
    const sco_uv_transform *transform = &map->transform;
    if (!isfinite(transform->offset[0] + transform->offset[1] + transform->rotation +
                  transform->scale[0] + transform->scale[1]))
        return sco_fail(error, SCO_ERROR_USAGE, "its transform is not finite");
    return sco_asset_get(&scene->textures, map->texture.id, error);
}

static void read_transform(sco_scene_material *material, size_t place, const sco_uv_transform *from)
{
    bool has_scale = from->scale[0] != 0 || from->scale[1] != 0;
    float u = has_scale ? from->scale[0] : 1;
    float v = has_scale ? from->scale[1] : 1;
    float cosine = cosf(from->rotation);
    float sine = sinf(from->rotation);
    const float rows[2][4] = {{cosine * u, sine * v, from->offset[0]},
                              {-sine * u, cosine * v, from->offset[1]}};
    memcpy(&material->data.uv_rows[2 * place], rows, sizeof rows);
    if (u != 1 || v != 1 || from->rotation != 0 || from->offset[0] != 0 || from->offset[1] != 0)
        material->features |= SCO_HAS_UV_TRANSFORMS;
}

static bool is_same_map(const sco_material_map *a, const sco_material_map *b)
{
    const sco_uv_transform *first = &a->transform;
    const sco_uv_transform *second = &b->transform;
    return a->texture.id == b->texture.id && a->uv_set == b->uv_set &&
           memcmp(&a->sampler, &b->sampler, sizeof a->sampler) == 0 &&
           first->offset[0] == second->offset[0] && first->offset[1] == second->offset[1] &&
           first->scale[0] == second->scale[0] && first->scale[1] == second->scale[1] &&
           first->rotation == second->rotation;
}

/* Spares the shader the fetches that could tell it nothing new. */
static void drop_idle_maps(sco_scene_material *material, sco_material_desc *desc)
{
    for (uint32_t slot = SCO_TEXTURE_BASE_COLOR + 1; slot < SCO_TEXTURE_SLOT_COUNT; slot++) {
        if (desc->unlit || (slots[slot].layer & ~material->features))
            sco_material_map_at(desc, slot)->texture.id = 0;
    }
    if (desc->occlusion_map.texture.id &&
        is_same_map(&desc->occlusion_map, &desc->metallic_roughness_map)) {
        desc->occlusion_map.texture.id = 0;
        material->features |= SCO_HAS_PACKED_OCCLUSION;
    }
    if (desc->emissive[0] == 0 && desc->emissive[1] == 0 && desc->emissive[2] == 0)
        desc->emissive_map.texture.id = 0;
}

/* The place that has this map already, or else the first free one, or else SCO_MAP_COUNT. */
static uint32_t find_place(const sco_material_map *const *placed, const sco_material_map *map)
{
    uint32_t found = SCO_MAP_COUNT;
    for (uint32_t place = SCO_MAP_COUNT; place--;) {
        if (!placed[place])
            found = place;
        else if (is_same_map(placed[place], map))
            return place;
    }
    return found;
}

static void place_maps(sco_scene *scene, sco_scene_material *material, sco_material_desc *desc)
{
    bool has_table = sco_gpu_info(scene->gpu)->features & SCO_FEATURE_TEXTURE_TABLE;
    uint32_t room = has_table ? SCO_MAP_COUNT : SCO_BOUND_MAPS;
    const sco_material_map *placed[SCO_MAP_COUNT] = {0};
    for (uint32_t slot = 0; slot < SCO_TEXTURE_SLOT_COUNT; slot++) {
        const sco_material_map *map = sco_material_map_at(desc, slot);
        if (!map->texture.id)
            continue;
        uint32_t place = slot < SCO_BASE_MAPS ? slot : find_place(placed, map);
        if (place >= room) {
            sco_log(scene->host, SCO_LOG_WARNING,
                    "%s: %s is left out, as this device reads %u different maps of a material",
                    sco_label_or(desc->label, "material"), slots[slot].name, room);
            continue;
        }
        if (slot < SCO_BASE_MAPS)
            material->features |= SCO_HAS_MAP(slot);
        else
            material->places[SCO_PLACE_WORD(slot - SCO_BASE_MAPS)] |=
                (place + 1) << SCO_PLACE_SHIFT(slot - SCO_BASE_MAPS);
        placed[place] = map;
        material->textures[place] = sco_asset_get(&scene->textures, map->texture.id, NULL);
        material->modes[place] = map->sampler;
        material->data.uv1_maps |= map->uv_set ? SCO_HAS_MAP(place) : 0;
        read_transform(material, place, &map->transform);
    }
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

    for (uint32_t slot = 0; slot < SCO_TEXTURE_SLOT_COUNT; slot++) {
        const sco_material_map *map = sco_material_map_at(&desc, slot);
        if (map->texture.id && !check_map(scene, map, error)) {
            sco_error_prefix(error, "%s: %s", label, slots[slot].name);
            return false;
        }
    }
    drop_idle_maps(material, &desc);
    place_maps(scene, material, &desc);
    return true;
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

static sco_sampler find_sampler(sco_gpu *gpu, const sco_model_sampler *mode, float anisotropy,
                                sco_error *error)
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
                                            .anisotropy = smooth ? anisotropy : 1),
                           error);
}

bool sco_material_find_samplers(sco_scene *scene, sco_scene_material *material, float anisotropy,
                                sco_error *error)
{
    if (material->anisotropy == anisotropy)
        return true;
    material->anisotropy = 0;
    uint32_t maps = 0;
    uint32_t in_table = 0;
    for (size_t slot = 0; slot < SCO_MAP_COUNT; slot++) {
        if (!material->textures[slot])
            continue;
        material->samplers[slot] =
            find_sampler(scene->gpu, &material->modes[slot], anisotropy, error);
        if (!material->samplers[slot].id)
            return false;
        uint32_t index =
            sco_texture_table_index(scene, material->textures[slot], material->samplers[slot]);
        material->data.table[slot / 4][slot % 4] = index;
        maps++;
        in_table += index != 0;
    }
    material->is_in_table = maps && in_table == maps;
    material->anisotropy = anisotropy;
    return true;
}
