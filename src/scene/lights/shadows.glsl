// How much of a light reaches a point past the casters, from 0 to 1.
#ifndef SCO_SHADOWS_GLSL
#define SCO_SHADOWS_GLSL

#include "scene/lights/shared.h"

layout(binding = SCO_BINDING_SHADOW_MAPS) readonly buffer shadow_block
{
    sco_shadow_map_data shadow_maps[];
};
layout(binding = SCO_BINDING_SHADOW_ATLAS) uniform sampler2D shadow_atlas;

// In texels. With the casters' slope bias in shadows.c, it lifts a point clear of all that the
// filter reads of its own surface.
const float NORMAL_OFFSET = 1.25;

// The cubic B-spline's, for four texels of which the middle two are `part` apart from the point.
vec4 filter_weights(float part)
{
    vec2 near = vec2(part, 1.0 - part);
    vec2 outer = near * near * near;
    vec2 inner = 4.0 - 6.0 * near * near + 3.0 * outer;
    return vec4(outer.y, inner, outer.x) / 6.0;
}

float test_four(vec2 corner, float depth, vec2 across, vec2 down)
{
    vec4 lit = step(textureGather(shadow_atlas, corner), vec4(depth));
    return dot(lit, across.xyyx * down.yyxx);
}

float read_shadow(uint map, vec3 position, vec3 normal)
{
    mat4 to_clip = shadow_maps[map].eye_to_clip;
    vec4 tile = shadow_maps[map].tile;
    vec4 clip = to_clip * vec4(position, 1.0);
    clip += to_clip * vec4(normal * (NORMAL_OFFSET * tile.w * clip.w), 0.0);
    vec3 point = clip.xyz / max(clip.w, 1e-20);
    vec2 offset = point.xy * tile.z;
    if (max(abs(offset.x), abs(offset.y)) > tile.z - 2.0)
        return 1.0;

    // The whole texels are added last, so that the fraction keeps its precision.
    vec2 whole = floor(offset - 0.5);
    vec4 across = filter_weights(offset.x - 0.5 - whole.x);
    vec4 down = filter_weights(offset.y - 0.5 - whole.y);
    vec4 corners = ((tile.xy + whole).xyxy + vec4(0, 0, 2, 2)) / textureSize(shadow_atlas, 0).xyxy;
    float depth = max(point.z, 0.0);
    return test_four(corners.xy, depth, across.xy, down.xy) +
           test_four(corners.zy, depth, across.zw, down.xy) +
           test_four(corners.xw, depth, across.xy, down.zw) +
           test_four(corners.zw, depth, across.zw, down.zw);
}

float cascade_share(uint map, vec3 position)
{
    vec4 sphere = shadow_maps[map].sphere;
    return 1.0 - smoothstep(SCO_CASCADE_CORE, 1.0, length((position - sphere.xyz) * sphere.w));
}

float directional_shadow(sco_light_data light, vec3 position, vec3 normal)
{
    uint last = light.first_map + light.map_count - 1;
    uint map = light.first_map;
    while (map < last && cascade_share(map, position) == 0.0)
        map++;
    float lit = 0.0;
    for (float left = 1.0; map <= last && left > 0.0; map++) {
        float share = left * cascade_share(map, position);
        lit += share * read_shadow(map, position, normal);
        left -= share;
    }
    return lit;
}

float local_shadow(sco_light_data light, vec3 position, vec3 normal)
{
    vec3 away = position - light.position.xyz;
    vec3 size = abs(away);
    uint face = size.x >= max(size.y, size.z) ? uint(away.x < 0.0)
                : size.y >= size.z            ? uint(away.y < 0.0) + 2
                                              : uint(away.z < 0.0) + 4;
    return read_shadow(light.first_map + (light.map_count > 1 ? face : 0), position, normal);
}

#endif
