#version 450
// Fills only the patch's left half.

layout(quads) in;
layout(location = 0) in vec4 patch_value[];
layout(location = 0) out vec4 value;
layout(location = 1) out vec2 uv;

void main()
{
    uv = gl_TessCoord.xy * vec2(0.5, 1);
    value = patch_value[0];
    gl_Position = mix(gl_in[0].gl_Position, gl_in[3].gl_Position, vec4(uv, 0, 0));
}
