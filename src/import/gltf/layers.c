/* The KHR_materials_ extensions of one material. */
#include <float.h>

#include "import/gltf/gltf.h"

/* The extension that is being read. */
typedef struct reader {
    sco_gltf *gltf;
    const sco_json *owner;
    sco_model_material *material;
    sco_json json;
} reader;

static bool enter(reader *from, const char *extension)
{
    from->json = sco_gltf_extension(from->owner, extension);
    return from->json.value;
}

static float number(const reader *from, const char *key)
{
    return sco_json_float(&from->json, key, 0);
}

/* For the values whose 0 stands for the default in sco_material_layers. */
static void literals(const reader *from, const char *key, float *values, size_t count)
{
    sco_json_floats(&from->json, key, values, count);
    if (sco_json_has(&from->json, key) && values[0] == 0)
        values[0] = FLT_MIN;
}

static float literal(const sco_json *json, const char *key)
{
    float value = sco_json_float(json, key, 0);
    return value == 0 && sco_json_has(json, key) ? FLT_MIN : value;
}

static sco_json texture(const reader *from, const char *key, sco_texture_slot slot)
{
    return sco_gltf_read_texture(from->gltf, &from->json, key, &from->material->textures[slot]);
}

static void read_reflection(reader *from, sco_material_layers *layers)
{
    if (enter(from, "KHR_materials_ior"))
        layers->ior = literal(&from->json, "ior");
    if (enter(from, "KHR_materials_specular")) {
        layers->specular = literal(&from->json, "specularFactor");
        literals(from, "specularColorFactor", layers->specular_color, 3);
        texture(from, "specularTexture", SCO_TEXTURE_SPECULAR);
        texture(from, "specularColorTexture", SCO_TEXTURE_SPECULAR_COLOR);
    }
    if (enter(from, "KHR_materials_anisotropy")) {
        layers->anisotropy = number(from, "anisotropyStrength");
        layers->anisotropy_rotation = number(from, "anisotropyRotation");
        texture(from, "anisotropyTexture", SCO_TEXTURE_ANISOTROPY);
    }
}

static void read_coverings(reader *from, sco_material_layers *layers)
{
    if (enter(from, "KHR_materials_clearcoat")) {
        layers->clearcoat = number(from, "clearcoatFactor");
        layers->clearcoat_roughness = number(from, "clearcoatRoughnessFactor");
        texture(from, "clearcoatTexture", SCO_TEXTURE_CLEARCOAT);
        texture(from, "clearcoatRoughnessTexture", SCO_TEXTURE_CLEARCOAT_ROUGHNESS);
        sco_json normal = texture(from, "clearcoatNormalTexture", SCO_TEXTURE_CLEARCOAT_NORMAL);
        layers->clearcoat_normal_scale = literal(&normal, "scale");
    }
    if (enter(from, "KHR_materials_sheen")) {
        sco_json_floats(&from->json, "sheenColorFactor", layers->sheen_color, 3);
        layers->sheen_roughness = number(from, "sheenRoughnessFactor");
        texture(from, "sheenColorTexture", SCO_TEXTURE_SHEEN_COLOR);
        texture(from, "sheenRoughnessTexture", SCO_TEXTURE_SHEEN_ROUGHNESS);
    }
    if (enter(from, "KHR_materials_iridescence")) {
        layers->iridescence = number(from, "iridescenceFactor");
        layers->iridescence_ior = number(from, "iridescenceIor");
        layers->iridescence_thinnest = literal(&from->json, "iridescenceThicknessMinimum");
        layers->iridescence_thickest = literal(&from->json, "iridescenceThicknessMaximum");
        texture(from, "iridescenceTexture", SCO_TEXTURE_IRIDESCENCE);
        texture(from, "iridescenceThicknessTexture", SCO_TEXTURE_IRIDESCENCE_THICKNESS);
    }
}

static void read_interior(reader *from, sco_material_layers *layers)
{
    if (enter(from, "KHR_materials_transmission")) {
        layers->transmission = number(from, "transmissionFactor");
        texture(from, "transmissionTexture", SCO_TEXTURE_TRANSMISSION);
    }
    if (enter(from, "KHR_materials_diffuse_transmission")) {
        layers->diffuse_transmission = number(from, "diffuseTransmissionFactor");
        literals(from, "diffuseTransmissionColorFactor", layers->diffuse_transmission_color, 3);
        texture(from, "diffuseTransmissionTexture", SCO_TEXTURE_DIFFUSE_TRANSMISSION);
        texture(from, "diffuseTransmissionColorTexture", SCO_TEXTURE_DIFFUSE_TRANSMISSION_COLOR);
    }
    if (enter(from, "KHR_materials_volume")) {
        layers->thickness = number(from, "thicknessFactor");
        layers->attenuation_distance = number(from, "attenuationDistance");
        literals(from, "attenuationColor", layers->attenuation_color, 3);
        texture(from, "thicknessTexture", SCO_TEXTURE_THICKNESS);
    }
    if (enter(from, "KHR_materials_dispersion"))
        layers->dispersion = number(from, "dispersion");
}

/* It replaces the metallic-roughness values, which are there for readers that lack it. */
static void read_specular_glossiness(const reader *from, sco_model_material *material)
{
    for (size_t i = 0; i < 4; i++)
        material->base_color[i] = 1;
    material->textures[SCO_TEXTURE_BASE_COLOR] = (sco_model_texture){0};
    material->textures[SCO_TEXTURE_METALLIC_ROUGHNESS] = (sco_model_texture){0};
    material->metallic = 0;
    material->roughness = 1 - sco_json_float(&from->json, "glossinessFactor", 1);
    material->layers.specular_glossiness = true;
    sco_json_floats(&from->json, "diffuseFactor", material->base_color, 4);
    literals(from, "specularFactor", material->layers.specular_color, 3);
    texture(from, "diffuseTexture", SCO_TEXTURE_BASE_COLOR);
    texture(from, "specularGlossinessTexture", SCO_TEXTURE_SPECULAR_COLOR);
}

void sco_gltf_read_layers(sco_gltf *gltf, const sco_json *json, sco_model_material *material)
{
    reader from = {gltf, json, material};
    material->unlit = enter(&from, "KHR_materials_unlit");
    if (enter(&from, "KHR_materials_emissive_strength")) {
        float strength = sco_json_float(&from.json, "emissiveStrength", 1);
        for (size_t i = 0; i < 3; i++)
            material->emissive[i] *= strength;
        if (!sco_all_finite(material->emissive, 3))
            sco_json_set_error(&from.json, "emissiveStrength", "makes the emission infinite");
    }
    if (enter(&from, "KHR_materials_pbrSpecularGlossiness")) {
        read_specular_glossiness(&from, material);
        return;
    }
    read_reflection(&from, &material->layers);
    read_coverings(&from, &material->layers);
    read_interior(&from, &material->layers);
}
