#version 450

// Notes where a path starts, and what kind of surface is there.

#define VARYING in
#include "scene/shaders/material.glsl"
#include "scene/shaders/octahedron.glsl"
#include "scene/shaders/view.glsl"

layout(location = 0) out uvec4 probe;  // the position in eye space, and the normal
layout(location = 1) out vec4 details; // the triangle's normal, roughness, and how much is diffuse

void main()
{
    vec3 to_eye = towards_eye(v_position);
    surface point = read_surface(to_eye);
    vec3 facet = unit_or(cross(dFdy(v_position), dFdx(v_position)) * 1e12, to_eye);
    if (HAS(SCO_IS_MASKED) && point.alpha < material.alpha_cutoff)
        discard;
    probe = uvec4(floatBitsToUint(v_position), packUnorm2x16(to_octahedron(point.normal)));
    details = vec4(to_octahedron(faceforward(facet, -to_eye, facet)), point.roughness,
                   1.0 - point.metallic * (1.0 - point.roughness * point.roughness));
}
