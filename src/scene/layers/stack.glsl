// Stacks the layers. Each passes on what it does not reflect, so that the albedos sum to one at
// most.

#include "base.glsl"

#include "anisotropy.glsl"
#include "clearcoat.glsl"
#include "iridescence.glsl"
#include "sheen.glsl"
#include "transmission.glsl"

// The colours are as the eye sees them, through the layers above.
struct stack {
    sight seen;
    lobe ggx;
    reflectance facet;
    vec3 scattered;   // the albedo of all but the first glossy bounce
    vec3 transmitted; // these two take the light of the far side
    vec3 translucent;
    float thickness;
    grain brush;
    sheen fuzz;
    clearcoat coat;
};

void add_base(inout stack layers, surface point, vec3 to_eye, float uncovered)
{
    reflectance plain = read_specular();
    reflectance metal = reflectance(point.base_color, vec3(1.0));
    if (HAS(SCO_HAS_IRIDESCENCE)) {
        vec3 to_light = normalize(lobe_direction(layers.ggx, layers.seen.normal, to_eye));
        float cosine = clamp(dot(to_eye, halfway_between(to_light, to_eye)), 1e-3, 1.0);
        add_film(plain, cosine);
        add_film(metal, cosine);
    }
    layers.facet = reflectance(mix(plain.f0, metal.f0, point.metallic) * uncovered,
                               mix(plain.f90, metal.f90, point.metallic) * uncovered);
    vec3 further = further_albedo(plain, layers.ggx);
    float entering = max(1.0 - largest(single_albedo(plain, layers.ggx) + further), 0.0) *
                     (1.0 - point.metallic) * uncovered;

    layers.thickness = read_thickness();
    layers.transmitted = layers.translucent = vec3(0.0);
    if (HAS(SCO_HAS_TRANSMISSION)) {
        float share = entering * material.layers.transmission * LAYER_MAP(SCO_LAYER_TRANSMISSION).r;
        layers.transmitted = point.base_color * unabsorbed(layers.thickness) * share;
        entering -= share;
    }
    if (HAS(SCO_HAS_DIFFUSE_TRANSMISSION)) {
        float share = entering * material.layers.diffuse_transmission *
                      LAYER_MAP(SCO_LAYER_DIFFUSE_TRANSMISSION).a;
        layers.translucent = material.layers.diffuse_transmission_color *
                             unabsorbed(layers.thickness) *
                             LAYER_MAP(SCO_LAYER_DIFFUSE_TRANSMISSION_COLOR).rgb * share;
        entering -= share;
    }
    layers.scattered = point.base_color * entering +
                       mix(further, further_albedo(metal, layers.ggx), point.metallic) * uncovered;
}

// It also changes the surface, where a layer has a say in that.
stack read_stack(inout surface point, vec3 to_eye)
{
    read_layer_maps();
    float side = gl_FrontFacing ? 1.0 : -1.0;
    vec3 front = mesh_normal(to_eye, side);
    if (HAS(SCO_HAS_GLOSSINESS))
        point.roughness = roughness_from_glossiness(front);

    stack layers;
    layers.seen = sight_of(point.normal, to_eye);
    layers.ggx = find_lobe(layers.seen.n_dot_v, point.roughness);
    if (HAS(SCO_HAS_ANISOTROPY))
        layers.brush = read_grain(front, point.normal);
    float uncovered = 1.0;
    if (HAS(SCO_HAS_CLEARCOAT)) {
        layers.coat = read_clearcoat(front, side, to_eye);
        uncovered -= layers.coat.albedo;
        point.emissive *= uncovered;
    }
    if (HAS(SCO_HAS_SHEEN)) {
        layers.fuzz = read_sheen(layers.seen.n_dot_v);
        layers.fuzz.color *= uncovered;
        uncovered -= largest(layers.fuzz.color) * layers.fuzz.albedo;
    }
    add_base(layers, point, to_eye, uncovered);
    return layers;
}
