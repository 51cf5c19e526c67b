// Reading the environment's atlas, which shared.h describes.
#ifndef SCO_ENVIRONMENT_GLSL
#define SCO_ENVIRONMENT_GLSL

#include "octahedron.glsl"
#include "view.glsl"

layout(binding = SCO_BINDING_ENVIRONMENT) uniform sampler2D environment;

#if SCO_ENV_FIRST_SIZE != 4 * SCO_ENV_LEAST_SIZE
#error read_level counts on two halvings
#endif

vec3 read_level(vec2 point, float level)
{
    float halved = min(level - 1.0, 2.0);
    float size = max(SCO_ENV_FIRST_SIZE * (1.0 - 0.5 * halved), SCO_ENV_LEAST_SIZE);
    vec2 corner = vec2(2.0 * (SCO_ENV_FIRST_SIZE - size) + (level - 1.0 - halved) * size, 0.0);
    if (level == 0.0) {
        size = view.sharp_size;
        corner = vec2(0.0, SCO_ENV_FIRST_SIZE);
    }
    // The small inset keeps rounding from giving the next map's texels any weight.
    vec2 texel = corner + 0.51 + point * (size - 1.02);
    return textureLod(environment, texel * view.atlas_texel, 0.0).rgb;
}

// The mean radiance over a GGX lobe. The direction need not be of unit length.
vec3 environment_radiance(vec3 direction, float roughness)
{
    vec2 point = to_octahedron(direction);
    float level = roughness * SCO_ENV_ROUGHEST;
    float lower = min(floor(level), SCO_ENV_ROUGHEST - 1.0);
    // A lobe's width goes with the square of its roughness.
    float part = (level * level - lower * lower) / (2.0 * lower + 1.0);
    return mix(read_level(point, lower), read_level(point, lower + 1.0), part);
}

// The exposed background at a place in the picture, from -1 to 1.
vec3 sky_at(vec2 clip)
{
    vec3 direction = view.forward.xyz + view.right.xyz * clip.x + view.down.xyz * clip.y;
    return expose(read_level(to_octahedron(direction), 0.0));
}

// The irradiance over pi: what a white matte surface gives back.
vec3 environment_diffuse(vec3 normal)
{
    return read_level(to_octahedron(normal), SCO_ENV_IRRADIANCE);
}

#endif
