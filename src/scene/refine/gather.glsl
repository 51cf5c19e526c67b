// Corrects the environment's filtered light by what the paths from nearby probes met. Where they
// met nothing the light stays as it is, so open surfaces have no noise.

#include "scene/refine/shared.h"

layout(binding = SCO_BINDING_PROBES) uniform usampler2D probes;
layout(binding = SCO_BINDING_PATHS) uniform usampler2D path_results;

vec4 unpack_result(uvec2 words)
{
    return vec4(unpackHalf2x16(words.x), unpackHalf2x16(words.y));
}

vec3 corrected(vec3 light, vec4 sum, float total)
{
    return (light * sum.a + sum.rgb / view.exposure) / total;
}

// `position` is in eye space. A surface with no probes, such as a blended one, keeps its light.
void gather_paths(vec3 position, vec3 normal, float roughness, inout vec3 glossy_light,
                  inout vec3 diffuse_light)
{
    // There are no derivatives here, as a masked neighbour may have been discarded.
    vec3 forward = towards_eye(position);
    mat4 rows = transpose(view.eye_to_clip);
    float per_pixel = 0.5 * SCO_PROBE_SPACING * textureSize(probes, 0).y * length(rows[1].xyz) /
                      dot(rows[3], vec4(position, 1.0));
    // A mirror takes only the nearest probes that face its way; a wide lobe shares further.
    float sharpness = 1.0 - smoothstep(0.05, 0.35, roughness);
    vec2 falloff = vec2(mix(0.15, 1.5, sharpness), 0.15);
    vec2 strictness = vec2(mix(4.0, 30.0, sharpness), 4.0);

    vec2 totals = vec2(1e-9);
    vec4 glossy = vec4(0, 0, 0, totals.x);
    vec4 diffuse = glossy;
    ivec2 middle = ivec2(gl_FragCoord.xy) / SCO_PROBE_SPACING;
    for (int i = 0; i < 9; i++) {
        ivec2 texel = clamp(middle + ivec2(i % 3, i / 3) - 1, ivec2(0), textureSize(probes, 0) - 1);
        uvec4 probe = texelFetch(probes, texel, 0);
        uvec4 result = texelFetch(path_results, texel, 0);
        vec3 offset = (uintBitsToFloat(probe.xyz) - position) * per_pixel;
        vec3 aside = cross(offset, forward);
        float above = dot(offset, normal);
        float turn =
            1.0 - dot(normal, normalize(from_octahedron(unpackUnorm2x16(probe.w) * 2.0 - 1.0)));
        vec2 weights =
            exp2(-dot(aside, aside) * falloff - turn * strictness - 0.25 * above * above);
        weights = probe.w != 0 ? weights : vec2(0.0);
        glossy += unpack_result(result.xy) * weights.x;
        diffuse += unpack_result(result.zw) * weights.y;
        totals += weights;
    }
    glossy_light = corrected(glossy_light, glossy, totals.x);
    diffuse_light = corrected(diffuse_light, diffuse, totals.y);
}
