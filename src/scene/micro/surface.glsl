// The surface at one sample of a micro-triangle. It stands in for mesh.vert and material.glsl.

#include "scene/shaders/directions.glsl"
#include "scene/shaders/octahedron.glsl"
#include "scene/shaders/surface.glsl"
#include "scene/shaders/view.glsl"
#include "triangle.glsl"

layout(constant_id = SCO_CONSTANT_FEATURES) const uint FEATURES = 0;
#define HAS(bits) ((FEATURES & (bits)) != 0)

layout(binding = SCO_BINDING_MATERIAL) uniform material_block
{
    sco_material_data material;
};
layout(binding = SCO_BINDING_MAPS + SCO_MAP_BASE_COLOR) uniform sampler2D base_color_map;

// The weights of a triangle's corners, and what a step of one pixel adds to them.
struct spot {
    uvec3 corners;
    vec3 weights;
    vec3 step_x;
    vec3 step_y;
};

// `sides` are the first corner and the edges from it, as `to_pixels` gives them.
vec3 weights_at(mat3x4 sides, vec2 pixel)
{
    vec2 corner = sides[0].xy - pixel * sides[0].w;
    vec2 one = sides[1].xy - pixel * sides[1].w;
    vec2 other = sides[2].xy - pixel * sides[2].w;
    float area = determinant(mat2(one, other));
    vec2 shares = vec2(determinant(mat2(other, corner)), determinant(mat2(corner, one))) / area;
    shares = abs(area) > 0.0 ? clamp(shares, -1e6, 1e6) : vec2(0.0);
    return vec3(1.0 - shares.x - shares.y, shares);
}

spot find_spot(uvec3 corners, mat3 points, vec2 pixel)
{
    mat3x4 sides = micro.to_pixels * mat3x4(vec4(points[0], 1.0), vec4(points[1] - points[0], 0.0),
                                            vec4(points[2] - points[0], 0.0));
    vec3 weights = weights_at(sides, pixel);
    // The rasteriser rounded the corners, so the sample may lie just outside.
    vec3 inside = max(weights, 0.0);
    return spot(corners, inside / (inside.x + inside.y + inside.z),
                weights_at(sides, pixel + vec2(1.0, 0.0)) - weights,
                weights_at(sides, pixel + vec2(0.0, 1.0)) - weights);
}

uint attribute_word(uint first, uint vertex)
{
    return vertex_words[first + vertex * micro.stride];
}

vec4 read_base_color(spot at)
{
    mat3x2 uvs = mat3x2(0.0);
    mat3x4 colors;
    for (int i = 0; i < 3; i++) {
        uint vertex = at.corners[i];
        if (HAS(SCO_HAS_UV0))
            uvs[i] = uintBitsToFloat(
                uvec2(attribute_word(micro.uvs, vertex), attribute_word(micro.uvs + 1, vertex)));
        if (HAS(SCO_HAS_COLORS))
            colors[i] = vec4(unpackUnorm2x16(attribute_word(micro.colors, vertex)),
                             unpackUnorm2x16(attribute_word(micro.colors + 1, vertex)));
    }
    vec4 color = material.base_color;
    if (HAS(SCO_HAS_MAP(SCO_MAP_BASE_COLOR)))
        color *= textureGrad(base_color_map, uvs * at.weights, uvs * at.step_x, uvs * at.step_y);
    if (HAS(SCO_HAS_COLORS))
        color *= colors * at.weights;
    return color;
}

vec3 normal_of(uint vertex)
{
    vec3 normal = from_octahedron(unpackSnorm2x16(attribute_word(micro.normals, vertex)));
    return unit_or_zero(cofactors_of(mat3(micro.axes)) * normal) * micro.handedness;
}

// `position` is in eye space.
surface read_surface(uint triangle, vec2 pixel, out vec3 position)
{
    uvec3 corners = corners_of(triangle);
    mat3 points = mat3(position_of(corners.x), position_of(corners.y), position_of(corners.z));
    spot at = find_spot(corners, points, pixel);
    position = (micro.to_eye * vec4(points * at.weights, 1.0)).xyz;
    vec3 to_eye = towards_eye(position);

    // Edges are tiny in eye space: the factor keeps the cross product's square in range.
    vec3 face = cross(mat3(micro.to_eye) * (points[1] - points[0]),
                      mat3(micro.to_eye) * (points[2] - points[0]));
    face = unit_or(face * 1e12 * micro.handedness, to_eye);
    float side = dot(face, to_eye) < 0.0 ? -1.0 : 1.0;
    vec3 normal = face * side;
    float roughness = material.roughness;
    if (HAS(SCO_HAS_NORMALS)) {
        mat3 normals = mat3(normal_of(corners.x), normal_of(corners.y), normal_of(corners.z));
        normal = unit_or(normals * at.weights, face);
        roughness =
            spread_roughness(roughness, unit_or(normals * (at.weights + at.step_x), face) - normal,
                             unit_or(normals * (at.weights + at.step_y), face) - normal);
        normal *= micro.double_sided != 0 ? side : 1.0;
    }
    return surface(read_base_color(at).rgb, 1.0, normal, material.metallic, roughness, 1.0,
                   material.emissive.rgb);
}
