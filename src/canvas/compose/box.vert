#version 450

layout(push_constant) uniform push_block
{
    vec2 pixel;
};

layout(location = 0) in vec4 box;

void main()
{
    vec2 corner = mix(box.xy, box.zw, bvec2(gl_VertexIndex >> 1, gl_VertexIndex & 1));
    gl_Position = vec4(corner * pixel - 1.0, 0.0, 1.0);
}
