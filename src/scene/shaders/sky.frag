#version 450

#include "environment.glsl"
#include "view.glsl"

layout(location = 0) in vec2 v_clip;
layout(location = 0) out vec4 result;

void main()
{
    vec3 direction = view.forward.xyz + view.right.xyz * v_clip.x + view.down.xyz * v_clip.y;
    result = vec4(expose(read_level(to_octahedron(direction), 0.0)), 1.0);
}
