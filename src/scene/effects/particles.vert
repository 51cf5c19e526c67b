#version 450

// Two triangles for each particle, oldest first.

#include "scene/shaders/view.glsl"
#include "shared.h"

layout(binding = 1) readonly buffer particle_block
{
    sco_particle_data particles[];
};

layout(push_constant) uniform look_block
{
    sco_particle_look look;
};

layout(location = 0) out vec2 v_offset; // from the middle, in radii
layout(location = 1) flat out vec4 v_color;

void main()
{
    vec4 place = particles[(look.oldest_slot + gl_VertexIndex / 6) % look.slots].place;
    int corner = gl_VertexIndex % 6;
    corner -= corner < 3 ? 0 : 2;
    v_offset = vec2(corner & 1, corner >> 1) * 2.0 - 1.0;
    vec4 color = mix(look.colors[0], look.colors[1], place.w);
    v_color = vec4(expose(color.rgb), 1.0) * color.a;

    vec2 reach = v_offset * mix(look.sizes.x, look.sizes.y, place.w) / 2.0;
    vec3 point =
        place.xyz + normalize(view.right.xyz) * reach.x + normalize(view.down.xyz) * reach.y;
    gl_Position = view.eye_to_clip * vec4(look.origin.xyz + point * view.eye_scale, 1.0);
    if (!(place.w < 1.0))
        gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
