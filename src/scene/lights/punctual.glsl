// Sums the lights that reach a point. The file that includes this first defines a struct
// `receiver` with a `position` and a `normal`, and what one light does to it:
//
//     vec3 receive(receiver point, vec3 to_light, vec3 lux, float unshadowed)
#ifndef SCO_PUNCTUAL_GLSL
#define SCO_PUNCTUAL_GLSL

#include "clusters.glsl"
#include "shadows.glsl"

layout(constant_id = SCO_CONSTANT_LIGHTING) const uint LIGHTING = 0;

#define HAS_RUN(run) ((LIGHTING & (1u << (run))) != 0)

layout(binding = SCO_BINDING_CLUSTERS) readonly buffer cluster_block
{
    uint clusters[];
};

vec3 directional_light(receiver point, uint index, bool casts)
{
    sco_light_data light = lights[index];
    vec3 to_light = -light.direction.xyz;
    if (dot(to_light, point.normal) <= 0.0)
        return vec3(0.0);
    return receive(point, to_light, light.color.rgb,
                   casts ? directional_shadow(light, point.position, point.normal) : 1.0);
}

vec3 local_light(receiver point, uint index, bool casts)
{
    vec4 place = lights[index].position;
    vec3 offset = (place.xyz - point.position) * place.w; // in ranges
    float square = max(dot(offset, offset), 1e-16);
    if (square >= 1.0 || dot(offset, point.normal) <= 0.0)
        return vec3(0.0);

    sco_light_data light = lights[index];
    vec3 to_light = offset * inversesqrt(square);
    float cone =
        clamp(light.direction.w - dot(light.direction.xyz, to_light) * light.color.w, 0.0, 1.0);
    float falloff = (1.0 - square * square) / square;
    return receive(point, to_light, light.color.rgb * (cone * cone * falloff),
                   casts ? local_shadow(light, point.position, point.normal) : 1.0);
}

vec3 clustered_lights(receiver point, uint first)
{
    vec4 clip = view.eye_to_clip * vec4(point.position, 1.0);
    uint cluster =
        cluster_at(tile_at(clip.xy / clip.w), slice_at(dot(point.position, view.forward.xyz)));
    vec3 sum = vec3(0.0);
    for (uint i = 0; i < lighting.summary_words; i++) {
        // One flat loop, so that neighbours whose lights lie in different words stay in step.
        uint words = clusters[cluster + i];
        uint word = 0;
        for (uint bits = 0; (words | bits) != 0; bits &= bits - 1) {
            if (bits == 0) {
                word = 32 * i + findLSB(words);
                words &= words - 1;
                bits = clusters[cluster + lighting.summary_words + word];
            }
            sum += local_light(point, first + 32 * word + findLSB(bits), false);
        }
    }
    return sum;
}

vec3 punctual_lights(receiver point)
{
    uvec4 ends = lighting.run_ends;
    vec3 sum = vec3(0.0);
    if (HAS_RUN(SCO_RUN_SHADOWED_DIRECTIONAL)) {
        for (uint i = 0; i < ends.x; i++)
            sum += directional_light(point, i, true);
    }
    if (HAS_RUN(SCO_RUN_DIRECTIONAL)) {
        for (uint i = ends.x; i < ends.y; i++)
            sum += directional_light(point, i, false);
    }
    if (HAS_RUN(SCO_RUN_SHADOWED_LOCAL)) {
        for (uint i = ends.y; i < ends.z; i++)
            sum += local_light(point, i, true);
    }
    if ((LIGHTING & SCO_LIGHTING_CLUSTERS) != 0) {
        sum += clustered_lights(point, ends.z);
    } else if (HAS_RUN(SCO_RUN_LOCAL)) {
        for (uint i = ends.z; i < ends.w; i++)
            sum += local_light(point, i, false);
    }
    return sum;
}

#endif
