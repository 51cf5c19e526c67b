// The GGX lobe: for one light, and summed over all directions.
#ifndef SCO_LOBES_GLSL
#define SCO_LOBES_GLSL

#include "shared.h"

layout(binding = SCO_BINDING_DFG) uniform sampler2D dfg_table;

// The GGX lobe as seen from one angle; make_dfg.c computes it.
struct lobe {
    float scale; // its single-scattering albedo is f0 * scale + bias
    float bias;
    float lean;      // where its centre lies, from the mirror direction (0) to the normal (1)
    float roughness; // of the environment level that is as wide
};

// `part` is 0 for GGX, and 1 for sheen.
vec4 read_table(float n_dot_v, float roughness, float part)
{
    vec2 texel = vec2(sqrt(n_dot_v), roughness) * (SCO_DFG_SIZE - 1.0) + 0.5;
    return textureLod(dfg_table, (texel / SCO_DFG_SIZE + vec2(0.0, part)) * vec2(1.0, 0.5), 0.0);
}

lobe find_lobe(float n_dot_v, float roughness)
{
    vec4 entry = read_table(n_dot_v, roughness, 0.0);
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

vec3 halfway_between(vec3 to_light, vec3 to_eye)
{
    vec3 sum = to_light + to_eye;
    return sum * inversesqrt(max(dot(sum, sum), 1e-12));
}

// How far the reflectance has gone from its head-on value to its edge-on one.
float schlick(float cosine)
{
    float grazing = 1.0 - clamp(cosine, 0.0, 1.0);
    return grazing * grazing * grazing * grazing * grazing;
}

// The lobe that the table integrates, with height-correlated Smith masking, times pi.
float ggx_lobe(vec3 normal, vec3 halfway, float n_dot_v, float n_dot_l, float alpha_squared)
{
    // The sine from a cross product keeps its precision at the peak of a narrow lobe.
    vec3 sine = cross(normal, halfway);
    float n_dot_h = dot(normal, halfway);
    float spread = max(dot(sine, sine) + alpha_squared * n_dot_h * n_dot_h, alpha_squared);
    float masking = n_dot_l * sqrt(mix(n_dot_v * n_dot_v, 1.0, alpha_squared)) +
                    n_dot_v * sqrt(mix(n_dot_l * n_dot_l, 1.0, alpha_squared));
    return 0.5 * alpha_squared / (spread * spread * masking);
}

// A mirror would show a light of no size in no pixel.
float alpha_for_lights(float roughness)
{
    return max(roughness * roughness, 0.002);
}

#endif
