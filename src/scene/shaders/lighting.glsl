// The light that a surface sends to the eye: glTF's metallic-roughness model, under the
// environment and the punctual lights.
#ifndef SCO_LIGHTING_GLSL
#define SCO_LIGHTING_GLSL

#include "environment.glsl"
#include "lobes.glsl"
#include "scene/effects/occlusion.glsl"
#include "surface.glsl"

// What is the same for every punctual light.
struct receiver {
    vec3 position;
    vec3 normal;
    vec3 to_eye;
    float n_dot_v;
    float alpha_squared;
    vec3 f0;
    vec3 scattered; // the albedo of all but the first glossy bounce
};

vec3 receive(receiver point, vec3 to_light, vec3 lux, float unshadowed)
{
    vec3 halfway = halfway_between(to_light, point.to_eye);
    float n_dot_l = dot(point.normal, to_light);
    vec3 glossy = mix(point.f0, vec3(1.0), schlick(dot(point.to_eye, halfway))) *
                  ggx_lobe(point.normal, halfway, point.n_dot_v, n_dot_l, point.alpha_squared);
    return (glossy + point.scattered) * lux * (n_dot_l * unshadowed / radians(180.0));
}

#include "scene/lights/punctual.glsl"

#ifdef TRACED
#include "scene/refine/gather.glsl"
const bool IS_TRACED = true;
#else
const bool IS_TRACED = false;
#endif

// `position` is in eye space. Occlusion maps darken only the environment's light.
vec3 surface_light(surface point, vec3 position, vec3 to_eye, bool occluded)
{
    // Interpolated and mapped normals may face away, where real ones would be seen edge-on.
    float facing = dot(point.normal, to_eye);
    float n_dot_v = clamp(facing, 1e-4, 1.0);
    vec3 normal = point.normal + to_eye * (n_dot_v - facing);

    lobe ggx = find_lobe(n_dot_v, point.roughness);
    float missing = max(1.0 - ggx.scale - ggx.bias, 0.0);

    const vec3 dielectric_f0 = vec3(0.04);
    vec3 coat = dielectric_f0 * ggx.scale + ggx.bias;
    vec3 coat_again = multiple_scattering(dielectric_f0, coat, missing);
    vec3 body = point.base_color * (1.0 - coat - coat_again);
    vec3 metal = point.base_color * ggx.scale + ggx.bias;
    vec3 metal_again = multiple_scattering(point.base_color, metal, missing);

    vec3 glossy = mix(coat, metal, point.metallic);
    vec3 scattered = mix(coat_again + body, metal_again, point.metallic);
    vec3 direct = vec3(0.0);
    if ((LIGHTING & SCO_LIGHTING_RUNS) != 0) {
        float alpha = alpha_for_lights(point.roughness);
        vec3 f0 = mix(dielectric_f0, point.base_color, point.metallic);
        direct = punctual_lights(
            receiver(position, point.normal, to_eye, n_dot_v, alpha * alpha, f0, scattered));
    }
    if (occluded && !IS_TRACED) {
        glossy *= specular_occlusion(point.occlusion, n_dot_v, point.roughness);
        scattered *= point.occlusion;
    }

    vec3 mirror = 2.0 * n_dot_v * normal - to_eye;
    vec3 glossy_light = environment_radiance(mix(mirror, normal, ggx.lean), ggx.roughness);
    vec3 diffuse_light = environment_diffuse(point.normal);
#ifdef TRACED
    gather_paths(position, point.normal, point.roughness, glossy_light, diffuse_light);
#endif
    return glossy * glossy_light + scattered * diffuse_light + direct;
}

// For a solid surface. A baked map has the same creases, which must not count twice. False if the
// view has no ambient occlusion.
bool add_ambient_occlusion(inout surface point, vec3 position)
{
    if ((LIGHTING & SCO_LIGHTING_OCCLUSION) == 0)
        return false;
    point.occlusion = min(point.occlusion, ambient_occlusion(position));
    return true;
}

#endif
