#version 450

// Morphs and then skins a mesh's vertices, into a buffer of the same layout.

#include "scene/animation/shared.h"
#include "scene/shaders/directions.glsl"
#include "scene/shaders/octahedron.glsl"

layout(local_size_x = SCO_DEFORM_GROUP) in;

layout(push_constant) uniform deform_block
{
    sco_deform_data deform;
};
layout(binding = SCO_DEFORM_BINDING_REST) readonly buffer rest_block
{
    uint rest[];
};
layout(binding = SCO_DEFORM_BINDING_CHANGES) readonly buffer change_block
{
    uint changes[];
};
layout(binding = SCO_DEFORM_BINDING_JOINTS) readonly buffer joint_block
{
    sco_joint_data joints[];
};
layout(binding = SCO_DEFORM_BINDING_TARGETS) readonly buffer target_block
{
    sco_target_data targets[];
};
layout(binding = SCO_DEFORM_BINDING_POSED) writeonly buffer posed_block
{
    uint posed[];
};

#define VECTOR_AT(words, at) uintBitsToFloat(uvec3(words[at], words[(at) + 1], words[(at) + 2]))

struct vertex {
    vec3 position;
    vec3 normal;
    vec3 tangent;
};

void morph(inout vertex v, uint index, sco_target_data target)
{
    uint place = index - target.first_vertex;
    if (place >= target.vertex_count)
        return;
    uint at = target.offset + place * 3 * bitCount(target.streams);
    if ((target.streams & SCO_MORPHS_POSITIONS) != 0) {
        v.position += target.weight * VECTOR_AT(changes, at);
        at += 3;
    }
    if ((target.streams & SCO_MORPHS_NORMALS) != 0) {
        v.normal += target.weight * VECTOR_AT(changes, at);
        at += 3;
    }
    if ((target.streams & SCO_MORPHS_TANGENTS) != 0)
        v.tangent += target.weight * VECTOR_AT(changes, at);
}

void skin(inout vertex v, uint index)
{
    uint at = index * SCO_INFLUENCE_WORDS;
    uvec4 which = uvec4(changes[at], changes[at] >> 16, changes[at + 1], changes[at + 1] >> 16);
    vec4 weights = vec4(unpackUnorm2x16(changes[at + 2]), unpackUnorm2x16(changes[at + 3]));
    weights /= dot(weights, vec4(1.0));

    mat3x4 rows = mat3x4(0.0);
    for (int i = 0; i < 4; i++) {
        sco_joint_data joint = joints[which[i] & 0xffff];
        rows += weights[i] * mat3x4(joint.rows[0], joint.rows[1], joint.rows[2]);
    }
    mat3 axes = transpose(mat3(rows));
    v.position = vec4(v.position, 1.0) * rows;
    v.normal = cofactors_of(axes) * v.normal;
    v.tangent = axes * v.tangent;
}

void deform_vertex(uint index)
{
    // A normal comes first among the attributes, and a tangent, which needs one, next.
    uint attributes = 3 * deform.vertex_count + index * deform.stride;
    uint turned = bitCount(deform.streams & (SCO_HAS_NORMALS | SCO_HAS_TANGENTS));
    vec2 normal = turned > 0 ? unpackSnorm2x16(rest[attributes]) : vec2(0.0);
    vec4 tangent = turned > 1 ? unpackSnorm4x8(rest[attributes + 1]) : vec4(0.0);
    vertex v = vertex(VECTOR_AT(rest, 3 * index), unit_or_zero(from_octahedron(normal)),
                      unit_or_zero(tangent.xyz));

    for (uint i = 0; i < deform.target_count; i++)
        morph(v, index, targets[i]);
    if (deform.is_skinned != 0)
        skin(v, index);

    for (uint i = 0; i < 3; i++)
        posed[3 * index + i] = floatBitsToUint(v.position[i] + deform.shift[i]);
    if (turned > 0) {
        bool has_direction = dot(v.normal, v.normal) > 0.0;
        posed[attributes] =
            has_direction ? packSnorm2x16(to_octahedron(v.normal) * 2.0 - 1.0) : rest[attributes];
    }
    if (turned > 1) {
        vec3 size = abs(v.tangent);
        float largest = max(max(size.x, size.y), max(size.z, 1e-30));
        posed[attributes + 1] = packSnorm4x8(vec4(v.tangent / largest, tangent.w));
    }
    for (uint i = turned; i < deform.stride; i++)
        posed[attributes + i] = rest[attributes + i];
}

void main()
{
    // A mesh may have more vertices than one dispatch has threads.
    uint threads = gl_NumWorkGroups.x * SCO_DEFORM_GROUP;
    for (uint index = gl_GlobalInvocationID.x; index < deform.vertex_count; index += threads)
        deform_vertex(index);
}
