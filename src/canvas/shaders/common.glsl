// The constants of every canvas shader, and the space that colours are blended in.
#ifndef SCO_CANVAS_COMMON_GLSL
#define SCO_CANVAS_COMMON_GLSL

#include "base/srgb.glsl"
#include "shared.h"

layout(constant_id = SCO_CONSTANT_FEATURES) const uint FEATURES = 0;
layout(constant_id = SCO_CONSTANT_LINEAR_LIGHT) const bool LINEAR_LIGHT = false;
layout(constant_id = SCO_CONSTANT_ENCODING) const uint ENCODING = 0;
layout(constant_id = SCO_CONSTANT_ALPHA) const uint ALPHA = 0;
#define MAY_BE(feature) ((FEATURES & (feature)) != 0)

vec3 straight(vec4 color)
{
    return color.rgb / max(color.a, 1e-6);
}

// From premultiplied sRGB values.
vec4 to_blend_space(vec4 color)
{
    return LINEAR_LIGHT ? vec4(decode_srgb(straight(color)) * color.a, color.a) : color;
}

vec4 texel_to_blend_space(vec4 texel, uint encoding)
{
    bool is_light = encoding != SCO_TEXELS_SRGB;
    if (ALPHA != SCO_TEXELS_PREMULTIPLIED) {
        if (is_light != LINEAR_LIGHT)
            texel.rgb = is_light ? encode_srgb(texel.rgb) : decode_srgb(texel.rgb);
        return vec4(texel.rgb, 1.0) * (ALPHA == SCO_TEXELS_OPAQUE ? 1.0 : texel.a);
    }
    if (encoding == SCO_TEXELS_LIGHT)
        return LINEAR_LIGHT ? texel : vec4(encode_srgb(straight(texel)) * texel.a, texel.a);
    // Alpha multiplied the stored values, so a format's decoding has to be undone first.
    return to_blend_space(is_light ? vec4(encode_srgb(texel.rgb), texel.a) : texel);
}

#endif
