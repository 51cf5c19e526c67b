#version 450

#include "video.h"

layout(push_constant) uniform push_block
{
    sco_video_push push;
};
layout(binding = 0) uniform sampler2D picture; // its sampler converts

layout(location = 0) out vec4 result;

void main()
{
    result = vec4(textureLod(picture, gl_FragCoord.xy * push.luma_texel, 0.0).rgb, 1.0);
}
