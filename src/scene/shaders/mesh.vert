#version 450

#define VARYING out
#include "variant.glsl"
#include "view.glsl"

layout(location = SCO_LOCATION_POSITION) in vec3 position;
layout(location = SCO_LOCATION_NORMAL) in vec2 normal;
layout(location = SCO_LOCATION_TANGENT) in vec4 tangent;
layout(location = SCO_LOCATION_UV0) in vec2 uv0;
layout(location = SCO_LOCATION_UV1) in vec2 uv1;
layout(location = SCO_LOCATION_COLOR) in vec4 color;
layout(location = SCO_LOCATION_INSTANCE) in mat4 instance_words;

vec3 from_octahedron(vec2 point)
{
    vec3 direction = vec3(point.x, 1.0 - abs(point.x) - abs(point.y), point.y);
    float fold = max(-direction.y, 0.0);
    direction.xz += mix(vec2(-fold), vec2(fold), lessThan(point, vec2(0.0)));
    return direction;
}

vec3 unit_or_zero(vec3 vector)
{
    return vector * inversesqrt(max(dot(vector, vector), 1e-30));
}

void main()
{
    sco_instance_data instance = sco_instance_data(
        vec4[](instance_words[0], instance_words[1], instance_words[2]), instance_words[3]);
    mat4x3 to_world = transpose(mat3x4(instance.rows[0], instance.rows[1], instance.rows[2]));

    // The large parts cancel exactly, but only if the compiler keeps this order.
    precise vec3 origin =
        (to_world[3] - view.eye_high.xyz) + (instance.rest.xyz - view.eye_low.xyz);
    v_position = (mat3(to_world) * position + origin) * view.eye_scale;
    gl_Position = view.eye_to_clip * vec4(v_position, 1.0);
    gl_PointSize = 1.0;

    mat3 axes = mat3(to_world) * abs(instance.rest.w);
    float handedness = sign(instance.rest.w);
    if (HAS(SCO_HAS_NORMALS)) {
        // The cofactors turn normals as the inverse transpose does, and exist for a flat scale.
        mat3 cofactors =
            mat3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1]));
        v_normal = unit_or_zero(cofactors * from_octahedron(normal)) * handedness;
    }
    if (HAS(SCO_HAS_TANGENTS))
        v_tangent = vec4(unit_or_zero(axes * tangent.xyz), tangent.w * handedness);
    if (HAS(SCO_HAS_UV0))
        v_uvs.xy = uv0;
    if (HAS(SCO_HAS_UV1))
        v_uvs.zw = uv1;
    if (HAS(SCO_HAS_COLORS))
        v_color = color;
}
