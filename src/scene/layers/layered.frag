#version 450

// forward.frag for a material with layers.

#define VARYING in
#include "maps.glsl"
#include "scene/effects/occlusion.glsl"
#include "scene/shaders/environment.glsl"
#include "scene/shaders/lobes.glsl"
#include "scene/shaders/output.glsl"

#include "stack.glsl"

#include "direct.glsl"
#ifdef TRACED
#include "scene/refine/gather.glsl"
#endif

layout(location = 0) out vec4 result; // premultiplied

// Dims the environment's light on a narrow and on a wide lobe, by what stands in its way.
void occlude(surface point, float n_dot_v, float roughness, inout vec3 glossy, inout vec3 diffuse)
{
#ifdef TRACED
    gather_paths(v_position, point.normal, roughness, glossy, diffuse);
#else
    glossy *= specular_occlusion(point.occlusion, n_dot_v, roughness);
    diffuse *= point.occlusion;
#endif
}

vec3 reflected_light(stack layers, surface point, vec3 to_eye)
{
    vec3 normal = layers.seen.normal;
    if (HAS(SCO_HAS_ANISOTROPY))
        normal = bent_normal(layers.brush, normal, to_eye, point.roughness);
    vec3 glossy =
        environment_radiance(lobe_direction(layers.ggx, normal, to_eye), layers.ggx.roughness);
    vec3 diffuse = environment_diffuse(point.normal);
    occlude(point, layers.seen.n_dot_v, point.roughness, glossy, diffuse);
    return single_albedo(layers.facet, layers.ggx) * glossy + layers.scattered * diffuse;
}

vec3 covering_light(stack layers, surface point, vec3 to_eye)
{
    vec3 coat = HAS(SCO_HAS_CLEARCOAT) ? clearcoat_environment(layers.coat, to_eye) : vec3(0.0);
    vec3 fuzz =
        HAS(SCO_HAS_SHEEN) ? sheen_environment(layers.fuzz, layers.seen, to_eye) : vec3(0.0);
    occlude(point, layers.seen.n_dot_v, HAS(SCO_HAS_CLEARCOAT) ? layers.coat.roughness : 1.0, coat,
            fuzz);
    return (HAS(SCO_HAS_CLEARCOAT) ? coat * layers.coat.albedo : vec3(0.0)) +
           (HAS(SCO_HAS_SHEEN) ? fuzz * layers.fuzz.color * layers.fuzz.albedo : vec3(0.0));
}

void main()
{
    vec3 to_eye = towards_eye(v_position);
    surface point = read_surface(to_eye);
    stack layers = read_stack(point, to_eye);
    if (HAS(SCO_IS_MASKED) && point.alpha < material.alpha_cutoff)
        discard;
    if (!HAS(SCO_IS_SEE_THROUGH) && (LIGHTING & SCO_LIGHTING_OCCLUSION) != 0)
        point.occlusion = min(point.occlusion, ambient_occlusion(v_position));

    vec3 radiance = point.emissive + reflected_light(layers, point, to_eye) +
                    direct_light(layers, point, to_eye);
    if (HAS(SCO_HAS_CLEARCOAT | SCO_HAS_SHEEN))
        radiance += covering_light(layers, point, to_eye);
    if (HAS(SCO_HAS_DIFFUSE_TRANSMISSION))
        radiance += layers.translucent * environment_diffuse(-point.normal) * point.occlusion;
    if (HAS(SCO_HAS_TRANSMISSION))
        radiance += layers.transmitted * transmitted_light(layers.seen.normal, to_eye,
                                                           transmitted_roughness(point.roughness),
                                                           layers.thickness);
    result = vec4(to_sample(radiance), 1.0) * (HAS(SCO_IS_BLENDED) ? point.alpha : 1.0);
}
