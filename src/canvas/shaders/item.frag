#version 450

#define VARYING in
#include "clips.glsl"
#include "item.glsl"

layout(binding = SCO_BINDING_IMAGE) uniform sampler2D image;
layout(binding = SCO_BINDING_GLYPHS) uniform sampler2D glyphs;

layout(location = 0) out vec4 result;

#define IS(feature) (MAY_BE(feature) && (v_kind.x & (feature)) != 0)

vec4 decorated(footprint pixel)
{
    vec2 from_start = pixel.center - v_paint.xy;
    vec2 run = v_paint.zw - v_paint.xy;
    float reach = max(dot(run, run), 1e-12);
    float progress = 0.0;
    if ((v_kind.x & SCO_ITEM_LINEAR_GRADIENT) != 0)
        progress = dot(from_start, run) / reach;
    if ((v_kind.x & SCO_ITEM_RADIAL_GRADIENT) != 0)
        progress = sqrt(dot(from_start, from_start) / reach);
    vec4 fill = mix(v_color, v_end_color, clamp(progress, 0.0, 1.0));

    float border = v_origin.z;
    float outer = rounded_coverage(pixel, v_box, v_radii);
    float inner = rounded_coverage(pixel, v_box + vec4(1, 1, -1, -1) * border, v_radii - border);
    return fill * inner + v_border_color * max(outer - inner, 0.0);
}

vec4 fetch(sampler2D source, vec2 at)
{
    vec2 texel = clamp(at * v_paint.xy + v_paint.zw, v_crop.xy, v_crop.zw);
    return textureLod(source, texel / vec2(textureSize(source, 0)), v_origin.w);
}

void main()
{
    footprint pixel = footprint_in(v_inverse, v_origin.xy);
    vec4 color = IS(SCO_ITEM_DECORATED) ? decorated(pixel) : v_color * box_coverage(pixel, v_box);
    if (IS(SCO_ITEM_GLYPH))
        color *= fetch(glyphs, pixel.center).r;
    if (IS(SCO_ITEM_IMAGE))
        color *= texel_to_blend_space(fetch(image, pixel.center), ENCODING);
    result = color * clip_coverage(v_clip, v_kind.y);
}
