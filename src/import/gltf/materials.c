/* Materials, with their textures, samplers and images. */
#include <float.h>
#include <string.h>

#include "import/gltf/gltf.h"

enum {
    NEAREST = 9728,
    LINEAR = 9729,
    NEAREST_MIPMAP_NEAREST = 9984,
    LINEAR_MIPMAP_NEAREST = 9985,
    NEAREST_MIPMAP_LINEAR = 9986,
    LINEAR_MIPMAP_LINEAR = 9987,
    REPEAT = 10497,
    CLAMP_TO_EDGE = 33071,
    MIRRORED_REPEAT = 33648,
};

static sco_model_wrap read_wrap(const sco_json *sampler, const char *key)
{
    uint32_t wrap = sco_json_unsigned(sampler, key, REPEAT);
    if (wrap == CLAMP_TO_EDGE)
        return SCO_MODEL_WRAP_CLAMP;
    if (wrap == MIRRORED_REPEAT)
        return SCO_MODEL_WRAP_MIRROR;
    if (wrap != REPEAT)
        sco_json_set_error(sampler, key, "%u is not a wrapping mode", wrap);
    return SCO_MODEL_WRAP_REPEAT;
}

/* A filter that glTF does not define counts as unset, which is trilinear. */
static sco_model_sampler read_sampler(const sco_json *json)
{
    sco_model_sampler sampler = {0};
    sampler.wrap_u = read_wrap(json, "wrapS");
    sampler.wrap_v = read_wrap(json, "wrapT");
    if (sco_json_unsigned(json, "magFilter", LINEAR) == NEAREST)
        sampler.mag_filter = SCO_MODEL_FILTER_NEAREST;

    uint32_t min = sco_json_unsigned(json, "minFilter", LINEAR_MIPMAP_LINEAR);
    if (min == NEAREST || min == NEAREST_MIPMAP_NEAREST || min == NEAREST_MIPMAP_LINEAR)
        sampler.min_filter = SCO_MODEL_FILTER_NEAREST;
    if (min == NEAREST || min == LINEAR)
        sampler.mip_filter = SCO_MODEL_FILTER_NONE;
    else if (min == NEAREST_MIPMAP_NEAREST || min == LINEAR_MIPMAP_NEAREST)
        sampler.mip_filter = SCO_MODEL_FILTER_NEAREST;
    return sampler;
}

static void read_image(sco_gltf *gltf, uint32_t index)
{
    sco_loader *loader = gltf->loader;
    sco_json json = sco_json_object_at(&gltf->images, index);
    sco_picture_source *source = &loader->image_sources[index].pictures[0];
    sco_gltf_view view;
    if (!sco_json_has(&json, "bufferView"))
        sco_gltf_read_uri(&json, &source->bytes, &source->file);
    else if (sco_gltf_read_view(gltf, &json, &view))
        source->bytes = (sco_bytes){view.data, view.size};

    const char *name = sco_json_string(&json, "name", "");
    loader->images[index].name =
        sco_loader_name(loader, name[0] ? name : SCO_OR(source->file, json.place));
}

static uint32_t choose_image(const sco_gltf *gltf, const sco_json *texture)
{
    sco_json extensions = sco_json_object(texture, "extensions");
    sco_json webp = sco_json_object(&extensions, "EXT_texture_webp");
    return sco_json_index(sco_json_has(&webp, "source") ? &webp : texture, "source", &gltf->images);
}

static const char *explain_no_image(const sco_json *texture)
{
    sco_json extensions = sco_json_object(texture, "extensions");
    return sco_json_has(&extensions, "KHR_texture_basisu")
               ? "has only a KHR_texture_basisu image, which cannot be decoded"
               : "has no source";
}

static sco_uv_transform read_transform(const sco_json *json)
{
    sco_uv_transform transform = {.rotation = sco_json_float(json, "rotation", 0)};
    sco_json_floats(json, "offset", transform.offset, 2);
    sco_json_floats(json, "scale", transform.scale, 2);
    if (sco_json_has(json, "scale") && transform.scale[0] == 0 && transform.scale[1] == 0)
        transform.scale[0] = FLT_MIN;
    return transform;
}

