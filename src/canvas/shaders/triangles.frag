#version 450

#include "clips.glsl"
#include "push.glsl"

layout(binding = SCO_BINDING_IMAGE) uniform sampler2D image;

layout(location = 0) in vec2 v_uv;
layout(location = 1) in vec4 v_color;
layout(location = 0) out vec4 result;

void main()
{
    vec4 texel = texel_to_blend_space(texture(image, v_uv), ENCODING);
    result = v_color * texel * clip_coverage(push.clip, push.shaped_clip);
}
