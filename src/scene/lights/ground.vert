#version 450

#include "ground.glsl"
#include "scene/shaders/view.glsl"

layout(location = 0) out vec2 v_place; // from the middle, in the ground's units

void main()
{
    vec2 corner = vec2(gl_VertexIndex >> 1, gl_VertexIndex & 1) * 2.0 - 1.0;
    v_place = corner * (ground.footprint + ground.reach);
    vec3 position = ground.middle.xyz + vec3(v_place.x, 0.0, v_place.y) * ground.middle.w;
    gl_Position = view.eye_to_clip * vec4(position, 1.0);
}