sco_json sco_gltf_read_texture(sco_gltf *gltf, const sco_json *owner, const char *key,
                               sco_model_texture *texture)
{
    sco_json info = sco_json_object(owner, key);
    if (!info.value || !sco_json_require(&info, "index"))
        return info;
    uint32_t index = sco_json_index(&info, "index", &gltf->textures);
    if (index == SCO_NO_INDEX)
        return info;

    sco_json json = sco_json_object_at(&gltf->textures, index);
    uint32_t image = choose_image(gltf, &json);
    uint32_t sampler = sco_json_index(&json, "sampler", &gltf->samplers);
    sco_json transform = sco_gltf_extension(&info, "KHR_texture_transform");
    uint32_t uv_set =
        sco_json_unsigned(&transform, "texCoord", sco_json_unsigned(&info, "texCoord", 0));
    if (image == SCO_NO_INDEX) {
        sco_loader_warn(gltf->loader, "%s is left out: %s %s", info.place, json.place,
                        explain_no_image(&json));
    } else if (uv_set >= SCO_MODEL_UV_SETS) {
        sco_loader_warn(gltf->loader, "%s is left out: it uses UV set %u, and only %d are read",
                        info.place, uv_set, SCO_MODEL_UV_SETS);
    } else {
        *texture = (sco_model_texture){.image = &gltf->loader->images[image], .uv_set = uv_set};
        texture->transform = read_transform(&transform);
        if (sampler != SCO_NO_INDEX) {
            sco_json sampler_json = sco_json_object_at(&gltf->samplers, sampler);
            texture->sampler = read_sampler(&sampler_json);
        }
    }
    return info;
}

static sco_alpha_mode read_alpha_mode(const sco_json *material)
{
    const char *mode = sco_json_string(material, "alphaMode", "OPAQUE");
    if (strcmp(mode, "MASK") == 0)
        return SCO_ALPHA_MASK;
    if (strcmp(mode, "BLEND") == 0)
        return SCO_ALPHA_BLEND;
    if (strcmp(mode, "OPAQUE") != 0)
        sco_json_set_error(material, "alphaMode", "is \"%s\", not OPAQUE, MASK or BLEND", mode);
    return SCO_ALPHA_OPAQUE;
}

static void read_material(sco_gltf *gltf, const sco_json *json, sco_model_material *material)
{
    sco_model_texture *slots = material->textures;
    material->name = sco_json_name(json);
    material->alpha_mode = read_alpha_mode(json);
    material->alpha_cutoff = sco_json_float(json, "alphaCutoff", material->alpha_cutoff);
    material->double_sided = sco_json_flag(json, "doubleSided");

    sco_json pbr = sco_json_object(json, "pbrMetallicRoughness");
    sco_json_floats(&pbr, "baseColorFactor", material->base_color, 4);
    material->metallic = sco_json_float(&pbr, "metallicFactor", material->metallic);
    material->roughness = sco_json_float(&pbr, "roughnessFactor", material->roughness);
    sco_gltf_read_texture(gltf, &pbr, "baseColorTexture", &slots[SCO_TEXTURE_BASE_COLOR]);
    sco_gltf_read_texture(gltf, &pbr, "metallicRoughnessTexture",
                          &slots[SCO_TEXTURE_METALLIC_ROUGHNESS]);

    sco_json normal =
        sco_gltf_read_texture(gltf, json, "normalTexture", &slots[SCO_TEXTURE_NORMAL]);
    material->normal_scale = sco_json_float(&normal, "scale", 1);
    sco_json occlusion =
        sco_gltf_read_texture(gltf, json, "occlusionTexture", &slots[SCO_TEXTURE_OCCLUSION]);
    material->occlusion_strength = sco_json_float(&occlusion, "strength", 1);
    sco_gltf_read_texture(gltf, json, "emissiveTexture", &slots[SCO_TEXTURE_EMISSIVE]);
    sco_json_floats(json, "emissiveFactor", material->emissive, 3);
    if (sco_json_has(json, "extensions"))
        sco_gltf_read_layers(gltf, json, material);
}

void sco_gltf_read_materials(sco_gltf *gltf)
{
    sco_loader *loader = gltf->loader;
    uint32_t image_count = sco_json_count(&gltf->images);
    uint32_t material_count = sco_json_count(&gltf->materials);
    if (!sco_loader_reserve_images(loader, image_count) ||
        !sco_loader_reserve_materials(loader, material_count))
        return;

    loader->model->image_count = image_count;
    for (uint32_t i = 0; i < image_count && !loader->failed; i++)
        read_image(gltf, i);
    for (uint32_t i = 0; i < material_count && !loader->failed; i++) {
        sco_json json = sco_json_object_at(&gltf->materials, i);
        read_material(gltf, &json, &loader->materials[i]);
    }
}
