#version 450
// One part of a layer. A pixel's value follows from its place alone, and not from the box that it
// is drawn in, which is why a partial redraw equals a full one.

#include "canvas/compose/shared.h"
#include "canvas/shaders/common.glsl"
#include "canvas/shaders/coverage.glsl"

#include "shadow.glsl"

layout(push_constant) uniform push_block
{
    sco_layer_push push;
};
layout(binding = SCO_BINDING_IMAGE) uniform sampler2D image;
layout(binding = SCO_BINDING_BACKDROP) uniform sampler2D backdrop;

layout(location = 0) out vec4 result;

const uint PAINT = FEATURES & SCO_PAINT_KIND;

vec4 fill()
{
    if (PAINT == SCO_PAINT_COLOR)
        return push.color;
    vec2 at = clamp(mat2(push.axes) * gl_FragCoord.xy + push.origin, push.crop.xy, push.crop.zw);
    vec4 texel = PAINT == SCO_PAINT_NEAREST
                     ? texelFetch(image, ivec2(at), 0)
                     : textureLod(image, at / vec2(textureSize(image, 0)), 0.0);
    return texel_to_blend_space(texel, ENCODING) * push.color;
}

// A backdrop is kept in the blend space.
vec4 over_backdrop(vec4 color)
{
    vec2 cell =
        clamp(gl_FragCoord.xy * push.cells_per_pixel, push.content.xy + 0.5, push.content.zw - 0.5);
    vec2 at = (cell - push.content.xy) / vec2(textureSize(backdrop, 0));
    return vec4(color.rgb + textureLod(backdrop, at, 0.0).rgb * (1.0 - color.a), 1.0);
}

void main()
{
    if (PAINT != SCO_PAINT_SHADOW && !MAY_BE(SCO_PAINT_RIM)) {
        result = MAY_BE(SCO_PAINT_BACKED) ? over_backdrop(fill()) : fill();
        return;
    }
    footprint pixel = footprint(gl_FragCoord.xy, vec2(1.0));
    float outer_radius = push.radius > 0.0 ? push.radius + push.border : 0.0;
    float outer = rounded_coverage(pixel, push.outline + vec4(-1, -1, 1, 1) * push.border,
                                   vec4(outer_radius));
    if (PAINT == SCO_PAINT_SHADOW) {
        float shade = blurred_coverage(pixel.center, push.content, outer_radius, push.softness);
        result = push.color * shade * (1.0 - outer);
        return;
    }
    // Image and border are summed here. Blended in turn, the backdrop would show between them.
    float inner = rounded_coverage(pixel, push.outline, vec4(push.radius));
    result = fill() * inner * box_coverage(pixel, push.content) +
             push.border_color * max(outer - inner, 0.0);
}
