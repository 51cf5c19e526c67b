#version 450

#include "video.h"

layout(constant_id = 0) const bool IS_PAIRED = false; // Cb and Cr share a plane

layout(push_constant) uniform push_block
{
    sco_video_push push;
};
layout(binding = 0) uniform sampler2D luma;
layout(binding = 1) uniform sampler2D blue;
layout(binding = 2) uniform sampler2D red;

layout(location = 0) out vec4 result;

// Filtered here, as a sampler may round to 8 bits, and the matrix doubles that error.
vec2 interpolate_chroma()
{
    vec2 at = (gl_FragCoord.xy - push.first_chroma) / 2.0;
    vec2 far = fract(at);
    vec2 near = 1.0 - far;
    vec4 weights = vec4(near.x * far.y, far.x * far.y, far.x * near.y, near.x * near.y);
    vec2 corner = (floor(at) + 1.0) / vec2(textureSize(blue, 0));
    vec4 cb = textureGather(blue, corner, 0);
    vec4 cr = IS_PAIRED ? textureGather(blue, corner, 1) : textureGather(red, corner, 0);
    return vec2(dot(cb, weights), dot(cr, weights));
}

void main()
{
    vec4 ycbcr = vec4(texelFetch(luma, ivec2(gl_FragCoord.xy), 0).r, interpolate_chroma(), 1.0);
    result = vec4(ycbcr * mat3x4(push.to_rgb[0], push.to_rgb[1], push.to_rgb[2]), 1.0);
}
