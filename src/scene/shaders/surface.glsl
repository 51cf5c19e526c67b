// What the lighting needs to know of a point, wherever that comes from.
#ifndef SCO_SURFACE_GLSL
#define SCO_SURFACE_GLSL

struct surface {
    vec3 base_color;
    float alpha;
    vec3 normal; // of unit length, on the side that is seen
    float metallic;
    float roughness;
    float occlusion;
    vec3 emissive;
};

vec3 unit_or(vec3 vector, vec3 fallback)
{
    float square = dot(vector, vector);
    return square > 1e-36 ? vector * inversesqrt(square) : fallback;
}

// A curved pixel holds a spread of normals. Counting that as roughness filters its reflections,
// which multisampling does not. A GGX lobe is about as wide as the spread at alpha = spread / 2.
float spread_roughness(float roughness, vec3 turn_x, vec3 turn_y)
{
    float spread = min(0.125 * (dot(turn_x, turn_x) + dot(turn_y, turn_y)), 0.1);
    float alpha = roughness * roughness;
    return sqrt(sqrt(min(alpha * alpha + spread, 1.0)));
}

#endif
