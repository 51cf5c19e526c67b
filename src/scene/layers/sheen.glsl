// KHR_materials_sheen: fibres that stand on the surface, and catch the light at its outline.

#include "sheen_lobe.h"

struct sheen {
    vec3 color;
    float roughness;
    float albedo; // if it were white
    vec3 gathers; // the mean direction of its light: towards the eye, to either side, and up
};

sheen read_sheen(float n_dot_v)
{
    float roughness = material.layers.sheen_roughness * LAYER_MAP(SCO_LAYER_SHEEN_ROUGHNESS).a;
    roughness = max(roughness, SCO_LEAST_SHEEN_ROUGHNESS);
    vec4 entry = read_table(n_dot_v, roughness, 1.0);
    return sheen(material.layers.sheen_color * LAYER_MAP(SCO_LAYER_SHEEN_COLOR).rgb, roughness,
                 entry.x, vec3(entry.y * 2.0 - 1.0, entry.w, entry.z));
}

// The lobe is a band along the horizon, which no one level of the environment is like. Four wide
// taps have its mean and its spread.
vec3 sheen_environment(sheen fuzz, sight seen, vec3 to_eye)
{
    const float level = round(0.6 * SCO_ENV_ROUGHEST);
    vec3 aside = unit_or(cross(seen.normal, to_eye), vec3(0.0));
    vec3 ahead = cross(aside, seen.normal);
    vec3 middle = ahead * fuzz.gathers.x + seen.normal * max(fuzz.gathers.z, 1e-3);
    ahead *= sqrt(max(1.0 - dot(fuzz.gathers, fuzz.gathers), 0.0));
    aside *= fuzz.gathers.y;
    return 0.25 * (read_level(to_octahedron(middle + ahead + aside), level) +
                   read_level(to_octahedron(middle + ahead - aside), level) +
                   read_level(to_octahedron(middle - ahead + aside), level) +
                   read_level(to_octahedron(middle - ahead - aside), level));
}
