#version 450

#define VARYING out
#include "common.glsl"
#include "item.glsl"
#include "push.glsl"

layout(location = 0) in vec4 floats[7];
layout(location = 7) in uvec4 words[2];

vec4 unpack_color(uvec2 halves)
{
    return to_blend_space(vec4(unpackUnorm2x16(halves.x), unpackUnorm2x16(halves.y)));
}

// A corner of a quad around every pixel that the item touches.
vec2 find_corner(sco_canvas_item item, bvec2 is_far)
{
    mat2 axes = mat2(item.axes);
    if (item.axes.yz != vec2(0.0) && item.axes.xw != vec2(0.0)) {
        vec2 margin = abs(v_inverse.xy) + abs(v_inverse.zw);
        return axes * mix(item.box.xy - margin, item.box.zw + margin, is_far) + item.origin.xy;
    }
    // An upright one needs no margin, and need not be shaded outside its clip.
    vec2 first = axes * item.box.xy + item.origin.xy;
    vec2 second = axes * item.box.zw + item.origin.xy;
    vec2 least = max(min(first, second), item.clip.xy);
    vec2 most = min(max(first, second), item.clip.zw);
    return mix(floor(least), ceil(most), is_far);
}

void main()
{
    sco_canvas_item item = sco_canvas_item(floats[0], floats[1], floats[2], floats[3], floats[4],
                                           floats[5], floats[6], words[0], words[1]);
    v_inverse = vec4(inverse(mat2(item.axes)));
    vec4 texel_steps = v_inverse * item.paint.xyxy;
    float stretch = max(length(texel_steps.xy), length(texel_steps.zw));
    v_origin = vec4(item.origin.xyz, log2(max(stretch, 1.0)) - item.origin.w);
    v_box = item.box;
    v_clip = item.clip;
    v_radii = item.radii;
    v_paint = item.paint;
    v_crop = item.crop;
    v_color = unpack_color(item.colors.xy);
    v_end_color = unpack_color(item.colors.zw);
    v_border_color = unpack_color(item.rest.xy);
    v_kind = item.rest.zw;

    vec2 corner = find_corner(item, bvec2(gl_VertexIndex >> 1, gl_VertexIndex & 1));
    gl_Position = vec4(corner * push.pixel - 1.0, 0.0, 1.0);
}
