// The light that a surface sends to the eye: glTF's metallic-roughness model, under the
// environment and the punctual lights.
#ifndef SCO_LIGHTING_GLSL
#define SCO_LIGHTING_GLSL

#include "environment.glsl"
#include "scene/effects/occlusion.glsl"
#include "surface.glsl"

layout(binding = SCO_BINDING_DFG) uniform sampler2D dfg_table;

// The GGX lobe as seen from one angle; make_dfg.c computes it.
struct lobe {
    float scale; // its single-scattering albedo is f0 * scale + bias
    float bias;
    float lean;      // where its centre lies, from the mirror direction (0) to the normal (1)
    float roughness; // of the environment level that is as wide
};

lobe find_lobe(float n_dot_v, float roughness)
{
    vec2 texel = vec2(sqrt(n_dot_v), roughness) * (SCO_DFG_SIZE - 1.0) + 0.5;
    vec4 entry = textureLod(dfg_table, texel / SCO_DFG_SIZE, 0.0);
    return lobe(entry.x, entry.y, entry.z, entry.w);
}

// The albedo of light that bounces between microfacets more than once: a geometric series over
// the energy that one bounce misses (Fdez-Aguera 2019).
vec3 multiple_scattering(vec3 f0, vec3 single, float missing)
{
    vec3 again = mix(f0, vec3(1.0), 1.0 / 21.0) * missing; // Schlick's term, over the hemisphere
    return single * again / (1.0 - again);
}

// An occlusion map is made for diffuse light; a narrow lobe seen head-on escapes more easily
// (Lagarde and de Rousiers 2014).
float specular_occlusion(float occlusion, float n_dot_v, float roughness)
{
    float exponent = exp2(-16.0 * roughness * roughness - 1.0);
    return clamp(pow(n_dot_v + occlusion, exponent) - 1.0 + occlusion, 0.0, 1.0);
}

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

// The lobe that the table integrates: GGX, height-correlated Smith and Schlick.
vec3 receive(receiver point, vec3 to_light, vec3 lux, float unshadowed)
{
    vec3 halfway = to_light + point.to_eye;
    halfway *= inversesqrt(max(dot(halfway, halfway), 1e-12));
    float n_dot_l = dot(point.normal, to_light);
    float n_dot_h = dot(point.normal, halfway);
    float a2 = point.alpha_squared;

    // The sine from a cross product keeps its precision at the peak of a narrow lobe.
    vec3 sine = cross(point.normal, halfway);
    float spread = max(dot(sine, sine) + a2 * n_dot_h * n_dot_h, a2);
    float masking = n_dot_l * sqrt(mix(point.n_dot_v * point.n_dot_v, 1.0, a2)) +
                    point.n_dot_v * sqrt(mix(n_dot_l * n_dot_l, 1.0, a2));
    float grazing = 1.0 - clamp(dot(point.to_eye, halfway), 0.0, 1.0);
    vec3 fresnel = mix(point.f0, vec3(1.0), grazing * grazing * grazing * grazing * grazing);
    vec3 glossy = fresnel * (0.5 * a2 / (spread * spread * masking));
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
        // A mirror would show a light of no size in no pixel.
        float alpha = max(point.roughness * point.roughness, 0.002);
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
