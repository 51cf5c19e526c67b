#version 450

// Lights the G-buffer. It is drawn once for each sample, but a surface is lit only in the turn of
// its first sample in the pixel, and the result goes to all of its samples.

#include "gbuffer.glsl"
#include "lighting.glsl"

layout(constant_id = SCO_CONSTANT_OPTION) const int SAMPLES = 1;

#ifdef MULTISAMPLED
#define SAMPLER sampler2DMS
#else
#define SAMPLER sampler2D
#endif
layout(binding = SCO_BINDING_MAPS) uniform SAMPLER colors;
layout(binding = SCO_BINDING_MAPS + 1) uniform SAMPLER normals;
layout(binding = SCO_BINDING_MAPS + 2) uniform SAMPLER finishes;
layout(binding = SCO_BINDING_MAPS + 3) uniform SAMPLER depths;

layout(push_constant) uniform deferred_block
{
    sco_deferred_data deferred;
};

layout(location = 0) out vec4 result; // exposed, and added to what is there

// Vulkan's standard places for 1, 2, 4 and 8 samples, in sixteenths of a pixel from its centre.
const vec2 PLACES[] = {{0, 0},  {4, 4}, {-4, -4}, {-2, -6}, {6, -2},  {-6, 2}, {2, 6}, {1, -3},
                       {-1, 3}, {5, 1}, {-3, -5}, {-5, 5},  {-7, -1}, {3, 7},  {7, -7}};

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    int turn = SAMPLES > 1 ? int(deferred.turn) : 0;
    vec4 finish = texelFetch(finishes, pixel, turn);
    int covered = 0;
    for (int i = 0; i < SAMPLES; i++)
        covered |= int(i == turn || texelFetch(finishes, pixel, i).zw == finish.zw) << i;
    if (!needs_light(finish) || findLSB(covered) != turn)
        discard;

    // Depth is linear on the screen, so the mean of a triangle's samples lies on it.
    vec3 mean = vec3(0.0);
    for (int i = 0; i < SAMPLES; i++) {
        if ((covered >> i & 1) != 0)
            mean += vec3(PLACES[SAMPLES - 1 + i] / 16.0, texelFetch(depths, pixel, i).r);
    }
    mean /= bitCount(covered);
    vec3 position = point_at((gl_FragCoord.xy + mean.xy) * deferred.pixel_to_clip - 1.0, mean.z);

    surface point = unpack_surface(
        packed_surface(texelFetch(colors, pixel, turn), texelFetch(normals, pixel, turn), finish));
    add_ambient_occlusion(point, position);
    result = vec4(expose(surface_light(point, position, towards_eye(position), true)), 0.0);
#ifdef MULTISAMPLED
    gl_SampleMask[0] = covered;
#endif
}
