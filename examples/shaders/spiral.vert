#version 450

// A ribbon that winds around the Y axis, as a strip.

layout(push_constant) uniform camera_block
{
    mat4 world_to_clip;
};

layout(location = 0) out vec3 color;

void main()
{
    float along = (gl_VertexIndex / 2) / 200.0;
    float angle = along * 6.0 * 3.14159265;
    float height = along * 2.0 - 1.0 + (gl_VertexIndex % 2) * 0.05;
    gl_Position = world_to_clip * vec4(1.5 * sin(angle), height, 1.5 * cos(angle), 1.0);
    color = vec3(8.0, 2.0, 0.0);
}
