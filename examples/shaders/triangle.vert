#version 450
// A triangle with a red, a green and a blue corner.

layout(location = 0) out vec3 color;

const vec2 corners[3] = {vec2(0, -0.75), vec2(-0.75, 0.75), vec2(0.75, 0.75)};

void main()
{
    color = mat3(1)[gl_VertexIndex];
    gl_Position = vec4(corners[gl_VertexIndex], 0, 1);
}
