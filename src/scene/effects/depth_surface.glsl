// The surface that the depth shows, in the camera's space. Of several samples it takes the first.
#ifndef SCO_DEPTH_SURFACE_GLSL
#define SCO_DEPTH_SURFACE_GLSL

#include "shared.h"

layout(constant_id = 0) const bool ORTHOGRAPHIC = false;

#ifdef MULTISAMPLED
layout(binding = 0) uniform sampler2DMS depths;
#else
layout(binding = 0) uniform sampler2D depths;
#endif

layout(push_constant) uniform occlusion_block
{
    sco_occlusion_data occlusion;
};

ivec2 within_picture(ivec2 pixel)
{
    return clamp(pixel, ivec2(0), ivec2(occlusion.middle * 2.0) - 1);
}

// 0 where there is no surface, and outside the picture.
float depth_at(ivec2 pixel)
{
    ivec2 inside = within_picture(pixel);
    return texelFetch(depths, inside, 0).r * float(inside == pixel);
}

float pixel_size_at(float ahead)
{
    return occlusion.pixel_size * (ORTHOGRAPHIC ? 1.0 : ahead);
}

vec3 point_at(ivec2 pixel, float depth)
{
    float ahead = ORTHOGRAPHIC ? 1.0 - depth / occlusion.depth_scale
                               : occlusion.depth_scale / max(depth, 1e-12);
    return vec3((vec2(pixel) + 0.5 - occlusion.middle) * pixel_size_at(ahead), ahead);
}

// To the neighbour that is on the same surface. A plane's depth is linear across the picture, so
// that is the side where it bends less.
vec3 tangent_at(ivec2 pixel, float depth, ivec2 axis)
{
    vec2 near = vec2(depth_at(pixel - axis), depth_at(pixel + axis));
    vec2 far = vec2(depth_at(pixel - 2 * axis), depth_at(pixel + 2 * axis));
    vec2 bend = abs(2.0 * near - far - depth) + vec2(equal(near, vec2(0.0)));
    int side = bend.x < bend.y ? -1 : 1;
    float next = side < 0 ? near.x : near.y;
    vec3 there = point_at(pixel + side * axis, next);
    vec3 here = point_at(pixel, depth);
    return next > 0.0 ? (there - here) * (side / pixel_size_at(here.z)) : vec3(0.0);
}

// Zero on a sliver that is too thin to tell.
vec3 normal_at(ivec2 pixel, float depth)
{
    vec3 normal =
        cross(tangent_at(pixel, depth, ivec2(0, 1)), tangent_at(pixel, depth, ivec2(1, 0)));
    return normal * inversesqrt(max(dot(normal, normal), 1e-20));
}

#endif
