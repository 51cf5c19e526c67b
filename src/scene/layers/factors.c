/* The numbers of sco_material_layers: their ranges, their defaults, and which layers they turn on.
 */
#include <float.h>
#include <math.h>

#include "base/error.h"
#include "scene/layers/layers.h"
#include "scene/pack.h"

#define FIELD(name) #name, offsetof(sco_material_layers, name)

static const struct {
    const char *name;
    size_t offset;
    size_t count;
    float least;
    float most;
} factors[] = {
    {FIELD(ior), 1, 0, 1e6f},
    {FIELD(specular), 1, 0, 1},
    {FIELD(specular_color), 3, 0, 1e6f},
    {FIELD(clearcoat), 1, 0, 1},
    {FIELD(clearcoat_roughness), 1, 0, 1},
    {FIELD(clearcoat_normal_scale), 1, -1e6f, 1e6f},
    {FIELD(sheen_color), 3, 0, 1},
    {FIELD(sheen_roughness), 1, 0, 1},
    {FIELD(iridescence), 1, 0, 1},
    {FIELD(iridescence_ior), 1, 0, 1e3f},
    {FIELD(iridescence_thinnest), 1, 0, 1e6f},
    {FIELD(iridescence_thickest), 1, 0, 1e6f},
    {FIELD(anisotropy), 1, 0, 1},
    {FIELD(anisotropy_rotation), 1, -1e6f, 1e6f},
    {FIELD(transmission), 1, 0, 1},
    {FIELD(diffuse_transmission), 1, 0, 1},
    {FIELD(diffuse_transmission_color), 3, 0, 1},
    {FIELD(thickness), 1, 0, 1e12f},
    {FIELD(attenuation_color), 3, 0, 1},
    {FIELD(attenuation_distance), 1, 0, INFINITY},
    {FIELD(dispersion), 1, 0, 1e3f},
};

bool sco_layers_check(const sco_material_layers *layers, sco_error *error)
{
    for (size_t i = 0; i < SCO_COUNT(factors); i++) {
        const float *values = (const void *)((const char *)layers + factors[i].offset);
        for (size_t k = 0; k < factors[i].count; k++) {
            if (!(values[k] >= factors[i].least && values[k] <= factors[i].most))
                return sco_fail(error, SCO_ERROR_USAGE, "%s is %g, but must be from %g to %g",
                                factors[i].name, values[k], factors[i].least, factors[i].most);
        }
    }
    return true;
}

bool sco_layers_clamp(sco_material_layers *layers)
{
    bool was_valid = sco_layers_check(layers, NULL);
    for (size_t i = 0; i < SCO_COUNT(factors); i++) {
        float *values = (void *)((char *)layers + factors[i].offset);
        for (size_t k = 0; k < factors[i].count; k++)
            values[k] = sco_limit(values[k], factors[i].least, factors[i].most);
    }
    return !was_valid;
}

static bool is_set(const float color[3])
{
    return color[0] != 0 || color[1] != 0 || color[2] != 0;
}

static float or_white(const float color[3], size_t channel)
{
    return is_set(color) ? color[channel] : 1;
}

static uint32_t features_of(const sco_material_layers *layers, const sco_layer_data *data)
{
    bool is_tinted = false;
    for (size_t i = 0; i < 3; i++)
        is_tinted |= or_white(layers->specular_color, i) != 1;
    bool has_volume =
        layers->thickness > 0 && (layers->transmission > 0 || layers->diffuse_transmission > 0);
    bool disperses = has_volume && layers->transmission > 0 && layers->dispersion > 0;
    return (is_tinted || data->specular != 1 || data->ior != 1.5f ? SCO_HAS_SPECULAR : 0) |
           (layers->specular_glossiness ? SCO_HAS_GLOSSINESS | SCO_HAS_SPECULAR : 0) |
           (layers->clearcoat > 0 ? SCO_HAS_CLEARCOAT : 0) |
           (is_set(layers->sheen_color) ? SCO_HAS_SHEEN : 0) |
           (layers->iridescence > 0 ? SCO_HAS_IRIDESCENCE : 0) |
           (layers->anisotropy > 0 ? SCO_HAS_ANISOTROPY : 0) |
           (layers->transmission > 0 ? SCO_HAS_TRANSMISSION : 0) |
           (layers->diffuse_transmission > 0 ? SCO_HAS_DIFFUSE_TRANSMISSION : 0) |
           (has_volume ? SCO_HAS_VOLUME : 0) | (disperses ? SCO_HAS_DISPERSION : 0);
}

uint32_t sco_layers_read(const sco_material_layers *layers, sco_layer_data *data)
{
    float ior = SCO_OR(layers->ior, 1.5f);
    *data = (sco_layer_data){
        .specular = SCO_OR(layers->specular, 1),
        .sheen_roughness = layers->sheen_roughness,
        .diffuse_transmission = layers->diffuse_transmission,
        .thickness = layers->thickness,
        .clearcoat = layers->clearcoat,
        .clearcoat_roughness = layers->clearcoat_roughness,
        .clearcoat_normal_scale = SCO_OR(layers->clearcoat_normal_scale, 1),
        .ior = fmaxf(ior, 1),
        .iridescence = layers->iridescence,
        .iridescence_ior = fmaxf(SCO_OR(layers->iridescence_ior, 1.3f), 1),
        .thinnest = SCO_OR(layers->iridescence_thinnest, 100),
        .thickest = SCO_OR(layers->iridescence_thickest, 400),
        .anisotropy_direction = {cosf(layers->anisotropy_rotation),
                                 sinf(layers->anisotropy_rotation)},
        .anisotropy = layers->anisotropy,
        .transmission = layers->transmission,
        .dispersion = layers->dispersion,
    };
    float amplitude = layers->specular_glossiness ? 1 : (ior - 1) / (ior + 1);
    float distance = fmaxf(SCO_OR(layers->attenuation_distance, INFINITY), 1e-20f);
    for (size_t i = 0; i < 3; i++) {
        data->specular_f0[i] = amplitude * amplitude * or_white(layers->specular_color, i);
        data->sheen_color[i] = layers->sheen_color[i];
        data->diffuse_transmission_color[i] = or_white(layers->diffuse_transmission_color, i);
        data->absorption[i] =
            -log2f(fmaxf(or_white(layers->attenuation_color, i), FLT_MIN)) / distance;
    }
    return features_of(layers, data);
}
