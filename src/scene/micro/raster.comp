#version 450

// Rasterises triangles by rows of samples. With no 64-bit atomics, it takes one go to find each
// sample's nearest depth and another to find the triangle that has it.

#include "triangle.glsl"

layout(local_size_x = SCO_MICRO_GROUP) in;

layout(push_constant) uniform step_block
{
    uint step_bits;
};
// The depths again, or the owners.
layout(binding = SCO_BINDING_MICRO_OWNERS) buffer result_block
{
    uint results[];
};
layout(binding = SCO_BINDING_MICRO_LARGE) buffer large_block
{
    uint large_dispatch[3];
    uint large_count;
    uint large_triangles[];
};

// Of samples and rows together. A triangle with more gets work groups of its own, which also keeps
// every loop under the 65,535 rounds after which lavapipe leaves it.
const float MOST_ROUNDS = 4096.0;

// X is in pixels and Y in rows, with each row at a whole number. Z is the depth.
vec3 project(uint vertex)
{
    precise vec4 clip = micro.to_pixels * vec4(position_of(vertex), 1.0);
    precise vec3 point = clip.xyz * (1.0 / clip.w);
    // To the usual rasteriser's grid, so that this mesh meets its neighbours.
    precise vec2 snapped = roundEven(point.xy * 256.0) / 256.0;
    return vec3(snapped.x, snapped.y * SAMPLES - 0.5, clamp(point.z, 0.0, 1.0));
}

void put_in_order(inout vec3 upper, inout vec3 lower)
{
    bvec3 swaps = bvec3(lower.y < upper.y);
    vec3 least = mix(upper, lower, swaps);
    lower = mix(lower, upper, swaps);
    upper = least;
}

// Both triangles at an edge work out the same numbers for it, so no sample falls between them.
struct edge {
    vec3 top;
    vec2 slope; // of X and Z
};

edge edge_between(vec3 top, vec3 bottom)
{
    precise vec2 slope = (bottom.xz - top.xz) / max(bottom.y - top.y, 1e-9);
    return edge(top, slope);
}

vec2 cross_row(edge side, float row)
{
    precise vec2 point = side.top.xz + side.slope * (row - side.top.y);
    return point;
}

void plot(uint place, float depth, uint triangle)
{
    // Depth is reversed and not negative, so the nearest has the greatest bits.
    uint bits = floatBitsToUint(max(depth, 1e-30));
    uint nearest = depths[place];
    bool finds_owner = (step_bits & SCO_MICRO_STEP_OWNERS) != 0;
    if (finds_owner ? bits == nearest : bits > nearest)
        atomicMax(results[place], finds_owner ? micro.first_owner + triangle : bits);
}

// One loop serves both rows and columns, as most rows have one sample or none. With its test at
// the top, lavapipe would run through it once more.
void fill(vec3 top, vec3 middle, vec3 bottom, float row, float end, float stride, uint triangle)
{
    edge whole = edge_between(top, bottom);
    edge upper = edge_between(top, middle);
    edge lower = edge_between(middle, bottom);
    float done = 0.0; // of this row's samples
    do {
        vec2 one = cross_row(whole, row);
        vec2 other = mix(cross_row(lower, row), cross_row(upper, row), bvec2(row < middle.y));
        float offset = sample_x(uint(row));
        float column = max(ceil(min(one.x, other.x) - offset), 0.0) + done;
        float limit = min(ceil(max(one.x, other.x) - offset), float(micro.width));
        if (column < limit && row < end) {
            precise float share = clamp((column + offset - one.x) / (other.x - one.x), 0.0, 1.0);
            precise float depth = one.y + (other.y - one.y) * share;
            plot(uint(row) * micro.width + uint(column), depth, triangle);
        }
        bool has_more = column + 1.0 < limit;
        done = has_more ? done + 1.0 : 0.0;
        row += has_more ? 0.0 : stride;
    } while (row < end);
}

// False if the list is full.
bool leave_for_later(uint triangle)
{
    if ((step_bits & SCO_MICRO_STEP_OWNERS) != 0)
        return large_count <= SCO_MICRO_MOST_GROUPS;
    uint place = atomicAdd(large_count, 1);
    if (place >= SCO_MICRO_MOST_GROUPS)
        return false;
    large_triangles[place] = triangle;
    atomicAdd(large_dispatch[0], 1);
    return true;
}

void main()
{
    bool is_large = (step_bits & SCO_MICRO_STEP_LARGE) != 0;
    uint triangle =
        gl_GlobalInvocationID.y * gl_NumWorkGroups.x * SCO_MICRO_GROUP + gl_GlobalInvocationID.x;
    if (is_large)
        triangle = large_triangles[gl_WorkGroupID.x];
    if (triangle >= micro.triangle_count)
        return;
    uvec3 corners = corners_of(triangle);
    vec3 a = project(corners.x);
    vec3 b = project(corners.y);
    vec3 c = project(corners.z);
    // In samples, and positive for a front face.
    precise float area =
        ((c.x - a.x) * (b.y - a.y) - (b.x - a.x) * (c.y - a.y)) * micro.handedness / 2.0;
    if (area < 0.0 && micro.double_sided == 0)
        return;

    put_in_order(a, b);
    put_in_order(b, c);
    put_in_order(a, b);
    float first = max(ceil(a.y), 0.0);
    float end = min(ceil(c.y), float(micro.row_count));
    if (max(max(a.x, b.x), c.x) < 0.0 || min(min(a.x, b.x), c.x) > micro.width || first >= end)
        return;
    if (is_large)
        first += gl_WorkGroupID.y * SCO_MICRO_GROUP + gl_LocalInvocationID.x;
    else if (abs(area) + end - first > MOST_ROUNDS && leave_for_later(triangle))
        return;
    fill(a, b, c, first, end, is_large ? micro.large_groups * SCO_MICRO_GROUP : 1, triangle);
}
