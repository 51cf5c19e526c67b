// Reads the ambient occlusion while shading.
#ifndef SCO_OCCLUSION_GLSL
#define SCO_OCCLUSION_GLSL

#include "scene/shaders/view.glsl"

layout(binding = SCO_BINDING_OCCLUSION) uniform sampler2D screen_occlusion;

// For a solid surface at this pixel, whose position is in eye space. On an outline, the pixel's own
// value may be that of the surface on the other side; then a neighbour has the right one.
float ambient_occlusion(vec3 position)
{
    float ahead = dot(position, view.forward.xyz);
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 best = texelFetch(screen_occlusion, pixel, 0).xy;
    if (abs(best.y - ahead) < 0.002 * ahead)
        return best.x;
    ivec2 last = textureSize(screen_occlusion, 0) - 1;
    for (int i = 1; i < 9; i += 2) {
        ivec2 other = clamp(pixel + ivec2(i % 3, i / 3) - 1, ivec2(0), last);
        vec2 value = texelFetch(screen_occlusion, other, 0).xy;
        best = abs(value.y - ahead) < abs(best.y - ahead) / 2.0 ? value : best;
    }
    return best.x;
}

#endif
