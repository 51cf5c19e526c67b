#version 450

// Lines along X, then as many along Z, then the Y axis.

#include "view.glsl"

layout(push_constant) uniform grid_block
{
    sco_grid_data grid;
};

layout(location = 0) out vec2 v_offset; // from the middle, as a part of the reach
layout(location = 1) flat out vec4 v_color;

void main()
{
    int reach = int(grid.reach);
    int line = gl_VertexIndex >> 1;
    int axis = line / (2 * reach + 1);
    float end = float(gl_VertexIndex & 1);
    float across = float(line % (2 * reach + 1) - reach);
    vec2 cell = vec2((end * 2.0 - 1.0) * grid.reach, across);
    cell = axis == 0 ? cell : cell.yx;

    float from_origin = across - (axis == 0 ? grid.origin.y : grid.origin.x);
    v_color = vec4(vec3(0.35), mod(from_origin, 10.0) == 0.0 ? 0.7 : 0.3);
    if (from_origin == 0.0)
        v_color = axis == 0 ? vec4(0.8, 0.05, 0.05, 1.0) : vec4(0.05, 0.15, 0.8, 1.0);
    if (axis == 2) {
        cell = grid.origin;
        v_color = vec4(0.05, 0.6, 0.05, 1.0);
    }
    v_offset = cell / grid.reach;
    vec3 steps = vec3(cell.x, axis == 2 ? end * grid.height : 0.0, cell.y);
    gl_Position = view.eye_to_clip * vec4(grid.middle.xyz + steps * grid.middle.w, 1.0);
}
