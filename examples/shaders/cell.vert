#version 450
// One cell of a square grid, as a strip of four vertices.

layout(push_constant) uniform Cell
{
    vec2 place; // its column and row
    float side; // cells along the grid's side
};

layout(location = 0) out vec3 color;

void main()
{
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 0.75;
    color = vec3(place / side, 0.25);
    gl_Position = vec4((place + corner) / side * 2 - 1, 0, 1);
}
