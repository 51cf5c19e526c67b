// From a mesh's varyings and its material to a surface. It knows nothing of light.
#ifndef SCO_MATERIAL_GLSL
#define SCO_MATERIAL_GLSL

#include "surface.glsl"
#include "variant.glsl"

layout(binding = SCO_BINDING_MATERIAL) uniform material_block
{
    sco_material_data material;
};

#ifdef BINDLESS
#extension GL_EXT_nonuniform_qualifier : require
layout(set = 1, binding = 0) uniform sampler2D textures[];
#define TABLE_MAP(map) textures[material.table[(map) / 4][(map) % 4]]
#define base_color_map TABLE_MAP(SCO_MAP_BASE_COLOR)
#define metal_rough_map TABLE_MAP(SCO_MAP_METALLIC_ROUGHNESS)
#define normal_map TABLE_MAP(SCO_MAP_NORMAL)
#define occlusion_map TABLE_MAP(SCO_MAP_OCCLUSION)
#define emissive_map TABLE_MAP(SCO_MAP_EMISSIVE)
#else
layout(binding = SCO_BINDING_MAPS + SCO_MAP_BASE_COLOR) uniform sampler2D base_color_map;
layout(binding = SCO_BINDING_MAPS + SCO_MAP_METALLIC_ROUGHNESS) uniform sampler2D metal_rough_map;
layout(binding = SCO_BINDING_MAPS + SCO_MAP_NORMAL) uniform sampler2D normal_map;
layout(binding = SCO_BINDING_MAPS + SCO_MAP_OCCLUSION) uniform sampler2D occlusion_map;
layout(binding = SCO_BINDING_MAPS + SCO_MAP_EMISSIVE) uniform sampler2D emissive_map;
#endif

#define HAS_MAP(map) HAS(SCO_HAS_MAP(map))

vec2 uv_of(uint map)
{
    vec2 first = HAS(SCO_HAS_UV0) ? v_uvs.xy : vec2(0.0);
    vec2 second = HAS(SCO_HAS_UV1) ? v_uvs.zw : vec2(0.0);
    vec3 uv = vec3((material.uv1_maps & SCO_HAS_MAP(map)) != 0 ? second : first, 1.0);
    if (!HAS(SCO_HAS_UV_TRANSFORMS))
        return uv.xy;
    return vec2(dot(material.uv_rows[2 * map].xyz, uv), dot(material.uv_rows[2 * map + 1].xyz, uv));
}

// The normal of the front face.
vec3 mesh_normal(vec3 to_eye, float side)
{
    if (HAS(SCO_HAS_NORMALS))
        return unit_or(v_normal.xyz, to_eye * side);
    // A pixel's step is tiny in eye space: the factor keeps the cross product's square in range.
    return unit_or(cross(dFdy(v_position), dFdx(v_position)) * 1e12, to_eye) * side;
}

// The directions in which u grows and v falls, made orthonormal, and the normal.
mat3 tangent_frame(vec3 normal, vec2 uv)
{
    if (HAS(SCO_HAS_TANGENTS)) {
        vec3 tangent = unit_or(v_tangent.xyz - normal * dot(normal, v_tangent.xyz), vec3(0.0));
        return mat3(tangent, cross(normal, tangent) * sign(v_tangent.w), normal);
    }
    vec3 step_x = dFdx(v_position);
    vec3 step_y = dFdy(v_position);
    vec2 uv_x = dFdx(uv);
    vec2 uv_y = dFdy(uv);
    float winding = sign(uv_x.x * uv_y.y - uv_x.y * uv_y.x);
    vec3 along_u = (step_x * uv_y.y - step_y * uv_x.y) * winding;
    vec3 against_v = (step_x * uv_y.x - step_y * uv_x.x) * winding;

    vec3 tangent = unit_or(along_u - normal * dot(normal, along_u), vec3(0.0));
    vec3 bitangent = cross(normal, tangent);
    return mat3(tangent, bitangent * sign(dot(bitangent, against_v)), normal);
}

vec3 mapped_normal(vec3 normal)
{
    vec2 uv = uv_of(SCO_MAP_NORMAL);
    vec3 bump = texture(normal_map, uv).xyz * 2.0 - 1.0;
    bump.xy *= material.normal_scale;
    return unit_or(tangent_frame(normal, uv) * bump, normal);
}

float filtered_roughness(float roughness, vec3 normal)
{
    return spread_roughness(roughness, dFdx(normal), dFdy(normal));
}

vec4 read_base_color()
{
    vec4 color = material.base_color;
    if (HAS_MAP(SCO_MAP_BASE_COLOR))
        color *= texture(base_color_map, uv_of(SCO_MAP_BASE_COLOR));
    // At a multisampled edge the varying is extrapolated, and may leave its range.
    if (HAS(SCO_HAS_COLORS))
        color *= clamp(v_color, 0.0, 1.0);
    return color;
}

surface read_surface(vec3 to_eye)
{
    vec4 color = read_base_color();

    vec3 channels = vec3(1.0); // occlusion, roughness, metalness
    if (HAS_MAP(SCO_MAP_METALLIC_ROUGHNESS)) {
        vec3 texel = texture(metal_rough_map, uv_of(SCO_MAP_METALLIC_ROUGHNESS)).rgb;
        channels = vec3(HAS(SCO_HAS_PACKED_OCCLUSION) ? texel.r : 1.0, texel.gb);
    }
    if (HAS_MAP(SCO_MAP_OCCLUSION))
        channels.r = texture(occlusion_map, uv_of(SCO_MAP_OCCLUSION)).r;

    vec3 emissive = material.emissive.rgb;
    if (HAS_MAP(SCO_MAP_EMISSIVE))
        emissive *= texture(emissive_map, uv_of(SCO_MAP_EMISSIVE)).rgb;

    float side = gl_FrontFacing ? 1.0 : -1.0;
    vec3 normal = mesh_normal(to_eye, side);
    float roughness = material.roughness * channels.g;
    if (HAS(SCO_HAS_NORMALS))
        roughness = filtered_roughness(roughness, normal);
    if (HAS_MAP(SCO_MAP_NORMAL))
        normal = mapped_normal(normal);

    return surface(color.rgb, color.a, normal * side, material.metallic * channels.b, roughness,
                   mix(1.0, channels.r, material.occlusion_strength), emissive);
}

#endif
