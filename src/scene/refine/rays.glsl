// Finds the triangle that a ray meets first. shared.h describes the tree.

#include "scene/refine/shared.h"

layout(binding = SCO_BINDING_TREE) uniform usampler2D tree;
layout(binding = SCO_BINDING_TRACING) uniform tracing_block
{
    sco_tracing_data tracing;
};

struct ray_hit {
    float distance; // NOWHERE if there is none
    vec3 normal;    // of any length, on either side
    uvec3 look;     // see sco_triangle
};

const float NOWHERE = 1e30;
const int BOXES_IN_A_TURN = 6;

uvec4 tree_texel(uint index)
{
    return texelFetch(
        tree, ivec2(index & ((1 << SCO_TREE_WIDTH_BITS) - 1), index >> SCO_TREE_WIDTH_BITS), 0);
}

// `pace` is one over the direction.
bool meets_box(uvec3 bounds, vec3 origin, vec3 pace, float reach)
{
    vec3 low = (vec3(ivec3(bounds & 0xffffu)) - origin) * pace;
    vec3 high = (vec3(ivec3(bounds >> 16)) - origin) * pace;
    vec3 enter = min(low, high);
    vec3 leave = max(low, high);
    return max(max(enter.x, enter.y), max(enter.z, 0.0)) <=
           min(min(leave.x, leave.y), min(leave.z, reach));
}

// Moller and Trumbore's test. A see-through triangle stops the share of rays that it covers.
void test_triangle(uint first, vec3 origin, vec3 direction, float chance, inout ray_hit hit)
{
    uvec4 a = tree_texel(first);
    uvec4 b = tree_texel(first + 1);
    uvec4 c = tree_texel(first + 2);
    vec3 corner = uintBitsToFloat(a.xyz);
    vec3 to_b = uintBitsToFloat(b.xyz) - corner;
    vec3 to_c = uintBitsToFloat(c.xyz) - corner;
    vec3 normal = cross(to_b, to_c);
    vec3 swept = cross(corner - origin, direction);
    vec3 found = vec3(dot(swept, to_c), -dot(swept, to_b), dot(normal, corner - origin)) /
                 dot(normal, direction);
    bool is_inside = found.x >= 0.0 && found.y >= 0.0 && found.x + found.y <= 1.0;
    bool is_stopped = fract(chance + float(first & 1023u) * 0.618034) * 255.0 < float(a.w >> 24);
    if (is_inside && is_stopped && found.z > 0.0 && found.z < hit.distance)
        hit = ray_hit(found.z, normal, uvec3(a.w, b.w, c.w));
}

// In tree space. `chance` is a random number from 0 to 1.
ray_hit cast_ray(vec3 origin, vec3 direction, float chance)
{
    ray_hit hit = ray_hit(NOWHERE, vec3(0.0), uvec3(0));
    vec3 pace = 1.0 / mix(direction, vec3(1e-12), lessThan(abs(direction), vec3(1e-12)));
    for (uint index = 0; index < tracing.texel_count;) {
        // Neighbouring rays run in step, and all pay for one's triangle. So a few boxes come first,
        // and a ray that has found its triangle waits.
        uint triangle = 0;
        for (int i = 0; i < BOXES_IN_A_TURN; i++) {
            bool goes_on = triangle == 0 && index < tracing.texel_count;
            uvec4 box = tree_texel(index);
            bool is_met = meets_box(box.xyz, origin, pace, hit.distance);
            bool is_leaf = box.w >= SCO_LEAF;
            triangle = goes_on && is_met && is_leaf ? index + 1 : triangle;
            index = !goes_on ? index : is_met && !is_leaf ? index + 1 : box.w & ~SCO_LEAF;
        }
        if (triangle != 0)
            test_triangle(triangle, origin, direction, chance, hit);
    }
    return hit;
}
