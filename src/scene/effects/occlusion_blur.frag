#version 450

// Averages the search's block of directions over the neighbours that lie on this pixel's surface.

#include "depth_surface.glsl"

layout(binding = 1) uniform sampler2D rough;

layout(location = 0) out vec2 result; // the open part of the sky, and the surface's distance ahead

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth = depth_at(pixel);
    result = vec2(1.0, 2.0); // beyond the far plane
    if (depth == 0.0)
        return;
    vec3 point = point_at(pixel, depth);
    vec3 normal = normal_at(pixel, depth) / pixel_size_at(point.z);

    vec2 sum = vec2(0.0);
    for (int i = 0; i < 9; i++) {
        ivec2 other = within_picture(pixel + ivec2(i % 3, i / 3) - 1);
        float other_depth = depth_at(other);
        float height = abs(dot(point_at(other, other_depth) - point, normal));
        float weight = (1.0 - smoothstep(2.0, 4.0, height)) * float(other_depth > 0.0);
        sum += vec2(texelFetch(rough, other, 0).r, 1.0) * weight;
    }
    result = vec2(sum.x / max(sum.y, 1e-6), point.z);
}
