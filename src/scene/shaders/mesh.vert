#version 450

#define VARYING out
#include "directions.glsl"
#include "octahedron.glsl"
#include "place.glsl"
#include "variant.glsl"

layout(location = SCO_LOCATION_NORMAL) in vec2 normal;
layout(location = SCO_LOCATION_TANGENT) in vec4 tangent;
layout(location = SCO_LOCATION_UV0) in vec2 uv0;
layout(location = SCO_LOCATION_UV1) in vec2 uv1;
layout(location = SCO_LOCATION_COLOR) in vec4 color;

void main()
{
    sco_instance_data instance = read_instance();
    v_position = place_vertex(instance);
    v_inner_position = v_position;

    mat3 axes = mat3(to_world_of(instance)) * abs(instance.rest.w);
    float handedness = sign(instance.rest.w);
    if (HAS(SCO_HAS_NORMALS))
        v_normal.xyz = unit_or_zero(cofactors_of(axes) * from_octahedron(normal)) * handedness;
    if (HAS(SCO_HAS_VOLUME))
        v_normal.w =
            (length(axes[0]) + length(axes[1]) + length(axes[2])) / abs(3.0 * instance.rest.w);
    if (HAS(SCO_HAS_TANGENTS))
        v_tangent = vec4(unit_or_zero(axes * tangent.xyz), tangent.w * handedness);
    if (HAS(SCO_HAS_UV0))
        v_uvs.xy = uv0;
    if (HAS(SCO_HAS_UV1))
        v_uvs.zw = uv1;
    if (HAS(SCO_HAS_COLORS))
        v_color = color;
}
