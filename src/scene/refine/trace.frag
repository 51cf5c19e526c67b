#version 450

// Follows a glossy and a diffuse path from each probe.

#include "scene/shaders/environment.glsl"

#include "paths.glsl"

layout(binding = SCO_BINDING_PROBES) uniform usampler2D probes;
layout(binding = SCO_BINDING_DETAILS) uniform sampler2D all_details;

// Each lobe's result as four halves, with its light exposed.
layout(location = 0) out uvec4 result;

const int GLOSSY_RAYS = 2; // the most in a path, where that lobe is not the main one
const int MOST_RAYS = 4;

uvec2 pack_result(vec4 value)
{
    value.rgb = expose(value.rgb);
    return uvec2(packHalf2x16(value.xy), packHalf2x16(value.zw));
}

void main()
{
    uvec4 probe = texelFetch(probes, ivec2(gl_FragCoord.xy), 0);
    vec4 details = texelFetch(all_details, ivec2(gl_FragCoord.xy), 0);
    vec3 position = uintBitsToFloat(probe.xyz);
    vec3 to_eye = towards_eye(position);
    vec3 normal = normalize(from_octahedron(unpackUnorm2x16(probe.w) * 2.0 - 1.0));
    vec3 facet = normalize(from_octahedron(details.xy * 2.0 - 1.0));
    // Rounding grows with the distance from the eye.
    vec3 place = position * tracing.scale + tracing.eye + facet * (4e-6 * tracing.scale);

    // One path serves both lobes of a polished metal, and of a surface that is nearly matt.
    bool has_diffuse = details.w > 0.25;
    bool has_glossy = !has_diffuse || details.z < 0.7;
    vec4 glossy = vec4(0.0);
    vec4 last = vec4(0.0);
    int end = probe.w == 0 || gl_HelperInvocation ? 0 : has_diffuse ? 2 : 1;
    for (int i = has_glossy ? 0 : 1; i < end; i++) {
        vec3 light = i == 0 ? environment_radiance(reflect(-to_eye, normal), details.z)
                            : environment_diffuse(normal);
        path_point start =
            path_point(place, facet, normal, to_eye, i == 0 ? details.z : -1.0, light);
        last = follow_path(start, i == 0 && has_diffuse ? GLOSSY_RAYS : MOST_RAYS, i * MOST_RAYS);
        glossy = i == 0 || !has_glossy ? last : glossy;
    }
    result = uvec4(pack_result(glossy), pack_result(last));
}
