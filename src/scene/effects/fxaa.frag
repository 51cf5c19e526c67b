#version 450

// FXAA, after Timothy Lottes' paper of 2009. It follows an edge to the steps at its ends, works out
// from them how much of this pixel the other side covers, and blends that much in.

#include "scene/shaders/store.glsl"

layout(binding = 0) uniform sampler2D picture; // premultiplied, linear display light

layout(location = 0) out vec4 result;

const float LEAST_CONTRAST = 1.0 / 32.0;
const float LEAST_RELATIVE_CONTRAST = 1.0 / 8.0;
const int SEARCH_STEPS = 14;

vec4 color_at(ivec2 offset)
{
    ivec2 texel = ivec2(gl_FragCoord.xy) + offset;
    return texelFetch(picture, clamp(texel, ivec2(0), textureSize(picture, 0) - 1), 0);
}

// Roughly as the eye sees it. Clear counts as darker than black, so that every outline is an edge.
float luma_of(vec4 color)
{
    return sqrt(max(dot(color.rgb, vec3(0.2126, 0.7152, 0.0722)), 0.0)) + (color.a - 1.0) * 0.5;
}

float luma_at(ivec2 offset)
{
    return luma_of(color_at(offset));
}

// x: the distance to the edge's end. y: how the mean luma of its two sides changes there, or 0 if
// it goes on.
vec2 find_end(ivec2 along, ivec2 across, float mean, float tolerance)
{
    int reached = 0;
    for (int i = 0; i < SEARCH_STEPS; i++) {
        int stride = 1 << max(i / 2 - 3, 0);
        reached += stride;
        float change = (luma_at(along * reached) + luma_at(along * reached + across)) / 2.0 - mean;
        if (abs(change) >= tolerance)
            return vec2(reached - stride / 2.0, change);
    }
    return vec2(reached, 0.0);
}

float edge_coverage(ivec2 across, float here, float beyond)
{
    float mean = (here + beyond) / 2.0;
    float tolerance = abs(beyond - here) / 4.0;
    vec2 ahead = find_end(across.yx, across, mean, tolerance);
    vec2 behind = find_end(-across.yx, across, mean, tolerance);
    vec2 nearer = ahead.x < behind.x ? ahead : behind;
    // The true edge cuts this pixel only if the other side takes over at the nearer step.
    return nearer.y * (beyond - here) > 0.0 ? 0.5 - nearer.x / (ahead.x + behind.x) : 0.0;
}

vec4 smooth_edge(vec4 color)
{
    float here = luma_of(color);
    vec4 sides = vec4(luma_at(ivec2(-1, 0)), luma_at(ivec2(1, 0)), //
                      luma_at(ivec2(0, -1)), luma_at(ivec2(0, 1)));
    float most = max(here, max(max(sides.x, sides.y), max(sides.z, sides.w)));
    float range = most - min(here, min(min(sides.x, sides.y), min(sides.z, sides.w)));
    if (range < max(LEAST_CONTRAST, most * LEAST_RELATIVE_CONTRAST))
        return color;

    vec4 corners = vec4(luma_at(ivec2(-1, -1)), luma_at(ivec2(1, -1)), //
                        luma_at(ivec2(-1, 1)), luma_at(ivec2(1, 1)));
    vec3 bend_x = vec3(corners.x + corners.y, sides.x + sides.y, corners.z + corners.w) -
                  2.0 * vec3(sides.z, here, sides.w);
    vec3 bend_y = vec3(corners.x + corners.z, sides.z + sides.w, corners.y + corners.w) -
                  2.0 * vec3(sides.x, here, sides.y);
    bool is_upright = dot(abs(bend_x) - abs(bend_y), vec3(1.0, 2.0, 1.0)) > 0.0;
    vec2 pair = is_upright ? sides.xy : sides.zw;
    bool is_before = abs(pair.x - here) > abs(pair.y - here);
    ivec2 across = (is_upright ? ivec2(1, 0) : ivec2(0, 1)) * (is_before ? -1 : 1);

    // A speck has no edge to follow, and is softened by how far it stands out. Beside a straight
    // edge that is a third, which must stay sharp.
    float around = (dot(sides, vec4(2.0)) + dot(corners, vec4(1.0))) / 12.0;
    float speck = smoothstep(0.5, 1.0, abs(around - here) / range) / 2.0;
    float coverage = edge_coverage(across, here, is_before ? pair.x : pair.y);
    return mix(color, color_at(across), max(coverage, speck));
}

void main()
{
    result = store(smooth_edge(color_at(ivec2(0))));
}
