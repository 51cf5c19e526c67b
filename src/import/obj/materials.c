/* MTL's Phong materials, as metallic-roughness. */
#include <string.h>

#include "base/hash.h"
#include "import/faces/parts.h"
#include "import/obj/mtl.h"
#include "import/phong.h"

typedef struct converter {
    sco_loader *loader;
    sco_map images; /* by a hash of what each is made from */
} converter;

static const sco_model_image *find_image(converter *job, sco_image_source source)
{
    sco_loader *loader = job->loader;
    const char *files[2] = {source.pictures[0].file, source.pictures[1].file};
    uint64_t key = source.merge;
    for (size_t i = 0; i < 2; i++)
        key = sco_hash(SCO_OR(files[i], ""), files[i] ? strlen(files[i]) : 0, key);
    sco_model_image *image = sco_map_get(&job->images, key);
    if (image)
        return image;

    loader->image_sources[loader->model->image_count] = source;
    image = &loader->images[loader->model->image_count++];
    image->name = sco_loader_name(loader, sco_path_name(SCO_OR(files[0], files[1])));
    if (!sco_map_put(loader->host, &job->images, key, image))
        sco_loader_fail_memory(loader);
    return image;
}

static bool lie_alike(const sco_uv_transform *a, const sco_uv_transform *b)
{
    return a->scale[0] == b->scale[0] && a->scale[1] == b->scale[1] &&
           a->offset[0] == b->offset[0] && a->offset[1] == b->offset[1];
}

/* Either map may be NULL. */
static sco_model_texture make_texture(converter *job, const sco_mtl_map *first,
                                      const sco_mtl_map *second, sco_image_merge merge)
{
    const sco_mtl_map *map = SCO_OR(first, second);
    if (!map)
        return (sco_model_texture){0};
    if (second && !lie_alike(&map->transform, &second->transform))
        sco_loader_warn(job->loader,
                        "%s takes the scale and offset of %s, as they become one texture",
                        second->file, map->file);
    sco_image_source source = {
        {{.file = first ? first->file : NULL}, {.file = second ? second->file : NULL}}, merge};
    return (sco_model_texture){.image = find_image(job, source),
                               .sampler = {.wrap_u = map->wrap, .wrap_v = map->wrap},
                               .transform = map->transform};
}

static void convert_factors(const sco_mtl_material *from, bool is_white, sco_model_material *to)
{
    /* In the programs that write these files a map replaces the value, often left at 0. */
    const sco_mtl_map *const *maps = from->maps;
    for (int channel = 0; channel < 3; channel++) {
        to->base_color[channel] = is_white || maps[SCO_MTL_DIFFUSE] ? 1 : from->diffuse[channel];
        to->emissive[channel] = maps[SCO_MTL_EMISSION] ? 1 : from->emission[channel];
    }
    to->metallic = maps[SCO_MTL_METALNESS] ? 1 : SCO_CLAMP(from->metalness, 0, 1);
    to->roughness = maps[SCO_MTL_ROUGHNESS] ? 1 : from->roughness;
    if (to->roughness < 0 || to->roughness > 1)
        to->roughness = sco_roughness_from_phong(from->exponent);

    /* Exporters disagree on which end is opaque, and nobody means a surface to be invisible. */
    to->base_color[3] = from->opacity > 0 && from->opacity < 1 ? from->opacity : 1;
    if (to->base_color[3] < 1 || maps[SCO_MTL_OPACITY])
        to->alpha_mode = SCO_ALPHA_BLEND;
}

static void convert_maps(converter *job, const sco_mtl_map *const *maps, sco_model_texture *slots)
{
    const sco_mtl_map *color = maps[SCO_MTL_DIFFUSE];
    const sco_mtl_map *opacity = maps[SCO_MTL_OPACITY];
    /* One picture named for both means its own alpha. */
    if (color && opacity && strcmp(color->file, opacity->file) == 0)
        opacity = NULL;
    slots[SCO_TEXTURE_BASE_COLOR] =
        make_texture(job, color, opacity, opacity ? SCO_MERGE_COLOR_OPACITY : SCO_MERGE_NONE);
    slots[SCO_TEXTURE_METALLIC_ROUGHNESS] = make_texture(
        job, maps[SCO_MTL_ROUGHNESS], maps[SCO_MTL_METALNESS], SCO_MERGE_ROUGHNESS_METALNESS);
    /* Blender and others name a normal map where the format means heights. Only its pixels tell. */
    slots[SCO_TEXTURE_NORMAL] =
        maps[SCO_MTL_NORMALS] ? make_texture(job, maps[SCO_MTL_NORMALS], NULL, SCO_MERGE_NONE)
                              : make_texture(job, maps[SCO_MTL_BUMP], NULL, SCO_MERGE_ONLY_NORMALS);
    slots[SCO_TEXTURE_EMISSIVE] = make_texture(job, maps[SCO_MTL_EMISSION], NULL, SCO_MERGE_NONE);
}

bool sco_mtl_convert(const sco_mtl *mtl, bool has_vertex_colors)
{
    sco_loader *loader = mtl->loader;
    if (!sco_loader_reserve_materials(loader, (uint32_t)mtl->materials.count) ||
        !sco_loader_reserve_images(loader, mtl->map_count))
        return false;
    converter job = {loader};
    for (size_t i = 0; i < mtl->materials.count; i++) {
        const sco_mtl_material *from = mtl->materials.items[i];
        sco_model_material *to = &loader->materials[i];
        sco_style_plain_material(to, has_vertex_colors);
        if (!from->is_defined && !from->name[0])
            continue;
        to->name = sco_loader_name(loader, from->name);
        convert_factors(from, has_vertex_colors && !from->is_defined, to);
        convert_maps(&job, from->maps, to->textures);
    }
    sco_map_finish(loader->host, &job.images);
    return !loader->failed;
}
