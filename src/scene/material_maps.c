/* Checks a material's maps, and gives each that is read a place: see shaders/shared.h. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/log.h"
#include "scene/layers/layers.h"

_Static_assert(SCO_BASE_MAPS + SCO_LAYER_MAPS == SCO_TEXTURE_SLOT_COUNT, "each slot is a map");

#define MAP(name) #name, offsetof(sco_material_desc, name)

enum {
    COLOR = 0,
    R = SCO_CHANNEL_R,
    G = SCO_CHANNEL_G,
    B = SCO_CHANNEL_B,
    A = SCO_CHANNEL_A,
};

/* By sco_texture_slot. */
static const struct {
    const char *name;
    size_t offset;
    uint32_t channels; /* that are read */
    uint32_t layer;    /* without which it is not read */
} slots[SCO_TEXTURE_SLOT_COUNT] = {
    {MAP(base_color_map), COLOR},
    {MAP(metallic_roughness_map), G | B},
    {MAP(normal_map), R | G | B},
    {MAP(occlusion_map), R},
    {MAP(emissive_map), COLOR},
    {MAP(specular_map), A, SCO_HAS_SPECULAR},
    {MAP(specular_color_map), COLOR, SCO_HAS_SPECULAR},
    {MAP(clearcoat_map), R, SCO_HAS_CLEARCOAT},
    {MAP(clearcoat_roughness_map), G, SCO_HAS_CLEARCOAT},
    {MAP(clearcoat_normal_map), R | G | B, SCO_HAS_CLEARCOAT},
    {MAP(sheen_color_map), COLOR, SCO_HAS_SHEEN},
    {MAP(sheen_roughness_map), A, SCO_HAS_SHEEN},
    {MAP(iridescence_map), R, SCO_HAS_IRIDESCENCE},
    {MAP(iridescence_thickness_map), G, SCO_HAS_IRIDESCENCE},
    {MAP(anisotropy_map), R | G | B, SCO_HAS_ANISOTROPY},
    {MAP(transmission_map), R, SCO_HAS_TRANSMISSION},
    {MAP(thickness_map), G, SCO_HAS_VOLUME},
    {MAP(diffuse_transmission_map), A, SCO_HAS_DIFFUSE_TRANSMISSION},
    {MAP(diffuse_transmission_color_map), COLOR, SCO_HAS_DIFFUSE_TRANSMISSION},
};

sco_material_map *sco_material_map_at(sco_material_desc *desc, sco_texture_slot slot)
{
    return (void *)((char *)desc + slots[slot].offset);
}

uint32_t sco_slot_data_channels(sco_texture_slot slot)
{
    return slots[slot].channels;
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

bool sco_material_read_maps(sco_scene *scene, sco_scene_material *material, sco_material_desc *desc,
                            sco_error *error)
{
    for (uint32_t slot = 0; slot < SCO_TEXTURE_SLOT_COUNT; slot++) {
        const sco_material_map *map = sco_material_map_at(desc, slot);
        if (map->texture.id && !check_map(scene, map, error)) {
            sco_error_prefix(error, "%s", slots[slot].name);
            return false;
        }
    }
    drop_idle_maps(material, desc);
    place_maps(scene, material, desc);
    return true;
}
