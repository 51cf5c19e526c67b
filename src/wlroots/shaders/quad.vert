#version 450

#include "shared.h"

layout(location = 0) out vec2 v_place;

void main()
{
    vec2 corner = vec2(gl_VertexIndex >> 1, gl_VertexIndex & 1);
    v_place = push.crop.xy + corner * push.crop.zw;
    gl_Position = vec4(mat2(push.axes) * corner + push.origin.xy, 0.0, 1.0);
}
