#version 450
// Mirrors each triangle from left to right.

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 0) in vec4 corner_value[];
layout(location = 1) in vec2 corner_uv[];
layout(location = 0) out vec4 value;
layout(location = 1) out vec2 uv;

void main()
{
    for (int i = 0; i < 3; i++) {
        gl_Position = gl_in[i].gl_Position * vec4(-1, 1, 1, 1);
        value = corner_value[i];
        uv = corner_uv[i];
        EmitVertex();
    }
}
