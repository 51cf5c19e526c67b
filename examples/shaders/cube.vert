#version 450
// Each instance is one face of a cube, as a strip of four vertices.

layout(push_constant) uniform View
{
    float yaw;
    float pitch;
    float aspect;
};

layout(location = 0) in vec3 right;
layout(location = 1) in vec3 up;
layout(location = 0) out vec2 uv;
layout(location = 1) out vec3 tint;

const float DISTANCE = 5;
const float FOCAL_LENGTH = 2;
const float NEAR = 0.1;

mat2 turn(float angle)
{
    return mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
}

void main()
{
    vec3 normal = cross(right, up);
    uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    tint = normal * 0.45 + 0.55;

    vec3 position = normal + right * (uv.x * 2 - 1) - up * (uv.y * 2 - 1);
    position.zx = turn(yaw) * position.zx;
    position.yz = turn(pitch) * position.yz;
    // Depth is reversed: 1 at the near plane, and 0 infinitely far away.
    gl_Position = vec4(position.xy * FOCAL_LENGTH / vec2(aspect, -1), NEAR, DISTANCE - position.z);
}
