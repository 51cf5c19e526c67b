#version 450

// The cosine-weighted part of the sky that a pixel sees, from the horizons in a few planes through
// the eye (Jimenez and others 2016, "ground-truth ambient occlusion").

#include "depth_surface.glsl"

layout(location = 0) out float result;

const float PI = 3.14159265;
const int SLICES = 3;
const int STEPS = 6;

struct site {
    ivec2 pixel;
    vec3 point;
    vec3 normal;
    vec3 to_eye;
    float reach;  // in pixels
    float radius; // the same, in space
    float phase;  // of the steps
};

// The cosine of the horizon's angle from the eye; `open` is that of the tangent plane.
float find_horizon(site here, vec2 direction, float open)
{
    float horizon = open;
    for (int i = 0; i < STEPS; i++) {
        float part = (i + here.phase) / STEPS;
        ivec2 pixel = here.pixel + ivec2(round(direction * mix(1.0, here.reach, part * part)));
        float depth = depth_at(pixel);
        vec3 offset = (point_at(pixel, depth) - here.point) / here.radius;
        float away = max(length(offset), 1e-9);
        // What barely rises over the plane is the plane itself, or the next facet of a curve. What
        // is far casts nothing, which keeps a dark halo from around things in front.
        float weight = smoothstep(0.05, 0.2, dot(offset, here.normal) / away) *
                       (1.0 - smoothstep(0.6, 1.0, away)) * float(depth > 0.0);
        horizon = max(horizon, mix(open, dot(offset, here.to_eye) / away, weight));
    }
    return clamp(horizon, -1.0, 1.0);
}

// The light from between the eye's direction and a horizon, for a normal that leans towards it by
// the angle whose cosine and sine are given.
float light_within(float horizon, vec2 lean)
{
    float sine = sqrt(max(1.0 - horizon * horizon, 0.0));
    return lean.x * sine * sine + lean.y * (acos(horizon) - sine * horizon);
}

// x: the light that arrives within a slice. y: what would arrive in the open.
vec2 search_slice(site here, float angle)
{
    vec2 direction = vec2(cos(angle), sin(angle));
    vec3 across = normalize(vec3(direction, 0.0) - here.to_eye * dot(direction, here.to_eye.xy));
    vec2 lean = vec2(max(dot(here.normal, here.to_eye), 1e-4), dot(here.normal, across));
    vec2 light = vec2(0.0);
    for (int side = 0; side < 2; side++) {
        float open = clamp(-lean.y / length(lean), -1.0, 1.0);
        light +=
            vec2(light_within(find_horizon(here, direction, open), lean), light_within(open, lean));
        direction = -direction;
        lean.y = -lean.y;
    }
    return light;
}

void main()
{
    site here;
    here.pixel = ivec2(gl_FragCoord.xy);
    float depth = depth_at(here.pixel);
    here.point = point_at(here.pixel, depth);
    float pixel_size = pixel_size_at(here.point.z);
    here.reach = min(occlusion.radius / pixel_size, occlusion.middle.y);
    result = 1.0;
    if (depth == 0.0 || here.reach < 1.0)
        return;
    here.radius = here.reach * pixel_size;
    here.normal = normal_at(here.pixel, depth);
    here.to_eye = ORTHOGRAPHIC ? vec3(0.0, 0.0, -1.0) : -normalize(here.point);

    // Two magic squares, so that a row or column of the block is a fair sample too.
    ivec2 cell = here.pixel % 3;
    int first = (cell.x + cell.y) % 3;
    int second = (cell.x + 2 * cell.y) % 3;
    float turn = (3 * first + second + 0.5) / 9.0;
    vec2 light = vec2(0.0);
    for (int i = 0; i < SLICES; i++) {
        here.phase = (3 * ((second + i) % 3) + first + 0.5) / 9.0;
        light += search_slice(here, (i + turn) * (PI / SLICES));
    }
    // As a ratio, an open surface gets exactly 1 however few the slices are.
    result = light.x / light.y;
}
