#version 450

// A square from -0.5 to 0.5 in X and Y around a centre, as a strip.

layout(push_constant) uniform marker_block
{
    mat4 to_clip;
    vec4 center;
    vec4 color;
};

layout(location = 0) out vec4 v_color;

void main()
{
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) - 0.5;
    gl_Position = to_clip * vec4(center.xyz + vec3(corner, 0.0), 1.0);
    v_color = color;
}
