#version 450
// Passes a patch of four corners on, to be cut in four.

layout(vertices = 4) out;
layout(location = 0) in vec4 value[];
layout(location = 1) in vec2 uv[];
layout(location = 0) out vec4 patch_value[];

void main()
{
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    patch_value[gl_InvocationID] = value[gl_InvocationID] * step(-1, uv[0].x);
    gl_TessLevelOuter = float[](2, 2, 2, 2);
    gl_TessLevelInner = float[](2, 2);
}
